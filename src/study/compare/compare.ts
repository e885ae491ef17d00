import { bitsOf } from '../../load/sizing.ts';
import { tidy } from '../../support/numbers.ts';
import { type Formula, fitFormula, type Point } from './fit.ts';
import { jobsOf, type Measured, type Outcome } from './job.ts';
import { type Plan, type PlannedDesign, RANGE_BITS } from './plan.ts';
import {
  BASIC_COSTS,
  COSTS,
  type Cost,
  costsOf,
  isWrong,
  PER_BIT_COSTS,
  type PerBitCost,
  paretoFront,
  type SortKey,
} from './ranking.ts';

/** Which job a row comes from. */
export interface RowName extends Pick<PlannedDesign, 'label' | 'series' | 'size' | 'baseline'> {
  /** Its place in `jobsOf(study)`. */
  readonly job: number;
  readonly library: string;
}

/** A report, and how it stands among its rivals: the right designs of its size, in its library. */
export interface Compared extends Measured, RowName {
  /** Whether no rival is as good in area, delay and energy, and better in one. Never for a wrong design. */
  readonly pareto: boolean;
  /** Its costs over the baseline's. */
  readonly ratios?: Partial<Record<Cost, number>>;
  /** Its costs for each bit of its range, where its rivals differ in range. */
  readonly perBit?: Partial<Record<PerBitCost, number>>;
  /** With `--rivals`: those that are as good in area, delay and energy and better in one, with their costs over its own. */
  readonly beatenBy?: readonly { readonly label: string; readonly ratios: Partial<Record<Cost, number>> }[];
  /** The labels of the rivals that are the same netlist. */
  readonly sameAs?: readonly string[];
}

export interface Unbuilt extends RowName {
  readonly design: string;
  readonly reason: string;
}

/** One cost of one series, over a sweep of a parameter. */
export interface Fit extends Formula {
  readonly series: string;
  readonly library: string;
  readonly cost: Cost;
  readonly parameter: string;
  readonly sizes: readonly number[];
}

/** With `bigint`s as decimal strings, this is the JSON output. Tables and charts are made from it alone. */
export interface Comparison {
  readonly schema: 1;
  readonly results: readonly Compared[];
  readonly unbuilt: readonly Unbuilt[];
  readonly fits: readonly Fit[];
  readonly study: Plan;
}

/** Items with the same key, in the order in which the keys first occur. */
export function groupsOf<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify([keyOf(item)]);
    groups.set(key, groups.get(key) ?? []);
    groups.get(key)?.push(item);
  }
  return [...groups.values()];
}

export const rivalsOf = <T extends RowName>(rows: readonly T[]): T[][] =>
  groupsOf(rows, ({ library, size }) => [library, size?.value]);

/** The bits of a design's range, as a table shows them. */
export const rangeBitsOf = ({ range }: Measured): number | undefined =>
  range ? bitsOf(BigInt(range)) : undefined;

export const differInRange = (rows: readonly Measured[]): boolean =>
  new Set(rows.flatMap((row) => rangeBitsOf(row) ?? [])).size > 1;

const basic = (row: Compared): number[] => BASIC_COSTS.map((cost) => costsOf(row)[cost]);

/** Ranks the outcomes of a plan's jobs, which come in the order of `jobsOf`. */
export function assembleComparison(study: Plan, outcomes: readonly Outcome[]): Comparison {
  const rows: Compared[] = [];
  const unbuilt: Unbuilt[] = [];
  jobsOf(study).forEach(({ design: { text, label, series, size, baseline }, library }, job) => {
    const outcome = outcomes[job];
    const name = { library: study.libraries[library], job, label, series, size, baseline };
    if ('report' in outcome) rows.push({ ...outcome.report, ...name, pareto: false });
    else unbuilt.push({ design: text, ...name, reason: outcome.reason });
  });

  const right = rows.filter((row) => !isWrong(row));
  const front = new Set(rivalsOf(right).flatMap((rivals) => paretoFront(rivals, basic)));
  const baselines = right.filter(({ baseline }) => baseline);
  // A lone baseline serves every size.
  const isLone = study.designs.filter(({ baseline }) => baseline).length === 1;
  const unequal = new Set(rivalsOf(right).filter(differInRange).flat());
  const twinsOf = new Map(
    groupsOf(
      rows.filter(({ fingerprint }) => fingerprint),
      (row) => [row.library, row.size?.value, row.fingerprint, costsOf(row).area, costsOf(row).delay],
    ).flatMap((twins) => (twins.length > 1 ? twins.map((row) => [row, twins]) : [])),
  );
  const ranked = rows.map((row): Compared => {
    const baseline = baselines.find(
      ({ library, size }) => library === row.library && (isLone || size?.value === row.size?.value),
    );
    return {
      ...row,
      pareto: front.has(row),
      ratios: baseline && !isWrong(row) ? ratiosOf(row, baseline) : undefined,
      beatenBy:
        study.designs[row.job % study.designs.length].contends && !isWrong(row)
          ? beatersOf(row, right)
          : undefined,
      perBit: unequal.has(row) ? perBitOf(row) : undefined,
      sameAs: twinsOf.get(row)?.flatMap((twin) => (twin === row ? [] : [twin.label])),
    };
  });
  const results = groupsOf(ranked, ({ library }) => library).flatMap((group) => sorted(group, study.sort));
  return { schema: 1, results, unbuilt, fits: fitsOf(right), study };
}

/** The rivals that beat a design, by the least product of area and delay first. */
function beatersOf(row: Compared, right: readonly Compared[]): Compared['beatenBy'] {
  const product = (rival: Compared): number => costsOf(rival).area * costsOf(rival).delay;
  return (rivalsOf(right).find((rivals) => rivals.includes(row)) ?? [])
    .filter((rival) => !paretoFront([row, rival], basic).includes(row))
    .sort((a, b) => product(a) - product(b))
    .map((rival) => ({ label: rival.label, ratios: ratiosOf(rival, row) }));
}

function ratiosOf(row: Compared, baseline: Compared): Partial<Record<Cost, number>> {
  const [own, other] = [row, baseline].map(costsOf);
  return Object.fromEntries(
    COSTS.filter((cost) => other[cost] > 0 && own[cost] + other[cost] < Infinity).map((cost) => [
      cost,
      tidy(own[cost] / other[cost]),
    ]),
  );
}

function perBitOf(row: Compared): Compared['perBit'] {
  const [bits, costs] = [rangeBitsOf(row), costsOf(row)];
  if (!bits) return undefined;
  const known = PER_BIT_COSTS.filter((cost) => costs[cost] < Infinity);
  return Object.fromEntries(known.map((cost) => [cost, tidy(costs[cost] / bits)]));
}

const VERDICTS = ['proved', 'tested', 'unchecked', 'failed'];

function sortValue(row: Compared, key: SortKey): number | bigint | string {
  const { area, delay, energy, areaDelay, energyDelay } = costsOf(row);
  const values = {
    design: row.label,
    moduli: String(row.moduli ?? ''),
    range: BigInt(row.range ?? 0),
    check: VERDICTS.indexOf(row.verification?.status ?? 'unchecked'),
    latency: row.clocking?.latency ?? 0,
    area,
    delay,
    energy,
    'area-delay': areaDelay,
    'energy-delay': energyDelay,
    'area-per-bit': area / (rangeBitsOf(row) ?? 0),
    'energy-per-bit': energy / (rangeBitsOf(row) ?? 0),
    pareto: Number(!row.pareto),
  };
  return values[key];
}

/** A wrong design is never ranked, so in a sorted table it comes last. */
function sorted(rows: readonly Compared[], key?: SortKey): readonly Compared[] {
  if (!key) return rows;
  const order = (a: Compared, b: Compared): number => {
    const [x, y] = [a, b].map((row) => sortValue(row, key));
    if (typeof x === 'string') return x.localeCompare(String(y), 'en', { numeric: true });
    return x < (y as number) ? -1 : Number(x > (y as number));
  };
  return rows.toSorted((a, b) => Number(isWrong(a)) - Number(isWrong(b)) || order(a, b));
}

function fitsOf(rows: readonly Compared[]): Fit[] {
  const swept = rows.filter(
    ({ size }) => size && size.name !== RANGE_BITS && Number.isSafeInteger(size.value),
  );
  return groupsOf(swept, ({ library, series, size }) => [library, series, size?.name]).flatMap((curve) => {
    const [{ series, library, size }] = curve;
    const [parameter, sizes] = [size?.name as string, curve.map((row) => row.size?.value as number)];
    return BASIC_COSTS.flatMap((cost) => {
      const formula = fitFormula(
        curve.map((row, i): Point => [sizes[i], costsOf(row)[cost]]),
        parameter,
      );
      return formula ? [{ series, library, cost, parameter, sizes, ...formula }] : [];
    });
  });
}
