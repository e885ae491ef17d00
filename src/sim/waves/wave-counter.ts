import type { Values } from '../../circuit/spec.ts';
import { checkSimulable } from '../../netlist/clocks.ts';
import { type Netlist, storageCells } from '../../netlist/netlist.ts';
import { onesIn } from '../../support/bits.ts';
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
import { Count, type Cycles, type Schedule, scheduleOf, type WaveEngine } from './schedule.ts';
import { wordEngine } from './word-engine.ts';

/** The fastest counter that can take a netlist. All give the same counts. */
export function counterFor(netlist: Netlist, delays: Delays, mode: DelayMode = 'inertial'): Counter {
  checkSimulable(netlist);
  const schedule = scheduleOf(netlist, delays);
  const engine = schedule && (wordEngine(schedule, mode) ?? listEngine(schedule, mode));
  return engine ? new WaveCounter(schedule, engine) : new ActivityCounter(netlist, delays, mode);
}

const wordRows = (width: number): Rows => ({ memory: new Int32Array(4 * width), start: 0, stride: 4, width });
const bitOf = ({ memory, start }: Rows, row: number, lane: number): number =>
  (memory[start + 4 * row + (lane >> 5)] >>> (lane & 31)) & 1;

/** Gathers consecutive cycles in the lanes of a word, and hands each full word to an engine. */
export class WaveCounter implements Counter {
  /** Finds the stored bits of each cycle, for a clocked netlist. */
  private readonly simulator?: CompiledSimulator;
  /** The sources in each cycle of the word, and in the cycle before it. */
  private readonly after: Rows;
  private readonly before: Rows;
  private readonly changes: Int32Array;
  private readonly ports: ReadonlyMap<string, Rows>;
  /** Each source in the last cycle of the word before, unless there was none. */
  private last?: Uint8Array;
  private filled = 0;
  private cycles = 0;
  private slowest?: Settling;

  constructor(
    private readonly schedule: Schedule,
    private readonly engine: WaveEngine,
  ) {
    const { netlist, sources } = schedule;
    if (storageCells(netlist).length > 0) this.simulator = new CompiledSimulator(netlist, WORD_LANES);
    this.after = this.simulator?.table.inputs ?? wordRows(sources.length);
    this.before = wordRows(sources.length);
    this.changes = new Int32Array(4 * sources.length);
    this.ports = this.portsIn(this.after);
  }

  add(vectors: Iterable<Values>): this {
    const ports = this.portsIn(wordRows(this.after.width));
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
    this.last = undefined;
  }

  private portsIn(rows: Rows): Map<string, Rows> {
    return rowsByPort(rows, portShapes(this.schedule.netlist.inputs));
  }

  private runWord(): void {
    const { after, filled } = this;
    if (filled === 0) return;
    const stored = this.findStoredBits();
    const firstCounted = this.last ? 0 : 1;
    if (filled > firstCounted) {
      const { ticks, lane } = this.engine.run(this.findChanges());
      const time = ticks * this.schedule.delays.tick;
      this.cycles += filled - firstCounted;
      if (!this.slowest || time > this.slowest.time) {
        const vectorIn = (rows: Rows): Values => readVector(this.portsIn(rows), Math.max(lane, firstCounted));
        this.slowest = { time, from: vectorIn(this.before), to: vectorIn(after) };
      }
    }
    this.last ??= new Uint8Array(after.width);
    for (let source = 0; source < after.width; source++) this.last[source] = bitOf(after, source, filled - 1);
    after.memory.fill(0, after.start, after.start + 4 * after.width);
    for (let i = 0; i < stored.length; i++)
      after.memory[after.start + 4 * (after.width - stored.length + i)] = stored[i];
    this.filled = 0;
  }

  /**
   * Each pass hands every lane's next state to the lane after it, which makes at least one more lane right.
   * A netlist that soon forgets, such as a pipeline, needs few passes. Gives the state after the last cycle.
   */
  private findStoredBits(): Uint8Array {
    const { simulator, filled } = this;
    if (!simulator) return new Uint8Array(0);
    const { table, stored, next } = simulator;
    if (!this.last) simulator.reset();
    for (let pass = 0; pass < filled; pass++) {
      simulator.settle();
      if (!table.routines.follow(startOf(stored), endOf(stored), startOf(next))) break;
    }
    return new Uint8Array(next.width).map((_, bit) => bitOf(next, bit, filled - 1));
  }

  private findChanges(): Cycles {
    const { after, changes, filled, last } = this;
    const before = this.before.memory;
    const { sources } = this.schedule;
    const { counts } = this.engine;
    const counted = new Int32Array(4).map((_, part) =>
      filled > 32 * part ? -1 >>> (32 - Math.min(32, filled - 32 * part)) : 0,
    );
    if (!last) counted[0] &= ~1;
    for (let source = 0; source < sources.length; source++) {
      let carried = last ? last[source] : bitOf(after, source, 0);
      let [changed, high] = [0, 0];
      for (let at = 4 * source; at < 4 * source + 4; at++) {
        const lanes = after.memory[after.start + at];
        before[at] = (lanes << 1) | carried;
        changes[at] = (lanes ^ before[at]) & counted[at & 3];
        changed += onesIn(changes[at]);
        high += onesIn(lanes & counted[at & 3]);
        carried = lanes >>> 31;
      }
      counts[Count.length * sources[source] + Count.toggles] += changed;
      counts[Count.length * sources[source] + Count.useful] += changed;
      counts[Count.length * sources[source] + Count.high] += high;
    }
    return { before, changes, counted };
  }
}
