import { type Content, cellOf, type Document, type Table } from '../document.ts';

/** One CSV field. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvField(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) && !/^-?[\d.]+(e[+-]?\d+)?$/.test(text) ? `'${text}` : text;
  return /[",\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const csvRow = (fields: readonly string[]): string => `${fields.map(csvField).join(',')}\n`;

/** A document's data table, or else each of its tables and lists of facts, with an empty line between them. */
export function renderCsv(document: Document): string {
  const data = document.find((part) => part.kind === 'data');
  if (data) return tableText(data.table());
  const blocks = document.flatMap((part) => {
    if (part.kind === 'table') return part.rows.length > 0 ? [tableText(part)] : [];
    if (part.kind !== 'facts') return [];
    return [part.facts.map(([label, ...lines]) => csvRow([label, lines.join('; ')])).join('')];
  });
  return blocks.join('\n');
}

function tableText({ columns, rows }: Table): string {
  const lines = rows.map((row) => row.map((cell, i) => fieldText(cell, columns[i].numeric)));
  return [columns.map(({ title }) => title), ...lines].map(csvRow).join('');
}

/** A number loses the commas between its thousands, and the dash of a missing value goes. */
function fieldText(content: Content, numeric: boolean): string {
  const { text, value } = cellOf(content);
  if (value !== undefined) return String(value);
  if (text === '-') return '';
  return numeric && /^-?[\d,.]+$/.test(text) ? text.replaceAll(',', '') : text;
}
