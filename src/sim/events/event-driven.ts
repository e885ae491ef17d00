import { endpointsOf } from '../../netlist/endpoints.ts';
import { UNKNOWN } from '../../netlist/logic/evaluate.ts';
import { type Netlist, netName, outputNets, storageCells, typeOf } from '../../netlist/netlist.ts';
import { levelise } from '../../netlist/order.ts';
import type { Net } from '../../netlist/words.ts';
import type { Delays } from '../delays.ts';
import { CellEvaluator, NO_TABLE } from './cell-evaluator.ts';
import { type EventKernel, eventKernel } from './event-kernel.ts';
import {
  CELL_SHIFT,
  CellField,
  type EventMemory,
  LevelField,
  layOut,
  NET_SHIFT,
  REGISTERS,
  REQUEST_BYTES,
  type Register,
  RequestField,
} from './event-memory.ts';

/** `inertial` swallows a pulse that is shorter than a cell's delay; `transport` passes every pulse. */
export type DelayMode = 'inertial' | 'transport';

/** In a netlist with a loop, a net that changes this often after one stimulus is taken to oscillate. */
export const OSCILLATION_LIMIT = 1000;

/** The circuit does not settle. The command line exits 1 on it. */
export class OscillationError extends Error {
  override readonly name = 'OscillationError';
}

/** Is told the changes at a time, in ticks. Each is `net << CHANGE_SHIFT | value`. */
export type Watcher = (time: number, changes: Int32Array, from: number, to: number) => void;
export const CHANGE_SHIFT: number = NET_SHIFT;

export interface EventOptions {
  readonly mode?: DelayMode;
  readonly watcher?: Watcher;
}

/** The ticks from a stimulus until all was quiet, and until the outputs and the inputs of registers were. */
export interface Settled {
  readonly elapsed: number;
  readonly settling: number;
}

const REGISTER = Object.fromEntries(REGISTERS.map((name, i) => [name, i])) as Record<Register, number>;

/**
 * The event-driven engine: one copy of a netlist, with delays and the values 0, 1 and X.
 *
 * Ties: all changes that are due at an instant take effect first. Cells with no delay then follow in
 * topological order, and only then is every other cell evaluated, once. So no pulse has zero width, and a
 * pulse exactly as long as a delay passes. Of inputs that change together, the fastest arc counts.
 */
export class EventSimulator {
  /** Replaced when `settle` needs more memory. */
  values!: Int32Array;

  private words!: Int32Array;
  private now!: Int32Array;
  private readonly evaluator: CellEvaluator;
  private readonly layout: EventMemory;
  private readonly kernel: EventKernel;
  private readonly watcher?: Watcher;
  /** For the nets of cells with no table, the value that the cell last gave. */
  private readonly given: Uint8Array;
  /** The tick that the log has been read up to. */
  private logged = 0;

  /** No input is driven more than `latestInput` ticks late. */
  constructor(
    private readonly netlist: Netlist,
    delays: Delays,
    { mode, watcher }: EventOptions = {},
    latestInput = 0,
  ) {
    const { order, loop } = levelise(netlist);
    const endpoints = endpointsOf(netlist).map(({ net }) => net);
    this.watcher = watcher;
    this.evaluator = new CellEvaluator(netlist);
    this.given = new Uint8Array(netlist.netCount).fill(UNKNOWN);
    this.layout = layOut({ netlist, delays, evaluator: this.evaluator, order, endpoints, latestInput });
    this.kernel = eventKernel(this.layout, {
      isTransport: mode === 'transport',
      isLogged: watcher !== undefined,
      mostChanges: loop.length > 0 ? OSCILLATION_LIMIT : 2 ** 28,
    });
    this.view();
    const { at } = this.layout;
    for (const list of ['requests', 'asked', 'changed', 'log'] as const) this.now[REGISTER[list]] = at[list];
    this.now[REGISTER.unused] = at.events;
    for (const cell of order) this.wake(cell);
  }

  /** Gives an input net its value for the next `settle`, some ticks after that begins. Once for each net. */
  drive(net: Net, value: number, after = 0): void {
    if (this.values[net] !== value) this.request(net, value, 0, 0, after);
  }

  /** Clears the flip-flops, with effect from the next `settle`. */
  reset(): void {
    for (const cell of storageCells(this.netlist)) {
      const key = this.field(cell, CellField.key);
      this.words[key] = this.evaluator.clear(cell, this.words[key]);
      this.wake(cell);
    }
  }

  /** Applies the driven values at a time, and runs until nothing is left to change. */
  settle(time: number): Settled {
    const { at } = this.layout;
    this.now[REGISTER.elapsed] = this.logged = 0;
    this.now[REGISTER.lowest] = at.levels;
    for (let isBusy = 1; isBusy; ) {
      isBusy = this.kernel.run();
      if (this.words.length === 0) this.view();
      this.readLog(time);
      const net = this.now[REGISTER.oscillating] >> NET_SHIFT;
      if (net)
        throw new OscillationError(`net ${netName(this.netlist, net)} changed ${OSCILLATION_LIMIT} times`);
      for (let item = at.asked; item < this.now[REGISTER.asked]; item += 4)
        this.answer((this.words[item >> 2] - at.cells) >> CELL_SHIFT);
      this.now[REGISTER.asked] = at.asked;
    }
    return { elapsed: this.now[REGISTER.elapsed], settling: this.kernel.finish() };
  }

  /** Counts each net that is 1 now. */
  sample(): void {
    this.now[REGISTER.samples]++;
  }

  /** For each net: its changes between 0 and 1, those among them that were no glitch, and its samples at 1. */
  counts(): { toggles: Float64Array; useful: Float64Array; high: Float64Array } {
    const { toggles, useful, high } = this.layout.at;
    const samples = this.now[REGISTER.samples];
    return {
      toggles: this.countsAt(toggles).slice(),
      useful: this.countsAt(useful).slice(),
      high: this.countsAt(high).map((count, net) => count + samples * (this.values[net] & 1)),
    };
  }

  clearCounts(): void {
    const { toggles, useful, high } = this.layout.at;
    for (const address of [toggles, useful, high]) this.countsAt(address).fill(0);
    this.now[REGISTER.samples] = 0;
  }

  private view(): void {
    const [{ memory, at }, { netCount }] = [this.layout, this.netlist];
    this.words = new Int32Array(memory.buffer);
    this.now = new Int32Array(memory.buffer, at.registers, REGISTERS.length);
    this.values = new Int32Array(memory.buffer, at.values, netCount);
  }

  private countsAt(address: number): Float64Array {
    return new Float64Array(this.layout.memory.buffer, address, this.netlist.netCount);
  }

  private readLog(origin: number): void {
    const { words, watcher } = this;
    const end = this.now[REGISTER.log] >> 2;
    for (let from = this.layout.at.log >> 2, to = from; from < end; from = ++to) {
      while (to < end && words[to] >= 0) to++;
      if (to > from) watcher?.(origin + this.logged, words, from, to);
      if (to < end) this.logged = ~words[to];
    }
    this.now[REGISTER.log] = this.layout.at.log;
  }

  /** Helps with a cell whose entry the kernel did not find: fills that in and hands the cell back, or computes a large one. */
  private answer(cell: number): void {
    const { words, evaluator, given } = this;
    const [key, woken] = [words[this.field(cell, CellField.key)], this.field(cell, CellField.woken)];
    if (evaluator.tableOf(cell) !== NO_TABLE) {
      words[(words[this.field(cell, CellField.table)] >> 2) + key] ||= evaluator.entryOf(cell, key);
      this.enlist(cell);
      return;
    }
    const least = Number(words[this.field(cell, CellField.level)] === this.layout.delayedLevel);
    evaluator.evaluate(cell, this.values);
    outputNets(this.netlist, cell).forEach((net, output) => {
      if (given[net] !== evaluator.results[output])
        this.request(net, evaluator.results[output], words[woken], key, least);
      given[net] = evaluator.results[output];
    });
    words[woken] = 0;
  }

  private request(net: Net, value: number, pins: number, key: number, least: number): void {
    const { words, now } = this;
    const at = now[REGISTER.requests];
    words[(at + RequestField.change) >> 2] = (net << NET_SHIFT) | value;
    words[(at + RequestField.pins) >> 2] = pins;
    words[(at + RequestField.key) >> 2] = key;
    words[(at + RequestField.least) >> 2] = least;
    now[REGISTER.requests] = at + REQUEST_BYTES;
  }

  private wake(cell: number): void {
    const woken = this.field(cell, CellField.woken);
    if (this.words[woken] === 0) this.enlist(cell);
    this.words[woken] = 2 ** Math.min(typeOf(this.netlist, cell).inputs.length, 32) - 1;
  }

  private enlist(cell: number): void {
    const { words } = this;
    const end = (words[this.field(cell, CellField.level)] + LevelField.end) >> 2;
    words[words[end] >> 2] = this.layout.at.cells + (cell << CELL_SHIFT);
    words[end] += 4;
  }

  private field(cell: number, offset: number): number {
    return (this.layout.at.cells + (cell << CELL_SHIFT) + offset) >> 2;
  }
}
