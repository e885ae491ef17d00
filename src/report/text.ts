import { oneLine } from '../formats/names.ts';
import { sum } from '../support/lists.ts';
import type { Document, Fact, Part, Table } from './document.ts';

const WIDTH = 100;
const GAP = '  ';
const NARROWEST_COLUMN = 12;

/** A document for a terminal of 100 columns. */
export function renderText(document: Document): string {
  const parts = document.map(linesOf).filter((lines) => lines.length > 0);
  return parts.map((lines) => lines.map((line) => `${line.trimEnd()}\n`).join('')).join('\n');
}

function linesOf(part: Part): string[] {
  if (part.kind === 'table') return tableLines(part);
  if (part.kind === 'facts') return factLines(part.facts);
  return wrap(part.text, WIDTH);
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

function tableLines({ columns, rows }: Table): string[] {
  if (rows.length === 0) return [];
  const all = [columns.map(({ title }) => title), ...rows];
  const widths = columns.map((_, i) => all.reduce((most, row) => Math.max(most, row[i].length), 1));
  // Text gives way, the widest column first; numbers never break.
  for (let excess = sum(widths) + GAP.length * (columns.length - 1) - WIDTH; excess > 0; excess--) {
    const textWidths = widths.map((width, i) => (columns[i].numeric ? 0 : width));
    const widest = Math.max(...textWidths);
    if (widest <= NARROWEST_COLUMN) break;
    widths[textWidths.indexOf(widest)]--;
  }
  return all.flatMap((row) => {
    const cells = row.map((cell, i) => wrap(cell, widths[i]));
    const pad = (text: string, i: number): string =>
      columns[i].numeric ? text.padStart(widths[i]) : text.padEnd(widths[i]);
    const height = Math.max(...cells.map(({ length }) => length));
    return Array.from({ length: height }, (_, line) =>
      cells.map((lines, i) => pad(lines[line] ?? '', i)).join(GAP),
    );
  });
}
