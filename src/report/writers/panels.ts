import { sum } from '../../support/lists.ts';
import { type Column, type Content, cellOf, type Table } from '../document.ts';

/** The room for a table, in characters. */
export interface Page {
  readonly width: number;
  readonly gap: number;
  /** Text wraps to no less than this. */
  readonly narrowest: number;
  /** A table is cut where it asks to be, rather than have its text wrap to less than this. */
  readonly comfortable: number;
}

export interface FittedColumn extends Column {
  /** The title first. */
  readonly cells: readonly Content[];
  /** Of its longest cell. */
  readonly natural: number;
  readonly width: number;
}

/** Fits a table to a page. Text wraps, the widest column first; if that is not enough, the table is cut into panels that each have its first column. */
export function panelsOf({ columns, rows }: Table, page: Page): FittedColumn[][] {
  const [first, ...rest] = columns.map((column, i): FittedColumn => {
    const cells = [column.title, ...rows.map((row) => row[i])];
    const natural = cells.reduce((most: number, cell) => Math.max(most, cellOf(cell).text.length), 1);
    return { ...column, cells, natural, width: Math.min(natural, page.width) };
  });
  // A number breaks only if it is longer than half a line.
  const least = ({ width, numeric }: FittedColumn, text: number): number =>
    Math.min(width, numeric ? page.width / 2 : text);
  const excessOf = (widths: readonly number[]): number =>
    sum(widths) + page.gap * (widths.length - 1) - page.width;
  const fits = (some: readonly FittedColumn[], text: number): boolean =>
    excessOf(some.map((column) => least(column, text))) <= 0;

  const panels = [[first]];
  for (const [i, column] of rest.entries()) {
    const panel = panels[panels.length - 1];
    const next = rest.findIndex(({ startsPanel }, j) => j > i && startsPanel);
    const together = column.startsPanel ? [...panel, ...rest.slice(i, next < 0 ? undefined : next)] : [];
    if (panel.length === 1 || (fits(together, page.comfortable) && fits([...panel, column], page.narrowest)))
      panel.push(column);
    else panels.push([first, column]);
  }
  return panels.map((panel) => {
    const widths = panel.map(({ width }) => width);
    for (let excess = excessOf(widths); excess > 0; excess--) {
      const spare = widths.map((width, i) => (width > least(panel[i], page.narrowest) ? width : 0));
      widths[spare.indexOf(Math.max(...spare))]--;
    }
    return panel.map((column, i) => ({ ...column, width: widths[i] }));
  });
}
