import type { Bits, PlainLogic } from './plain-logic.ts';
import type { Spec } from './spec.ts';

/** A spec's reference once more, as logic: from the bits of its operands to those of its outputs. */
export type Model = (
  plain: PlainLogic,
  operands: Readonly<Record<string, Bits>>,
) => Readonly<Record<string, Bits>>;

const models = new WeakMap<Spec['reference'], Pick<Spec, 'operands' | 'outputs'> & { model: Model }>();

/** Notes that `model` computes what the spec's reference does, so that checking can do without `bigint`. */
export function withModel(spec: Spec, model: Model): Spec {
  models.set(spec.reference, { operands: spec.operands, outputs: spec.outputs, model });
  return spec;
}

/** A spec that is made by spreading another keeps its model only while it means the same. */
export function modelOf(spec: Spec): Model | undefined {
  const known = models.get(spec.reference);
  const { accepts, canonical, trace, controls = [], interval = 1, memory = 0 } = spec;
  const plain = !accepts && !canonical && !trace && controls.length === 0 && interval === 1 && memory === 0;
  return plain && known?.operands === spec.operands && known.outputs === spec.outputs
    ? known.model
    : undefined;
}
