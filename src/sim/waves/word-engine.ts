import { FALSE, logicOf, nodeCount } from '../../netlist/logic.ts';
import { IntList } from '../../support/int-list.ts';
import { cached, remembered, times } from '../../support/lists.ts';
import type { DelayMode } from '../event-driven.ts';
import type { Rows } from '../transpose.ts';
import { memoryOf, WORD_BYTES, WORD_LANES } from '../wasm.ts';
import { arcOf, hasFastestArc } from './arcs.ts';
import {
  type Behaviour,
  COUNT_BYTES,
  Count,
  type Counts,
  lanesBelow,
  outputSignal,
  placeWaveforms,
  type Schedule,
  type Slowest,
  type WaveEngine,
} from './schedule.ts';
import { COUNTED, sourceKernel } from './source-kernel.ts';
import { stepperOf } from './stepper.ts';
import { type Gate, gateKernel } from './word-kernel.ts';
import { Entry, IDLE_LANES, NEVER, wordAt } from './word-waveform.ts';

const LONGEST_DELAY = 16;
const MOST_KERNEL_NODES = 20_000;
const MOST_WAVE_BYTES = 2 ** 29;
/** Registers hold no more words of a value. */
const MOST_WORDS = 8;

/** The gates of a schedule, and a record for each use of one: its index, its output signal, then its operands'. */
interface Program {
  readonly gates: Gate[];
  readonly records: IntList;
  /** For each signal, the most instants at which it can change. */
  readonly instants: Int32Array;
}

// Gates and their code are kept with their cell types, since a sweep meets the same ones in every design.
const gatesOf = cached((_: Behaviour) => new Map<string, Gate>());
const kernelOf = cached(gateKernel);
const sourceKernelOf = remembered(sourceKernel);

function gateOf(behaviour: Behaviour, output: number, inversions: number, timing: Omit<Gate, 'logic'>): Gate {
  const support = behaviour.supports[output];
  const key = [output, inversions, ...Object.values(timing)].join();
  const gate = gatesOf(behaviour).get(key) ?? {
    logic: logicOf(support.length, (builder, inputs) => {
      const bound = times(behaviour.logic.inputCount, () => FALSE);
      for (const [i, operand] of support.entries()) bound[operand] = inputs[i] ^ ((inversions >> i) & 1);
      return [builder.inline(behaviour.logic, bound)[output]];
    }),
    ...timing,
  };
  gatesOf(behaviour).set(key, gate);
  return gate;
}

/** Undefined unless each output has one small delay, whatever the pin and the direction. */
function programOf(schedule: Schedule, mode: DelayMode, words: number): Program | undefined {
  const { netlist, delays, behaviours, steps, operandStart, operands, signalCount } = schedule;
  const program: Program = { gates: [], records: new IntList(), instants: new Int32Array(signalCount) };
  const known = behaviours.map(({ logic }) => logic.outputs.map(() => new Map<number, number>()));
  const [earliest, latest] = [new Int32Array(signalCount).fill(NEVER), new Int32Array(signalCount)];
  for (const [i, source] of schedule.sources.entries()) {
    earliest[source] = latest[source] = schedule.sourceTimes[i];
    program.instants[source] = 1;
  }
  let nodes = 0;

  for (let step = 0; step < steps.length; step++) {
    const cell = steps[step];
    const type = netlist.cellTypes[cell];
    const { logic, pins, supports } = behaviours[type];
    for (let output = 0; output < logic.outputs.length; output++) {
      const support = supports[output];
      const delay = support.length > 0 ? delays.rise[arcOf(schedule, cell, output, pins[support[0]])] : 0;
      if (delay < 0 || delay > LONGEST_DELAY || support.length > 32) return undefined;
      let [inversions, from, to] = [0, NEVER, 0];
      for (let i = 0; i < support.length; i++) {
        const arc = arcOf(schedule, cell, output, pins[support[i]]);
        const literal = operands[operandStart[step] + support[i]];
        if (delays.rise[arc] !== delay || delays.fall[arc] !== delay) return undefined;
        inversions |= (literal & 1) << i;
        from = Math.min(from, earliest[literal >> 1]);
        to = Math.max(to, latest[literal >> 1]);
      }
      if (support.length > 0 && !hasFastestArc(schedule, cell, output, pins[support[0]])) return undefined;
      // Operands that all change at once make no pulse to filter.
      const window = mode === 'inertial' && from < to ? Math.max(1, delay) : 1;
      const key = 2 * (inversions * (LONGEST_DELAY + 1) + delay) + Number(window > 1);
      if (!known[type][output].has(key)) {
        const gate = gateOf(behaviours[type], output, inversions, { delay, window, words });
        nodes += nodeCount(gate.logic);
        if (nodes > MOST_KERNEL_NODES) return undefined;
        known[type][output].set(key, program.gates.push(gate) - 1);
      }
      const signal = outputSignal(schedule, cell, output);
      earliest[signal] = from + delay;
      latest[signal] = to + delay;
      program.instants[signal] = Math.max(0, to - from + 1);
      program.records.push(known[type][output].get(key) as number);
      program.records.push(signal);
      for (const operand of support) program.records.push(operands[operandStart[step] + operand] >> 1);
    }
  }
  return program;
}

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
