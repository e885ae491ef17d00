import TinyQueue from 'tinyqueue';
import type { Builder } from '../../netlist/builder.ts';
import type { Net } from '../../netlist/words.ts';
import { type LoggedAdder, logAdders } from './adder-log.ts';

export const TREE_STYLES = ['arrival', 'wallace', 'dadda'] as const;
/**
 * `wallace` adds every bit as early as it can; `dadda` as late as it can, which takes fewer half adders;
 * `arrival` has no stages, and gives each adder the earliest bits of its column.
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

/** Reduces every column to two bits or fewer. The top column's carries wrap round, or else are dropped. */
export function compress(c: Builder, columns: Columns, style: TreeStyle, wraps: boolean): Columns {
  const adders: LoggedAdder[] = [];
  const place: Place = (column, inputs, stage) => {
    const [a, b, d] = inputs;
    const { sum, carry } = d === undefined ? c.halfAdder(a, b) : c.fullAdder(a, b, d);
    const carryColumn = wraps || column + 1 < columns.length ? (column + 1) % columns.length : undefined;
    adders.push({ column, inputs, sum, carry, carryColumn, stage });
    return adders[adders.length - 1];
  };
  const result =
    style === 'arrival'
      ? compressByArrival(c, columns, wraps, place)
      : compressInStages(c, columns, style, wraps, place);
  logAdders(c, () => ({ columns, adders }));
  return result;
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
function quotasToReach(columns: Columns, target: number, wraps: boolean): Quota[] {
  // The top column's carries are not known until it is reached: go round until they stop growing.
  for (let wrapped = 0; ; ) {
    let carries = wrapped;
    const quotas = columns.map(({ length }) => {
      const excess = Math.max(0, length + carries - target);
      carries = Math.ceil(excess / 2);
      return { full: excess >> 1, half: excess & 1 };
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

function compressByArrival(c: Builder, start: Columns, wraps: boolean, place: Place): Columns {
  const columns = start.map((column) => column.toSorted((a, b) => c.arrival(a) - c.arrival(b)));
  const quotas = quotasToReach(columns, 2, wraps);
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
    columns[i].splice(columns[i].findLastIndex((other) => c.arrival(other) <= c.arrival(net)) + 1, 0, net);
    offer(i);
  };

  for (const i of columns.keys()) offer(i);
  for (let entry = ready.pop(); entry; entry = ready.pop()) {
    const [time, i] = entry;
    if (readyAt(i) !== time) continue;
    const { sum, carry, carryColumn } = place(i, columns[i].splice(0, nextSize(i)));
    quotas[i][quotas[i].half ? 'half' : 'full']--;
    insert(i, sum);
    if (carryColumn !== undefined) insert(carryColumn, carry);
  }
  return columns;
}
