import { type CellType, clockPins, combinationalPins, pinsBehind } from '../../netlist/cells.ts';
import { endpointsOf } from '../../netlist/endpoints.ts';
import { coneOf, FALSE, type Literal, type Logic, logicOf, TRUE } from '../../netlist/logic.ts';
import { inputNets, type Netlist, storageCells, typeOf } from '../../netlist/netlist.ts';
import { levelise } from '../../netlist/order.ts';
import { ONE } from '../../netlist/words.ts';
import { IntList } from '../../support/int-list.ts';
import { cached, times } from '../../support/lists.ts';
import { type ClockTree, clockTreeOf, hasClearOrPreset } from '../clock-tree.ts';
import { type Delays, NO_ARC } from '../delays.ts';
import type { Rows } from '../transpose.ts';

/** A cell type as a function of its operands. A flip-flop has one: its stored bit, which changes with the clock. */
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

/** Which of the first `count` lanes are among the 32 of a part of a row. */
export function lanesBelow(count: number, part: number): number {
  return count >= 32 * (part + 1) ? -1 : ~(-1 << Math.max(0, count - 32 * part));
}

const behaviourOf = cached((type: CellType): Behaviour => {
  const logic = !type.storage
    ? type.logic
    : logicOf(1, (builder, [stored]) =>
        builder.inline(type.logic, [...type.inputs.map(() => FALSE), stored]).slice(0, type.outputs.length),
      );
  const pins = type.storage ? clockPins(type) : [...type.inputs.keys()];
  const supports = logic.outputs.map((output) => {
    const cone = coneOf(logic, [output]);
    return [...pins.keys()].filter((operand) => cone[operand + 1]);
  });
  return { logic, pins, supports };
});

/** The index in `Delays` of the arc from a pin of a cell to an output. */
export function arcOf(
  { netlist, delays }: Pick<Schedule, 'netlist' | 'delays'>,
  cell: number,
  output: number,
  pin: number,
): number {
  return delays.arcStart[cell] + output * typeOf(netlist, cell).inputs.length + pin;
}

/** Whether a pin's delay to an output holds whatever other pins change with it. */
export function hasFastestArc(
  timed: Pick<Schedule, 'netlist' | 'delays'>,
  cell: number,
  output: number,
  pin: number,
): boolean {
  const { rise, fall } = timed.delays;
  const first = arcOf(timed, cell, output, 0);
  for (let arc = first; arc < first + typeOf(timed.netlist, cell).inputs.length; arc++) {
    if (rise[arc] !== NO_ARC && rise[arc] < rise[first + pin]) return false;
    if (fall[arc] !== NO_ARC && fall[arc] < fall[first + pin]) return false;
  }
  return true;
}

export function outputSignal({ netlist }: Pick<Schedule, 'netlist'>, cell: number, output: number): number {
  return netlist.pins[netlist.pinStart[cell] + typeOf(netlist, cell).inputs.length + output];
}

/** A flip-flop whose outputs show its stored bit, which nothing but a clock edge changes. */
const isPlainFlipFlop = cached((type: CellType): boolean => {
  const readsClock = pinsBehind(type, type.logic.outputs[type.outputs.length]).includes(clockPins(type)[0]);
  return !hasClearOrPreset(type) && combinationalPins(type).length === 0 && !readsClock;
});

/** When the edge reaches each flip-flop. Undefined unless each then takes what a simulation without delays gives it. */
function edgeTimes(netlist: Netlist, delays: Delays, tree: ClockTree): number[] | undefined {
  const arrivals: number[] = [];
  for (const cell of storageCells(netlist)) {
    const type = typeOf(netlist, cell);
    const [clock] = clockPins(type);
    const arrival = tree.nets.get(inputNets(netlist, cell)[clock])?.arrival ?? 0;
    const changesLate = (output: number): boolean => {
      const arc = arcOf({ netlist, delays }, cell, output, clock);
      const afterAllEdges = arrival + Math.min(delays.rise[arc], delays.fall[arc]) >= tree.inputTime;
      return afterAllEdges && hasFastestArc({ netlist, delays }, cell, output, clock);
    };
    if (!isPlainFlipFlop(type) || ![...type.outputs.keys()].every(changesLate)) return undefined;
    arrivals.push(arrival);
  }
  return arrivals;
}

/** Undefined for a netlist that needs the event-driven engine: one with a loop, a latch, a clear or a clock gate. */
export function scheduleOf(netlist: Netlist, delays: Delays): Schedule | undefined {
  const { order, loop } = levelise(netlist);
  const tree = clockTreeOf(netlist, delays);
  const edges = tree && edgeTimes(netlist, delays, tree);
  if (loop.length > 0 || !edges) return undefined;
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
  for (const cell of order) {
    if (typeOf(netlist, cell).outputs.length === 0 || tree.nets.has(outputSignal({ netlist }, cell, 0)))
      continue;
    const same = followed(cell);
    if (same !== undefined) {
      literals[outputSignal({ netlist }, cell, 0)] = same;
      continue;
    }
    const { storage, inputs } = typeOf(netlist, cell);
    steps.push(cell);
    operandStart.push(operands.length);
    if (storage) operands.push(2 * (stored.get(cell) as number));
    else for (let pin = 0; pin < inputs.length; pin++) operands.push(literals[pins[pinStart[cell] + pin]]);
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
