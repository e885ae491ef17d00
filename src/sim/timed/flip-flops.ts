import { type CellType, clockPins, pinsBehind } from '../../netlist/cells.ts';
import { FALSE, type Logic, logicOf } from '../../netlist/logic/logic.ts';
import { inputNets, type Netlist, outputNets, storageCells, typeOf } from '../../netlist/netlist.ts';
import { levelise } from '../../netlist/order.ts';
import { ONE, ZERO } from '../../netlist/words.ts';
import { cached, sum } from '../../support/lists.ts';
import { type Delays, NO_ARC } from '../delays.ts';
import { type ClockTree, hasClearOrPreset } from '../events/clock-tree.ts';
import { arcOf, hasFastestArc } from './arcs.ts';

/**
 * Flip-flops that store what a simulation without delays gives them, so that each is a mere function of that bit and
 * of its clear and preset. That holds if those change only once in a cycle, and after the edge: they come from a port.
 */
export interface FlipFlops {
  /** When the edge reaches each, in ticks. */
  readonly edges: readonly number[];
  /** The netlist's cells, in an order that has each flip-flop after what clears it. */
  readonly order: Int32Array;
  /** With the one tick that the event-driven engine gives a clear or preset where it has no arc. */
  readonly delays: Delays;
}

const atOnce = ({ logic, outputs }: CellType): number | undefined => logic.outputs[outputs.length + 2];

/** The pins that act without an edge. */
export const forcingPins: (type: CellType) => number[] = cached((type: CellType) =>
  pinsBehind(type, atOnce(type) ?? FALSE, ...type.logic.outputs.slice(0, type.outputs.length)),
);

/** From the bit that the edge left, and then the forcing pins, to the outputs. */
export function flipFlopLogic(type: CellType): Logic {
  const forcing = forcingPins(type);
  return logicOf(1 + forcing.length, (builder, [stored, ...forced]) => {
    const pins = type.inputs.map((_, pin) => forced[forcing.indexOf(pin)] ?? FALSE);
    const held = builder.inline(type.logic, [...pins, stored])[type.outputs.length + 2] ?? stored;
    return builder.inline(type.logic, [...pins, held]).slice(0, type.outputs.length);
  });
}

const readsClock = cached((type: CellType): boolean =>
  [...forcingPins(type), ...pinsBehind(type, type.logic.outputs[type.outputs.length])].includes(
    clockPins(type)[0],
  ),
);

/** For each net, how often it can change in a cycle: 0, 1 if it follows one input bit, else 2. */
function changesOf(netlist: Netlist): Uint8Array {
  const changes = new Uint8Array(netlist.netCount).fill(2);
  changes[ZERO] = changes[ONE] = 0;
  for (const { nets } of netlist.inputs) for (const net of nets) changes[net] = 1;
  for (const cell of levelise(netlist).order) {
    if (typeOf(netlist, cell).storage) continue;
    const total = inputNets(netlist, cell).reduce((count, net) => count + changes[net], 0);
    for (const net of outputNets(netlist, cell)) changes[net] = Math.min(2, total);
  }
  return changes;
}

/** Undefined unless all storage cells are such flip-flops. */
export function flipFlopsOf(netlist: Netlist, delays: Delays, tree: ClockTree): FlipFlops | undefined {
  const timed = { netlist, delays };
  const edges: number[] = [];
  for (const cell of storageCells(netlist)) {
    const type = typeOf(netlist, cell);
    const [clock] = clockPins(type);
    const acting = [clock, ...forcingPins(type)];
    const arrival = tree.nets.get(inputNets(netlist, cell)[clock])?.arrival ?? 0;
    const changesLate = (output: number): boolean => {
      const arc = arcOf(timed, cell, output, clock);
      const afterAllEdges = arrival + Math.min(delays.rise[arc], delays.fall[arc]) >= tree.inputTime;
      return afterAllEdges && acting.every((pin) => hasFastestArc(timed, cell, output, pin, acting));
    };
    if (readsClock(type) || ![...type.outputs.keys()].every(changesLate)) return undefined;
    edges.push(arrival);
  }
  const plain = { edges, order: levelise(netlist).order, delays };
  const isForced = (cell: number): boolean => forcingPins(typeOf(netlist, cell)).length > 0;
  const forced = storageCells(netlist).filter(isForced);
  return forced.length > 0 ? withForcing(netlist, plain, forced) : plain;
}

function withForcing(netlist: Netlist, plain: FlipFlops, cells: readonly number[]): FlipFlops | undefined {
  const changes = changesOf(netlist);
  const delays = { ...plain.delays, rise: plain.delays.rise.slice(), fall: plain.delays.fall.slice() };
  for (const cell of cells) {
    const type = typeOf(netlist, cell);
    const nets = inputNets(netlist, cell);
    if (sum(forcingPins(type).map((pin) => changes[nets[pin]])) > Number(hasClearOrPreset(type)))
      return undefined;
    for (const pin of forcingPins(type)) {
      for (const output of type.outputs.keys()) {
        const arc = arcOf({ netlist, delays }, cell, output, pin);
        for (const list of [delays.rise, delays.fall]) if (list[arc] === NO_ARC) list[arc] = 1;
      }
    }
  }
  const comesFirst = (cell: number): boolean => changes[outputNets(netlist, cell)[0]] < 2;
  const order = [...plain.order.filter(comesFirst), ...plain.order.filter((cell) => !comesFirst(cell))];
  return { edges: plain.edges, order: Int32Array.from(order), delays };
}
