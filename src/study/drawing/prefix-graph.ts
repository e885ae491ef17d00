import { blockPaths, fanoutOf, inputNets, type Netlist, outputNets } from '../../netlist/netlist.ts';
import { cellOrder } from '../../netlist/order.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { times } from '../../support/lists.ts';

export interface PrefixCell {
  readonly column: number;
  /** The other columns that it joins to its own. */
  readonly sources: readonly number[];
  /** What it gives: a generate, and a propagate if a later cell needs one. */
  readonly nets: readonly Net[];
}

export interface PrefixGraph {
  readonly width: number;
  /** The generate and propagate of each column. */
  readonly leaves: readonly (readonly Net[])[];
  readonly rows: readonly { readonly name: string; readonly cells: readonly PrefixCell[] }[];
}

/** A prefix adder, by its blocks: one named `pg`, and the rows that follow it. */
export interface PrefixAdder {
  readonly name: string;
  readonly blocks: readonly number[];
}

/** A block that repeats a name has a number after it. */
const [LEAVES, ROW] = [/^pg(_\d+)?$/, /^(row\d+|\w+-row|wrap)(_\d+)?$/];

export function prefixAdders(netlist: Netlist): PrefixAdder[] {
  const { blocks } = netlist;
  const used = new Set(netlist.cellBlocks);
  const adders: { name: string; blocks: number[] }[] = [];
  const open = new Map<number, number[]>();
  for (const [block, { name, parent }] of blocks.entries()) {
    if (LEAVES.test(name)) {
      open.set(parent, [block]);
      adders.push({
        name: blockPaths(netlist)[name === 'pg' ? parent : block],
        blocks: open.get(parent) as number[],
      });
    } else if (!ROW.test(name)) open.delete(parent);
    else if (used.has(block)) open.get(parent)?.push(block);
  }
  return adders.filter((adder) => adder.blocks.length > 1);
}

/**
 * Reads the network from the gates, so it shows what is left after constants have folded.
 * A gate's first input is the more significant one, and gives the gate its column.
 */
export function prefixGraph(netlist: Netlist, { blocks: [pg, ...rowBlocks] }: PrefixAdder): PrefixGraph {
  const { blocks, cellBlocks, drivers } = netlist;
  // The block gives either a word of each kind, or a pair of single bits for each column.
  const words = new Map<string, Net[]>();
  for (const { name, nets } of blocks[pg].outputs) words.set(name, [...(words.get(name) ?? []), ...nets]);
  const width = Math.max(0, ...[...words.values()].map(({ length }) => length));
  const leaves = times(width, (i) =>
    [...words.values()].flatMap((nets) => nets.slice(i, i + 1)).filter((net) => !isConstant(net)),
  );

  const columnOf = new Map(leaves.flatMap((nets, column) => nets.map((net): [Net, number] => [net, column])));
  const joined = new Map<Net, number[]>();
  const own = new Set([blocks[pg].parent, ...rowBlocks]);
  const cells = [...cellOrder(netlist)].filter((cell) => own.has(cellBlocks[cell]));
  for (const cell of cells) {
    const inputs = [...inputNets(netlist, cell)].filter((net) => columnOf.has(net));
    const [output] = outputNets(netlist, cell);
    if (inputs.length === 0 || columnOf.has(output)) continue;
    const isInner = (net: Net): boolean => cellBlocks[drivers[net]] === cellBlocks[cell];
    columnOf.set(output, columnOf.get(inputs[0]) as number);
    joined.set(output, [
      ...new Set(inputs.flatMap((net) => (isInner(net) && joined.get(net)) || (columnOf.get(net) as number))),
    ]);
  }

  const { start, cells: readers } = fanoutOf(netlist);
  const outputs = new Set(netlist.outputs.flatMap(({ nets }) => nets));
  const rows = rowBlocks.map((block) => {
    const leaving = [...joined.keys()].filter(
      (net) =>
        cellBlocks[drivers[net]] === block &&
        (outputs.has(net) ||
          readers.subarray(start[net], start[net + 1]).some((cell) => cellBlocks[cell] !== block)),
    );
    const all = times(width, (column) => {
      const nets = leaving.filter((net) => columnOf.get(net) === column);
      const sources = [...new Set(nets.flatMap((net) => joined.get(net) ?? []))].filter(
        (source) => source !== column,
      );
      return { column, nets, sources };
    });
    return { name: blocks[block].name, cells: all.filter(({ nets }) => nets.length > 0) };
  });
  return { width, leaves, rows };
}
