import { FALSE, logicOf, nodeCount } from '../../netlist/logic.ts';
import { IntList } from '../../support/int-list.ts';
import { times } from '../../support/lists.ts';
import type { DelayMode } from '../event-driven.ts';
import { memoryOf, WORD_BYTES, WORD_LANES } from '../wasm.ts';
import {
  arcOf,
  COUNT_BYTES,
  Count,
  type Counts,
  type Cycles,
  hasFastestArc,
  outputSignal,
  placeWaveforms,
  type Schedule,
  type WaveEngine,
} from './schedule.ts';
import { stepperOf } from './stepper.ts';
import { COUNTED, type Gate, GROUP, gateKernel, NEVER, PADDING, Wave } from './word-kernel.ts';

const LONGEST_DELAY = 16;
const MOST_KERNEL_NODES = 20_000;
const MOST_WAVE_BYTES = 2 ** 28;

/** The gates of a schedule, and a record for each use of one: its index, its output signal, then its operands'. */
interface Program {
  readonly gates: Gate[];
  readonly records: IntList;
  /** For each signal, the most instants that its waveform can take. */
  readonly instants: Int32Array;
}

/** Undefined unless each output has one small delay, whatever the pin and the direction. */
function programOf(schedule: Schedule, mode: DelayMode): Program | undefined {
  const { netlist, delays, behaviours, steps, operandStart, operands, signalCount } = schedule;
  const program: Program = { gates: [], records: new IntList(), instants: new Int32Array(signalCount) };
  const known = behaviours.map(({ logic }) => logic.outputs.map(() => new Map<number, number>()));
  const [earliest, latest] = [new Int32Array(signalCount).fill(NEVER), new Int32Array(signalCount)];
  for (const [i, source] of schedule.sources.entries())
    earliest[source] = latest[source] = schedule.sourceTimes[i];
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
      const window = mode === 'inertial' ? Math.max(1, delay) : 1;
      const key = inversions * (LONGEST_DELAY + 1) + delay;
      if (!known[type][output].has(key)) {
        const own = logicOf(support.length, (builder, inputs) => {
          const bound = times(logic.inputCount, () => FALSE);
          for (const [i, operand] of support.entries()) bound[operand] = inputs[i] ^ ((inversions >> i) & 1);
          return [builder.inline(logic, bound)[output]];
        });
        nodes += nodeCount(own);
        if (nodes > MOST_KERNEL_NODES) return undefined;
        known[type][output].set(key, program.gates.push({ logic: own, delay, window }) - 1);
      }
      const signal = outputSignal(schedule, cell, output);
      earliest[signal] = from + delay;
      latest[signal] = to + delay;
      program.instants[signal] = Math.max(0, to - from) + window + GROUP;
      program.records.push(known[type][output].get(key) as number);
      program.records.push(signal);
      for (const operand of support) program.records.push(operands[operandStart[step] + operand] >> 1);
    }
  }
  return program;
}

/**
 * The timed bit-parallel engine, where it applies. A waveform is a SIMD word of 128 cycles for each instant from
 * its first change to its last. Each kind of gate is one small loop over instants, so there is little to compile.
 */
export function wordEngine(schedule: Schedule, mode: DelayMode): WaveEngine | undefined {
  const program = programOf(schedule, mode);
  if (!program) return undefined;
  const bytesOf = (signal: number): number =>
    2 ** (32 - Math.clz32(Wave.words + (program.instants[signal] + 2) * WORD_BYTES + PADDING - 1));
  const { places, total } = placeWaveforms(schedule, bytesOf, COUNTED + WORD_BYTES);
  return total > MOST_WAVE_BYTES ? undefined : new WordEngine(schedule, program, places, total);
}

/** Memory holds `COUNTED`, the waveforms, the counts, then the records of the steps. */
class WordEngine implements WaveEngine {
  readonly counts: Counts;
  private readonly memory: Int32Array;
  private readonly runSteps: () => void;

  constructor(
    private readonly schedule: Schedule,
    { gates, records }: Program,
    private readonly places: Float64Array,
    waveBytes: number,
  ) {
    const start = waveBytes + COUNT_BYTES * schedule.signalCount;
    const memory = memoryOf(start + 8 * records.length);
    this.memory = new Int32Array(memory.buffer);
    this.counts = new Float64Array(memory.buffer, waveBytes, Count.length * schedule.signalCount);
    let end = start / 4;
    for (let at = 0; at < records.length; ) {
      const gate = records.items[at++];
      const signal = records.items[at++];
      this.memory[end++] = gate;
      this.memory[end++] = places[signal];
      this.memory[end++] = waveBytes + COUNT_BYTES * signal;
      for (let i = 0; i < gates[gate].logic.inputCount; i++) this.memory[end++] = places[records.items[at++]];
    }
    this.runSteps = stepperOf(gates.map(gateKernel), memory, start, 4 * end);
    this.writeSource(0, new Int32Array(4), new Int32Array(4), 0);
  }

  run({ before, changes, counted }: Cycles): { ticks: number; lane: number } {
    const { memory, places } = this;
    const { sources, endpoints } = this.schedule;
    for (let i = 0; i < sources.length; i++) this.writeSource(sources[i], before, changes, 4 * i);
    memory.set(counted, COUNTED / 4);
    this.runSteps();

    let [latest, lane] = [WORD_BYTES, 0];
    for (const signal of endpoints) {
      const to = memory[(places[signal] + Wave.to) / 4];
      if (to < latest || to === WORD_BYTES) continue;
      const last = memory[(places[signal] + Wave.high) / 4] / 4;
      let part = 0;
      while (memory[last + part] === memory[last + part - 4]) part++;
      const changed = memory[last + part] ^ memory[last + part - 4];
      lane = Math.min(to > latest ? WORD_LANES : lane, 32 * part + 31 - Math.clz32(changed & -changed));
      latest = to;
    }
    return { ticks: latest / WORD_BYTES - 1, lane };
  }

  /** A source that changes at tick t has its old value at instant t, and its new one from instant t + 1. */
  private writeSource(signal: number, before: Int32Array, changes: Int32Array, from: number): void {
    const { memory } = this;
    const wave = this.places[signal] >> 2;
    const words = 4 * wave + Wave.words;
    const time = WORD_BYTES * (this.schedule.sourceTimes[from >> 2] ?? 0);
    const first = (words - PADDING) >> 2;
    for (let i = 0; i < 4 * GROUP; i++) {
      memory[first + i] = before[from + (i & 3)];
      memory[first + 4 * GROUP + i] = before[from + (i & 3)] ^ changes[from + (i & 3)];
    }
    const quiet = (changes[from] | changes[from + 1] | changes[from + 2] | changes[from + 3]) === 0;
    memory[wave + Wave.from / 4] = quiet ? NEVER : time;
    memory[wave + Wave.to / 4] = quiet ? -NEVER : time + WORD_BYTES;
    memory[wave + Wave.origin / 4] = words - time;
    memory[wave + Wave.low / 4] = words - PADDING;
    memory[wave + Wave.high / 4] = words + WORD_BYTES;
  }
}
