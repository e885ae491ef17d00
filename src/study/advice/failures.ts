import { bitLength, pow2 } from '../../rns/integers.ts';
import { cornerOperations } from '../../sim/stimulus/corners.ts';
import { inBatches, randomOperations } from '../../sim/stimulus/stimulus.ts';
import { isValid, type Spec, type Values } from '../../spec/spec.ts';
import { times } from '../../support/lists.ts';
import { Random } from '../../support/random.ts';
import type { Checker, Mismatch } from '../../verify/checker.ts';

const [RANDOM_INPUTS, NEIGHBOURS] = [2048, 512];
/** The search for a smaller failure ends after so many rounds, or so many in a row that find none. */
const [MOST_ROUNDS, IDLE_ROUNDS] = [64, 3];
/** The fewest lanes that a checker has. */
const LANES = 128;

/** Those of some operands on which a netlist fails, each straight from reset. */
export function failuresAmong(checker: Checker, spec: Spec, operations: readonly Values[]): Mismatch[] {
  const isInRange = (values: Values): boolean =>
    spec.operands.every(({ name, range }) => values[name] >= 0n && values[name] < range);
  const distinct = new Map(operations.map((values) => [Object.values(values).join(), values])).values();
  const valid = [...distinct].filter((values) => isInRange(values) && isValid(spec, values));
  return [...inBatches(valid, LANES)].flatMap((batch) =>
    checker.checkStreams(batch.map((values) => [values])),
  );
}

/** Corners and random operands, which are a quick test of a spec. */
export const someOperations = (spec: Spec): Values[] => [
  ...cornerOperations(spec),
  ...randomOperations(spec, RANDOM_INPUTS, 0),
];

/** Operands that differ from some in one operand: in a bit, by a little, or altogether. And in two, with the same sum or difference. */
export function neighboursOf({ operands }: Spec, centre: Values): Values[] {
  const random = new Random(0);
  return times(NEIGHBOURS, (i) => {
    const at = random.index(operands.length);
    const [{ name, range }, other] = [operands[at], operands[(at + 1) % operands.length].name];
    const bits = bitLength(range - 1n);
    const step = random.bits(random.index(bits + 1));
    const moved = [
      centre[name] ^ pow2(random.index(bits)),
      centre[name] + step,
      centre[name] - step,
      random.below(range)(),
    ][i % 4];
    const follows = BigInt((i >> 2) % 3) - 1n;
    return { ...centre, [other]: centre[other] + follows * (moved - centre[name]), [name]: moved };
  });
}

/** The least failure that can be found of a spec with one operand, by looking below the least so far at every distance. */
export function leastFailure(checker: Checker, spec: Spec, start: Mismatch): Mismatch {
  const [{ name }] = spec.operands;
  const random = new Random(0);
  let least = start;
  for (let round = 0, idle = 0; round < MOST_ROUNDS && idle < IDLE_ROUNDS; round++) {
    const value = least.operands[name];
    const below = times(NEIGHBOURS, () => ({
      [name]: value - 1n - random.bits(random.index(bitLength(value) + 1)),
    }));
    const found = failuresAmong(checker, spec, below);
    idle = found.length > 0 ? 0 : idle + 1;
    least = found.reduce((a, b) => (b.operands[name] < a.operands[name] ? b : a), least);
  }
  return least;
}
