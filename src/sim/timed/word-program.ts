import { FALSE, logicOf, nodeCount } from '../../netlist/logic/logic.ts';
import { IntList } from '../../support/int-list.ts';
import { cached, times } from '../../support/lists.ts';
import type { DelayMode } from '../events/event-driven.ts';
import { arcOf, hasFastestArc } from './arcs.ts';
import { type Behaviour, outputSignal, type Schedule } from './schedule.ts';
import type { Gate } from './word-kernel.ts';
import { NEVER } from './word-waveform.ts';

const LONGEST_DELAY = 16;
const MOST_KERNEL_NODES = 20_000;

/** The gates of a schedule, and a record for each use of one: its index, its output signal, then its operands'. */
export interface Program {
  readonly gates: Gate[];
  readonly records: IntList;
  /** For each signal, the most instants at which it can change. */
  readonly instants: Int32Array;
}

/** Gates, and so their code, are kept with their cell types, since a sweep meets the same ones in every design. */
const gatesOf = cached((_: Behaviour) => new Map<string, Gate>());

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
export function programOf(schedule: Schedule, mode: DelayMode, valueBytes: number): Program | undefined {
  const { netlist, delays, behaviours, steps, operandStart, operands, signalCount } = schedule;
  if (delays.states) return undefined;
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
        const gate = gateOf(behaviours[type], output, inversions, { delay, window, valueBytes });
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
