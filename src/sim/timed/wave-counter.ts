import { checkSimulable } from '../../netlist/clocks.ts';
import { type Netlist, storageCells } from '../../netlist/netlist.ts';
import type { Values } from '../../spec/spec.ts';
import { type Activity, ActivityCounter, type Counter } from '../activity.ts';
import { portShapes } from '../compiled/compiled.ts';
import { StateTrace } from '../compiled/state-trace.ts';
import type { Delays } from '../delays.ts';
import type { DelayMode } from '../events/event-driven.ts';
import { WORD_LANES } from '../kernel/memory.ts';
import { rowsByPort, someRows } from '../kernel/row-table.ts';
import { clearRows, copyLanes, emptyRows, type Rows, writeValues } from '../kernel/transpose.ts';
import { inBatches } from '../stimulus/stimulus.ts';
import { listEngine } from './list-engine.ts';
import { type Schedule, scheduleOf, type WaveEngine } from './schedule.ts';
import { WaveTally } from './wave-tally.ts';
import { wordEngine } from './word-engine.ts';

/** The fastest counter for a netlist that gets about so many cycles between two takes. All give the same counts. */
export function counterFor(
  netlist: Netlist,
  delays: Delays,
  mode: DelayMode = 'inertial',
  cycles: number = WORD_LANES,
): Counter {
  checkSimulable(netlist);
  const schedule = scheduleOf(netlist, delays);
  const engine = schedule && (wordEngine(schedule, mode, cycles) ?? listEngine(schedule, mode));
  return engine ? new WaveCounter(schedule, engine) : new ActivityCounter(netlist, delays, mode);
}

/** Gathers consecutive cycles in the lanes of an engine, and runs it whenever they are full. */
export class WaveCounter implements Counter {
  private readonly tally: WaveTally;
  private readonly trace?: StateTrace;
  private readonly ports: ReadonlyMap<string, Rows>;
  /** For each source, its value before the first lane. */
  private readonly earlier: Uint8Array;
  private started = false;
  private filled = 0;
  private isSkipping = false;

  constructor(
    private readonly schedule: Schedule,
    private readonly engine: WaveEngine,
  ) {
    this.tally = new WaveTally(schedule, engine);
    if (storageCells(schedule.netlist).length > 0) this.trace = new StateTrace(schedule.netlist);
    this.ports = this.portsIn(engine.after);
    this.earlier = new Uint8Array(engine.after.width);
  }

  add(vectors: Iterable<Values>): this {
    const ports = this.portsIn(emptyRows(this.engine.after.width, WORD_LANES));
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
    const { lanes, after } = this.engine;
    for (let lane = from; lane < to; ) {
      const room = this.started ? lanes - this.filled : 1;
      const count = Math.min(to - lane, room, this.trace ? WORD_LANES : lanes);
      for (const [name, rows] of this.ports)
        copyLanes(rows, this.filled, ports.get(name) as Rows, lane, count);
      const stored = this.trace?.follow(ports, lane, count);
      if (stored) copyLanes(someRows(after, after.width - stored.width), this.filled, stored, 0, count);
      lane += count;
      this.filled += count;
      if (count === room) this.flush();
    }
  }

  /** The vectors that `add` gives only move the state on, which takes no timed simulation. */
  skip(add: () => void): void {
    this.flush();
    this.isSkipping = true;
    add();
    this.flush();
    this.isSkipping = false;
  }

  take(): Activity {
    this.flush();
    return this.tally.take();
  }

  forget(): void {
    this.flush();
    this.tally.forget();
  }

  reset(): void {
    this.forget();
    this.trace?.reset();
    this.started = false;
  }

  private portsIn(rows: Rows): Map<string, Rows> {
    return rowsByPort(rows, portShapes(this.schedule.netlist.inputs));
  }

  private flush(): void {
    if (this.filled === 0) return;
    this.shiftLanes();
    if (this.started && !this.isSkipping) this.tally.run(this.filled);
    clearRows(this.engine.after);
    this.started = true;
    this.filled = 0;
  }

  /** Begins each lane where the one before it ends. */
  private shiftLanes(): void {
    const { earlier } = this;
    const { before, after } = this.engine;
    const last = this.filled - 1;
    const [now, then] = [after.memory, before.memory];
    for (let source = 0; source < earlier.length; source++) {
      const from = after.start + source * after.stride;
      const to = before.start + source * before.stride;
      for (let part = 0, carry = earlier[source]; part <= last >> 5; part++) {
        const lanes = now[from + part];
        then[to + part] = (lanes << 1) | carry;
        carry = lanes >>> 31;
      }
      earlier[source] = (now[from + (last >> 5)] >>> last) & 1;
    }
  }
}
