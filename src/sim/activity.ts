import type { Netlist } from '../netlist/netlist.ts';
import type { Values } from '../spec/spec.ts';
import type { Delays } from './delays.ts';
import type { DelayMode } from './events/event-driven.ts';
import { TimedRun } from './events/timed-run.ts';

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
  /** For each net, how many cycles left it at 1. */
  readonly high?: Float64Array;
  readonly slowest?: Settling;
  /** The cycles that are left out, since a loop never came to rest in them. */
  readonly oscillations?: number;
}

/** Counts transitions, for vectors that arrive in any number of parts. */
export interface Counter {
  add(vectors: Iterable<Values>): this;
  /** Gives what was counted and forgets it. The circuit keeps its state. */
  take(): Activity;
  forget(): void;
  /** Clears the flip-flops. The next vector only sets the scene. */
  reset(): void;
}

/** The sum of two records. It takes over the lists of the first. */
export function addActivities(total: Activity, more: Activity): Activity {
  for (const figure of ['toggles', 'useful', 'high'] as const) {
    const [sums, counts] = [total[figure], more[figure]];
    for (let net = 0; sums && counts && net < sums.length; net++) sums[net] += counts[net];
  }
  const slower = more.slowest && (!total.slowest || more.slowest.time > total.slowest.time);
  return { ...total, cycles: total.cycles + more.cycles, slowest: slower ? more.slowest : total.slowest };
}

/** The counter on the event-driven engine, which takes any netlist. */
export class ActivityCounter implements Counter {
  private cycles = 0;
  private slowest?: Settling;
  readonly run: TimedRun;
  private previous?: Values;

  constructor(
    netlist: Netlist,
    private readonly delays: Delays,
    mode?: DelayMode,
  ) {
    this.run = new TimedRun(netlist, delays, { mode });
  }

  add(vectors: Iterable<Values>): this {
    for (const vector of vectors) {
      const time = this.run.cycle(vector) * this.delays.tick;
      if (this.previous) {
        this.cycles++;
        this.run.simulator.sample();
        if (!this.slowest || time > this.slowest.time)
          this.slowest = { time, from: this.previous, to: vector };
      } else this.forget();
      this.previous = vector;
    }
    return this;
  }

  take(): Activity {
    const activity = { cycles: this.cycles, ...this.run.simulator.counts(), slowest: this.slowest };
    this.forget();
    return activity;
  }

  reset(): void {
    this.run.reset();
    this.previous = undefined;
  }

  forget(): void {
    this.cycles = 0;
    this.slowest = undefined;
    this.run.simulator.clearCounts();
  }
}
