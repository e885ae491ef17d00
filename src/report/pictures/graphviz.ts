import { times } from '../../support/lists.ts';
import { oneLine } from '../../support/text.ts';
import { figure } from '../figures.ts';
import { FONT, markupText } from '../writers/svg.ts';
import { withGateSymbols } from './gate-symbols.ts';

/** Lines and loose text. In SVG this becomes `currentColor`. */
export const INK = '#1f2329';
/** Text on a fill. Every fill is light, so it reads the same on a dark page. */
export const ON_FILL = '#14181d';
export const PLAIN_FILL = '#e8eef5';
export const CRITICAL = '#e5484d';

/** From early or quiet to late or busy. */
const HEAT = ['#bcdcf5', '#c9ecd7', '#fbf0a9', '#fcc580', '#f58f7c'];

/** Figures to colour a drawing by. */
export interface Heat {
  /** What the figures are, with their unit. */
  readonly title: string;
  readonly most: number;
}

/** A label that is Graphviz markup already. */
export interface Markup {
  readonly markup: string;
}

export type Attributes = Readonly<Record<string, string | number | Markup | undefined>>;

export function fillOf(value: number | undefined, heat?: Heat): string {
  if (value === undefined || !heat) return PLAIN_FILL;
  const at = Math.max(0, Math.min(1, value / (heat.most || 1))) * (HEAT.length - 1);
  const [low, high] = [HEAT[Math.floor(at)], HEAT[Math.ceil(at)]];
  const channel = (colour: string, i: number): number =>
    Number.parseInt(colour.slice(2 * i + 1, 2 * i + 3), 16);
  const mixed = times(3, (i) =>
    Math.round(channel(low, i) + (channel(high, i) - channel(low, i)) * (at % 1)),
  );
  return `#${mixed.map((part) => part.toString(16).padStart(2, '0')).join('')}`;
}

/** Any text inside a Graphviz HTML label, where a backslash still starts an escape. */
export const labelText = (text: string): string =>
  markupText(text).replaceAll('\\', '\\\\').replaceAll(']', '&#93;') || ' ';

/** A label of plain text. */
export const plain = (text: string): Markup => ({ markup: labelText(text) });

/** ` [a="b" c=1]`. Strings are ours; a user's text must come as `Markup`. */
export function attributes(all: Attributes): string {
  const pairs = Object.entries(all).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return [`${name}=${typeof value === 'object' ? `<${value.markup}>` : `"${value}"`}`];
  });
  return pairs.length === 0 ? '' : ` [${pairs.join(' ')}]`;
}

export interface Frame {
  /** Lines under the drawing. */
  readonly caption?: readonly string[];
  readonly heat?: Heat;
}

function legendOf({ caption = [], heat }: Frame): Markup | undefined {
  const rows = caption.map((line) => `<tr><td>${labelText(line)}</td></tr>`);
  if (heat) {
    const swatches = HEAT.map(
      (colour, i) =>
        `<td bgcolor="${colour}" width="44"><font color="${ON_FILL}">${figure(Number(((heat.most * i) / (HEAT.length - 1)).toPrecision(3)))}</font></td>`,
    );
    rows.push(
      `<tr><td><table border="0" cellspacing="0" cellpadding="3"><tr><td align="right">${labelText(heat.title)} </td>${swatches.join('')}</tr></table></td></tr>`,
    );
  }
  return rows.length === 0
    ? undefined
    : { markup: `<table border="0" cellspacing="2"><tr><td height="6"></td></tr>${rows.join('')}</table>` };
}

/** A whole DOT file. */
export function digraph(
  frame: Frame,
  defaults: Readonly<Record<'graph' | 'node' | 'edge', Attributes>>,
  statements: readonly string[],
): string {
  const lettering = { fontname: 'Helvetica', fontsize: 11, fontcolor: INK };
  const lines = [
    `graph${attributes({ ...lettering, bgcolor: 'transparent', pad: 0.15, label: legendOf(frame), ...defaults.graph })}`,
    `node${attributes({ ...lettering, color: INK, ...defaults.node })}`,
    `edge${attributes({ ...lettering, color: INK, ...defaults.edge })}`,
    ...statements,
  ];
  return `digraph {\n${lines.map((line) => `  ${oneLine(line)};\n`).join('')}}\n`;
}

/** Lays a DOT file out. The result has no ids, so that several can share a page. */
export async function drawingSvg(dot: string): Promise<string> {
  const { Graphviz } = await import('@hpcc-js/wasm-graphviz');
  const svg = withGateSymbols((await Graphviz.load()).dot(dot));
  return svg
    .slice(svg.indexOf('<svg'))
    .replace(/<!--.*?-->\n?|<title>.*?<\/title>\n?/gs, '')
    .replace(/ (?:id|class)="[^"]*"/g, '')
    .replace(
      / width="([\d.]+)pt" height="([\d.]+)pt"/,
      (_, ...size) => ` width="${Math.round(size[0] * 1.15)}" height="${Math.round(size[1] * 1.15)}"`,
    )
    .replaceAll(`="${INK}"`, '="currentColor"')
    .replace(/font-family="[^"]*"/g, `font-family="${FONT}"`);
}
