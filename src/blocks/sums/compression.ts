import TinyQueue from 'tinyqueue';
import type { Builder } from '../../netlist/builder.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { type LoggedAdder, logAdders } from './adder-log.ts';
import { GateAdders } from './gate-adders.ts';

export const TREE_STYLES = ['arrival', 'wallace', 'dadda', 'timed'] as const;
/**
 * `wallace` adds every bit as early as it can; `dadda` as late as it can, which takes fewer half adders;
 * `arrival` has no stages, and gives each adder the earliest bits of its column. `timed` does so with full
 * adders made of gates, whose fast input takes the latest bit.
 */
export type TreeStyle = (typeof TREE_STYLES)[number];

/** Bits to be added, by weight. */
export type Columns = readonly (readonly Net[])[];

/** The adders of one column. */
interface Quota {
  full: number;
  half: number;
}

/** Makes the full or half adder of three or two bits of a column. */
type Place = (column: number, inputs: readonly Net[], stage?: number) => LoggedAdder;

/** What becomes of the top column's carries: dropped, brought round modulo 2^n-1, or inverted too, modulo 2^n+1. */
export type Wrapping = boolean | 'inverted';

export interface TreeOptions {
  /** Below this column a third bit is left where it would take a half adder. Not for trees in stages. */
  readonly looseBelow?: number;
  /** In a `timed` tree, by how many gate delays a bit that stands in several columns may jump the queue. */
  readonly sharing?: number;
}

/** Reduces every column to two bits or fewer. */
export function compress(
  c: Builder,
  columns: Columns,
  style: TreeStyle,
  wraps: Wrapping,
  options: TreeOptions = {},
): Columns {
  const adders: LoggedAdder[] = [];
  const gates = style === 'timed' ? new GateAdders(c, columns.flat()) : undefined;
  const place: Place = (column, inputs, stage) => {
    const [a, b, d] = inputs;
    const cell = gates?.add(inputs) ?? (d === undefined ? c.halfAdder(a, b) : c.fullAdder(a, b, d));
    const isTop = column + 1 === columns.length;
    const carry = isTop && wraps === 'inverted' ? c.not(cell.carry) : cell.carry;
    const carryColumn = wraps || !isTop ? (column + 1) % columns.length : undefined;
    adders.push({ column, inputs, sum: cell.sum, carry, carryColumn, stage });
    return adders[adders.length - 1];
  };
  const result =
    style === 'wallace' || style === 'dadda'
      ? compressInStages(c, columns, style, wraps !== false, place)
      : compressByArrival(
          c,
          columns,
          quotasToReach(columns, 2, wraps !== false, options.looseBelow),
          place,
          gates,
          options.sharing,
        );
  logAdders(c, () => ({ columns, adders }));
  return result;
}

/** How many carries come round in a tree that has no stages. */
export function wrappedCarries(columns: Columns): number {
  const { full, half } = quotasToReach(columns, 2, true)[columns.length - 1];
  return full + half;
}

function compressInStages(
  c: Builder,
  columns: Columns,
  style: TreeStyle,
  wraps: boolean,
  place: Place,
): Columns {
  let level = columns;
  for (let stage = 1; tallest(level) > 2; stage++) {
    const quotas =
      style === 'dadda'
        ? quotasToReach(level, daddaTarget(tallest(level)), wraps)
        : level.map(({ length }) => ({ full: Math.floor(length / 3), half: length % 3 === 2 ? 1 : 0 }));
    c.block(`stage${stage}`, () => {
      level = applyStage(c, level, quotas, (column, inputs) => place(column, inputs, stage));
      return level.flat();
    });
  }
  return level;
}

export const tallest = (columns: Columns): number =>
  columns.reduce((most, { length }) => Math.max(most, length), 0);

/** The largest of 2, 3, 4, 6, 9, 13... below `height`. */
function daddaTarget(height: number): number {
  let target = 2;
  while (Math.floor(target * 1.5) < height) target = Math.floor(target * 1.5);
  return target;
}

/** The fewest adders that bring each column, with the carries that it receives, down to `target`. */
function quotasToReach(columns: Columns, target: number, wraps: boolean, looseBelow = 0): Quota[] {
  // The top column's carries are not known until it is reached: go round until they stop growing.
  for (let wrapped = 0; ; ) {
    let carries = wrapped;
    const quotas = columns.map(({ length }, i) => {
      const excess = Math.max(0, length + carries - target);
      const quota = { full: excess >> 1, half: i < looseBelow ? 0 : excess & 1 };
      carries = quota.full + quota.half;
      return quota;
    });
    if (!wraps || carries === wrapped) return quotas;
    wrapped = carries;
  }
}

function applyStage(c: Builder, columns: Columns, quotas: readonly Quota[], place: Place): Columns {
  const next = columns.map((): Net[] => []);
  columns.forEach((column, i) => {
    const bits = column.toSorted((a, b) => c.arrival(a) - c.arrival(b));
    for (let adder = 0; adder < quotas[i].full + quotas[i].half; adder++) {
      const { sum, carry, carryColumn } = place(i, bits.splice(0, adder < quotas[i].full ? 3 : 2));
      next[i].push(sum);
      if (carryColumn !== undefined) next[carryColumn].push(carry);
    }
    next[i].push(...bits);
  });
  return next;
}

function compressByArrival(
  c: Builder,
  start: Columns,
  quotas: readonly Quota[],
  place: Place,
  gates?: GateAdders,
  sharing = 0,
): Columns {
  const rank = (net: Net): number => {
    if (!gates) return c.arrival(net);
    if (isConstant(net)) return -Infinity;
    const uses = gates.usesOf(net);
    return c.arrival(net) - (uses > 1 ? sharing + 1 - 1 / uses : 0);
  };
  const inOrder = (a: Net, b: Net): number =>
    rank(a) - rank(b) || (gates ? gates.rootOf(a) - gates.rootOf(b) : 0);
  const columns = start.map((column) => column.toSorted(inOrder));
  // A column's half adder goes first, where its early bits have time to spare.
  const nextSize = (i: number): number => (quotas[i].half ? 2 : 3);
  const readyAt = (i: number): number | undefined =>
    quotas[i].half + quotas[i].full > 0 && columns[i].length >= nextSize(i)
      ? c.arrival(columns[i][nextSize(i) - 1])
      : undefined;
  const ready = new TinyQueue<[time: number, column: number]>([], (a, b) => a[0] - b[0] || a[1] - b[1]);
  const offer = (i: number): void => {
    const time = readyAt(i);
    if (time !== undefined) ready.push([time, i]);
  };
  const insert = (i: number, net: Net): void => {
    columns[i].splice(columns[i].findLastIndex((other) => inOrder(other, net) <= 0) + 1, 0, net);
    offer(i);
  };
  // A fast input has time to spare, so it takes the latest bit that is nearly there.
  const take = (column: Net[], count: number): Net[] => {
    if (!gates || count === 2 || isConstant(column[0])) return column.splice(0, count);
    const pair = column.splice(0, 2);
    const limit = Math.max(...pair.map((net) => c.arrival(net))) + 1;
    return [
      ...pair,
      ...column.splice(
        Math.max(
          0,
          column.findLastIndex((net) => c.arrival(net) <= limit),
        ),
        1,
      ),
    ];
  };

  for (const i of columns.keys()) offer(i);
  for (let entry = ready.pop(); entry; entry = ready.pop()) {
    const [time, i] = entry;
    if (readyAt(i) !== time) continue;
    const { sum, carry, carryColumn } = place(i, take(columns[i], nextSize(i)));
    quotas[i][quotas[i].half ? 'half' : 'full']--;
    insert(i, sum);
    if (carryColumn !== undefined) insert(carryColumn, carry);
  }
  return columns;
}
