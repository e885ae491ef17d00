import { widthFor } from '../../rns/integers.ts';
import { times } from '../../support/lists.ts';
import { Random } from '../../support/random.ts';

/** The word that stands for each value, from 0 up. */
export type Code = readonly number[];

export interface CodeSearchOptions {
  /** How many changed codes are tried. */
  readonly steps: number;
  readonly seed: number;
}

/** At first, a step may be kept although it costs this share more. The allowance falls to 0 at the last step. */
const ALLOWANCE = 0.1;

/**
 * A cheap code, by threshold accepting from the cheapest of `starts`, and so never dearer than any of them.
 * Words keep the least width. One seed always gives one code.
 */
export function searchCode(
  starts: readonly Code[],
  costOf: (code: Code) => number,
  { steps, seed }: CodeSearchOptions,
): Code {
  const random = new Random(seed);
  const costs = new Map<string, number>();
  const priced = (code: Code): { code: Code; cost: number } => {
    const cost = costs.get(String(code)) ?? costOf(code);
    costs.set(String(code), cost);
    return { code, cost };
  };
  let [best] = starts.map(priced).sort((a, b) => a.cost - b.cost);
  for (let step = 0, current = best; step < steps; step++) {
    const next = priced(neighbour(current.code, random));
    if (next.cost <= current.cost * (1 + ALLOWANCE * (1 - step / steps))) current = next;
    if (next.cost < best.cost) best = next;
  }
  return best.code;
}

/** Exchanges two words, of which one may be unused; or inverts a bit of all words; or adds one bit to another. */
function neighbour(code: Code, random: Random): Code {
  const width = widthFor(BigInt(code.length));
  const [bit, other] = times(2, () => 1 << random.index(width));
  if (random.index(4) === 0) return code.map((word) => (bit === other || word & other ? word ^ bit : word));
  const used = code[random.index(code.length)];
  const any = used ^ (1 + random.index(2 ** width - 1));
  return code.map((word) => (word === used ? any : word === any ? used : word));
}
