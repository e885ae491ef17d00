import { type CellType, clockPins } from '../../netlist/cells.ts';
import { endpointsOf } from '../../netlist/endpoints.ts';
import { coneOf, type Literal, type Logic, TRUE } from '../../netlist/logic/logic.ts';
import { type Netlist, storageCells, typeOf } from '../../netlist/netlist.ts';
import { levelise } from '../../netlist/order.ts';
import { ONE } from '../../netlist/words.ts';
import { IntList } from '../../support/int-list.ts';
import { cached, times } from '../../support/lists.ts';
import type { Delays } from '../delays.ts';
import { type ClockTree, clockTreeOf } from '../events/clock-tree.ts';
import type { Rows } from '../kernel/transpose.ts';
import { flipFlopLogic, flipFlopsOf, forcingPins } from './flip-flops.ts';
import { inDepth } from './step-order.ts';

/** A cell type as a function of its operands. The first of a flip-flop is its stored bit, which changes with the clock. */
export interface Behaviour {
  readonly logic: Logic;
  /** For each operand, the pin whose arcs delay it. */
  readonly pins: readonly number[];
  /** For each output, the operands that it depends on. */
  readonly supports: readonly (readonly number[])[];
}

/**
 * An order in which to compute whole waveforms, cell by cell, with no queue of events. A signal is a net, or a
 * stored bit with a number past the nets. Signal 0 is constant.
 */
export interface Schedule {
  readonly netlist: Netlist;
  readonly delays: Delays;
  /** Its cells are no steps, since they do the same in every cycle. */
  readonly tree: ClockTree;
  readonly behaviours: readonly Behaviour[];
  /** The signals that change when a cycle starts: the input bits, then the stored bits. */
  readonly sources: Int32Array;
  /** When each does, in ticks. */
  readonly sourceTimes: Int32Array;
  /** For each net, the signal that it follows, as a literal. Only buffers and inverters with no delay make it another. */
  readonly literals: Int32Array;
  /** The other cells. Those of step s read the literals `operands[operandStart[s]..operandStart[s + 1])`. */
  readonly steps: Int32Array;
  readonly operandStart: Int32Array;
  readonly operands: Int32Array;
  readonly endpoints: Int32Array;
  readonly signalCount: number;
}

/** Three floats for each signal: its transitions, those that were no glitch, and the cycles that left it at 1. */
export type Counts = Float64Array;
export const Count = { toggles: 0, useful: 1, high: 2, length: 3 } as const;
export const COUNT_BYTES: number = 8 * Count.length;

/** The longest time that an endpoint took to settle, and the first lane in which one did. */
export interface Slowest {
  readonly ticks: number;
  readonly lane: number;
}

/** Simulates a cycle in each lane. Unless an engine says otherwise, each must begin where the one before it ended. */
export interface WaveEngine {
  readonly lanes: number;
  /** For each source, its value before the cycle and in it. */
  readonly before: Rows;
  readonly after: Rows;
  readonly counts: Counts;
  /** Simulates and counts the first `count` lanes. */
  run(count: number): Slowest;
}

const behaviourOf = cached((type: CellType): Behaviour => {
  const logic = type.storage ? flipFlopLogic(type) : type.logic;
  const pins = type.storage ? [clockPins(type)[0], ...forcingPins(type)] : [...type.inputs.keys()];
  const supports = logic.outputs.map((output) => {
    const cone = coneOf(logic, [output]);
    return [...pins.keys()].filter((operand) => cone[operand + 1]);
  });
  return { logic, pins, supports };
});

export function outputSignal({ netlist }: Pick<Schedule, 'netlist'>, cell: number, output: number): number {
  return netlist.pins[netlist.pinStart[cell] + typeOf(netlist, cell).inputs.length + output];
}

/** Undefined for a netlist that needs the event-driven engine: one with a loop, or storage other than `FlipFlops`. */
export function scheduleOf(netlist: Netlist, given: Delays): Schedule | undefined {
  const tree = levelise(netlist).loop.length > 0 ? undefined : clockTreeOf(netlist, given);
  const flipFlops = tree && flipFlopsOf(netlist, given, tree);
  if (!flipFlops) return undefined;
  const { order, edges, delays } = flipFlops;
  const inputBits = netlist.inputs.flatMap(({ nets }) => nets);
  const { netCount, pins, pinStart } = netlist;
  const behaviours = netlist.types.map(behaviourOf);
  const stored = new Map(storageCells(netlist).map((cell, i) => [cell, netCount + i]));
  const literals = new Int32Array(netCount).map((_, net) => (net === ONE ? TRUE : 2 * net));
  const [steps, operandStart, operands] = times(3, () => new IntList());

  /** The literal that a cell's only output follows with no delay, if there is one. */
  const followed = (cell: number): Literal | undefined => {
    const { logic, storage } = typeOf(netlist, cell);
    const [literal] = logic.outputs;
    const pin = (literal >> 1) - 1;
    if (storage || logic.outputs.length !== 1 || pin >= logic.inputCount) return undefined;
    if (pin < 0) return literal;
    const arc = delays.arcStart[cell] + pin;
    const instant = delays.rise[arc] === 0 && delays.fall[arc] === 0;
    return instant ? literals[pins[pinStart[cell] + pin]] ^ (literal & 1) : undefined;
  };
  for (const cell of inDepth(netlist, order)) {
    if (typeOf(netlist, cell).outputs.length === 0 || tree.nets.has(outputSignal({ netlist }, cell, 0)))
      continue;
    const same = followed(cell);
    if (same !== undefined) {
      literals[outputSignal({ netlist }, cell, 0)] = same;
      continue;
    }
    const read = behaviours[netlist.cellTypes[cell]].pins;
    const bit = stored.get(cell);
    steps.push(cell);
    operandStart.push(operands.length);
    if (bit !== undefined) operands.push(2 * bit);
    for (let i = bit === undefined ? 0 : 1; i < read.length; i++)
      operands.push(literals[pins[pinStart[cell] + read[i]]]);
  }
  operandStart.push(operands.length);
  return {
    netlist,
    delays,
    behaviours,
    tree,
    sources: Int32Array.from([...inputBits, ...stored.values()]),
    sourceTimes: Int32Array.from([...inputBits.map(() => tree.inputTime), ...edges]),
    literals,
    steps: steps.toArray(),
    operandStart: operandStart.toArray(),
    operands: operands.toArray(),
    endpoints: Int32Array.from(new Set(endpointsOf(netlist).map(({ net }) => literals[net] >> 1))),
    signalCount: netCount + stored.size,
  };
}

/** Gives each waveform a place of its size, from `first` on, and takes the place back after the last step that reads it. */
export function placeWaveforms(
  schedule: Schedule,
  sizeOf: (signal: number) => number,
  first: number,
): { places: Float64Array; total: number } {
  const { netlist, sources, steps, operandStart, operands, endpoints, signalCount } = schedule;
  const lastRead = new Int32Array(signalCount).fill(-1);
  for (let step = 0; step < steps.length; step++) {
    for (let at = operandStart[step]; at < operandStart[step + 1]; at++) lastRead[operands[at] >> 1] = step;
  }
  for (const kept of [0, ...endpoints]) lastRead[kept] = steps.length;

  const places = new Float64Array(signalCount);
  const free = new Map<number, number[]>();
  let total = first;
  const take = (signal: number): void => {
    const size = sizeOf(signal);
    if (!free.has(size)) free.set(size, []);
    places[signal] = free.get(size)?.pop() ?? total;
    if (places[signal] === total) total += size;
  };
  const release = (signal: number, step: number): void => {
    if (lastRead[signal] > step) return;
    free.get(sizeOf(signal))?.push(places[signal]);
    lastRead[signal] = steps.length;
  };
  for (const signal of [0, ...sources]) take(signal);
  steps.forEach((cell, step) => {
    const outputs = typeOf(netlist, cell).outputs.length;
    for (let output = 0; output < outputs; output++) take(outputSignal(schedule, cell, output));
    for (let output = 0; output < outputs; output++) release(outputSignal(schedule, cell, output), step);
    for (let at = operandStart[step]; at < operandStart[step + 1]; at++) release(operands[at] >> 1, step);
  });
  return { places, total };
}
