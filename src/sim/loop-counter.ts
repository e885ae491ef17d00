import type { Netlist } from '../netlist/netlist.ts';
import type { Values } from '../spec/spec.ts';
import { type Activity, ActivityCounter, addActivities, type Counter } from './activity.ts';
import type { Delays } from './delays.ts';
import { type DelayMode, OscillationError } from './events/event-driven.ts';

/**
 * Counts the transitions of a netlist with a loop. A pulse may run round it for ever, even where a stable state exists,
 * and spends as much as it is given time. Such a cycle is left out, and the next begins from the last that settled.
 */
export class LoopCounter implements Counter {
  private readonly makeCounter: () => ActivityCounter;
  private counter: ActivityCounter;
  private total: Activity;
  private settled?: Values;

  constructor(
    private readonly netlist: Netlist,
    delays: Delays,
    mode?: DelayMode,
  ) {
    this.makeCounter = () => new ActivityCounter(netlist, delays, mode);
    this.counter = this.makeCounter();
    this.total = this.counter.take();
  }

  add(vectors: Iterable<Values>): this {
    for (const vector of vectors) {
      if (this.settles(vector)) {
        this.total = addActivities(this.total, this.counter.take());
        this.settled = vector;
        continue;
      }
      this.total = { ...this.total, oscillations: (this.total.oscillations ?? 0) + 1 };
      if (this.settled) this.settles(this.settled);
    }
    return this;
  }

  /** Counts some batches of vectors, and tells `onBatch` the activity so far after each that added to it. */
  inBatches(batches: Iterable<readonly Values[]>, onBatch: (total: Activity) => void): Activity {
    for (const batch of batches) {
      const before = this.total.cycles;
      if (this.add(batch).total.cycles > before) onBatch(this.total);
    }
    return this.take();
  }

  take(): Activity {
    const { total } = this;
    this.forget();
    return total;
  }

  forget(): void {
    this.total = this.counter.take();
  }

  reset(): void {
    this.counter.reset();
    this.settled = undefined;
  }

  private settles(vector: Values): boolean {
    try {
      // A loop starts unknown, and one that nothing has yet decided leaves its outputs so.
      if (Object.keys(this.counter.add([vector]).run.outputs()).length === this.netlist.outputs.length)
        return true;
    } catch (error) {
      if (!(error instanceof OscillationError)) throw error;
    }
    this.counter = this.makeCounter();
    return false;
  }
}
