import type { Builder } from '../../netlist/builder.ts';
import { type Net, ONE, type Word, ZERO } from '../../netlist/words.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';

export interface MuxTreeOptions {
  /** The address bits from the root down. Default: an order that takes few nodes. */
  readonly order?: readonly number[];
  /** Where one branch implies the other, use two gates in place of the multiplexer. Default true. */
  readonly links?: boolean;
}

/** A function of some address bits, as the string of its values; bit i of a position is the ith of those bits. */
type Column = string;

/** Up to this many address bits, the order found is the best of all. */
const EXACT_BITS = 9;

/**
 * A table as a reduced decision diagram: a multiplexer for each distinct subfunction, shared among the outputs.
 * These are the switching trees of Jullien, Wigley and Reilly. An entry that never occurs is taken as 0.
 */
export function muxTree(
  c: Builder,
  address: Word,
  width: number,
  entry: (address: bigint) => bigint | undefined,
  { order, links = true }: MuxTreeOptions = {},
): Word {
  checkLimit(address.length, LIMITS.tableAddressBits, 'address bits of a table');
  const rows = times(2 ** address.length, (at) => entry(BigInt(at)));
  const columns = times(width, (bit) => rows.map((row = 0n) => (row >> BigInt(bit)) & 1n).join(''));
  const levels = order ?? bestOrder(columns, address.length);
  const nodes = new Map<Column, Net>();
  const implies = (a: Column, b: Column): boolean => [...a].every((value, i) => value <= b[i]);

  const node = (column: Column, level: number): Net => {
    if (!column.includes('1')) return ZERO;
    if (!column.includes('0')) return ONE;
    const bit = levels[level];
    const [low, high] = split(column, bit - levels.slice(0, level).filter((taken) => taken < bit).length);
    if (low === high) return node(low, level + 1);
    let net = nodes.get(column);
    if (net === undefined) {
      const [select, ifZero, ifOne] = [address[bit], node(low, level + 1), node(high, level + 1)];
      if (ifZero === ZERO) net = c.and(select, ifOne);
      else if (ifOne === ZERO) net = c.and(c.not(select), ifZero);
      else if (links && ifOne !== ONE && implies(low, high)) net = c.or(ifZero, c.and(select, ifOne));
      else if (links && ifZero !== ONE && implies(high, low)) net = c.or(ifOne, c.and(c.not(select), ifZero));
      else net = c.mux(select, ifOne, ifZero);
      nodes.set(column, net);
    }
    return net;
  };
  return c.markTable({ address, bits: columns.map((column) => node(column, 0)), rows });
}

/** The two halves of a function, for 0 and for 1 on its bit number `bit`. */
function split(column: Column, bit: number): [Column, Column] {
  const halves: [Column, Column] = ['', ''];
  for (let at = 0; at < column.length; at += 2 ** bit)
    halves[(at >> bit) & 1] += column.slice(at, at + 2 ** bit);
  return halves;
}

interface Prefix {
  readonly order: readonly number[];
  readonly nodes: number;
  /** The distinct functions that are left of the other bits. */
  readonly rest: readonly Column[];
}

/**
 * The nodes of a level depend only on which bits stand above it, not on their order (Friedman and Supowit).
 * So the best order of each set of bits is enough. For wide tables, only the most promising sets go on.
 */
function bestOrder(columns: readonly Column[], bits: number): readonly number[] {
  const kept = bits <= EXACT_BITS ? Infinity : 2 ** Math.max(0, 14 - bits);
  let prefixes: Prefix[] = [{ order: [], nodes: 0, rest: [...new Set(columns)] }];
  for (let level = 0; level < bits; level++) {
    const best = new Map<string, Prefix>();
    for (const { order, nodes, rest } of prefixes) {
      const open = times(bits, (bit) => bit).filter((bit) => !order.includes(bit));
      for (const [position, bit] of open.entries()) {
        const halves = rest.map((column) => split(column, position));
        const count = nodes + halves.filter(([low, high]) => low !== high).length;
        const key = String([...order, bit].sort());
        if (count < (best.get(key)?.nodes ?? Infinity))
          best.set(key, { order: [...order, bit], nodes: count, rest: [...new Set(halves.flat())] });
      }
    }
    prefixes = [...best.values()]
      .sort((a, b) => a.nodes + a.rest.length - b.nodes - b.rest.length)
      .slice(0, kept);
  }
  return prefixes[0].order;
}
