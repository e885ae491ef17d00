import { bitLength, pow2 } from '../rns/integers.ts';
import { everyOperation, inBatches, isValid } from '../sim/stimulus/stimulus.ts';
import type { Spec, Values } from '../spec/spec.ts';
import { times } from '../support/lists.ts';
import type { Checker, Mismatch } from './checker.ts';
import { affordableOperations } from './plan.ts';

/** So many of the very smallest inputs are tried first. */
const SMALL_INPUTS = 4096;
/** The fewest lanes that a checker has. */
const LANES = 128;
const MOST_ROUNDS = 200;

/** A failure with operands as small as can be found quickly. One that needs earlier operations stays as it is. */
export function shrink(checker: Checker, spec: Spec, mismatch: Mismatch): Mismatch {
  const firstFailure = (candidates: Iterable<Values>): Mismatch | undefined => {
    for (const batch of inBatches(candidates, LANES)) {
      const [failure] = checker.checkStreams(batch.map((operands) => [operands]));
      if (failure) return failure;
    }
    return undefined;
  };
  const affordable = affordableOperations(spec);
  const rounds = Math.min(MOST_ROUNDS, affordable / LANES);
  const side = BigInt(
    Math.max(1, Math.floor(Math.min(SMALL_INPUTS, affordable) ** (1 / spec.operands.length))),
  );
  const small = spec.operands.map((operand) => ({
    ...operand,
    range: operand.range < side ? operand.range : side,
  }));

  const smallest = [...everyOperation({ operands: small })].filter((operands) => isValid(spec, operands));
  let best = firstFailure(smallest) ?? firstFailure([mismatch.operands]);
  for (let round = 0; best && round < rounds; round++) {
    const smaller = firstFailure(smallerThan(best.operands).filter((operands) => isValid(spec, operands)));
    if (!smaller) break;
    best = smaller;
  }
  return best ?? mismatch;
}

/** The operands with one of them cut down, the boldest cuts first. */
function smallerThan(operands: Values): Values[] {
  return Object.entries(operands).flatMap(([name, value]) => {
    const length = bitLength(value);
    const truncated = times(length, (bits) => value % pow2(bits));
    const shifted = times(length, (bits) => value >> BigInt(length - bits));
    const cleared = times(length, (bit) => value & ~pow2(length - 1 - bit));
    const distinct = new Set([...truncated, ...shifted, ...cleared]);
    return [...distinct].filter((less) => less < value).map((less) => ({ ...operands, [name]: less }));
  });
}
