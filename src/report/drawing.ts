import { analyseTiming } from '../analysis/timing.ts';
import type { AdderGroup } from '../blocks/adder-log.ts';
import type { Design } from '../design/design.ts';
import type { Library } from '../library/library.ts';
import { blockGraph } from '../netlist/block-graph.ts';
import { isWithin } from '../netlist/block-words.ts';
import { blockPaths, outputNets } from '../netlist/netlist.ts';
import { cellOrder } from '../netlist/order.ts';
import type { Net } from '../netlist/words.ts';
import { cellsIn, checkReadable, chooseOne, findBlock } from '../study/drawing/choose.ts';
import { adderTrees, stagesOf } from '../study/drawing/dots.ts';
import { type Colouring, mapTracing, type NetFigures, netFigures } from '../study/drawing/net-figures.ts';
import { prefixAdders, prefixGraph } from '../study/drawing/prefix-graph.ts';
import { InputError, type Warn } from '../support/errors.ts';
import { sum } from '../support/lists.ts';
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
const MOST_DOTS = 8000;

/** One picture of a design, as DOT. */
export async function drawDesign(
  design: Design,
  library: Library,
  options: DrawOptions = {},
): Promise<string> {
  const { netlist } = design;
  const { colouring = 'arrival', seed, warn } = options;
  cellOrder(netlist);
  const block = findBlock(netlist, options.block);
  const hasInner = netlist.cellBlocks.some((own) => own !== block && isWithin(netlist, own, block));
  const view = options.view ?? (hasInner ? 'blocks' : 'gates');
  const { mapped, became } = mapTracing(netlist, library);
  const colours = (): Promise<NetFigures> => netFigures(mapped, library, design.domain, { colouring, seed });
  const ownColours = async (): Promise<NetFigures> => {
    const figureOf = await colours();
    return (net) => figureOf(became[net]);
  };
  const frame = (part: string, values: readonly (number | undefined)[], ...notes: string[]): Frame => {
    const known = values.filter((value) => value !== undefined);
    const title = colouring === 'arrival' ? withUnit('arrival', library.units.time) : 'toggles per operation';
    return {
      caption: [`${part ? `${part} of ` : ''}${design.name} in ${library.name}`, ...notes],
      heat: known.length > 0 ? { title, most: known.reduce((a, b) => Math.max(a, b)) } : undefined,
    };
  };
  const refuseAbove = (amount: number, most: number, what: string, mend: string): void => {
    if (amount > most)
      throw new InputError(
        `${count(amount)} ${what} are too many to read; the most is ${count(most)}. ${mend}`,
      );
  };

  if (view === 'prefix') {
    const adder = chooseOne(netlist, block, prefixAdders(netlist), 'prefix adder', warn);
    const graph = prefixGraph(netlist, adder);
    refuseAbove(graph.width, MOST_PREFIX_COLUMNS, 'columns', 'Draw a smaller size.');
    const figureOf = await ownColours();
    const nets = [
      ...graph.leaves.flat(),
      ...graph.rows.flatMap(({ cells }) => cells.flatMap((cell) => cell.nets)),
    ];
    const key = 'A heavy ring gives G and P, a light one G alone. Dashed wires wrap round.';
    return prefixDiagram(graph, { figureOf, ...frame(adder.name, nets.map(figureOf), key) });
  }
  if (view === 'dots') {
    const tree = chooseOne(
      netlist,
      block,
      adderTrees(netlist, options.adders ?? []),
      'carry-save tree',
      warn,
    );
    const stages = stagesOf(tree);
    const nets: Net[] = stages.flat(3);
    refuseAbove(nets.length, MOST_DOTS, 'dots', 'Draw a smaller size.');
    const figureOf = await ownColours();
    const ends = [Math.min(...tree.blocks), Math.max(...tree.blocks)].map(
      (each) => blockPaths(netlist)[each],
    );
    const key = 'A solid box is a full adder, a dashed one a half adder.';
    return dotDiagram(stages, {
      figureOf,
      ...frame([...new Set(ends)].join(' to '), nets.map(figureOf), key),
    });
  }

  const name = blockPaths(netlist)[block];
  const [path] = analyseTiming(mapped, library).paths;
  if (view === 'gates') {
    const own = findBlock(mapped, name);
    checkReadable(mapped, own);
    const [cells, figureOf] = [cellsIn(mapped, own), await colours()];
    const critical = path && [path.from, ...path.cells.map(({ net }) => net)];
    const values = cells.flatMap((cell) => [...outputNets(mapped, cell)].map(figureOf));
    return schematic(mapped, own, cells, { figureOf, critical, ...frame(name, values) });
  }
  const { graph, nodeOfCell } = blockGraph(netlist, block);
  const inner = graph.nodes.find(({ kind }) => kind === 'block')?.name;
  refuseAbove(
    graph.nodes.length,
    MOST_BLOCKS,
    'blocks and ports',
    inner ? `Draw one, as with --block ${inner}.` : 'Draw a smaller size.',
  );
  const figureOf = await ownColours();
  const byNode = graph.nodes.map((): number[] => []);
  nodeOfCell.forEach((node, cell) => {
    byNode[node]?.push(...[...outputNets(netlist, cell)].flatMap((net) => figureOf(net) ?? []));
  });
  // A block is ready when its last net is, and as busy as its nets are on average.
  const values = byNode.map((own) =>
    own.length === 0
      ? undefined
      : colouring === 'arrival'
        ? own.reduce((a, b) => Math.max(a, b))
        : sum(own) / own.length,
  );
  return blockDiagram(graph, {
    path,
    values,
    ...frame(name, values, 'The critical path is red, with its delay in each block.'),
  });
}
