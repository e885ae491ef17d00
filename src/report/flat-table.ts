import { bitsOf } from '../load/sizing.ts';
import type { Compared, Unbuilt } from '../study/compare/compare.ts';
import { COSTS } from '../study/compare/ranking.ts';
import { operationDelay } from '../study/measure/measure.ts';
import { type Content, type Table, table } from './document.ts';

type Row = Partial<Compared & Unbuilt>;
type Field = string | number | boolean | null | undefined;

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

function fieldsOf(row: Row): Record<string, Field> {
  const { verification, area, timing, power, products, clocking, ratios, technology = {} } = row;
  return {
    design: row.design,
    library: row.library,
    moduli: row.moduli?.join(' '),
    range: row.range,
    rangeBits: row.range && bitsOf(BigInt(row.range)),
    size: row.size?.value,
    check: row.reason === undefined ? verification?.status : 'not built',
    vectors: verification?.vectors,
    failures: verification?.failures,
    latency: clocking?.latency,
    interval: clocking?.interval,
    area: area?.total,
    delay: timing && operationDelay(timing, clocking),
    slack: timing?.slack,
    incomplete: timing?.incomplete,
    energy: power?.energy,
    glitchEnergy: power?.glitchEnergy,
    areaDelay: products?.areaDelay,
    energyDelay: products?.energyDelay,
    ...Object.fromEntries(COSTS.map((cost) => [`${cost}Ratio`, ratios?.[cost]])),
    pareto: row.pareto,
    ...technology,
    areaUnit: area?.unit,
    delayUnit: timing?.unit,
    energyUnit: power?.unit,
    reason: row.reason,
    areaPerBit: row.perBit?.area,
    energyPerBit: row.perBit?.energy,
    fidelity: row.fidelity?.join(', '),
    sameAs: row.sameAs?.join(' '),
  };
}

/** A row of unrounded figures for each report, for a spreadsheet. */
export const flatTable = (rows: readonly Row[]): Table => recordTable(rows.map(fieldsOf));

/** A row for each record, and a column for each key that any of them has a plain value for. */
export function recordTable(records: readonly object[]): Table {
  const all = records as readonly Readonly<Record<string, Field>>[];
  const names = [...new Set(all.flatMap(Object.keys))].filter((name) =>
    all.some((fields) => !['undefined', 'object'].includes(typeof fields[name])),
  );
  const column =
    (name: string) =>
    (fields: (typeof all)[number]): Content =>
      String(fields[name] ?? '');
  return table(all, Object.fromEntries(names.map((name) => [snakeCase(name), column(name)])));
}
