import { times } from '../../support/lists.ts';
import { oneLine } from '../../support/text.ts';
import { cellOf, type Document, type Fact, type Part, type Table } from '../document.ts';
import { type FittedColumn, type Page, panelsOf } from './panels.ts';

const WIDTH = 100;
const GAP = '  ';
const PAGE: Page = { width: WIDTH, gap: GAP.length, narrowest: 12, comfortable: WIDTH };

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

function tableLines(table: Table): string[] {
  if (table.rows.length === 0) return [];
  const blocks = [
    ...(table.caption ? [wrap(table.caption, WIDTH)] : []),
    ...panelsOf(table, PAGE).map(panelLines),
  ];
  return blocks.flatMap((lines, i) => (i === 0 ? lines : ['', ...lines]));
}

function panelLines(columns: readonly FittedColumn[]): string[] {
  const pad = (text: string, { numeric, width }: FittedColumn): string =>
    numeric ? text.padStart(width) : text.padEnd(width);
  return columns[0].cells.flatMap((_, row) => {
    const cells = columns.map((column) => wrap(cellOf(column.cells[row]).text, column.width));
    const height = Math.max(...cells.map(({ length }) => length));
    return times(height, (line) => cells.map((lines, i) => pad(lines[line] ?? '', columns[i])).join(GAP));
  });
}
