import { times } from '../../support/lists.ts';
import type { Activity, Settling } from '../activity.ts';
import { portShapes } from '../compiled/compiled.ts';
import { rowsByPort } from '../kernel/row-table.ts';
import { type Rows, readVector } from '../kernel/transpose.ts';
import { Count, type Schedule, type WaveEngine } from './schedule.ts';

/** Runs an engine, and turns what it counts for signals into the activity of nets. */
export class WaveTally {
  private cycles = 0;
  private slowest?: Settling;

  constructor(
    private readonly schedule: Schedule,
    private readonly engine: WaveEngine,
  ) {}

  /** Counts the cycles in the engine's first `count` lanes. */
  run(count: number): void {
    const { engine, schedule } = this;
    const { ticks, lane } = engine.run(count);
    const time = ticks * schedule.delays.tick;
    const vectorIn = (rows: Rows) => readVector(rowsByPort(rows, portShapes(schedule.netlist.inputs)), lane);
    this.cycles += count;
    if (!this.slowest || time > this.slowest.time)
      this.slowest = { time, from: vectorIn(engine.before), to: vectorIn(engine.after) };
  }

  /** Gives what was counted and forgets it. */
  take(): Activity {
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
    this.forget();
    return { cycles, toggles, useful, high, slowest };
  }

  forget(): void {
    if (this.cycles > 0) this.engine.counts.fill(0);
    this.cycles = 0;
    this.slowest = undefined;
  }
}
