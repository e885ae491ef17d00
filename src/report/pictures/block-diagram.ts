import type { TimingPath } from '../../analysis/timing/timing.ts';
import type { BlockGraph, BlockNode } from '../../netlist/hierarchy/block-graph.ts';
import { figure } from '../figures.ts';
import { attributes, CRITICAL, digraph, type Frame, fillOf, labelText, ON_FILL, plain } from './graphviz.ts';

export interface DiagramOptions extends Frame {
  readonly path?: TimingPath;
  /** For each node, the figure that colours it. */
  readonly values?: readonly (number | undefined)[];
}

/** The nodes and edges that a path runs through, and its delay in each block. */
function trace(
  { nodes, edges }: BlockGraph,
  path?: TimingPath,
): { delays: Map<number, number>; marked: Set<unknown> } {
  const delays = new Map<number, number>();
  const marked = new Set<unknown>();
  if (!path) return { delays, marked };
  const port = (kind: BlockNode['kind'], bit: string): number =>
    nodes.findIndex((node) => node.kind === kind && [bit, bit.replace(/\[-?\d+\]$/, '')].includes(node.name));
  const stops = [port('input', path.from)];
  for (const { block, delay } of path.cells) {
    const node = nodes.findIndex(({ kind, name }) => kind === 'block' && `${block}/`.startsWith(`${name}/`));
    if (node >= 0) delays.set(node, (delays.get(node) ?? 0) + delay);
    stops.push(node);
  }
  const route = [...stops, port('output', path.to)].filter((node) => node >= 0);
  route.forEach((to, i) => {
    marked.add(nodes[to]);
    // A path does not say which loose cells it takes between two blocks, so the shortest way is shown.
    const ways = new Map([[route[i - 1], [] as unknown[]]]);
    for (const [at, way] of ways) {
      for (const edge of edges) {
        const isOpen =
          edge.from === at && !ways.has(edge.to) && (edge.to === to || nodes[edge.to].kind === 'logic');
        if (isOpen) ways.set(edge.to, [...way, edge, nodes[edge.to]]);
      }
    }
    for (const part of ways.get(to) ?? []) marked.add(part);
  });
  return { delays, marked };
}

/** Named blocks from top to bottom with the width of each bus, as DOT. */
export function blockDiagram(
  graph: BlockGraph,
  { path, values = [], ...frame }: DiagramOptions = {},
): string {
  const { delays, marked } = trace(graph, path);
  const nodes = graph.nodes.map((node, i) => {
    const { kind, name, size, holds = '' } = node;
    if (kind === 'input' || kind === 'output') {
      const label = plain(size > 1 ? `${name} (${size})` : name);
      return `n${i}${attributes({ label, shape: 'plaintext', style: '', fontsize: 12, width: 0, height: 0, margin: 0.04 })}`;
    }
    const delay = delays.has(i) ? ` · +${figure(delays.get(i) as number)}` : '';
    const small = `<font point-size="9">${labelText(holds + delay)}</font>`;
    return `n${i}${attributes({
      label: {
        markup:
          kind === 'logic'
            ? small
            : `<b>${labelText(name.slice(name.lastIndexOf('/') + 1))}</b><br/>${small}`,
      },
      fillcolor: fillOf(values[i], frame.heat),
      fontcolor: ON_FILL,
      ...(kind === 'logic' ? { style: 'filled,rounded', height: 0.25 } : { width: 1.15 }),
      ...(marked.has(node) && { color: CRITICAL, penwidth: 2.2 }),
    })}`;
  });
  const edges = graph.edges.map(
    (edge) =>
      `n${edge.from} -> n${edge.to}${attributes({
        label: edge.bits > 1 ? `&#160;&#160;${edge.bits}&#160;` : undefined,
        penwidth: edge.bits > 1 ? 1.2 : 0.6,
        ...(marked.has(edge) && { color: CRITICAL, penwidth: 2.2, weight: 8 }),
      })}`,
  );
  const rank = (kind: BlockNode['kind'], at: string): string =>
    `{ rank=${at}; ${graph.nodes.flatMap((node, i) => (node.kind === kind ? [`n${i}`] : [])).join(' ')} }`;
  return digraph(
    frame,
    {
      graph: { nodesep: 0.25, ranksep: 0.24 },
      node: { shape: 'box', style: 'filled', height: 0.42, margin: '0.1,0.04' },
      edge: { fontsize: 9, arrowsize: 0.55 },
    },
    [...nodes, ...edges, rank('input', 'source'), rank('output', 'sink')],
  );
}
