import { cached, remembered } from '../../support/lists.ts';
import type { DelayMode } from '../events/event-driven.ts';
import type { Rows } from '../kernel/transpose.ts';
import { memoryOf, WORD_BYTES, WORD_LANES } from '../kernel/wasm.ts';
import {
  COUNT_BYTES,
  Count,
  type Counts,
  lanesBelow,
  placeWaveforms,
  type Schedule,
  type Slowest,
  type WaveEngine,
} from './schedule.ts';
import { COUNTED, sourceKernel } from './source-kernel.ts';
import { stepperOf } from './stepper.ts';
import { gateKernel } from './word-kernel.ts';
import { type Program, programOf } from './word-program.ts';
import { Entry, IDLE_LANES, NEVER, wordAt } from './word-waveform.ts';

const MOST_WAVE_BYTES = 2 ** 29;
/** Registers hold no more words of a value. */
const MOST_WORDS = 8;

const kernelOf = cached(gateKernel);
const sourceKernelOf = remembered(sourceKernel);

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
    const program = programOf(schedule, mode, words);
    if (!program) return undefined;
    // There are few sizes, so that places are used again. Each has room for the first entry and one to write over.
    const bytesOf = (signal: number): number =>
      wordAt(words) * (2 + (1 << (32 - Math.clz32(Math.max(1, program.instants[signal]) - 1))));
    const { places, total } = placeWaveforms(schedule, bytesOf, COUNTED + words * WORD_BYTES);
    if (total <= MOST_WAVE_BYTES) return new WordEngine(schedule, program, words, places, total);
  }
  return undefined;
}

/**
 * Its lanes are independent: none need begin where another ended. Memory holds `IDLE_LANES` and `COUNTED`, the
 * waveforms, the rows of the sources, the counts, then the records.
 */
export class WordEngine implements WaveEngine {
  readonly lanes: number;
  readonly before: Rows;
  readonly after: Rows;
  readonly counts: Counts;
  private readonly memory: Int32Array;
  private readonly runSteps: () => void;

  constructor(
    private readonly schedule: Schedule,
    { gates, records }: Program,
    private readonly words: number,
    private readonly places: Float64Array,
    waveBytes: number,
  ) {
    const { sources, sourceTimes, signalCount } = schedule;
    const rowAt = (row: number): number => waveBytes + row * words * WORD_BYTES;
    const countsAt = rowAt(2 * sources.length);
    const start = countsAt + COUNT_BYTES * signalCount;
    const memory = memoryOf(start + 24 * sources.length + 8 * records.length);
    this.lanes = words * WORD_LANES;
    this.memory = new Int32Array(memory.buffer);
    this.before = { memory: this.memory, start: rowAt(0) / 4, stride: 4 * words, width: sources.length };
    this.after = { ...this.before, start: rowAt(sources.length) / 4 };
    this.counts = new Float64Array(memory.buffer, countsAt, Count.length * signalCount);
    const kernels = [...gates.map(kernelOf), sourceKernelOf(words)];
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
    this.runSteps = stepper.bind(memory, start, 4 * end);
    this.memory.set([NEVER, places[0]], places[0] / 4);
  }

  run(count: number): Slowest {
    this.memory[IDLE_LANES / 4] = this.lanes - count;
    for (let part = 0; part < this.lanes / 32; part++)
      this.memory[COUNTED / 4 + part] = lanesBelow(count, part);
    this.runSteps();
    return this.slowest();
  }

  private slowest(): Slowest {
    const { memory, places } = this;
    const size = wordAt(this.words);
    let [ticks, lane] = [0, 0];
    for (const endpoint of this.schedule.endpoints) {
      const last = memory[(places[endpoint] + Entry.last) >> 2];
      const time = last > places[endpoint] ? memory[(last - size + Entry.until) >> 2] : 0;
      if (time < ticks || time === 0) continue;
      const [value, earlier] = [(last + Entry.words) >> 2, (last - size + Entry.words) >> 2];
      let part = 0;
      while (memory[value + part] === memory[earlier + part]) part++;
      const changed = memory[value + part] ^ memory[earlier + part];
      lane = Math.min(time > ticks ? this.lanes : lane, 32 * part + 31 - Math.clz32(changed & -changed));
      ticks = time;
    }
    return { ticks, lane };
  }
}
