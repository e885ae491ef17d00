import { cached, remembered } from '../../support/lists.ts';
import type { DelayMode } from '../events/event-driven.ts';
import type { Kernel } from '../kernel/kernel.ts';
import { inLines, memoryOf, vectorBytesFor, WORD_BYTES, WORD_LANES } from '../kernel/memory.ts';
import { lanesBelow, type Rows } from '../kernel/transpose.ts';
import {
  COUNT_BYTES,
  Count,
  type Counts,
  placeWaveforms,
  type Schedule,
  type Slowest,
  type WaveEngine,
} from './schedule.ts';
import { COUNTED, sourceKernel } from './source-kernel.ts';
import { type StepKind, stepperOf } from './stepper.ts';
import { type Gate, gateKernel } from './word-kernel.ts';
import { type Program, programOf } from './word-program.ts';
import { entryBytesFor, IDLE_LANES, NEVER } from './word-waveform.ts';

const MOST_WAVE_BYTES = 2 ** 29;
/** Registers hold no more words of a value. */
const MOST_WORDS = 8;

function kindOf(valueBytes: number, kernelFor: StepKind): StepKind {
  const kept = remembered(kernelFor);
  return (widest) => kept(vectorBytesFor(valueBytes, widest));
}

const gateKindOf = cached((gate: Gate) => kindOf(gate.valueBytes, (bytes) => gateKernel(gate, bytes)));
const sourceKindOf = remembered((valueBytes) =>
  kindOf(valueBytes, (vectorBytes) => sourceKernel({ valueBytes, vectorBytes })),
);

/**
 * The timed bit-parallel engine, where it applies, with about as many lanes as asked for. A waveform has the value of
 * every lane for each instant at which any changes. Each kind of gate is one small loop, so there is little to compile.
 */
export function wordEngine(
  schedule: Schedule,
  mode: DelayMode,
  lanes: number = WORD_LANES,
): WordEngine | undefined {
  for (let words = Math.min(MOST_WORDS, Math.ceil(lanes / WORD_LANES)); words > 0; words >>= 1) {
    const valueBytes = words * WORD_BYTES;
    const program = programOf(schedule, mode, valueBytes);
    if (!program) return undefined;
    // There are few sizes, so that places are used again. Each has room for the address of its last entry, for the
    // first, and for one to write over.
    const bytesOf = (signal: number): number =>
      entryBytesFor(valueBytes) * (3 + (1 << (32 - Math.clz32(Math.max(1, program.instants[signal]) - 1))));
    const { places, total } = placeWaveforms(schedule, bytesOf, 0);
    if ((total / entryBytesFor(valueBytes)) * valueBytes <= MOST_WAVE_BYTES)
      return new WordEngine(schedule, program, valueBytes, places, total);
  }
  return undefined;
}

/**
 * Its lanes are independent: none need begin where another ended. Memory holds `IDLE_LANES` and `COUNTED`, the
 * entries of the waveforms, their values, the rows of the sources, the counts, then the records.
 */
export class WordEngine implements WaveEngine {
  readonly lanes: number;
  readonly before: Rows;
  readonly after: Rows;
  readonly counts: Counts;
  private readonly memory: Int32Array;
  private readonly kernel: Kernel;
  /** Where the records begin and end. */
  private readonly steps: readonly [number, number];
  private readonly places: Float64Array;

  constructor(
    private readonly schedule: Schedule,
    { gates, records }: Program,
    private readonly valueBytes: number,
    offsets: Float64Array,
    entryBytes: number,
  ) {
    const { sources, sourceTimes, signalCount } = schedule;
    const size = entryBytesFor(valueBytes);
    const factor = valueBytes / size;
    // So high that the first value lies beyond the last entry.
    const entriesAt = inLines(COUNTED + valueBytes + entryBytes / (factor - 1));
    const places = offsets.map((offset) => entriesAt + offset);
    const rowAt = (row: number): number => (entriesAt + entryBytes) * factor + row * valueBytes;
    const countsAt = rowAt(2 * sources.length);
    const start = countsAt + COUNT_BYTES * signalCount;
    const memory = memoryOf(start + 24 * sources.length + 8 * records.length);
    this.lanes = 8 * valueBytes;
    this.places = places;
    this.memory = new Int32Array(memory.buffer);
    this.before = { memory: this.memory, start: rowAt(0) / 4, stride: valueBytes / 4, width: sources.length };
    this.after = { ...this.before, start: rowAt(sources.length) / 4 };
    this.counts = new Float64Array(memory.buffer, countsAt, Count.length * signalCount);
    const kernels = [...gates.map(gateKindOf), sourceKindOf(valueBytes)];
    const stepper = stepperOf(kernels);
    const indices = kernels.map(stepper.indexOf);
    let end = start / 4;
    const write = (field: number): void => {
      this.memory[end++] = field;
    };
    const begin = (kernel: number, signal: number): void => {
      write(indices[kernel]);
      write(places[signal]);
      write(countsAt + COUNT_BYTES * signal);
    };
    for (const [i, signal] of sources.entries()) {
      begin(gates.length, signal);
      [rowAt(i), rowAt(sources.length + i), sourceTimes[i]].forEach(write);
    }
    for (let at = 0; at < records.length; ) {
      const gate = records.items[at++];
      begin(gate, records.items[at++]);
      for (let i = 0; i < gates[gate].logic.inputCount; i++) write(places[records.items[at++]]);
    }
    this.steps = [start, 4 * end];
    this.kernel = stepper.bind(memory, (run) => {
      const saved = this.counts.slice();
      const results = [run(...this.steps), this.counts.slice(), this.slowest()];
      this.counts.set(saved);
      return results;
    });
    this.memory[places[0] / 4] = places[0] + size;
    this.memory[(places[0] + size) / 4] = NEVER;
  }

  run(count: number): Slowest {
    this.memory[IDLE_LANES / 4] = this.lanes - count;
    for (let part = 0; part < this.lanes / 32; part++)
      this.memory[COUNTED / 4 + part] = lanesBelow(count, part);
    this.kernel.run(...this.steps);
    return this.slowest();
  }

  private slowest(): Slowest {
    const { memory, places } = this;
    const size = entryBytesFor(this.valueBytes);
    const factor = this.valueBytes / size;
    let [ticks, lane] = [0, 0];
    for (const endpoint of this.schedule.endpoints) {
      const last = memory[places[endpoint] >> 2];
      const time = last > places[endpoint] + size ? memory[(last - size) >> 2] : 0;
      if (time < ticks || time === 0) continue;
      const value = (last * factor) >> 2;
      const earlier = ((last - size) * factor) >> 2;
      let part = 0;
      while (memory[value + part] === memory[earlier + part]) part++;
      const changed = memory[value + part] ^ memory[earlier + part];
      lane = Math.min(time > ticks ? this.lanes : lane, 32 * part + 31 - Math.clz32(changed & -changed));
      ticks = time;
    }
    return { ticks, lane };
  }
}
