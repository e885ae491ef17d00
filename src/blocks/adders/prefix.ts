import { times } from '../../support/lists.ts';
import type { Shaping } from './shaped/shaping.ts';

/** One row of a prefix network: each pair joins position `to` with the lower position `from`. */
export type PrefixRow = readonly (readonly [to: number, from: number])[];
type Network = (width: number) => PrefixRow[];

/** 1, 2, 4... below `width`. */
const spansBelow = (width: number): number[] => times(32 - Math.clz32(Math.max(0, width - 1)), (i) => 2 ** i);
const positions = (width: number): number[] => times(width, (i) => i);

const serial: Network = (width) => times(width - 1, (i) => [[i + 1, i]]);

const sklansky: Network = (width) =>
  spansBelow(width).map((span) =>
    positions(width)
      .filter((i) => i & span)
      .map((i) => [i, i - (i % span) - 1]),
  );

const koggeStone: Network = (width) =>
  spansBelow(width).map((span) => times(width - span, (i) => [i + span, i]));

/** Runs `inner` on the odd positions only, with a row before it and a row after it for the even ones. */
function onOddPositions(inner: Network): Network {
  return (width) => {
    if (width < 2) return [];
    const before: PrefixRow = times(width >> 1, (j) => [2 * j + 1, 2 * j]);
    const middle = inner(width >> 1).map(
      (row): PrefixRow => row.map(([to, from]) => [2 * to + 1, 2 * from + 1]),
    );
    const after: PrefixRow = times((width - 1) >> 1, (j) => [2 * j + 2, 2 * j + 1]);
    return [before, ...middle, after].filter((row) => row.length > 0);
  };
}

const brentKung: Network = onOddPositions((width) => brentKung(width));

const NETWORKS = {
  /** Fewest cells, linear depth. */
  ripple: serial,
  /** Least depth with few cells, but high fan-out. */
  sklansky,
  /** Least depth and fan-out, most cells. */
  'kogge-stone': koggeStone,
  /** About two cells a bit, at twice the least depth. */
  'brent-kung': brentKung,
  /** Kogge-Stone on every other bit: half its cells, one more row. */
  'han-carlson': onOddPositions(koggeStone),
  /** Sklansky on every other bit: half its fan-out, one more row. */
  'ladner-fischer': onOddPositions(sklansky),
} satisfies Record<string, Network>;

export type FixedStyle = keyof typeof NETWORKS;
/** The classical networks, which are the same whenever their inputs arrive. */
export const ADDER_STYLES = Object.keys(NETWORKS) as readonly FixedStyle[];

/** `auto` makes a network for the times at which its inputs arrive. */
export type AdderStyle = FixedStyle | 'auto';
export const ADDER_CHOICES: readonly AdderStyle[] = [...ADDER_STYLES, 'auto'];

/** A style, or `auto` with an aim. */
export type Adder = AdderStyle | Shaping;
export const isFixedStyle = (adder: Adder): adder is FixedStyle =>
  typeof adder === 'string' && adder !== 'auto';
export const shapingOf = (adder: 'auto' | Shaping): Shaping => (adder === 'auto' ? {} : adder);

export function prefixRows(style: FixedStyle, width: number): PrefixRow[] {
  return NETWORKS[style](width);
}

const cyclicKoggeStone: Network = (width) =>
  spansBelow(width).map((span) => times(width, (i) => [i, (i - span + width) % width]));

/**
 * Rows after which every position covers the whole ring, for the styles that have such a form.
 * Spans may overlap, so the operator must be idempotent, as the carry operator is.
 */
export function cyclicPrefixRows(style: FixedStyle, width: number): PrefixRow[] | undefined {
  if (style === 'kogge-stone') return cyclicKoggeStone(width);
  if (style !== 'han-carlson' || width % 2 === 1) return undefined;
  const rows = onOddPositions(cyclicKoggeStone)(width);
  const evens: PrefixRow = times(width / 2, (j) => [2 * j, (2 * j - 1 + width) % width]);
  return [...(width > 2 ? rows.slice(0, -1) : rows), evens];
}

/** Applies one row. All its cells read the values from before it. */
export function applyRow<T>(items: readonly T[], row: PrefixRow, join: (high: T, low: T) => T): T[] {
  const next = [...items];
  for (const [to, from] of row) next[to] = join(items[to], items[from]);
  return next;
}

/** All prefixes of `items` under any associative `join`: result i covers items i..0. Items have no times, so `auto` is Sklansky. */
export function prefixes<T>(items: readonly T[], style: Adder, join: (high: T, low: T) => T): T[] {
  return prefixRows(isFixedStyle(style) ? style : 'sklansky', items.length).reduce<T[]>(
    (level, row) => applyRow(level, row, join),
    [...items],
  );
}
