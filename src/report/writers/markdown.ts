import { oneLine } from '../../support/text.ts';
import { type Content, cellOf, type Document, type Part, type Table } from '../document.ts';

/** A document as GitHub Markdown. */
export function renderMarkdown(document: Document): string {
  const parts = document.map(linesOf).filter((lines) => lines.length > 0);
  return parts.map((lines) => `${lines.join('\n')}\n`).join('\n');
}

/** Only what could be taken for markup is escaped, so that the source stays easy to read. */
function escaped(text: string): string {
  return oneLine(text)
    .replace(/&(?=#?\w+;)/g, '&amp;')
    .replace(/<(?![ =])/g, '&lt;')
    .replace(/[\\`*|~$]|\](?=[(:[])|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&');
}

/** Text that starts a line, where more characters have a meaning. */
function opening(markdown: string): string {
  return markdown
    .trimStart()
    .replace(/^[#>+=-]/, '\\$&')
    .replace(/^(\d+)([.)](?: |$))/, '$1\\$2');
}

function linked(text: string, href: string): string {
  const target = encodeURI(href).replaceAll('(', '%28').replaceAll(')', '%29');
  return `[${escaped(text).replace(/\[|(?<!\\)\]/g, '\\$&')}](${target})`;
}

function inline(content: Content): string {
  const { text, href, best, alarm } = cellOf(content);
  const shown = href === undefined ? escaped(text) : linked(text, href);
  return best || alarm ? `**${shown}**` : shown;
}

function linesOf(part: Part): string[] {
  switch (part.kind) {
    case 'heading':
      return [`${'#'.repeat(part.level ?? 1)} ${escaped(part.text).replace(/#\s*$/, '\\#')}`];
    case 'paragraph':
      return [opening(escaped(part.text))];
    case 'facts':
      return part.facts.flatMap(([label, first = '', ...rest]) =>
        [
          `- **${escaped(label)}:** ${escaped(first)}`,
          ...rest.map((line) => `  ${opening(escaped(line))}`),
        ].map((line, i) => (i < rest.length ? `${line}\\` : line)),
      );
    case 'bullets':
      return part.items.map((item) => `- ${opening(inline(item))}`);
    case 'code': {
      const ticks = part.lines.flatMap((line) => line.match(/`+/g) ?? []).map(({ length }) => length + 1);
      const fence = '`'.repeat(Math.max(3, ...ticks));
      return [`${fence}text`, ...part.lines.map(oneLine), fence];
    }
    case 'picture':
      return part.href === undefined ? [] : [`!${linked(part.caption, part.href)}`];
    case 'table':
      return tableLines(part);
    default:
      return [];
  }
}

/** Cells are padded to line up, but one long cell does not widen all the others. */
const WIDEST_PADDING = 48;

function tableLines({ columns, rows, caption }: Table): string[] {
  if (rows.length === 0) return [];
  const all = [columns.map(({ title }) => escaped(title)), ...rows.map((row) => row.map(inline))];
  const widths = columns.map((_, i) =>
    all.reduce((most, row) => Math.max(most, Math.min(row[i].length, WIDEST_PADDING)), 3),
  );
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, i) => (columns[i].numeric ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join(' | ')} |`;
  const rule = columns.map(({ numeric }, i) => '-'.repeat(widths[i] - 1) + (numeric ? ':' : '-'));
  return [...(caption ? [opening(escaped(caption)), ''] : []), ...all.toSpliced(1, 0, rule).map(line)];
}
