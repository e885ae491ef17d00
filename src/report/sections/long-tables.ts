import { TOP_LEVEL } from '../../analysis/by-block.ts';
import { type Part, paragraph } from '../document.ts';
import { count } from '../figures.ts';

/** The most rows of a table in the one-screen report, and in a report of one section. */
export const SUMMARY_ROWS = 10;
export const DETAIL_ROWS = 40;

/** The `most` rows with the largest `size`, in their own order, and a note if others are left out. */
export function largest<T>(
  rows: readonly T[],
  most: number,
  size: (row: T) => number,
): { kept: T[]; note: Part[] } {
  const chosen = new Set(rows.toSorted((a, b) => size(b) - size(a)).slice(0, most));
  const note =
    rows.length > most ? [paragraph(`${count(rows.length - most)} more are in the JSON output.`)] : [];
  return { kept: rows.filter((row) => chosen.has(row)), note };
}

export const hasBlocks = (rows: readonly { block: string }[]): boolean =>
  rows.some(({ block }) => block !== TOP_LEVEL);
