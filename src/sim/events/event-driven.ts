import TinyQueue from 'tinyqueue';
import { UNKNOWN } from '../../netlist/logic/evaluate.ts';
import { type Fanout, fanoutOf, type Netlist, netName, storageCells, typeOf } from '../../netlist/netlist.ts';
import { levelise } from '../../netlist/order.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import { IntList } from '../../support/int-list.ts';
import { type Delays, NO_ARC } from '../delays.ts';
import { CellEvaluator } from './cell-evaluator.ts';
import { EventQueue, NO_EVENT } from './event-queue.ts';

/** `inertial` swallows a pulse that is shorter than a cell's delay; `transport` passes every pulse. */
export type DelayMode = 'inertial' | 'transport';

/** In a netlist with a loop, a net that changes this often after one stimulus is taken to oscillate. */
export const OSCILLATION_LIMIT = 1000;

/** The circuit does not settle. The command line exits 1 on it. */
export class OscillationError extends Error {
  override readonly name = 'OscillationError';
}

export interface EventOptions {
  readonly mode?: DelayMode;
  /** Told of every change, with its time in ticks. */
  readonly onChange?: (net: Net, value: number, time: number) => void;
}

/**
 * The event-driven engine: one copy of a netlist, with delays and the values 0, 1 and X.
 *
 * Ties: all changes that are due at an instant take effect first. Cells with no delay then follow in
 * topological order, and only then is every other cell evaluated, once. So no pulse has zero width, and a
 * pulse exactly as long as a delay passes. Of inputs that change together, the fastest arc counts.
 */
export class EventSimulator {
  readonly values: Uint8Array;
  /** For each net, its changes between 0 and 1 so far, and those among them that were no glitch. */
  readonly toggles: Float64Array;
  readonly useful: Float64Array;
  /** For each net, how long after the last stimulus it last changed; 0 if it did not. */
  readonly settledAfter: Int32Array;
  /** When the last stimulus came, in ticks. */
  origin = 0;
  /** Ticks since then. */
  elapsed = 0;

  private readonly fanout: Fanout;
  private readonly evaluator: CellEvaluator;
  private readonly queue: EventQueue;
  private readonly changeLimit: number;
  private readonly changes: Int32Array;
  private readonly valueBefore: Uint8Array;
  private readonly changedNets = new IntList();
  /** For each cell, a bit for every pin that changed at this instant. */
  private readonly changedPins: Int32Array;
  private readonly isInstant: Uint8Array;
  private readonly instantCells: TinyQueue<number>;
  private readonly delayedCells = new IntList();
  private readonly driven = new IntList();
  private readonly apply = (net: Net, value: number): void => this.change(net, value);

  constructor(
    private readonly netlist: Netlist,
    private readonly delays: Delays,
    private readonly options: EventOptions = {},
  ) {
    const { netCount, cellCount } = netlist;
    const { order, loop } = levelise(netlist);
    this.values = new Uint8Array(netCount).fill(UNKNOWN);
    this.values.set([ZERO, ONE]);
    this.toggles = new Float64Array(netCount);
    this.useful = new Float64Array(netCount);
    this.settledAfter = new Int32Array(netCount);
    this.changes = new Int32Array(netCount);
    this.valueBefore = new Uint8Array(netCount);
    this.changedPins = new Int32Array(cellCount);
    this.changeLimit = loop.length > 0 ? OSCILLATION_LIMIT : Infinity;
    this.fanout = fanoutOf(netlist);
    this.evaluator = new CellEvaluator(netlist, this.values);
    const longest = (list: Int32Array): number => list.reduce((most, delay) => Math.max(most, delay), 0);
    this.queue = new EventQueue(netCount, Math.max(longest(delays.rise), longest(delays.fall)));

    const rank = new Int32Array(cellCount);
    this.isInstant = new Uint8Array(cellCount);
    this.instantCells = new TinyQueue<number>([], (a, b) => rank[a] - rank[b]);
    order.forEach((cell, place) => {
      const { inputs, outputs } = typeOf(netlist, cell);
      const first = delays.arcStart[cell];
      rank[cell] = place;
      if (inputs.length === 0) this.isInstant[cell] = 1;
      for (let arc = first; arc < first + inputs.length * outputs.length; arc++) {
        if (delays.rise[arc] === 0 || delays.fall[arc] === 0) this.isInstant[cell] = 1;
      }
      this.wake(cell, -1);
    });
  }

  /** Gives an input net its value for the next `settle`, some ticks after that begins. Ticks may not decrease. */
  drive(net: Net, value: number, after = 0): void {
    this.driven.push(net);
    this.driven.push(value);
    this.driven.push(after);
  }

  /** Clears the flip-flops, with effect from the next `settle`. */
  reset(): void {
    this.evaluator.reset();
    for (const cell of storageCells(this.netlist)) this.wake(cell, -1);
  }

  /** Applies the driven values at the time `at`, and runs until nothing is left to change. */
  settle(at: number = this.origin + this.elapsed + 1): void {
    const { changedNets, driven, queue } = this;
    for (let i = 0; i < changedNets.length; i++) this.settledAfter[changedNets.items[i]] = 0;
    changedNets.length = 0;
    this.origin = at;
    this.elapsed = 0;
    for (let next = 0; ; queue.fire(++this.elapsed, this.apply)) {
      for (; next < driven.length && driven.items[next + 2] <= this.elapsed; next += 3)
        this.change(driven.items[next], driven.items[next + 1]);
      this.evaluateWoken();
      if (queue.pending === 0 && next === driven.length) break;
    }
    driven.length = 0;
    queue.clear();
    for (let i = 0; i < changedNets.length; i++) {
      const net = changedNets.items[i];
      if (this.values[net] + this.valueBefore[net] === 1) this.useful[net]++;
      this.changes[net] = 0;
    }
  }

  private change(net: Net, value: number): void {
    const old = this.values[net];
    if (old === value) return;
    if (this.changes[net]++ === 0) {
      this.changedNets.push(net);
      this.valueBefore[net] = old;
    } else if (this.changes[net] > this.changeLimit) {
      throw new OscillationError(`net ${netName(this.netlist, net)} changed ${OSCILLATION_LIMIT} times`);
    }
    this.values[net] = value;
    this.settledAfter[net] = this.elapsed;
    if (old + value === 1) this.toggles[net]++;
    this.options.onChange?.(net, value, this.origin + this.elapsed);
    const { start, cells, pins } = this.fanout;
    for (let at = start[net]; at < start[net + 1]; at++) this.wake(cells[at], 1 << Math.min(pins[at], 31));
  }

  private wake(cell: number, pinMask: number): void {
    if (this.changedPins[cell] === 0)
      (this.isInstant[cell] ? this.instantCells : this.delayedCells).push(cell);
    this.changedPins[cell] |= pinMask;
  }

  private evaluateWoken(): void {
    while (this.instantCells.length > 0) this.evaluate(this.instantCells.pop() as number);
    for (let i = 0; i < this.delayedCells.length; i++) this.evaluate(this.delayedCells.items[i]);
    this.delayedCells.length = 0;
  }

  private evaluate(cell: number): void {
    const { netlist, queue } = this;
    const { inputs, outputs } = netlist.types[netlist.cellTypes[cell]];
    const pinMask = this.changedPins[cell];
    this.changedPins[cell] = 0;
    this.evaluator.evaluate(cell);
    for (let output = 0; output < outputs.length; output++) {
      const net = netlist.pins[netlist.pinStart[cell] + inputs.length + output];
      const value = this.evaluator.results[output];
      if (value === this.finalValue(net)) continue;
      const delay = Math.max(
        this.fastestArc(cell, output, inputs.length, pinMask, value),
        1 - this.isInstant[cell],
      );
      queue.cancelFrom(net, this.options.mode === 'transport' ? this.elapsed + delay : 0);
      if (value === this.finalValue(net)) continue;
      if (delay === 0) this.change(net, value);
      else queue.add(net, value, this.elapsed + delay);
    }
  }

  /** What a net will hold once its pending events are past. */
  private finalValue(net: Net): number {
    const event = this.queue.latest[net];
    return event === NO_EVENT ? this.values[net] : this.queue.values.items[event];
  }

  private fastestArc(cell: number, output: number, pinCount: number, pinMask: number, value: number): number {
    const { states } = this.delays;
    let { rise, fall } = this.delays;
    let firstArc = this.delays.arcStart[cell] + output * pinCount;
    const row = states && states.start[cell] >= 0 ? this.rowOf(cell, pinCount) : -1;
    if (states && row >= 0) {
      rise = fall = states.ticks;
      firstArc = states.start[cell] + ((output << pinCount) + row) * pinCount;
    }
    let least = NO_ARC;
    for (let pin = 0; pin < pinCount; pin++) {
      if (((pinMask >> Math.min(pin, 31)) & 1) === 0) continue;
      const arc = firstArc + pin;
      const delay = value === 1 ? rise[arc] : value === 0 ? fall[arc] : Math.min(rise[arc], fall[arc]);
      if (delay !== NO_ARC && (least === NO_ARC || delay < least)) least = delay;
    }
    return least;
  }

  /** A cell's inputs as a number, or -1 if one is unknown. */
  private rowOf(cell: number, pinCount: number): number {
    const { pins, pinStart } = this.netlist;
    let row = 0;
    for (let pin = 0; pin < pinCount; pin++) {
      const value = this.values[pins[pinStart[cell] + pin]];
      if (value === UNKNOWN) return -1;
      row |= value << pin;
    }
    return row;
  }
}
