import { bitLength } from '../../rns/integers.ts';
import { cornerOperations } from '../../sim/stimulus/corners.ts';
import { randomOperations } from '../../sim/stimulus/stimulus.ts';
import { isValid, type Spec, type Values } from '../../spec/spec.ts';
import { Random } from '../../support/random.ts';
import { anyLength } from './rig.ts';

/** Trials draw from this stream, and verification never does, so a guess is not judged by the inputs that formed it. */
export const TRIAL_STREAM = -1;

/** Operands to try a pairing or a guess on, each once: `count` uniform ones first, then short ones and corners. */
export function trialOperations(spec: Spec, count: number): { operations: Values[]; uniform: number } {
  const random = new Random(0, TRIAL_STREAM);
  const distinct = (all: readonly Values[]): Values[] => [
    ...new Map(all.map((values) => [Object.values(values).join(), values])).values(),
  ];
  const uniform = distinct([...randomOperations(spec, count, 1, TRIAL_STREAM)]);
  const short = uniform
    .slice(0, count / 2)
    .map((values) =>
      Object.fromEntries(
        Object.entries(values).map(([name, value]) => [
          name,
          anyLength(random, bitLength(value)) % (value + 1n),
        ]),
      ),
    );
  const corners = cornerOperations(spec);
  const some = corners.filter((_, i) => i < count || random.index(corners.length) < count);
  const operations = distinct([...uniform, ...short.filter((values) => isValid(spec, values)), ...some]);
  return { operations, uniform: uniform.length };
}
