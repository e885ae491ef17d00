import { distance } from 'fastest-levenshtein';

/** The candidate that `typed` most likely meant, if any is close. */
export function nearest(typed: string, candidates: Iterable<string>): string | undefined {
  const wanted = typed.toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, Math.floor(wanted.length / 2)) + 1;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const contained = wanted.length >= 3 && known.includes(wanted);
    const score = Math.min(distance(wanted, known), contained ? 1 + known.length / 100 : Infinity);
    if (score < least) [best, least] = [candidate, score];
  }
  return best;
}

/** A sentence to append to a message, or nothing when no candidate is close. */
export function didYouMean(typed: string, candidates: Iterable<string>): string {
  const match = nearest(typed, candidates);
  return match === undefined ? '' : ` Did you mean ${match}?`;
}
