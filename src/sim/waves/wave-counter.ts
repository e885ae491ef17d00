import type { Values } from '../../circuit/spec.ts';
import { checkSimulable } from '../../netlist/clocks.ts';
import { type Netlist, storageCells } from '../../netlist/netlist.ts';
import { times } from '../../support/lists.ts';
import { type Activity, ActivityCounter, type Counter, type Settling } from '../activity.ts';
import { CompiledSimulator, portShapes } from '../compiled.ts';
import type { Delays } from '../delays.ts';
import type { DelayMode } from '../event-driven.ts';
import { endOf, rowsByPort, startOf } from '../row-table.ts';
import { inBatches } from '../stimulus.ts';
import { copyLanes, type Rows, readVector, writeValues } from '../transpose.ts';
import { WORD_LANES } from '../wasm.ts';
import { listEngine } from './list-engine.ts';
import { Count, type Schedule, scheduleOf, type WaveEngine } from './schedule.ts';
import { wordEngine } from './word-engine.ts';

/** The fastest counter that can take a netlist. All give the same counts. */
export function counterFor(netlist: Netlist, delays: Delays, mode: DelayMode = 'inertial'): Counter {
  checkSimulable(netlist);
  const schedule = scheduleOf(netlist, delays);
  const engine = schedule && (wordEngine(schedule, mode) ?? listEngine(schedule, mode));
  return engine ? new WaveCounter(schedule, engine) : new ActivityCounter(netlist, delays, mode);
}

const wordRows = (width: number): Rows => ({ memory: new Int32Array(4 * width), start: 0, stride: 4, width });

function lanesBetween(from: number, to: number): Int32Array {
  const word = new Int32Array(4);
  for (let lane = from; lane < to; lane++) word[lane >> 5] |= 1 << lane;
  return word;
}

const ALL_LANES = lanesBetween(0, WORD_LANES);

/** Gathers consecutive cycles in the lanes of a word, and hands each full word to an engine. */
export class WaveCounter implements Counter {
  /** Finds the stored bits of each cycle, for a clocked netlist. */
  private readonly simulator?: CompiledSimulator;
  /** The sources in each cycle of the word, and of the word before. */
  private readonly values: Rows;
  private readonly earlier: Rows;
  private readonly ports: ReadonlyMap<string, Rows>;
  /** The lane of the last cycle in the word before, unless there was none. */
  private lastLane?: number;
  private filled = 0;
  private cycles = 0;
  private slowest?: Settling;

  constructor(
    private readonly schedule: Schedule,
    private readonly engine: WaveEngine,
  ) {
    const { netlist, sources } = schedule;
    if (storageCells(netlist).length > 0) this.simulator = new CompiledSimulator(netlist, WORD_LANES);
    this.values = this.simulator?.table.inputs ?? wordRows(sources.length);
    this.earlier = wordRows(sources.length);
    this.ports = this.portsIn(this.values);
  }

  add(vectors: Iterable<Values>): this {
    const ports = this.portsIn(wordRows(this.values.width));
    for (const batch of inBatches(vectors, WORD_LANES)) {
      for (const [name, rows] of ports)
        writeValues(
          rows,
          batch.map((vector) => vector[name]),
        );
      this.addLanes(ports, 0, batch.length);
    }
    return this;
  }

  /** Adds the vectors in the lanes from..to-1 of some ports. */
  addLanes(ports: ReadonlyMap<string, Rows>, from: number, to: number): void {
    for (let lane = from; lane < to; ) {
      const count = Math.min(to - lane, WORD_LANES - this.filled);
      for (const [name, rows] of this.ports)
        copyLanes(rows, this.filled, ports.get(name) as Rows, lane, count);
      lane += count;
      this.filled += count;
      if (this.filled === WORD_LANES) this.runWord();
    }
  }

  take(): Activity {
    this.runWord();
    const { cycles, slowest } = this;
    const { netlist, literals, tree } = this.schedule;
    const { counts } = this.engine;
    const [toggles, useful, high] = times(3, () => new Float64Array(netlist.netCount));
    for (let net = 0; net < netlist.netCount; net++) {
      const at = Count.length * (literals[net] >> 1);
      toggles[net] = counts[at + Count.toggles];
      useful[net] = counts[at + Count.useful];
      high[net] = literals[net] & 1 ? cycles - counts[at + Count.high] : counts[at + Count.high];
    }
    for (const [net, { inverted }] of tree.nets) {
      toggles[net] = useful[net] = 2 * cycles;
      high[net] = inverted * cycles;
    }
    counts.fill(0);
    this.cycles = 0;
    this.slowest = undefined;
    return { cycles, toggles, useful, high, slowest };
  }

  reset(): void {
    this.take();
    this.lastLane = undefined;
  }

  private portsIn(rows: Rows): Map<string, Rows> {
    return rowsByPort(rows, portShapes(this.schedule.netlist.inputs));
  }

  private runWord(): void {
    const { earlier, filled, lastLane } = this;
    if (filled === 0) return;
    this.findStoredBits();
    const { memory, start, width } = this.values;
    const values = memory.subarray(start, start + 4 * width);
    const first = lastLane === undefined ? 1 : 0;
    if (first) earlier.memory.set(values);
    if (filled > first) {
      const counted = filled - first === WORD_LANES ? ALL_LANES : lanesBetween(first, filled);
      const settled = this.engine.run({ values, earlier: earlier.memory, lastLane: lastLane ?? 0, counted });
      const [time, lane] = [settled.ticks * this.schedule.delays.tick, Math.max(settled.lane, first)];
      this.cycles += filled - first;
      if (!this.slowest || time > this.slowest.time) {
        const from =
          lane > 0 ? readVector(this.ports, lane - 1) : readVector(this.portsIn(earlier), lastLane ?? 0);
        this.slowest = { time, from, to: readVector(this.ports, lane) };
      }
    }
    earlier.memory.set(values);
    values.fill(0);
    if (this.simulator) copyLanes(this.simulator.stored, 0, this.simulator.next, filled - 1, 1);
    this.lastLane = filled - 1;
    this.filled = 0;
  }

  /**
   * Each pass hands every lane's next state to the lane after it, which makes at least one more lane right.
   * A netlist that soon forgets, such as a pipeline, needs few passes.
   */
  private findStoredBits(): void {
    const { simulator } = this;
    if (!simulator) return;
    const { table, stored, next } = simulator;
    if (this.lastLane === undefined) simulator.reset();
    for (let pass = 0; pass < this.filled; pass++) {
      simulator.settle();
      if (!table.routines.follow(startOf(stored), endOf(stored), startOf(next))) break;
    }
  }
}
