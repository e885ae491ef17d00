import { blockPaths, type Netlist } from '../netlist/netlist.ts';
import { tidy } from '../support/numbers.ts';

/** A block's share of some figures, its inner blocks included. */
export type BlockRow<Figure extends string> = {
  /** Its path, such as `cpa/row3`. */
  readonly block: string;
  /** 1 for a block of the circuit itself, 2 for a block of that, and so on. */
  readonly depth: number;
} & Readonly<Record<Figure, number>>;

/** Names the cells that lie in no block, so that the rows of depth 1 add up to the whole. */
export const TOP_LEVEL = '(top level)';

/** Sums figures of cells over each block that has any cell. A block's row precedes those of its inner blocks. */
export function sumByBlock<Figure extends string>(
  netlist: Netlist,
  figures: Readonly<Record<Figure, (cell: number) => number>>,
): BlockRow<Figure>[] {
  const { blocks, cellBlocks } = netlist;
  const totalsOf = (figure: (cell: number) => number): Float64Array => {
    const totals = new Float64Array(blocks.length);
    for (let cell = 0; cell < netlist.cellCount; cell++) totals[cellBlocks[cell]] += figure(cell);
    for (let block = blocks.length - 1; block > 0; block--) {
      if (blocks[block].parent > 0) totals[blocks[block].parent] += totals[block];
    }
    return totals;
  };
  const cellCounts = totalsOf(() => 1);
  const totals = Object.entries<(cell: number) => number>(figures).map(
    ([name, of]) => [name, totalsOf(of)] as const,
  );
  const depths = [0];
  for (const { parent } of blocks.slice(1)) depths.push(depths[parent] + 1);

  const topLast = [...blocks.keys()]
    .map((i) => (i + 1) % blocks.length)
    .filter((block) => cellCounts[block] > 0);
  return topLast.map((block) => ({
    block: blockPaths(netlist)[block] || TOP_LEVEL,
    depth: depths[block] || 1,
    ...(Object.fromEntries(totals.map(([name, values]) => [name, tidy(values[block])])) as Record<
      Figure,
      number
    >),
  }));
}
