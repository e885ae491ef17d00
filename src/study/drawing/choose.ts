import { sumByBlock, TOP_LEVEL } from '../../analysis/by-block.ts';
import { isWithin } from '../../netlist/hierarchy/block-words.ts';
import { blockPaths, type Netlist } from '../../netlist/netlist.ts';
import { InputError, type Warn } from '../../support/errors.ts';
import { didYouMean } from '../../support/suggest.ts';

/** The most cells of a schematic that can still be read. */
const MOST_CELLS = 300;
const MOST_NAMED = 6;

const some = (names: readonly string[]): string =>
  names.slice(0, MOST_NAMED).join(', ') +
  (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '');

export function cellsIn(netlist: Netlist, block: number): number[] {
  return [...netlist.cellBlocks.keys()].filter((cell) => isWithin(netlist, netlist.cellBlocks[cell], block));
}

/** The block with a path such as `cpa/row3`; without one, the circuit itself. */
export function findBlock(netlist: Netlist, path = ''): number {
  const paths = blockPaths(netlist);
  const wanted = path.replace(/\/$/, '');
  const block = paths.includes(wanted)
    ? paths.indexOf(wanted)
    : paths.findIndex((each) => each.toLowerCase() === wanted.toLowerCase());
  if (block >= 0) return block;
  const outermost = paths.filter((_, i) => netlist.blocks[i].parent === 0);
  const known =
    outermost.length === 0 ? 'This design has none: drop --block.' : `Its outermost are ${some(outermost)}.`;
  throw new InputError(`there is no block ${path}. ${known}${didYouMean(path, paths.slice(1))}`);
}

/** Throws if a block has too many cells for a schematic, and names the largest inside it that have not. */
export function checkReadable(netlist: Netlist, block: number): void {
  const { length } = cellsIn(netlist, block);
  const path = blockPaths(netlist)[block];
  if (length === 0 && block > 0)
    throw new InputError(`${path} has no cells left after folding and mapping. Draw another block.`);
  if (length <= MOST_CELLS) return;
  const [first, ...others] = sumByBlock(netlist, { cells: () => 1 })
    .filter(
      (row) =>
        row.block !== TOP_LEVEL &&
        row.cells <= MOST_CELLS &&
        (block === 0 || row.block.startsWith(`${path}/`)),
    )
    .sort((a, b) => a.depth - b.depth || b.cells - a.cells);
  const mend = first
    ? `Draw one block, as with --block ${first.block} (${first.cells} cells)${others.length > 0 ? `; others that fit are ${some(others.map((row) => row.block))}` : ''}.`
    : 'It has no smaller block to draw with --block, so draw a smaller size.';
  throw new InputError(
    `${path || 'the design'} has ${length.toLocaleString('en-US')} cells, and a schematic of more than ${MOST_CELLS} cannot be read. ${mend}`,
  );
}

/** Of the adders or trees that reach into a block, the one with the most cells. */
export function chooseOne<T extends { readonly name: string; readonly blocks: readonly number[] }>(
  netlist: Netlist,
  block: number,
  all: readonly T[],
  kind: string,
  warn?: Warn,
): T {
  const sizes = new Map(sumByBlock(netlist, { cells: () => 1 }).map((row) => [row.block, row.cells]));
  const paths = blockPaths(netlist);
  const sizeOf = ({ blocks }: T): number =>
    blocks.reduce((total, each) => total + (sizes.get(paths[each] || TOP_LEVEL) ?? 0), 0);
  const [chosen, ...others] = all
    .filter(({ blocks }) => blocks.some((each) => isWithin(netlist, each, block)))
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  const names = (list: readonly T[]): string[] => [...new Set(list.map(({ name }) => name))].filter(Boolean);
  if (!chosen) {
    const mend =
      names(all).length > 0
        ? `Try --block with one of ${some(names(all))}.`
        : 'Try --view blocks or --view gates.';
    throw new InputError(`${paths[block] || 'this design'} has no ${kind} that rnsgate built. ${mend}`);
  }
  const rest = names(others).filter((name) => name !== chosen.name);
  if (rest.length > 0) warn?.(`this is the largest ${kind}. --block draws another: ${some(rest)}.`);
  return chosen;
}
