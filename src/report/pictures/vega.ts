import type { TopLevelSpec } from 'vega-lite';
import { FONT } from '../writers/svg.ts';

/** Colours that stay apart on light and on dark, and for most colour-blind readers. */
export const PALETTE = [
  '#3b82c4',
  '#e8862a',
  '#2ca58d',
  '#d6536d',
  '#9470ce',
  '#a8913a',
  '#56b4e9',
  '#8c8f96',
  '#d983c4',
  '#74a83a',
];
export const [BLUE, ORANGE] = PALETTE;
export const LABEL_SIZE = 11;

const INK = 'currentColor';
const lettering = {
  labelColor: INK,
  titleColor: INK,
  labelFontSize: LABEL_SIZE,
  titleFontSize: 12,
  titleFontWeight: 400,
};

const CONFIG = {
  font: FONT,
  aria: false,
  background: null,
  padding: 8,
  view: { stroke: null },
  range: { category: PALETTE },
  text: { color: INK, fontSize: LABEL_SIZE },
  axis: {
    ...lettering,
    labelLimit: 260,
    domainColor: INK,
    tickColor: INK,
    gridColor: INK,
    gridOpacity: 0.12,
  },
  // Left to itself, Vega rounds a label to the digits of the step between ticks: 16 and 32 would read 20 and 30.
  axisQuantitative: { format: ',.12~r' },
  legend: { ...lettering, labelLimit: 420, orient: 'bottom', title: null },
};

/** Draws a Vega-Lite specification. The two packages take a second to load, so only this loads them. */
export async function chartSvg(spec: object): Promise<string> {
  const [{ parse, View }, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const view = new View(parse(compile({ ...spec, config: CONFIG } as unknown as TopLevelSpec).spec), {
    renderer: 'none',
  });
  const svg = await view.toSVG();
  view.finalize();
  return svg
    .replace(/ (?:class|role|aria-\w+|pointer-events)="[^"]*"(?=[^<>]*>)/g, '')
    .replace(/<path d="[^"]*"(?: display="none")?\/>/g, '')
    .replace(/<[^<>]*>/g, (tag) => tag.replace(/(\.\d\d)\d+/g, '$1'));
}

export const withUnit = (title: string, unit?: string): string => (unit ? `${title} (${unit})` : title);
