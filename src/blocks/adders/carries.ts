import type { Builder } from '../../netlist/builder.ts';
import type { Net, Word } from '../../netlist/words.ts';
import { applyRow, type PrefixRow } from './prefix.ts';

/** Whether a run of columns generates a carry, and whether it propagates one. */
export interface CarryGroup {
  readonly generate: Net;
  readonly propagate: Net;
}

/** The one-column groups of a + b. `propagate` is a xor b, so it is also the half sum. */
export function columnGroups(c: Builder, a: Word, b: Word): CarryGroup[] {
  const { g, p } = c.block('pg', () => ({ g: c.and(a, b), p: c.xor(a, b) }));
  return g.map((generate, i) => ({ generate, propagate: p[i] }));
}

/** The carry out of a group, given its carry in. */
export function carryThrough(c: Builder, { generate, propagate }: CarryGroup, carryIn: Net): Net {
  return c.or(generate, c.and(propagate, carryIn));
}

/** The carry operator. */
export function joinGroups(c: Builder, high: CarryGroup, low: CarryGroup): CarryGroup {
  return { generate: carryThrough(c, high, low.generate), propagate: c.and(high.propagate, low.propagate) };
}

/** Runs the carry operator over prefix rows, a block for each. */
export function carryNetwork(
  c: Builder,
  columns: readonly CarryGroup[],
  rows: readonly PrefixRow[],
): CarryGroup[] {
  let groups = [...columns];
  for (const [i, row] of rows.entries()) {
    c.block(`row${i + 1}`, () => {
      groups = applyRow(groups, row, (high, low) => joinGroups(c, high, low));
      return { g: row.map(([to]) => groups[to].generate) };
    });
  }
  return groups;
}

/** The sum bits, given the carry into each column. */
export function sumBits(c: Builder, columns: readonly CarryGroup[], carries: Word): Word {
  return c.block('sum', () => columns.map(({ propagate }, i) => c.xor(propagate, carries[i])));
}
