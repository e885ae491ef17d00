import { oneLine } from '../formats/names.ts';
import { sum } from '../support/lists.ts';
import { cellOf, type Document, type Fact, type Part, type Table } from './document.ts';

const WIDTH = 100;
const GAP = '  ';
const NARROWEST_COLUMN = 12;

/** A document for a terminal of 100 columns. */
export function renderText(document: Document): string {
  const parts = document.map(linesOf).filter((lines) => lines.length > 0);
  return parts.map((lines) => lines.map((line) => `${line.trimEnd()}\n`).join('')).join('\n');
}

function linesOf(part: Part): string[] {
  switch (part.kind) {
    case 'heading':
    case 'paragraph':
      return wrap(part.text, WIDTH);
    case 'facts':
      return factLines(part.facts);
    case 'bullets':
      return part.items.flatMap((item) =>
        wrap(cellOf(item).text, WIDTH - 2).map((line, i) => (i === 0 ? '- ' : GAP) + line),
      );
    case 'code':
      return part.lines.map((line) => GAP + oneLine(line));
    case 'table':
      return tableLines(part);
    default:
      return [];
  }
}

/** Breaks at spaces; a word that is too long breaks after a comma, a colon or a slash if it has one. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let rest = oneLine(text);
  while (rest.length > width) {
    const space = rest.lastIndexOf(' ', width);
    const mark = Math.max(...[...',:/'].map((each) => rest.lastIndexOf(each, width - 1)));
    const end = space > 0 ? space : mark > 0 ? mark + 1 : width;
    lines.push(rest.slice(0, end));
    rest = rest.slice(end).trimStart();
  }
  return [...lines, rest];
}

function factLines(facts: readonly Fact[]): string[] {
  const indent = Math.min(WIDTH / 2, Math.max(0, ...facts.map(([label]) => label.length))) + GAP.length;
  return facts.flatMap(([label, ...lines]) =>
    lines
      .flatMap((line) => wrap(line, WIDTH - indent))
      .map((line, i) => (i === 0 ? oneLine(label) + GAP : '').padEnd(indent) + line),
  );
}

interface TextColumn {
  /** The title first. */
  readonly cells: readonly string[];
  readonly width: number;
  readonly numeric: boolean;
  readonly startsPanel?: boolean;
}

const spanOf = (widths: readonly number[]): number => sum(widths) + GAP.length * (widths.length - 1);

/** Text gives way; a number breaks only if it is longer than half a line. */
const leastWidth = ({ width, numeric }: TextColumn): number =>
  Math.min(width, numeric ? WIDTH / 2 : NARROWEST_COLUMN);

function tableLines({ columns, rows, caption }: Table): string[] {
  if (rows.length === 0) return [];
  const all = columns.map((column, i): TextColumn => {
    const cells = [column.title, ...rows.map((row) => cellOf(row[i]).text)];
    return { ...column, cells, width: cells.reduce((most, { length }) => Math.max(most, length), 1) };
  });
  const panels = panelsOf(all).map(panelLines);
  return [...(caption ? [wrap(caption, WIDTH)] : []), ...panels].flatMap((lines, i) =>
    i === 0 ? lines : ['', ...lines],
  );
}

/** Cuts a table that is too wide into several, each with the first column. */
function panelsOf(columns: readonly TextColumn[]): TextColumn[][] {
  const [first, ...rest] = columns;
  const panels = [[first]];
  for (const [i, column] of rest.entries()) {
    const panel = panels[panels.length - 1];
    const next = rest.findIndex(({ startsPanel }, j) => j > i && startsPanel);
    const together = column.startsPanel ? [...panel, ...rest.slice(i, next < 0 ? undefined : next)] : [];
    const isFull =
      spanOf(together.map(({ width }) => width)) > WIDTH ||
      spanOf([...panel, column].map(leastWidth)) > WIDTH;
    if (isFull && panel.length > 1) panels.push([first, column]);
    else panel.push(column);
  }
  return panels;
}

function panelLines(columns: readonly TextColumn[]): string[] {
  const widths = columns.map(({ width }) => Math.min(width, WIDTH));
  // The widest column that can give way does so first.
  for (let excess = spanOf(widths) - WIDTH; excess > 0; excess--) {
    const spare = widths.map((width, i) => (width > leastWidth(columns[i]) ? width : 0));
    widths[spare.indexOf(Math.max(...spare))]--;
  }
  const pad = (text: string, i: number): string =>
    columns[i].numeric ? text.padStart(widths[i]) : text.padEnd(widths[i]);
  return columns[0].cells.flatMap((_, row) => {
    const cells = columns.map((column, i) => wrap(column.cells[row], widths[i]));
    const height = Math.max(...cells.map(({ length }) => length));
    return Array.from({ length: height }, (_, line) =>
      cells.map((lines, i) => pad(lines[line] ?? '', i)).join(GAP),
    );
  });
}
