import type { Budget } from '../budget.ts';
import { centred, commonDivisor, divideDown, divideUp, greatest, least, magnitude } from './arithmetic.ts';
import { addTerm } from './polynomial.ts';

/** low <= the sum of weight * unknown <= high, for integer unknowns that go by their numbers. */
export interface Row {
  readonly weights: Map<number, bigint>;
  low: bigint;
  high: bigint;
}

/** An unknown was replaced by this sum. If that holds the unknown itself, it is a new one under the old number. */
export interface Change {
  readonly unknown: number;
  readonly weights: ReadonlyMap<number, bigint>;
  readonly constant: bigint;
}

/** Divides a row by the common factor of its weights. A sum of integers is one, so the bounds round inwards. */
function divideThrough(row: Row): boolean {
  const divisor = commonDivisor(row.weights.values());
  if (divisor === 0n) return row.low <= 0n && row.high >= 0n;
  if (divisor > 1n) {
    for (const [unknown, weight] of row.weights) row.weights.set(unknown, weight / divisor);
    [row.low, row.high] = [divideUp(row.low, divisor), divideDown(row.high, divisor)];
  }
  return row.low <= row.high;
}

/** One step of Euclid's algorithm on an equation. At a weight of 1 it solves for that unknown. No solution is lost or gained. */
function changeFor({ weights, low }: Row): Change {
  const [unknown, pivot] = [...weights].reduce((a, b) => (magnitude(b[1]) < magnitude(a[1]) ? b : a));
  const isSolved = magnitude(pivot) === 1n;
  const others = new Map(isSolved ? [] : [[unknown, 1n]]);
  for (const [other, weight] of weights)
    if (other !== unknown) addTerm(others, other, (centred(weight, magnitude(pivot)) - weight) / pivot);
  return { unknown, weights: others, constant: isSolved ? low * pivot : 0n };
}

/** Of rows that bound the same sum, one is kept, with the tighter bounds. */
function withoutTwins(rows: readonly Row[]): Row[] {
  const kept = new Map<string, Row>();
  for (const row of rows) {
    const unknowns = [...row.weights.keys()].sort((a, b) => a - b);
    if ((row.weights.get(unknowns[0]) as bigint) < 0n) {
      for (const [unknown, weight] of row.weights) row.weights.set(unknown, -weight);
      [row.low, row.high] = [-row.high, -row.low];
    }
    const key = unknowns.map((unknown) => `${unknown}:${row.weights.get(unknown)?.toString(16)}`).join();
    const twin = kept.get(key);
    if (twin) [twin.low, twin.high] = [greatest(twin.low, row.low), least(twin.high, row.high)];
    else kept.set(key, row);
  }
  return [...kept.values()];
}

/**
 * Solves the equations among the rows in integers, in place, and notes each change of unknowns. What is left has the
 * same solutions. Undefined if there are none: a congruence that holds is proved here, by a remainder.
 */
export function withoutEquations(
  given: readonly Row[],
  changes: Change[],
  budget: Budget,
): Row[] | undefined {
  const isEquation = (row: Row): boolean => row.low === row.high && row.weights.size > 0;
  for (let rows = given; rows.every(divideThrough); ) {
    for (const equation of rows) {
      while (isEquation(equation)) {
        const change = changeFor(equation);
        changes.push(change);
        for (const row of rows) {
          const factor = row.weights.get(change.unknown);
          if (factor === undefined) continue;
          row.weights.delete(change.unknown);
          for (const [unknown, weight] of change.weights) addTerm(row.weights, unknown, factor * weight);
          row.low -= factor * change.constant;
          row.high -= factor * change.constant;
          budget.spend(10 * change.weights.size + 20);
          if (!divideThrough(row)) return undefined;
        }
        budget.spend(rows.length);
      }
    }
    const left = withoutTwins(rows.filter(({ weights }) => weights.size > 0));
    for (const { weights } of left) budget.spend(20 * weights.size);
    if (left.every(({ low, high }) => low < high)) return left;
    rows = left;
  }
  return undefined;
}

/** The values of the unknowns before some changes, from those after. An unknown that no row bounds is 0. */
export function undone(changes: readonly Change[], values: Map<number, bigint>): Map<number, bigint> {
  for (const { unknown, weights, constant } of changes.toReversed()) {
    let value = constant;
    for (const [other, weight] of weights) value += weight * (values.get(other) ?? 0n);
    values.set(unknown, value);
  }
  return values;
}
