import { truthTables } from '../../netlist/logic/evaluate.ts';
import type { Logic } from '../../netlist/logic/logic.ts';
import { onesIn } from '../../support/bits.ts';
import { IntList } from '../../support/int-list.ts';
import { cached, once, remembered } from '../../support/lists.ts';
import { NO_ARC } from '../delays.ts';
import type { DelayMode } from '../events/event-driven.ts';
import type { Kernel } from '../kernel/kernel.ts';
import { memoryOf, PAGE_BYTES, WORD_LANES } from '../kernel/memory.ts';
import { emptyRows, lanesBelow, type Rows } from '../kernel/transpose.ts';
import { arcOf } from './arcs.ts';
import {
  COUNTED,
  CYCLE_BITS,
  END,
  FORMS,
  FREE,
  LIMIT,
  List,
  listKernel,
  MOST_MOVING_OPERANDS,
  MOVE_BYTES,
} from './list-kernel.ts';
import {
  COUNT_BYTES,
  Count,
  type Counts,
  outputSignal,
  placeWaveforms,
  type Schedule,
  type Slowest,
  type WaveEngine,
} from './schedule.ts';
import { INTERRUPTED, type StepKind, stepperOf } from './stepper.ts';

const MOST_OPERANDS = 16;
/** Tables of moves take up to half a kilobyte a cell. */
const MOST_MOVING_CELLS = 100_000;
const TICKS = 2 ** CYCLE_BITS - 1;
/** Room for a change in every cycle, between the two ends of a list. */
const SOURCE_BYTES = 4 * (32 + 2);

const kernelsFor = (inertial: boolean): ((kind: number) => StepKind) =>
  remembered((kind) => once(() => listKernel(kind >> 2, FORMS[kind & 3], inertial)));

/** By `kindOf`. */
const KERNELS: Record<DelayMode, (kind: number) => StepKind> = {
  inertial: kernelsFor(true),
  transport: kernelsFor(false),
};

/** The kernel that a cell needs: four times its operands, plus the place of its form. */
function kindOf({ netlist, behaviours, delays, steps }: Schedule, cell: number): number {
  const arity = behaviours[netlist.cellTypes[cell]].pins.length;
  const hasMoves = arity <= MOST_MOVING_OPERANDS && steps.length <= MOST_MOVING_CELLS;
  const byRow = (delays.states?.start[cell] ?? -1) >= 0 ? 'byState' : 'byValue';
  return 4 * arity + FORMS.indexOf(hasMoves ? 'byMove' : byRow);
}

/** For each output, a byte for each row of its truth table. */
const tablesOf = cached((logic: Logic) =>
  truthTables(logic).map((table) =>
    Uint8Array.from(table.toString(2).padStart(2 ** logic.inputCount, '0'), Number).reverse(),
  ),
);

/**
 * The engine for delays of any size, such as Liberty's, where it applies. A waveform is a list of times, and a
 * cell makes its own from those of its operands in one pass.
 */
export function listEngine(schedule: Schedule, mode: DelayMode): WaveEngine | undefined {
  const { netlist, delays, behaviours, steps, operandStart, operands } = schedule;
  const latest = new Int32Array(schedule.signalCount);
  for (const [i, source] of schedule.sources.entries()) latest[source] = schedule.sourceTimes[i];
  for (let step = 0; step < steps.length; step++) {
    const cell = steps[step];
    const { pins, supports } = behaviours[netlist.cellTypes[cell]];
    if (pins.length > MOST_OPERANDS) return undefined;
    for (let output = 0; output < supports.length; output++) {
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
  return new ListEngine(schedule, KERNELS[mode]);
}

/** Adds the delays of an output, in the form that its kernel reads, to the records that begin at an address. */
function writeDelays(
  records: IntList,
  start: number,
  schedule: Schedule,
  cell: number,
  output: number,
  table: Uint8Array,
): void {
  const { rise, fall, states } = schedule.delays;
  const { pins } = schedule.behaviours[schedule.netlist.cellTypes[cell]];
  const [arity, rows, firstArc] = [pins.length, table.length, arcOf(schedule, cell, output, 0)];
  const firstState = states?.start[cell] ?? -1;
  const delayOf = (operand: number, row: number): number =>
    states && firstState >= 0
      ? states.ticks[firstState + (output * rows + row) * arity + operand]
      : (table[row] ? rise : fall)[firstArc + pins[operand]];
  const form = FORMS[kindOf(schedule, cell) & 3];
  if (form === 'byValue')
    for (const list of [fall, rise]) for (const pin of pins) records.push(list[firstArc + pin]);
  for (let at = 0; form === 'byState' && at < rows * arity; at++)
    records.push(delayOf(at % arity, Math.floor(at / arity)));
  const moves = start + 4 * records.length;
  for (let move = 0; form === 'byMove' && move < rows * rows; move++) {
    const after = (move >> arity) ^ (move & (rows - 1));
    let delay = NO_ARC;
    for (let operand = 0; table[after] !== table[move >> arity] && operand < arity; operand++)
      if ((move >> operand) & 1) delay = Math.min(delay >>> 0, delayOf(operand, after) >>> 0);
    records.push(delay);
    records.push(moves + after * rows * MOVE_BYTES);
  }
}

/** Memory holds `FREE` and `COUNTED`, the headers, the counts, the truth tables, the records of the steps, and then the lists. */
class ListEngine implements WaveEngine {
  readonly lanes = WORD_LANES;
  readonly before: Rows;
  readonly after: Rows;
  private readonly memory: WebAssembly.Memory;
  private readonly headers: Float64Array;
  private readonly countsAt: number;
  private readonly kernel: Kernel;
  /** Where the records begin and end. */
  private readonly steps: readonly [number, number];

  constructor(
    private readonly schedule: Schedule,
    kernelFor: (kind: number) => StepKind,
  ) {
    const { places, total } = placeWaveforms(schedule, () => List.size, List.size);
    this.before = emptyRows(schedule.sources.length, this.lanes);
    this.after = emptyRows(schedule.sources.length, this.lanes);
    this.headers = places;
    this.countsAt = total;
    const tablesAt = new Map<Uint8Array, number>();
    let start = this.countsAt + COUNT_BYTES * schedule.signalCount;
    for (const { logic } of schedule.behaviours) {
      for (const table of logic.inputCount > MOST_OPERANDS ? [] : tablesOf(logic)) {
        tablesAt.set(table, start);
        start += Math.max(4, table.length);
      }
    }
    const kinds = new Set(schedule.steps.map((cell) => kindOf(schedule, cell))).add(0);
    const stepper = stepperOf([...kinds].map(kernelFor));
    const records = this.recordsOf((kind) => stepper.indexOf(kernelFor(kind)), tablesAt, start);
    const end = start + records.byteLength;
    const free = end + SOURCE_BYTES * (schedule.sources.length + 1);

    this.memory = memoryOf(free);
    const words = new Int32Array(this.memory.buffer);
    for (const [table, at] of tablesAt) new Uint8Array(words.buffer).set(table, at);
    words.set(records, start / 4);
    words[FREE / 4] = free;
    for (const [i, signal] of [0, ...schedule.sources].entries()) {
      words.set([end + i * SOURCE_BYTES, SOURCE_BYTES], (this.headers[signal] + List.address) / 4);
      words.set([-1, END], (end + i * SOURCE_BYTES) / 4);
    }
    this.steps = [start, end];
    this.kernel = stepper.bind(this.memory, (run, due) => {
      const memory = new Uint8Array(this.memory.buffer);
      const saved = memory.slice();
      const results = [run(...due), memory.slice()];
      memory.set(saved);
      return results;
    });
  }

  get counts(): Counts {
    return new Float64Array(this.memory.buffer, this.countsAt, Count.length * this.schedule.signalCount);
  }

  run(count: number): Slowest {
    const slowest = { ticks: 0, lane: 0 };
    for (let part = 0; 32 * part < count; part++) {
      this.writeSources(part, lanesBelow(count, part));
      this.runSteps();
      const words = new Int32Array(this.memory.buffer);
      for (const signal of this.schedule.endpoints) {
        for (let at = (words[(this.headers[signal] + List.address) / 4] >>> 2) + 1; words[at] !== END; at++) {
          const ticks = words[at] & TICKS;
          const lane = 32 * part + (words[at] >> CYCLE_BITS);
          if (ticks > slowest.ticks || (ticks === slowest.ticks && lane < slowest.lane))
            Object.assign(slowest, { ticks, lane });
        }
      }
    }
    return slowest;
  }

  /** A step is interrupted when its list needs more memory. */
  private runSteps(): void {
    for (let step = this.steps[0]; ; step &= ~INTERRUPTED) {
      const { buffer } = this.memory;
      new Int32Array(buffer)[LIMIT / 4] = buffer.byteLength - 4;
      step = this.kernel.run(step, this.steps[1]);
      if (step >= 0) return;
      this.memory.grow(buffer.byteLength / PAGE_BYTES);
    }
  }

  private recordsOf(
    kernelIndex: (kind: number) => number,
    tablesAt: ReadonlyMap<Uint8Array, number>,
    start: number,
  ): Int32Array {
    const { schedule, headers } = this;
    const { netlist, steps, operandStart, operands } = schedule;
    const records = new IntList();
    const write = (...fields: number[]): void => {
      for (const field of fields) records.push(field);
    };
    steps.forEach((cell, step) => {
      const { logic } = schedule.behaviours[netlist.cellTypes[cell]];
      tablesOf(logic).forEach((table, output) => {
        const signal = outputSignal(schedule, cell, output);
        write(
          kernelIndex(kindOf(schedule, cell)),
          headers[signal],
          this.countsAt + COUNT_BYTES * signal,
          tablesAt.get(table) as number,
        );
        for (let at = operandStart[step]; at < operandStart[step + 1]; at++)
          write(headers[operands[at] >> 1], operands[at] & 1);
        writeDelays(records, start, schedule, cell, output, table);
      });
    });
    return records.toArray();
  }

  /** Writes the lists of the sources for one of the four integers of a word. */
  private writeSources(part: number, counted: number): void {
    const words = new Int32Array(this.memory.buffer);
    const { counts, before, after } = this;
    const { sources, sourceTimes } = this.schedule;
    words[COUNTED / 4] = counted;
    for (let i = 0; i < sources.length; i++) {
      const header = this.headers[sources[i]] >> 2;
      const list = words[header + List.address / 4] >>> 2;
      const [earlier, lanes] = [before.memory[4 * i + part], after.memory[4 * i + part]];
      let count = 0;
      for (let rest = (lanes ^ earlier) & counted; rest !== 0; rest &= rest - 1)
        words[list + ++count] = ((31 - Math.clz32(rest & -rest)) << CYCLE_BITS) + sourceTimes[i];
      words[list + count + 1] = END;
      words[header + List.bytes / 4] = 4 * count;
      words[header + List.initial / 4] = earlier & 1;
      words[header + List.ends / 4] = lanes;
      counts[Count.length * sources[i] + Count.toggles] += count;
      counts[Count.length * sources[i] + Count.useful] += count;
      counts[Count.length * sources[i] + Count.high] += onesIn(lanes & counted);
    }
  }
}
