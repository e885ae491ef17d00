import { clockPins } from '../cells.ts';
import { blockPaths, inputNets, type Netlist, outputNets, typeOf } from '../netlist.ts';
import { levelise } from '../order.ts';
import { isConstant, type Net } from '../words.ts';
import { isWithin } from './block-words.ts';

export interface BlockNode {
  /** `logic` is a group of cells that lie in no inner block. */
  readonly kind: 'input' | 'output' | 'block' | 'logic';
  /** A port's name, or a block's path. */
  readonly name: string;
  /** The bits of a port, or the cells of a block. */
  readonly size: number;
  /** Its commonest cells, such as `8 FA`. */
  readonly holds?: string;
}

export interface BlockEdge {
  readonly from: number;
  readonly to: number;
  readonly bits: number;
}

/** The blocks directly inside one block, and the buses between them. */
export interface BlockGraph {
  readonly nodes: readonly BlockNode[];
  readonly edges: readonly BlockEdge[];
}

/** The net that a chain of inverters and buffers starts from, as far as `skips` allows. */
function behind(netlist: Netlist, net: Net, skips: (cell: number) => boolean): Net {
  let at = net;
  for (
    let steps = 0;
    steps < netlist.cellCount && netlist.drivers[at] >= 0 && skips(netlist.drivers[at]);
    steps++
  ) {
    at = inputNets(netlist, netlist.drivers[at])[0];
  }
  return at;
}

/** The block itself, or the innermost one that holds all its cells. */
function innermost(netlist: Netlist, block: number): number {
  let common: number | undefined;
  for (const own of new Set(netlist.cellBlocks)) {
    if (!isWithin(netlist, own, block)) continue;
    common ??= own;
    while (!isWithin(netlist, own, common)) common = netlist.blocks[common].parent;
  }
  const hasInner = netlist.blocks.some(({ parent }) => parent === common);
  return common === undefined || common === block ? block : hasInner ? common : netlist.blocks[common].parent;
}

/**
 * The diagram of a block, and the node of each cell (-1 for none). As in the papers' figures, loose inverters are
 * part of the wiring and clocks are left out. Other loose cells are grouped by the last block that they wait for.
 */
export function blockGraph(netlist: Netlist, outer = 0): { graph: BlockGraph; nodeOfCell: Int32Array } {
  const { blocks, cellBlocks, drivers } = netlist;
  const root = innermost(netlist, outer);
  const childOf = new Int32Array(blocks.length).fill(-1);
  for (const [block, { parent }] of blocks.entries()) {
    if (block === root || parent === root) childOf[block] = block;
    else if (block > 0) childOf[block] = childOf[parent];
  }
  const isWiring = (cell: number): boolean =>
    childOf[cellBlocks[cell]] === root &&
    typeOf(netlist, cell).inputs.length === 1 &&
    !typeOf(netlist, cell).rows;
  const dataInputs = (cell: number): Net[] =>
    [...inputNets(netlist, cell)]
      .filter((_, pin) => !clockPins(typeOf(netlist, cell)).includes(pin))
      .map((net) => behind(netlist, net, isWiring))
      .filter((net) => !isConstant(net));

  const nodes = new Map<
    string,
    { index: number; kind: BlockNode['kind']; name: string; parts: Map<string, number> }
  >();
  const count = (kind: BlockNode['kind'], key: string | number, name: string, part: string): number => {
    const node = nodes.get(`${kind} ${key}`) ?? { index: nodes.size, kind, name, parts: new Map() };
    nodes.set(`${kind} ${key}`, node);
    node.parts.set(part, (node.parts.get(part) ?? 0) + 1);
    return node.index;
  };
  const nodeOfCell = new Int32Array(netlist.cellCount).fill(-1);
  const waitsFor = new Int32Array(netlist.cellCount);
  for (const cell of levelise(netlist).order) {
    const child = childOf[cellBlocks[cell]];
    if (child < 0 || isWiring(cell)) continue;
    const { name } = typeOf(netlist, cell);
    const isLoose = child === root;
    waitsFor[cell] = isLoose
      ? Math.max(0, ...dataInputs(cell).map((net) => waitsFor[drivers[net]] ?? 0))
      : child;
    nodeOfCell[cell] = count(
      isLoose ? 'logic' : 'block',
      waitsFor[cell],
      isLoose ? 'logic' : blockPaths(netlist)[child],
      name,
    );
  }

  const portOf = new Map(
    netlist.inputs.flatMap(({ name, nets }) => nets.map((net): [Net, string] => [net, name])),
  );
  const nameOfBlock = (cell: number): string =>
    blockPaths(netlist)[cellBlocks[cell]].split('/')[0] || 'logic';
  const entered = new Map<Net, number>();
  const buses = new Map<string, Set<Net>>();
  const connect = (net: Net, to: number): void => {
    let from = nodeOfCell[drivers[net]] ?? -1;
    if (from < 0) {
      const name = portOf.get(net) ?? (drivers[net] < 0 ? 'clock' : nameOfBlock(drivers[net]));
      from = entered.get(net) ?? count('input', name, name, 'bits');
      entered.set(net, from);
    }
    if (from !== to) buses.set(`${from} ${to}`, (buses.get(`${from} ${to}`) ?? new Set<Net>()).add(net));
  };
  nodeOfCell.forEach((node, cell) => {
    if (node >= 0) for (const net of dataInputs(cell)) connect(net, node);
  });
  for (const { name, nets } of outputWords(netlist, outer)) {
    for (const net of nets) {
      const [to, source] = [count('output', name, name, 'bits'), behind(netlist, net, isWiring)];
      if (!isConstant(source)) connect(source, to);
    }
  }

  const graph: BlockGraph = {
    nodes: [...nodes.values()].map(({ kind, name, parts }) => {
      const commonest = [...parts].sort((a, b) => b[1] - a[1]).map(([part, amount]) => `${amount} ${part}`);
      const size = [...parts.values()].reduce((total, amount) => total + amount);
      if (kind === 'input' || kind === 'output') return { kind, name, size };
      return { kind, name, size, holds: commonest.length > 2 ? `${size} cells` : commonest.join(', ') };
    }),
    edges: [...buses].map(([ends, { size }]) => {
      const [from, to] = ends.split(' ').map(Number);
      return { from, to, bits: size };
    }),
  };
  return { graph, nodeOfCell };
}

/** A diagram of more blocks and ports than this is too small to read on a page. */
const MOST_ON_A_PAGE = 60;

/** The diagram of a whole netlist, if it has blocks and fits a page. */
export function pageDiagram(netlist: Netlist): BlockGraph | undefined {
  const { graph } = blockGraph(netlist);
  return graph.nodes.length <= MOST_ON_A_PAGE && graph.nodes.some(({ kind }) => kind === 'block')
    ? graph
    : undefined;
}

/** What leaves a block: the words that it names, or else every net that is read outside it. */
export function outputWords(netlist: Netlist, block: number): Netlist['outputs'] {
  if (block === 0) return netlist.outputs;
  const inside = (cell: number): boolean => cell >= 0 && isWithin(netlist, netlist.cellBlocks[cell], block);
  const read = new Set(netlist.outputs.flatMap(({ nets }) => nets));
  const made: Net[] = [];
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    if (inside(cell)) made.push(...outputNets(netlist, cell));
    else for (const net of inputNets(netlist, cell)) read.add(net);
  }
  const named = netlist.blocks[block].outputs;
  const known = new Set(named.flatMap(({ nets }) => nets));
  const others = made.filter((net) => read.has(net) && !known.has(net));
  return others.length > 0 ? [...named, { name: 'out', nets: others }] : named;
}
