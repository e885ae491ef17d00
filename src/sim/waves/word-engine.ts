import { FALSE, logicOf, nodeCount } from '../../netlist/logic.ts';
import { IntList } from '../../support/int-list.ts';
import { cached, times } from '../../support/lists.ts';
import type { DelayMode } from '../event-driven.ts';
import { memoryOf, WORD_BYTES, WORD_LANES } from '../wasm.ts';
import {
  arcOf,
  type Behaviour,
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
import { LAST_LANE, sourceKernel } from './source-kernel.ts';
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

// Gates and their code are kept with their cell types, since a sweep meets the same ones in every design.
const gatesOf = cached((_: Behaviour) => new Map<string, Gate>());
const kernelOf = cached(gateKernel);

function gateOf(
  behaviour: Behaviour,
  output: number,
  inversions: number,
  delay: number,
  window: number,
): Gate {
  const support = behaviour.supports[output];
  const key = [output, inversions, delay, window].join();
  const gate = gatesOf(behaviour).get(key) ?? {
    logic: logicOf(support.length, (builder, inputs) => {
      const bound = times(behaviour.logic.inputCount, () => FALSE);
      for (const [i, operand] of support.entries()) bound[operand] = inputs[i] ^ ((inversions >> i) & 1);
      return [builder.inline(behaviour.logic, bound)[output]];
    }),
    delay,
    window,
  };
  gatesOf(behaviour).set(key, gate);
  return gate;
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
        const gate = gateOf(behaviours[type], output, inversions, delay, window);
        nodes += nodeCount(gate.logic);
        if (nodes > MOST_KERNEL_NODES) return undefined;
        known[type][output].set(key, program.gates.push(gate) - 1);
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
  const { places, total } = placeWaveforms(schedule, bytesOf, LAST_LANE + WORD_BYTES);
  return total > MOST_WAVE_BYTES ? undefined : new WordEngine(schedule, program, places, total);
}

/** Memory holds `COUNTED` and `LAST_LANE`, the waveforms, the counts, two words for each source, then the records. */
class WordEngine implements WaveEngine {
  readonly counts: Counts;
  private readonly memory: Int32Array;
  private readonly valuesAt: number;
  private readonly runSteps: () => void;

  constructor(
    private readonly schedule: Schedule,
    { gates, records }: Program,
    private readonly places: Float64Array,
    waveBytes: number,
  ) {
    const { sources, sourceTimes, signalCount } = schedule;
    this.valuesAt = waveBytes + COUNT_BYTES * signalCount;
    const start = this.valuesAt + 2 * WORD_BYTES * sources.length;
    const memory = memoryOf(start + 24 * sources.length + 8 * records.length);
    this.memory = new Int32Array(memory.buffer);
    this.counts = new Float64Array(memory.buffer, waveBytes, Count.length * signalCount);
    let end = start / 4;
    const write = (...fields: number[]): void => {
      for (const field of fields) this.memory[end++] = field;
    };
    const begin = (kernel: number, signal: number): void =>
      write(kernel, places[signal], waveBytes + COUNT_BYTES * signal);
    for (const [i, signal] of sources.entries()) {
      begin(gates.length, signal);
      write(
        this.valuesAt + WORD_BYTES * i,
        this.valuesAt + WORD_BYTES * (sources.length + i),
        WORD_BYTES * sourceTimes[i],
      );
    }
    for (let at = 0; at < records.length; ) {
      const gate = records.items[at++];
      begin(gate, records.items[at++]);
      for (let i = 0; i < gates[gate].logic.inputCount; i++) write(places[records.items[at++]]);
    }
    this.runSteps = stepperOf([...gates.map(kernelOf), sourceKernel()], memory, start, 4 * end);
    const zeros = places[0] + Wave.words;
    this.memory.set([NEVER, -NEVER, 0, zeros, zeros], (places[0] + Wave.from) / 4);
  }

  run({ values, earlier, lastLane, counted }: Cycles): { ticks: number; lane: number } {
    const { memory, places } = this;
    const { endpoints } = this.schedule;
    memory.set(values, this.valuesAt / 4);
    memory.set(earlier, this.valuesAt / 4 + values.length);
    memory.set(counted, COUNTED / 4);
    memory[LAST_LANE / 4] = lastLane;
    this.runSteps();

    let [latest, lane] = [WORD_BYTES, 0];
    for (let i = 0; i < endpoints.length; i++) {
      const wave = places[endpoints[i]];
      const to = memory[(wave + Wave.to) >> 2];
      if (to < latest || to === WORD_BYTES) continue;
      const last = memory[(wave + Wave.high) >> 2] >> 2;
      let part = 0;
      while (memory[last + part] === memory[last + part - 4]) part++;
      const changed = memory[last + part] ^ memory[last + part - 4];
      lane = Math.min(to > latest ? WORD_LANES : lane, 32 * part + 31 - Math.clz32(changed & -changed));
      latest = to;
    }
    return { ticks: latest / WORD_BYTES - 1, lane };
  }
}
