import { analyseTiming } from '../analysis/timing/timing.ts';
import type { AdderGroup } from '../blocks/sums/adder-log.ts';
import type { Library } from '../library/library.ts';
import type { Design } from '../load/design.ts';
import { blockGraph } from '../netlist/hierarchy/block-graph.ts';
import { isWithin } from '../netlist/hierarchy/block-words.ts';
import { blockPaths, type Netlist, outputNets } from '../netlist/netlist.ts';
import { cellOrder } from '../netlist/order.ts';
import type { Net } from '../netlist/words.ts';
import { cellsIn, checkReadable, chooseOne, findBlock } from '../study/drawing/choose.ts';
import { adderTrees, stagesOf } from '../study/drawing/dots.ts';
import { type Colouring, type Colours, coloursOf } from '../study/drawing/net-figures.ts';
import { prefixAdders, prefixGraph } from '../study/drawing/prefix-graph.ts';
import { InputError, type Warn } from '../support/errors.ts';
import { count } from './figures.ts';
import { blockDiagram } from './pictures/block-diagram.ts';
import type { Frame } from './pictures/graphviz.ts';
import { dotDiagram, prefixDiagram } from './pictures/grids.ts';
import { schematic } from './pictures/schematic.ts';
import { withUnit } from './pictures/vega.ts';

export interface DrawOptions {
  /** Default: blocks, or gates where there are no inner blocks. */
  readonly view?: 'blocks' | 'gates' | 'prefix' | 'dots';
  /** A block's path. Default: the whole design. */
  readonly block?: string;
  readonly colouring?: Colouring;
  readonly seed?: number;
  /** The log of the design's building, for a dot diagram. */
  readonly adders?: readonly AdderGroup[];
  readonly warn?: Warn;
}

const MOST_BLOCKS = 150;
const MOST_PREFIX_COLUMNS = 256;
const MOST_DOTS = 4000;

/** What each view draws from. */
interface Scene {
  readonly netlist: Netlist;
  readonly block: number;
  readonly library: Library;
  readonly colours: Colours;
  readonly options: DrawOptions;
  /** The caption and the colour scale for a part of the design that shows these figures. */
  frame(part: string, figures: readonly (number | undefined)[], key?: string): Frame;
}

/** One picture of a design, as DOT. */
export async function drawDesign(
  design: Design,
  library: Library,
  options: DrawOptions = {},
): Promise<string> {
  const { netlist } = design;
  const { colouring = 'arrival', seed } = options;
  cellOrder(netlist);
  const block = findBlock(netlist, options.block);
  const hasInner = netlist.cellBlocks.some((own) => own !== block && isWithin(netlist, own, block));
  const title = colouring === 'arrival' ? withUnit('arrival', library.units.time) : 'toggles per operation';
  const frame: Scene['frame'] = (part, figures, key) => {
    const known = figures.filter((value) => value !== undefined);
    return {
      caption: [`${part ? `${part} of ` : ''}${design.name} in ${library.name}`, ...(key ? [key] : [])],
      heat: known.length > 0 ? { title, most: known.reduce((a, b) => Math.max(a, b)) } : undefined,
    };
  };
  const colours = await coloursOf(design, library, { colouring, seed });
  const view = { blocks, gates, prefix, dots }[options.view ?? (hasInner ? 'blocks' : 'gates')];
  return view({ netlist, block, library, colours, options, frame });
}

function refuseAbove(amount: number, most: number, what: string, mend = 'Draw a smaller size.'): void {
  if (amount > most)
    throw new InputError(
      `${count(amount)} ${what} are too many to read; the most is ${count(most)}. ${mend}`,
    );
}

function blocks({ netlist, block, library, colours, frame }: Scene): string {
  const { graph, nodeOfCell } = blockGraph(netlist, block);
  const inner = graph.nodes.find(({ kind }) => kind === 'block');
  refuseAbove(
    graph.nodes.length,
    MOST_BLOCKS,
    'blocks and ports',
    inner && `Draw one, as with --block ${inner.name}.`,
  );
  const netsOf = (node: number): Net[] =>
    [...nodeOfCell.keys()].flatMap((cell) =>
      nodeOfCell[cell] === node ? [...outputNets(netlist, cell)] : [],
    );
  const values = graph.nodes.map(({ kind, name }, node) =>
    kind === 'block'
      ? colours.ofBlock(name)
      : kind === 'logic'
        ? colours.ofGroup(netsOf(node).map(colours.ofNet))
        : undefined,
  );
  const [path] = analyseTiming(colours.mapped, library).paths;
  const key = 'The critical path is red, with its delay in each block.';
  return blockDiagram(graph, { path, values, ...frame(blockPaths(netlist)[block], values, key) });
}

function gates({ netlist, block, library, colours: { mapped, ofMappedNet }, frame }: Scene): string {
  const name = blockPaths(netlist)[block];
  const own = findBlock(mapped, name);
  checkReadable(mapped, own);
  const cells = cellsIn(mapped, own);
  const [path] = analyseTiming(mapped, library).paths;
  const critical = path && [path.from, ...path.cells.map(({ net }) => net)];
  const values = cells.flatMap((cell) => [...outputNets(mapped, cell)].map(ofMappedNet));
  return schematic(mapped, own, cells, { figureOf: ofMappedNet, critical, ...frame(name, values) });
}

function prefix({ netlist, block, colours: { ofNet }, options, frame }: Scene): string {
  const adder = chooseOne(netlist, block, prefixAdders(netlist), 'prefix adder', options.warn);
  const graph = prefixGraph(netlist, adder);
  refuseAbove(graph.width, MOST_PREFIX_COLUMNS, 'columns');
  const nets = [
    ...graph.leaves.flat(),
    ...graph.rows.flatMap(({ cells }) => cells.flatMap((cell) => cell.nets)),
  ];
  const key = 'A heavy ring gives G and P, a light one G alone. Dashed wires wrap round.';
  return prefixDiagram(graph, { figureOf: ofNet, ...frame(adder.name, nets.map(ofNet), key) });
}

function dots({ netlist, block, colours: { ofNet }, options, frame }: Scene): string {
  const tree = chooseOne(
    netlist,
    block,
    adderTrees(netlist, options.adders ?? []),
    'carry-save tree',
    options.warn,
  );
  refuseAbove(tree.dots.length, MOST_DOTS, 'bits in a tree');
  const stages = stagesOf(tree);
  const ends = [Math.min(...tree.blocks), Math.max(...tree.blocks)].map((each) => blockPaths(netlist)[each]);
  const key = 'A solid box is a full adder, a dashed one a half adder.';
  return dotDiagram(stages, {
    figureOf: ofNet,
    ...frame([...new Set(ends)].join(' to '), stages.flat(3).map(ofNet), key),
  });
}
