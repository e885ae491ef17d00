import type { CellType } from '../../netlist/cells.ts';
import { outputWords } from '../../netlist/hierarchy/block-graph.ts';
import { bitName, inputNets, type Netlist, netName, outputNets, typeOf } from '../../netlist/netlist.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { symbolOf } from './gate-symbols.ts';
import {
  type Attributes,
  attributes,
  CRITICAL,
  digraph,
  type Frame,
  fillOf,
  labelText,
  ON_FILL,
  plain,
} from './graphviz.ts';

export interface SchematicOptions extends Frame {
  /** The figure that colours a net's driver. */
  readonly figureOf?: (net: Net) => number | undefined;
  /** The names of the nets along the critical path. */
  readonly critical?: readonly string[];
}

/** A gate's symbol, or else a box with the cell's name and pins. */
function shapeOf({ name, inputs, outputs }: CellType): Attributes {
  const symbol = outputs.length === 1 && symbolOf(name);
  if (symbol) {
    const label = `{{${inputs.map((_, pin) => `<i${pin}>`).join('|')}}|<o0> ${name}}`;
    const [width, height] = inputs.length === 1 ? [0.33, 0.26] : [0.47, 0.16 * inputs.length + 0.04];
    return {
      class: `gate-${symbol}`,
      shape: 'record',
      fixedsize: 'true',
      fontsize: 5,
      margin: 0,
      width,
      height,
      label,
    };
  }
  const pins = (names: readonly string[], side: string, align: string): string => {
    const rows = names.map(
      (pin, i) =>
        `<tr><td port="${side}${i}" align="${align}"><font point-size="7">${labelText(pin)}</font></td></tr>`,
    );
    return `<td>${rows.length > 0 ? `<table border="0" cellspacing="0" cellpadding="1">${rows.join('')}</table>` : ''}</td>`;
  };
  const row = `${pins(inputs, 'i', 'left')}<td cellpadding="3">${labelText(name)}</td>${pins(outputs, 'o', 'right')}`;
  return {
    shape: 'box',
    margin: 0,
    width: 0,
    height: 0,
    label: { markup: `<table border="0" cellspacing="0" cellpadding="0"><tr>${row}</tr></table>` },
  };
}

/** Some cells of a block from left to right, with a terminal for each bit that enters or leaves, as DOT. */
export function schematic(
  netlist: Netlist,
  block: number,
  cells: readonly number[],
  { figureOf, critical = [], ...frame }: SchematicOptions = {},
): string {
  const inside = new Set(cells);
  const statements: string[] = [];
  const terminals = { source: [] as string[], sink: [] as string[] };
  const terminal = (id: string, text: string, rank?: keyof typeof terminals): string => {
    statements.push(
      `${id}${attributes({ label: plain(text), shape: 'plaintext', style: '', width: 0, height: 0, margin: 0.03 })}`,
    );
    if (rank) terminals[rank].push(id);
    return id;
  };
  const outerNames = new Map(
    netlist.blocks
      .toReversed()
      .flatMap(({ name, outputs }) =>
        outputs.flatMap((word) =>
          word.nets.map((net, bit): [Net, string] => [net, `${name}.${bitName(word, bit)}`]),
        ),
      )
      .reverse(),
  );
  const entered = new Map<Net, string>();
  const sourceOf = (net: Net): string => {
    if (isConstant(net)) return terminal(`k${statements.length}`, String(net));
    const cell = netlist.drivers[net];
    if (inside.has(cell)) return `c${cell}:o${outputNets(netlist, cell).indexOf(net)}`;
    const name = netName(netlist, net);
    if (!entered.has(net))
      entered.set(
        net,
        terminal(`i${net}`, name === `n${net}` ? (outerNames.get(net) ?? name) : name, 'source'),
      );
    return entered.get(net) as string;
  };
  const stepOf = (net: Net): number => critical.indexOf(netName(netlist, net));
  const wire = (net: Net, to: string, onPath: boolean): void => {
    const from = sourceOf(net);
    statements.push(`${from}:e -> ${to}:w${attributes(onPath ? { color: CRITICAL, penwidth: 1.8 } : {})}`);
  };

  for (const cell of cells) {
    const values = [...outputNets(netlist, cell)].flatMap((net) => figureOf?.(net) ?? []);
    const fillcolor = fillOf(values.length > 0 ? Math.max(...values) : undefined, frame.heat);
    statements.push(
      `c${cell}${attributes({ ...shapeOf(typeOf(netlist, cell)), fillcolor, fontcolor: ON_FILL })}`,
    );
  }
  for (const cell of cells) {
    const step = Math.max(...outputNets(netlist, cell).map(stepOf));
    for (const [pin, net] of inputNets(netlist, cell).entries())
      wire(net, `c${cell}:i${pin}`, step > 0 && stepOf(net) === step - 1);
  }
  for (const word of outputWords(netlist, block)) {
    word.nets.forEach((net, bit) => {
      if (block === 0 || !isConstant(net))
        wire(net, terminal(`o${statements.length}`, bitName(word, bit), 'sink'), stepOf(net) >= 0);
    });
  }
  return digraph(
    frame,
    {
      graph: { rankdir: 'LR', nodesep: 0.12, ranksep: 0.5 },
      node: { style: 'filled', fontsize: 10 },
      edge: { arrowhead: 'none', penwidth: 0.7 },
    },
    [...statements, ...Object.entries(terminals).map(([rank, ids]) => `{ rank=${rank}; ${ids.join(' ')} }`)],
  );
}
