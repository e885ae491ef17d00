import { pow2 } from '../../../rns/integers.ts';
import { nodeOf } from '../graph.ts';
import { divideDown, magnitude } from '../integers/arithmetic.ts';
import { LEMMA_EFFORT, type Model } from '../integers/cases.ts';
import { type Group, slicesOf } from '../integers/grouping.ts';
import {
  CONSTANT,
  combined,
  difference,
  isZero,
  type Monomial,
  numberOf,
  type Sum,
} from '../integers/polynomial.ts';
import { provedFit } from './fitting.ts';
import type { Knowledge, Word } from './knowledge.ts';

const DEPTHS = [0, 1, 2, 4];
const MOST_FEATURES = 30;

/**
 * A word is congruent to `value` because carries were dropped. Most often they are always the same, and the word
 * equals some sum that is congruent to `value`. This looks for that sum, and returns it only once that is proved.
 */
export function exactValue(
  word: Word,
  value: Sum,
  modulus: bigint,
  knowledge: Knowledge,
  samples: readonly Model[],
): Sum | undefined {
  const slices = slicesOf([{ sum: value, modulus }], knowledge.places);
  const tidied = combined(
    slices.map(({ members, weights }) => [weights.get(0) as bigint, members]),
    value.get(CONSTANT),
  );
  // Two congruent numbers that both lie in 0..modulus-1 are equal.
  for (const sum of [value, tidied]) {
    const { low, high } = knowledge.rangeOf(sum);
    const shift = modulus * divideDown(low, modulus);
    if (high - shift < modulus) return combined([[1n, sum]], -shift);
  }

  // Else the multiple of the modulus is fitted to samples, and then to each case that denies the fit.
  const gap = difference(numberOf(word.bits), tidied);
  const congruence = isZero(gap, modulus);
  // The gap is a multiple of the modulus, so to come within one of it is to equal it.
  const refuters = DEPTHS.map(
    (depth) => (guess: Sum) =>
      knowledge.refute(
        { sum: difference(gap, guess), low: 1n - modulus, high: modulus - 1n },
        [congruence],
        [depth],
        LEMMA_EFFORT,
      ),
  );
  const features = featuresOf(slices, word, modulus, knowledge);
  const multiple = provedFit({ target: gap, unit: modulus, features }, samples, refuters, knowledge.budget);
  return (
    multiple &&
    combined([
      [1n, tidied],
      [1n, multiple],
    ])
  );
}

/** What a congruence cannot see, in units of its modulus: sign bits, the bits above each slice, and the slice itself. */
function featuresOf(slices: readonly Group[], word: Word, modulus: bigint, { places }: Knowledge): Sum[] {
  const bit = (monomial: Monomial): Sum => new Map([[monomial, 1n]]);
  const byWeight = slices.toSorted((a, b) => b.members.size - a.members.size);
  const features = byWeight.flatMap(({ members, weights }) => {
    const [top, share] = [...members].reduce((a, b) => (magnitude(b[1]) > magnitude(a[1]) ? b : a));
    const reachesTop = (2n * share * (weights.get(0) as bigint)) % modulus === 0n;
    const place = reachesTop && typeof top === 'number' ? places.get(top) : undefined;
    const above = place?.bits.slice(place.index + 1) ?? [];
    return [
      ...(above.length > 0 ? [numberOf(above)] : []),
      members,
      ...(reachesTop && members.size > 1 ? [bit(top)] : []),
      ...(above.length > 1 ? [bit(nodeOf(above[above.length - 1]))] : []),
    ];
  });
  const sign =
    pow2(word.bits.length) === modulus && word.bits.length > 1
      ? [bit(nodeOf(word.bits[word.bits.length - 1]))]
      : [];
  return [...features.slice(0, MOST_FEATURES), ...sign];
}
