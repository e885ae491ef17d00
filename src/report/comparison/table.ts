import { type Compared, rangeBitsOf, rivalsOf } from '../../study/compare/compare.ts';
import { COSTS, type Cost, costsOf, isWrong, PER_BIT_COSTS } from '../../study/compare/ranking.ts';
import type { Cell, Column, Content, Table } from '../document.ts';
import { figure, spaced } from '../figures.ts';
import { moduliCell } from '../moduli.ts';
import { citeKey } from '../writers/bibtex.ts';

export const COST_TITLES: Readonly<Record<Cost, string>> = {
  area: 'area',
  delay: 'delay',
  energy: 'energy',
  areaDelay: 'A×D',
  energyDelay: 'E×D',
};

export const unitsOf = ({ area, timing, power }: Compared): Partial<Record<Cost, string>> => ({
  area: area?.unit,
  delay: timing?.unit,
  energy: power?.unit,
});

const NONE: Cell = { text: '-' };
const numberCell = (value?: number, show = figure): Cell =>
  value === undefined || value === Infinity ? NONE : { text: show(value), value };

/** The table of some designs in one library. With `cites`, LaTeX cites each design's paper. */
export function comparisonTable(rows: readonly Compared[], cites = false): Table {
  const contests = rivalsOf(rows.filter((row) => !isWrong(row))).filter(({ length }) => length > 1);
  const contestOf = new Map(contests.flatMap((rivals) => rivals.map((row) => [row, rivals])));
  const ranked = (figureOf: (row: Compared) => number | undefined) => (row: Compared) => {
    const own = figureOf(row) ?? Infinity;
    const best = own < Infinity && contestOf.get(row)?.every((rival) => (figureOf(rival) ?? Infinity) >= own);
    return { ...numberCell(own), best };
  };
  const isResult = rows.every(({ range, rangeOf }) => !range || rangeOf === 'result');
  const technology = [...new Set(rows.flatMap((row) => Object.keys(row.technology ?? {})))];

  const column = (title: string, cell: (row: Compared) => Content, layout: Partial<Column> = {}) => ({
    title,
    numeric: true,
    ...layout,
    cells: rows.map(cell),
  });
  const words = { numeric: false };
  const all = [
    column(
      'design',
      ({ label, paper }) => ({ text: label, cite: cites && paper ? citeKey(paper) : undefined }),
      words,
    ),
    column('moduli', ({ moduli }) => moduliCell(moduli), words),
    column(isResult ? 'result bits' : 'bits', (row) =>
      numberCell(rangeBitsOf(row), (bits) =>
        row.rangeOf ? `${bits}${isResult ? '' : ' (result)'}` : bits.toFixed(2),
      ),
    ),
    column(
      'check',
      (row) => (isWrong(row) ? { text: 'FAILED', alarm: true } : (row.verification?.status ?? NONE)),
      words,
    ),
    column(
      'circuit',
      ({ fidelity = [], sameAs }) => [...fidelity, ...(sameAs ? ['same netlist'] : [])].join(', ') || NONE,
      words,
    ),
    column('latency', ({ clocking }) => numberCell(clocking?.latency)),
    ...COSTS.map((cost, i) =>
      column(
        COST_TITLES[cost],
        ranked((row) => costsOf(row)[cost]),
        {
          startsPanel: i === 0,
        },
      ),
    ),
    ...PER_BIT_COSTS.map((cost) =>
      column(
        `${cost}/bit`,
        ranked(({ perBit }) => perBit?.[cost]),
      ),
    ),
    column('Pareto', (row) => (contestOf.has(row) && row.pareto ? 'yes' : NONE), words),
    ...COSTS.map((cost, i) =>
      column(
        `${COST_TITLES[cost]} ratio`,
        ({ ratios }) => numberCell(ratios?.[cost], (ratio) => ratio.toFixed(2)),
        {
          startsPanel: i === 0,
        },
      ),
    ),
    ...technology.map((name, i) =>
      column(spaced(name), (row) => numberCell(row.technology?.[name]), { startsPanel: i === 0 }),
    ),
  ];
  const kept = all.filter(({ cells }) => cells.some((cell) => (cell as Cell).text !== NONE.text));
  return {
    kind: 'table',
    columns: kept.map(({ cells: _, ...rest }) => rest),
    rows: rows.map((_, i) => kept.map(({ cells }) => cells[i])),
  };
}
