// A netlist with its delays, laid out for the event kernel. Records refer to each other by address.

import { UNKNOWN } from '../../netlist/logic/evaluate.ts';
import { fanoutOf, type Netlist, typeOf } from '../../netlist/netlist.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import type { Delays } from '../delays.ts';
import { memoryOf } from '../kernel/memory.ts';
import { type CellEvaluator, NO_TABLE } from './cell-evaluator.ts';

/** Nets come first, so a net's address is its number shifted by this. The low bits then have room for a value. */
export const NET_SHIFT = 5;
export const NetField = {
  /** 4 times its changes since the stimulus, plus its value before them. */
  changes: 0,
  /** Those of them that were between 0 and 1. */
  toggles: 4,
  changedAt: 8,
  /** Its readers, each a cell and a pin, go from here to those of the next net. */
  readers: 12,
  pending: 16,
  latestEvent: 20,
  /** For each input of its driver, the delays to 0, 1 and X. Its low bits are `NetFlag`s. */
  arcs: 24,
  /** 0, or for each row of its driver's truth table, the delay from each input. */
  rows: 28,
} as const;
export const NetFlag = { arcsAlike: 1, endpoint: 2 } as const;
export const ARC_BYTES = 16;
export const ROW_SHIFT = 5;

export const CELL_SHIFT = 5;
export const CellField = {
  key: 0,
  /** A bit for each input that changed at this instant. The top bit stands for all the later ones too. */
  woken: 4,
  level: 8,
  table: 12,
  /** 0 for a cell with no table, which so always finds an empty entry. */
  keyMask: 16,
  /** As it last gave them, which its nets will hold once their events are past. */
  outputs: 20,
  outputNets: 24,
} as const;

/** A level's woken cells lie from `first` to `end`. Levels of cells with no delay come first, in topological order. */
export const LevelField = { end: 0, first: 4 } as const;
export const LEVEL_BYTES = 8;

/** A wish that a net take a value, after the fastest arc from some pins but no sooner than `least`. */
export const RequestField = { change: 0, pins: 4, key: 8, least: 12 } as const;
export const REQUEST_BYTES = 16;

/** What the kernel keeps between calls. Each of the last four is the end of a list. */
export const REGISTERS = [
  'slot',
  'elapsed',
  'pending',
  'free',
  'unused',
  'lowest',
  'oscillating',
  'samples',
  'requests',
  'asked',
  'changed',
  'log',
] as const;
export type Register = (typeof REGISTERS)[number];

/** The log is handed over once it is this long. */
export const LOG_BYTES = 1 << 16;
/** Keys of up to six inputs have a row. */
export const ROW_KEYS = 1 << 12;
const ALL_UNKNOWN = 0xaaa;

export interface EventMemory {
  readonly memory: WebAssembly.Memory;
  readonly at: Readonly<Record<keyof ReturnType<typeof sizesOf>, number>>;
  readonly wheelBytes: number;
  readonly delayedLevel: number;
}

export interface Circuitry {
  readonly netlist: Netlist;
  readonly delays: Delays;
  readonly evaluator: CellEvaluator;
  /** The cells in topological order. */
  readonly order: Int32Array;
  readonly endpoints: readonly Net[];
  /** The most ticks by which an input may come late. */
  readonly latestInput: number;
}

function sizesOf({ netlist, delays, evaluator }: Circuitry, levels: number, wheelBytes: number) {
  const { netCount, cellCount } = netlist;
  let rowBytes = 0;
  for (let cell = 0; delays.states && cell < cellCount; cell++) {
    const { inputs, outputs } = typeOf(netlist, cell);
    if (delays.states.start[cell] >= 0) rowBytes += outputs.length << (inputs.length + ROW_SHIFT);
  }
  return {
    nets: (netCount + 1) << NET_SHIFT,
    registers: 4 * REGISTERS.length,
    values: 4 * netCount,
    toggles: 8 * netCount,
    useful: 8 * netCount,
    /** Each fall adds the samples so far and each rise takes them away, so a net at rest costs nothing. */
    high: 8 * netCount,
    cells: cellCount << CELL_SHIFT,
    readers: 8 * fanoutOf(netlist).cells.length,
    pins: 4 * netlist.pins.length,
    emptyEntry: 4,
    tables: 4 * evaluator.entries,
    arcs: ARC_BYTES * delays.rise.length,
    rows: rowBytes,
    rowOfKey: 4 * ROW_KEYS,
    levels: LEVEL_BYTES * levels,
    // Each list has a place to spare, since the kernel writes an item before it knows whether that belongs.
    woken: 4 * (cellCount + levels),
    responding: 8 * (cellCount + 1),
    asked: 4 * cellCount,
    requests: REQUEST_BYTES * (netCount + 1),
    changed: 4 * (netCount + 1),
    log: LOG_BYTES + 4 * (netCount + 2),
    wheel: wheelBytes,
    events: 0,
  };
}

export function layOut(circuitry: Circuitry): EventMemory {
  const { delays, latestInput } = circuitry;
  const { levelOf, counts } = levelsOf(circuitry);
  const longest = (list: Int32Array): number => list.reduce((most, delay) => Math.max(most, delay), 1);
  const wheelBytes =
    4 << (32 - Math.clz32(Math.max(longest(delays.rise), longest(delays.fall), latestInput)));
  let end = 0;
  const places = Object.entries(sizesOf(circuitry, counts.length, wheelBytes)).map(([name, bytes]) => {
    const start = end;
    end += 64 * Math.ceil(bytes / 64);
    return [name, start];
  });
  const at = Object.fromEntries(places) as EventMemory['at'];
  const memory = memoryOf(end + LOG_BYTES);
  const words = new Int32Array(memory.buffer);

  writeNets(words, at, circuitry);
  writeCells(words, at, circuitry, levelOf);
  writeDelays(words, at, circuitry);
  let list = at.woken;
  for (const [level, count] of counts.entries()) {
    words.fill(list, (at.levels >> 2) + 2 * level, (at.levels >> 2) + 2 * level + 2);
    list += 4 * (count + 1);
  }
  return { memory, at, wheelBytes, delayedLevel: at.levels + LEVEL_BYTES * (counts.length - 1) };
}

/** A cell with an arc of no delay is a level above those such cells that it reads. All others share the last level. */
function levelsOf({ netlist, delays, order }: Circuitry): { levelOf: Int32Array; counts: number[] } {
  const { arcStart, rise, fall } = delays;
  const levelOf = new Int32Array(netlist.cellCount).fill(-1);
  const counts: number[] = [];
  for (const cell of order) {
    const { inputs, outputs } = typeOf(netlist, cell);
    let isInstant = inputs.length === 0;
    for (let arc = arcStart[cell]; arc < arcStart[cell] + inputs.length * outputs.length; arc++)
      isInstant ||= rise[arc] === 0 || fall[arc] === 0;
    if (!isInstant) continue;
    let level = 0;
    for (let pin = 0; pin < inputs.length; pin++) {
      const driver = netlist.drivers[netlist.pins[netlist.pinStart[cell] + pin]];
      if (driver >= 0) level = Math.max(level, levelOf[driver] + 1);
    }
    levelOf[cell] = level;
    counts[level] = (counts[level] ?? 0) + 1;
  }
  return {
    levelOf: levelOf.map((level) => (level < 0 ? counts.length : level)),
    counts: [...counts, netlist.cellCount - counts.reduce((all, count) => all + count, 0)],
  };
}

function writeNets(words: Int32Array, at: EventMemory['at'], { netlist, endpoints }: Circuitry): void {
  const { start, cells, pins } = fanoutOf(netlist);
  for (let net = 0; net <= netlist.netCount; net++)
    words[((net << NET_SHIFT) + NetField.readers) >> 2] = at.readers + 8 * start[net];
  for (let reader = 0; reader < cells.length; reader++) {
    words[(at.readers >> 2) + 2 * reader] = at.cells + (cells[reader] << CELL_SHIFT);
    words[(at.readers >> 2) + 2 * reader + 1] = Math.min(pins[reader], 31);
  }
  for (const net of endpoints) words[((net << NET_SHIFT) + NetField.arcs) >> 2] = NetFlag.endpoint;
  words.fill(UNKNOWN, at.values >> 2, (at.values >> 2) + netlist.netCount).set([ZERO, ONE], at.values >> 2);
}

function writeCells(
  words: Int32Array,
  at: EventMemory['at'],
  { netlist, evaluator }: Circuitry,
  levelOf: Int32Array,
): void {
  const values = words.subarray(at.values >> 2);
  words.set(
    netlist.pins.map((net) => net << NET_SHIFT),
    at.pins >> 2,
  );
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const { inputs, outputs } = typeOf(netlist, cell);
    const table = evaluator.tableOf(cell);
    const record = at.cells + (cell << CELL_SHIFT);
    words[(record + CellField.key) >> 2] = evaluator.firstKey(cell, values);
    words[(record + CellField.level) >> 2] = at.levels + LEVEL_BYTES * levelOf[cell];
    words[(record + CellField.table) >> 2] = table === NO_TABLE ? at.emptyEntry : at.tables + 4 * table;
    words[(record + CellField.keyMask) >> 2] = table === NO_TABLE ? 0 : -1;
    words[(record + CellField.outputs) >> 2] = ALL_UNKNOWN & (4 ** outputs.length - 1);
    words[(record + CellField.outputNets) >> 2] = at.pins + 4 * (netlist.pinStart[cell] + inputs.length);
  }
}

function writeDelays(words: Int32Array, at: EventMemory['at'], { netlist, delays }: Circuitry): void {
  const { arcStart, rise, fall, states } = delays;
  // Unsigned, so that a missing arc, -1, is the slowest.
  const arcs = new Uint32Array(words.buffer, at.arcs, 4 * rise.length);
  for (let arc = 0; arc < rise.length; arc++) {
    arcs[4 * arc] = fall[arc];
    arcs[4 * arc + 1] = rise[arc];
    arcs[4 * arc + UNKNOWN] = Math.min(rise[arc], fall[arc]);
  }
  let rows = at.rows;
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const { inputs, outputs } = typeOf(netlist, cell);
    const count = inputs.length;
    for (let output = 0; output < outputs.length; output++) {
      const net = netlist.pins[netlist.pinStart[cell] + count + output] << NET_SHIFT;
      const first = arcStart[cell] + output * count;
      const state = states?.start[cell] ?? -1;
      let alike = state < 0 && count > 0;
      for (let arc = first; arc < first + count; arc++)
        alike &&= rise[arc] === rise[first] && fall[arc] === fall[first];
      words[(net + NetField.arcs) >> 2] |= at.arcs + ARC_BYTES * first + (alike ? NetFlag.arcsAlike : 0);
      for (let word = 4 * (first + 32); word < 4 * (first + count); word++) {
        const shared = 4 * (first + 31) + (word & 3);
        arcs[shared] = Math.min(arcs[shared], arcs[word]);
      }
      if (!states || state < 0) continue;
      words[(net + NetField.rows) >> 2] = rows;
      for (let row = 0; row < 1 << count; row++, rows += 1 << ROW_SHIFT) {
        const ticks = state + ((output << count) + row) * count;
        for (let pin = 0; pin < count; pin++) words[(rows >> 2) + pin] = states.ticks[ticks + pin];
      }
    }
  }
  for (let key = 0; states && key < ROW_KEYS; key++) {
    let row = 0;
    for (let pin = 0; pin < 6; pin++) row |= ((key >> (2 * pin)) & 1) << pin;
    words[(at.rowOfKey >> 2) + key] = key & ALL_UNKNOWN ? -1 : row << ROW_SHIFT;
  }
}
