import { type Net, ONE } from '../../netlist/words.ts';
import type { DotStage } from '../../study/drawing/dots.ts';
import type { PrefixGraph } from '../../study/drawing/prefix-graph.ts';
import { sum, times } from '../../support/lists.ts';
import { type Attributes, attributes, digraph, type Frame, fillOf, INK, ON_FILL, plain } from './graphviz.ts';

export interface GridOptions extends Frame {
  readonly figureOf?: (net: Net) => number | undefined;
}

const POINTS_PER_INCH = 72;
const TEXT: Attributes = {
  shape: 'plaintext',
  style: '',
  fixedsize: 'false',
  width: 0,
  height: 0,
  margin: 0,
};
/** Every node is placed already, so Graphviz only draws. */
const PLACED: Attributes = { layout: 'nop', splines: 'line', outputorder: 'edgesfirst' };

/** A node at a place in points, from the top left. */
const at = (id: string, x: number, y: number, more: Attributes): string =>
  `${id}${attributes({ pos: `${Math.round(x)},${-Math.round(y)}`, ...more })}`;

/** A prefix network as the papers draw it, the most significant column on the left, as DOT. */
export function prefixDiagram(
  { width, leaves, rows }: PrefixGraph,
  { figureOf, ...frame }: GridOptions = {},
): string {
  // A row is the taller the more wires cross it, so that they do not run together.
  const wires = Math.max(...rows.map(({ cells }) => sum(cells.map(({ sources }) => sources.length))));
  const [across, down] = [26, Math.max(40, Math.min(110, 4 * wires))];
  const x = (column: number): number => (width - 1 - column) * across;
  const fillcolor = (nets: readonly Net[]): string => {
    const values = nets.flatMap((net) => figureOf?.(net) ?? []);
    return fillOf(values.length > 0 ? Math.max(...values) : undefined, frame.heat);
  };
  const columns = times(width, (column) => [
    at(`t${column}`, x(column), -18, { ...TEXT, fontsize: 9, label: column }),
    at(`p0_${column}`, x(column), 0, { shape: 'square', width: 0.15, fillcolor: fillcolor(leaves[column]) }),
    at(`b${column}`, x(column), (rows.length + 0.6) * down, { shape: 'point', width: 0.03 }),
    `p0_${column} -> b${column}${attributes({ penwidth: 0.5 })}`,
  ]);
  const cells = rows.flatMap(({ name, cells: own }, row) => [
    at(`r${row}`, -22 - 3 * name.length, (row + 1) * down, { ...TEXT, fontsize: 9, label: plain(name) }),
    ...own.flatMap(({ column, sources, nets }) => [
      at(`p${row + 1}_${column}`, x(column), (row + 1) * down, {
        fillcolor: fillcolor(nets),
        penwidth: nets.length > 1 ? 2.4 : 0.8,
      }),
      ...sources.flatMap((source) => {
        const tap = `s${row}_${source}`;
        const style = source > column ? 'dashed' : undefined;
        return [
          at(tap, x(source), row * down + 12, { shape: 'point', width: 0.04, fillcolor: INK }),
          `${tap} -> p${row + 1}_${column}${attributes({ style })}`,
        ];
      }),
    ]),
  ]);
  return digraph(
    frame,
    {
      graph: PLACED,
      node: { shape: 'circle', style: 'filled', fixedsize: 'true', width: 0.2, label: '' },
      edge: { arrowhead: 'none', penwidth: 0.8 },
    },
    [...new Set([...columns.flat(), ...cells])],
  );
}

/** The bits of a carry-save tree before each stage, with a box round those of each adder, as DOT. */
export function dotDiagram(stages: readonly DotStage[], { figureOf, ...frame }: GridOptions = {}): string {
  const [across, down, gap] = [19, 15, 26];
  const width = stages[0].length;
  const x = (column: number): number => (width - 1 - column) * across;
  const statements = times(width, (column) =>
    at(`t${column}`, x(column), -20, { ...TEXT, fontsize: 8, label: column }),
  );
  let top = 0;
  for (const [stage, columns] of stages.entries()) {
    const title = stage === stages.length - 1 ? 'result' : `stage ${stage + 1}`;
    statements.push(at(`s${stage}`, -42, top, { ...TEXT, fontsize: 9, label: title }));
    for (const [column, groups] of columns.entries()) {
      let y = top;
      for (const nets of groups) {
        if (nets.length > 1) {
          const box = {
            shape: 'box',
            width: 15 / POINTS_PER_INCH,
            height: ((nets.length * down - 1) / POINTS_PER_INCH).toFixed(3),
          };
          const style = nets.length === 2 ? 'rounded,dashed' : 'rounded';
          statements.push(
            at(`a${statements.length}`, x(column), y + ((nets.length - 1) * down) / 2, { ...box, style }),
          );
        }
        for (const net of nets) {
          const look = net === ONE ? { label: 1, fontsize: 7, fontcolor: ON_FILL } : {};
          statements.push(
            at(`d${statements.length}`, x(column), y, {
              fillcolor: fillOf(figureOf?.(net), frame.heat),
              ...look,
            }),
          );
          y += down;
        }
      }
    }
    top += Math.max(...columns.map((groups) => groups.flat().length)) * down + gap;
  }
  return digraph(
    frame,
    {
      graph: PLACED,
      node: { shape: 'circle', style: 'filled', fixedsize: 'true', width: 0.13, penwidth: 0.7, label: '' },
      edge: {},
    },
    statements,
  );
}
