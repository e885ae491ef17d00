import { times } from '../../../support/lists.ts';
import type { Budget } from '../budget.ts';
import { commonDivisor } from '../integers/arithmetic.ts';
import type { Model } from '../integers/cases.ts';
import { CONSTANT, combined, evaluate, type Sum } from '../integers/polynomial.ts';
import type { Found } from '../integers/search.ts';

/** A sum that is thought to be `unit` times some integer combination of the features and 1. */
export interface Fit {
  readonly target: Sum;
  readonly unit: bigint;
  readonly features: readonly Sum[];
}

const MOST_FEATURES = 32;
const ONE: Sum = new Map([[CONSTANT, 1n]]);

/**
 * Guesses the combination from samples, and mends the guess with each case that a refuter finds against it.
 * Returns it only once a refuter says that no such case exists. The next refuter is asked when one's cases fit nothing.
 */
export function provedFit(
  { target, unit, features: given }: Fit,
  samples: readonly Model[],
  refuters: readonly ((guess: Sum) => Found<Model>)[],
  budget: Budget,
): Sum | undefined {
  const features = [ONE, ...given].slice(0, MOST_FEATURES);
  const rowOf = (model: Model): bigint[] => [
    ...features.map((each) => evaluate(each, model)),
    evaluate(target, model) / unit,
  ];
  const sampled: bigint[][] = [];
  for (const sample of samples) {
    budget.spend(10 * target.size + 20 * features.length ** 2);
    if (!extend(sampled, rowOf(sample))) return undefined;
  }
  for (const refute of refuters) {
    const fitted = [...sampled];
    for (let round = 0; round <= features.length; round++) {
      const factors = solutionOf(fitted, features.length);
      if (!factors) break;
      const guess = combined(features.map((each, i) => [unit * factors[i], each]));
      const found = refute(guess);
      if (found === 'impossible') return guess;
      if (
        found === 'unknown' ||
        evaluate(guess, found) === evaluate(target, found) ||
        !extend(fitted, rowOf(found))
      )
        break;
    }
  }
  return undefined;
}

/** Adds an equation, its right side last, to some in echelon form. False if it contradicts them. */
function extend(rows: bigint[][], given: bigint[]): boolean {
  let row = given;
  const leadOf = (each: readonly bigint[]): number => each.findIndex((entry) => entry !== 0n);
  for (const known of rows) {
    const lead = leadOf(known);
    if (row[lead] === 0n) continue;
    const rest = row.map((entry, i) => entry * known[lead] - known[i] * row[lead]);
    const divisor = commonDivisor(rest) || 1n;
    row = rest.map((entry) => entry / divisor);
  }
  const lead = leadOf(row);
  if (lead === row.length - 1) return false;
  if (lead >= 0) rows.splice(rows.filter((known) => leadOf(known) < lead).length, 0, row);
  return true;
}

/** In integers, with 0 for what is left open. */
function solutionOf(rows: readonly bigint[][], count: number): bigint[] | undefined {
  const solution = times(count, () => 0n);
  for (const row of rows.toReversed()) {
    const lead = row.findIndex((entry) => entry !== 0n);
    const rest = solution.reduce((left, value, i) => left - value * row[i], row[count]);
    if (rest % row[lead] !== 0n) return undefined;
    solution[lead] = rest / row[lead];
  }
  return solution;
}
