import type { Netlist } from '../netlist/netlist.ts';
import { pipeline } from '../netlist/pipeline/pipeline.ts';
import { parseInteger } from '../rns/notation.ts';
import type { Spec } from '../spec/spec.ts';
import { InputError } from '../support/errors.ts';

const MOST_STAGES = 256;

/** Every design takes `stages=`, beside its own parameters. */
export const isStages = (name: string): boolean => name.toLowerCase() === 'stages';

/** Takes `stages=` out of a design's parameters. */
export function splitStages(given: ReadonlyMap<string, string>): {
  stages: number;
  parameters: Map<string, string>;
} {
  const text = [...given].find(([name]) => isStages(name))?.[1] ?? '1';
  const stages = Number(parseInteger(text));
  if (!(stages >= 1 && stages <= MOST_STAGES))
    throw new InputError(`stages=${text} is out of range. Use 1 to ${MOST_STAGES}.`);
  return { stages, parameters: new Map([...given].filter(([name]) => !isStages(name))) };
}

/** A design cut into stages, with its spec's latency grown to match. */
export function inStages<D extends { name: string; netlist: Netlist; spec?: Spec }>(
  design: D,
  stages: number,
): D {
  if (stages === 1) return design;
  const { name, netlist, spec } = design;
  if (spec && (spec.trace || (spec.interval ?? 1) > 1)) {
    throw new InputError(
      `${name} takes several cycles for an operation, so it cannot be cut into stages. Drop stages=.`,
    );
  }
  return {
    ...design,
    name: `${name}${/:\w+=/.test(name) ? ',' : ':'}stages=${stages}`,
    netlist: pipeline(netlist, stages),
    spec: spec && { ...spec, latency: (spec.latency ?? 0) + stages - 1 },
  };
}
