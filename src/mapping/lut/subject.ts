import { type CellType, pinsBehind } from '../../netlist/cells.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import { FALSE, type Literal, TRUE } from '../../netlist/logic/logic.ts';
import { inputNets, type Netlist, outputNets, storageCells, typeOf } from '../../netlist/netlist.ts';
import { cellOrder } from '../../netlist/order.ts';
import { type Net, ONE } from '../../netlist/words.ts';
import { cached } from '../../support/lists.ts';
import { CARRY, WIDE_MUXES } from './cells.ts';
import { type AdderBit, findCarryChains } from './chains.ts';
import type { Decomposition } from './decompose.ts';
import { SubjectGraph } from './graph.ts';
import { halves, LUT_INPUTS } from './truth.ts';

/** A netlist as a graph, with the literal of each of its nets. */
export interface Subject {
  readonly graph: SubjectGraph;
  readonly literals: Int32Array;
}

/** For each output of a table, its contents if it fills one LUT, or two or four with their multiplexers. */
const wideColumns = cached((type: CellType): (bigint | undefined)[] => {
  const bits = type.inputs.length;
  if (!type.rows || bits < LUT_INPUTS || bits > LUT_INPUTS + WIDE_MUXES.length) return [];
  return truthTables(type.logic).map((truth, i) =>
    pinsBehind(type, type.logic.outputs[i]).length === bits ? truth : undefined,
  );
});

function wideTable(graph: SubjectGraph, address: readonly Literal[], truth: bigint): Literal {
  if (address.length === LUT_INPUTS) return graph.table(address, truth);
  const low = address.slice(0, -1);
  const [ifOne, ifZero] = halves(truth, address.length).map((half) => wideTable(graph, low, half));
  return graph.dedicated(WIDE_MUXES[low.length - LUT_INPUTS], [ifZero, ifOne, address[low.length]])[0];
}

/** With `dedicated`, adder chains go on carry stages, and wide tables on LUTs joined by multiplexers. */
export function subjectOf(netlist: Netlist, dedicated: boolean, decompose: Decomposition): Subject {
  const graph = new SubjectGraph();
  const literals = new Int32Array(netlist.netCount);
  literals[ONE] = TRUE;
  const registers = storageCells(netlist);
  const sources = [
    ...[...netlist.clocks, ...netlist.inputs].flatMap(({ nets }) => nets),
    ...registers.flatMap((cell) => [...outputNets(netlist, cell)]),
  ];
  for (const net of sources) literals[net] = graph.source();

  const addStage = ({ a, b, carryIn, sum, carry }: AdderBit): void => {
    if (literals[sum] !== FALSE) return;
    // A constant operand goes first: the LUT then needs no second output.
    const [first, second] = [literals[a], literals[b]].sort((x, y) => x - y);
    const stage = [graph.propagate(first, second), literals[carryIn]];
    [literals[sum], literals[carry]] = graph.dedicated(CARRY, stage);
  };
  const addLogic = (cell: number): void => {
    const type = typeOf(netlist, cell);
    const inputs = Array.from(inputNets(netlist, cell), (net) => literals[net]);
    const columns = dedicated ? wideColumns(type) : [];
    const firstNew = graph.size;
    const isAllWide = columns.length > 0 && !columns.includes(undefined);
    const results = isAllWide ? [] : graph.inline(decompose(type), inputs);
    const hint = inputs.length > 2 ? hintFrom(inputs) : undefined;
    outputNets(netlist, cell).forEach((net, i) => {
      const column = columns[i];
      literals[net] = column === undefined ? results[i] : wideTable(graph, inputs, column);
      if (hint && column === undefined && results[i] >> 1 >= firstNew) graph.hints.set(results[i] >> 1, hint);
    });
  };

  const chains = dedicated ? findCarryChains(netlist) : undefined;
  for (const cell of cellOrder(netlist)) {
    graph.block = netlist.cellBlocks[cell];
    const bit = chains?.get(cell);
    if (bit) addStage(bit);
    else if (!typeOf(netlist, cell).storage) addLogic(cell);
  }

  const needed: Net[] = [
    ...netlist.outputs.flatMap(({ nets }) => nets),
    ...registers.flatMap((cell) => [...inputNets(netlist, cell)]),
  ];
  for (const net of needed) {
    graph.block = netlist.cellBlocks[netlist.drivers[net]] ?? 0;
    literals[net] = graph.asNet(literals[net]);
    graph.roots.push(literals[net]);
  }
  return { graph, literals };
}

function hintFrom(inputs: readonly Literal[]): number[] | undefined {
  const nodes = new Set(inputs.map((literal) => literal >> 1));
  nodes.delete(0);
  return nodes.size <= LUT_INPUTS ? [...nodes].sort((a, b) => a - b) : undefined;
}
