import {
  type Compared,
  differInRange,
  groupsOf,
  rangeBitsOf,
  rivalsOf,
} from '../../study/compare/compare.ts';
import { RANGE_BITS } from '../../study/compare/plan.ts';
import { BASIC_COSTS, costsOf, isWrong, PER_BIT_COSTS } from '../../study/compare/ranking.ts';
import { lead, type Part } from '../document.ts';
import { count, figure, listed, percent } from '../figures.ts';

/** A sentence names no more designs than this; the table has the rest. */
const MOST_NAMED = 3;

/** Who is least in one cost, and by what share of the next best. */
interface Win {
  readonly cost: string;
  readonly winners: readonly Compared[];
  /** Undefined where all are level. */
  readonly margin?: number;
}

/** For each library, who wins what at the largest size, and by how much. */
export function answersOf(results: readonly Compared[]): Part[] {
  const libraries = groupsOf(results, ({ library }) => library);
  return libraries.flatMap((rows) => {
    const wrong = rows.filter(isWrong);
    const right = rows
      .filter((row) => !isWrong(row))
      .sort((a, b) => (a.size?.value ?? 0) - (b.size?.value ?? 0));
    const contests = rivalsOf(right).filter(({ length }) => length > 1);
    const last = contests.at(-1);
    const where = [libraries.length > 1 && `in ${rows[0].library}`, last && sizeOf(last[0])]
      .filter(Boolean)
      .join(' ');
    const sentences = [
      ...(last ? contestSentences(last, contests) : growth(right)),
      wrong.length > 0 && `${names(wrong)} ${wrong.length > 1 ? 'are' : 'is'} wrong, and not ranked`,
    ].filter(Boolean);
    if (sentences.length === 0) return [];
    return [lead(`${where && `${where[0].toUpperCase()}${where.slice(1)}, `}${sentences.join('. ')}.`)];
  });
}

/** `at 32 bits`, `at n=8`, or nothing. */
export const sizeOf = ({ size }: Compared): string =>
  !size ? '' : size.name === RANGE_BITS ? `at ${size.value} bits` : `at ${size.name}=${size.value}`;

/** `from 32.99 to 39.99 bits`. */
export function rangeSpan(rows: readonly Compared[]): string {
  const bits = rows.flatMap((row) => rangeBitsOf(row) ?? []);
  return `from ${Math.min(...bits).toFixed(2)} to ${Math.max(...bits).toFixed(2)} bits`;
}

function names(rows: readonly Compared[]): string {
  const all = rows.map(({ label, verification }) =>
    verification?.status === 'unchecked' ? `${label} (unchecked)` : label,
  );
  const others = `${count(all.length - MOST_NAMED + 1)} others`;
  return listed(all.length > MOST_NAMED ? [...all.slice(0, MOST_NAMED - 1), others] : all);
}

function winsOf<Cost extends string>(
  rivals: readonly Compared[],
  costs: readonly Cost[],
  figureOf: (row: Compared, cost: Cost) => number | undefined,
): Win[] {
  return costs.flatMap((cost) => {
    const figures = rivals.map((row) => figureOf(row, cost) ?? Infinity);
    const known = figures.filter(Number.isFinite).sort((a, b) => a - b);
    if (known.length < 2) return [];
    const next = known.find((each) => each > known[0]);
    const winners = rivals.filter((_, i) => figures[i] === known[0]);
    return [{ cost, winners, margin: next && 1 - known[0] / next }];
  });
}

const basicWins = (rivals: readonly Compared[]): Win[] =>
  winsOf(rivals, BASIC_COSTS, (row, cost) => costsOf(row)[cost]);

/** `a has the least area (11.7% below the next best) and delay (15.4%); b has the least energy (2.0%)`. */
function clauses(wins: readonly Win[]): string {
  const [decided, level] = [wins.filter(({ margin }) => margin), wins.filter(({ margin }) => !margin)];
  const gap = (win: Win): string =>
    `${win.cost} (${percent(win.margin as number)}${win === decided[0] ? ' below the next best' : ''})`;
  return [
    ...groupsOf(decided, ({ winners }) => winners.map(({ job }) => job)).map((same) => {
      const [{ winners }] = same;
      return `${names(winners)} ${winners.length > 1 ? 'share' : 'has'} the least ${listed(same.map(gap))}`;
    }),
    ...(level.length > 0
      ? [`${names(level[0].winners)} are level in ${listed(level.map(({ cost }) => cost))}`]
      : []),
  ].join('; ');
}

function contestSentences(
  rivals: readonly Compared[],
  contests: readonly (readonly Compared[])[],
): (string | false)[] {
  const winnersOf = (contest: readonly Compared[]): string =>
    JSON.stringify(basicWins(contest).map(({ winners }) => winners.map(({ series }) => series).sort()));
  const perBit = clauses(winsOf(rivals, PER_BIT_COSTS, (row, cost) => row.perBit?.[cost]));
  const baseline = rivals.find((row) => row.baseline);
  return [
    clauses(basicWins(rivals)),
    baseline !== undefined && standing(baseline, rivals),
    differInRange(rivals) &&
      `The ranges are unequal, ${rangeSpan(rivals)}${perBit && `: for each bit, ${perBit}`}`,
    contests.length > 1 &&
      (new Set(contests.map(winnersOf)).size === 1
        ? 'The same designs win at every size'
        : 'The winners differ with the size'),
  ];
}

/** How far the baseline is behind, in the costs where it is. */
function standing(baseline: Compared, rivals: readonly Compared[]): string | false {
  const behind = BASIC_COSTS.flatMap((cost) => {
    const ratio = costsOf(baseline)[cost] / Math.min(...rivals.map((row) => costsOf(row)[cost]));
    return ratio > 1 && ratio < Infinity ? [`${percent(ratio - 1)} more ${cost}`] : [];
  });
  return behind.length > 0 && `The baseline, ${baseline.label}, has ${listed(behind)} than the best`;
}

/** A sweep of one design has no contest, so its answer is how it grows. */
function growth(rows: readonly Compared[]): string[] {
  const [first, last] = [rows[0], rows.at(-1)];
  if (!last?.size || first === last || rows.some(({ series }) => series !== last.series)) return [];
  const factors = BASIC_COSTS.flatMap((cost) => {
    const factor = costsOf(last)[cost] / costsOf(first)[cost];
    return Number.isFinite(factor) ? [`${figure(Number(factor.toPrecision(3)))} times the ${cost}`] : [];
  });
  return factors.length === 0
    ? []
    : [`${last.series} ${sizeOf(last)} has ${listed(factors)} that it has ${sizeOf(first)}`];
}
