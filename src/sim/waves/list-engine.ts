import { truthTables } from '../../netlist/evaluate.ts';
import type { Logic } from '../../netlist/logic.ts';
import { cached, times } from '../../support/lists.ts';
import { NO_ARC } from '../delays.ts';
import type { DelayMode } from '../event-driven.ts';
import { onesIn } from '../transpose.ts';
import {
  arcOf,
  type Counts,
  outputSignal,
  placeWaveforms,
  type Schedule,
  type WaveEngine,
} from './schedule.ts';

const MOST_OPERANDS = 16;
/** Ends every list. Times are below it. */
const END = 2 ** 30;
/** 32 cycles follow each other in a list, so a time is `lane << CYCLE_BITS | ticks`. */
const CYCLE_BITS = 25;
const TICKS = 2 ** CYCLE_BITS - 1;

const tablesOf = cached((logic: Logic) =>
  truthTables(logic).map((table) =>
    Uint8Array.from(table.toString(2).padStart(2 ** logic.inputCount, '0'), Number).reverse(),
  ),
);

/** The times at which a signal changes, from `times[1]` up to an `END`. `times[0]` is before all. */
class Waveform {
  times: Int32Array = Int32Array.of(-1, END);
  count = 0;
  initial = 0;

  /** Makes room, and forgets the times. */
  reserve(count: number): Int32Array {
    if (this.times.length < count + 2) this.times = new Int32Array(2 * count + 2).fill(-1, 0, 1);
    return this.times;
  }

  end(count: number): void {
    this.count = count;
    this.times[count + 1] = END;
  }
}

/** The times at which any operand of a cell changes, with a bit in `masks` for each that does. */
class Merged extends Waveform {
  masks = new Int32Array(2);

  /** Becomes `earlier` with one more operand. Free of branches, since none could be predicted. */
  merge(earlier: Waveform, earlierMasks: Int32Array, operand: Waveform, bit: number): void {
    const times = this.reserve(earlier.count + operand.count);
    if (this.masks.length < times.length) this.masks = new Int32Array(times.length);
    const { masks } = this;
    const a = earlier.times;
    const b = operand.times;
    let count = 0;
    for (let i = 1, j = 1; ; ) {
      const lead = (a[i] - b[j]) | 0;
      const time = (b[j] + (lead & (lead >> 31))) | 0;
      if (time === END) break;
      const fromA = (lead - 1) >> 31;
      const fromB = ~lead >> 31;
      count = (count + 1) | 0;
      times[count] = time;
      masks[count] = (earlierMasks[i] & fromA) | (bit & fromB);
      i = (i - fromA) | 0;
      j = (j - fromB) | 0;
    }
    this.end(count);
  }
}

/**
 * The engine for delays of any size, such as Liberty's, where it applies. A waveform is a list of times, and a
 * cell makes its own from those of its operands in one pass.
 */
export function listEngine(schedule: Schedule, mode: DelayMode): WaveEngine | undefined {
  const { netlist, delays, behaviours, steps, operandStart, operands } = schedule;
  const latest = new Int32Array(schedule.signalCount);
  for (const [step, cell] of steps.entries()) {
    const { logic, pins, supports } = behaviours[netlist.cellTypes[cell]];
    if (pins.length > MOST_OPERANDS) return undefined;
    for (let output = 0; output < logic.outputs.length; output++) {
      let [shortest, longest, arrival] = [END, 0, 0];
      for (let i = 0; i < pins.length; i++) {
        const arc = arcOf(schedule, cell, output, pins[i]);
        arrival = Math.max(arrival, latest[operands[operandStart[step] + i] >> 1]);
        longest = Math.max(longest, delays.rise[arc], delays.fall[arc]);
        if (Math.max(delays.rise[arc], delays.fall[arc]) !== NO_ARC || supports[output].includes(i))
          shortest = Math.min(shortest, delays.rise[arc], delays.fall[arc]);
      }
      // An output with a delay on some arcs only could make a pulse of no width, which a list cannot hold.
      if (shortest < Math.min(1, longest) || arrival + longest >= TICKS) return undefined;
      latest[outputSignal(schedule, cell, output)] = arrival + longest;
    }
  }
  return new ListEngine(schedule, mode === 'inertial');
}

class ListEngine implements WaveEngine {
  readonly counts: Counts;
  private readonly places: Int32Array;
  private readonly waves: Waveform[];
  private readonly merged = [new Merged(), new Merged()];
  /** As the masks of a first operand. */
  private ones = new Int32Array(0);
  /** The delays of the output in hand, at `2 * operand + value`. */
  private readonly arcs = new Int32Array(2 * MOST_OPERANDS);

  constructor(
    private readonly schedule: Schedule,
    private readonly inertial: boolean,
  ) {
    const { places, total } = placeWaveforms(schedule, () => 1);
    this.places = Int32Array.from(places);
    this.waves = times(total, () => new Waveform());
    this.counts = new Float64Array(2 * schedule.signalCount);
  }

  run(before: Int32Array, changes: Int32Array): { ticks: number; lane: number } {
    const { sources, steps, endpoints } = this.schedule;
    const slowest = { ticks: 0, lane: 0 };
    for (let part = 0; part < 4; part++) {
      if (sources.every((_, i) => changes[4 * i + part] === 0)) continue;
      for (let i = 0; i < sources.length; i++)
        this.writeSource(sources[i], before[4 * i + part], changes[4 * i + part]);
      for (let step = 0; step < steps.length; step++) this.runStep(step);
      for (const signal of endpoints) {
        const { times, count } = this.waveOf(signal);
        for (let i = 1; i <= count; i++) {
          const [ticks, lane] = [times[i] & TICKS, 32 * part + (times[i] >> CYCLE_BITS)];
          if (ticks > slowest.ticks || (ticks === slowest.ticks && lane < slowest.lane))
            Object.assign(slowest, { ticks, lane });
        }
      }
    }
    return slowest;
  }

  private waveOf(signal: number): Waveform {
    return this.waves[this.places[signal]];
  }

  private writeSource(signal: number, before: number, changes: number): void {
    const wave = this.waveOf(signal);
    const times = wave.reserve(32);
    let count = 0;
    for (let rest = changes; rest !== 0; rest &= rest - 1)
      times[++count] = (31 - Math.clz32(rest & -rest)) << CYCLE_BITS;
    wave.initial = before & 1;
    wave.end(count);
  }

  private runStep(step: number): void {
    const { schedule, arcs } = this;
    const { netlist, delays, operands } = schedule;
    const cell = schedule.steps[step];
    const { logic, pins } = schedule.behaviours[netlist.cellTypes[cell]];
    const first = schedule.operandStart[step];
    let changes = this.waveOf(pins.length > 0 ? operands[first] >> 1 : 0);
    if (this.ones.length < changes.times.length) this.ones = new Int32Array(changes.times.length).fill(1);
    let masks = this.ones;
    let row = 0;
    for (let i = 0; i < pins.length; i++) {
      const operand = this.waveOf(operands[first + i] >> 1);
      row |= (operand.initial ^ (operands[first + i] & 1)) << i;
      if (i === 0 || operand.count === 0) continue;
      const merged = this.merged[changes === this.merged[0] ? 1 : 0];
      merged.merge(changes, masks, operand, 1 << i);
      changes = merged;
      masks = merged.masks;
    }
    const tables = tablesOf(logic);
    for (let output = 0; output < tables.length; output++) {
      for (let i = 0; i < pins.length; i++) {
        const arc = arcOf(schedule, cell, output, pins[i]);
        arcs[2 * i] = delays.fall[arc];
        arcs[2 * i + 1] = delays.rise[arc];
      }
      const signal = outputSignal(schedule, cell, output);
      this.respond(this.waveOf(signal), tables[output], row, changes, masks);
      this.count(signal);
    }
  }

  /** Writes an output's waveform, from the row of its truth table at first and the changes of its operands. */
  private respond(
    wave: Waveform,
    table: Uint8Array,
    firstRow: number,
    changes: Waveform,
    masks: Int32Array,
  ): void {
    const { arcs, inertial } = this;
    const { times: causes, count: causeCount } = changes;
    const times = wave.reserve(causeCount);
    const initial = table[firstRow];
    let row = firstRow;
    let count = 0;
    for (let i = 1; i <= causeCount; i++) {
      const mask = masks[i];
      row ^= mask;
      const value = table[row];
      const due =
        (causes[i] +
          ((mask & (mask - 1)) === 0
            ? arcs[62 - 2 * Math.clz32(mask) + value]
            : fastest(arcs, mask, value))) |
        0;
      const differs = (value ^ initial ^ count) & 1;
      if (inertial) {
        // A change that is still pending is cancelled; else a new one is added.
        const pending = (causes[i] - times[count]) >> 31;
        times[count + 1] = due;
        count = (count + ((pending | 1) & -differs)) | 0;
      } else if (differs) {
        while (times[count] >= due) count--;
        if ((value ^ initial ^ count) & 1) times[++count] = due;
      }
    }
    wave.initial = initial;
    wave.end(count);
  }

  private count(signal: number): void {
    const { times, count } = this.waveOf(signal);
    let changed = 0;
    for (let i = 1; i <= count; i++) changed ^= 1 << (times[i] >> CYCLE_BITS);
    this.counts[2 * signal] += count;
    this.counts[2 * signal + 1] += onesIn(changed);
  }
}

/** Of the operands that change together, the fastest arc counts. */
function fastest(arcs: Int32Array, mask: number, value: number): number {
  let least = NO_ARC;
  for (let rest = mask; rest !== 0; rest &= rest - 1) {
    const delay = arcs[62 - 2 * Math.clz32(rest & -rest) + value];
    if (delay !== NO_ARC && (least === NO_ARC || delay < least)) least = delay;
  }
  return least;
}
