import type { Values } from '../circuit/spec.ts';
import type { Netlist } from '../netlist/netlist.ts';
import type { Delays } from './delays.ts';
import type { DelayMode } from './event-driven.ts';
import { TimedRun } from './timed-run.ts';

/** The longest time that a netlist was seen to need, and the change of inputs that caused it. */
export interface Settling {
  readonly time: number;
  readonly from: Values;
  readonly to: Values;
}

/** What a timed simulation saw. Its first vector only sets the scene, and is not counted. */
export interface Activity {
  readonly cycles: number;
  /** For each net: all its transitions, and those that were no glitch. */
  readonly toggles: Float64Array;
  readonly useful: Float64Array;
  readonly slowest?: Settling;
}

/** Counts transitions on the event-driven engine, for vectors that arrive in any number of parts. */
export class ActivityCounter implements Activity {
  cycles = 0;
  slowest?: Settling;
  readonly toggles: Float64Array;
  readonly useful: Float64Array;
  private readonly run: TimedRun;
  private previous?: Values;

  constructor(
    netlist: Netlist,
    private readonly delays: Delays,
    mode?: DelayMode,
  ) {
    this.run = new TimedRun(netlist, delays, { mode });
    this.toggles = this.run.simulator.toggles;
    this.useful = this.run.simulator.useful;
  }

  add(vectors: Iterable<Values>): this {
    for (const vector of vectors) {
      const time = this.run.cycle(vector) * this.delays.tick;
      if (this.previous) {
        this.cycles++;
        if (!this.slowest || time > this.slowest.time)
          this.slowest = { time, from: this.previous, to: vector };
      } else this.restart();
      this.previous = vector;
    }
    return this;
  }

  /** Forgets what was counted, and keeps the state of the circuit. */
  restart(): void {
    this.cycles = 0;
    this.slowest = undefined;
    this.toggles.fill(0);
    this.useful.fill(0);
  }
}
