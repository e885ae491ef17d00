import type { UniqueNames } from '../../formats/common/names.ts';
import { type Compared, differInRange, groupsOf, rivalsOf } from '../../study/compare/compare.ts';
import { RANGE_BITS } from '../../study/compare/plan.ts';
import { BASIC_COSTS, costsOf, isWrong } from '../../study/compare/ranking.ts';
import { details, type Part, type Picture, paragraph, picture, subheading } from '../document.ts';
import { curveChart, frontChart, MOST_CURVES } from '../pictures/comparison-charts.ts';
import { designPictures } from '../pictures/design-charts.ts';
import { summaryOf } from '../sections/report.ts';
import { sizeOf } from './answer.ts';

/** A page stays quick to make and to open with this many fronts in a library, and this many designs in detail. */
const MOST_FRONTS = 4;
const MOST_DETAILED = 40;

/** Words as one safe file name. */
const fileName = (...words: (string | number | undefined)[]): string =>
  words
    .join('-')
    .replace(/[^a-z\d]+/gi, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 100)
    .toLowerCase();

/** The charts of the designs in one library. Wrong designs are in none of them. */
export function libraryPictures(all: readonly Compared[], names: UniqueNames): Picture[] {
  const rows = all.filter((row) => !isWrong(row));
  const [{ library }] = all;
  const contests = rivalsOf(rows)
    .filter(({ length }) => length > 1)
    .sort(([a], [b]) => (a.size?.value ?? 0) - (b.size?.value ?? 0));
  const fronts = (contests.length > MOST_FRONTS ? contests.slice(-1) : contests).map((rivals) => {
    const [{ size }] = rivals;
    const at = size ? `, ${sizeOf(rivals[0])}` : '';
    const unequal = differInRange(rivals) ? ' The ranges are unequal.' : '';
    return picture(
      names.claim(fileName('area-delay', library, size?.value)),
      `Area against delay in ${library}${at}. The Pareto front counts energy too; the line is that of area and delay alone.${unequal}`,
      () => frontChart(rivals),
    );
  });

  const curves = groupsOf(
    rows.filter(({ size }) => size),
    ({ size }) => size?.name,
  ).flatMap((swept) => {
    const last = (curve: readonly Compared[]): Compared =>
      curve.reduce((a, b) => ((b.size?.value ?? 0) > (a.size?.value ?? 0) ? b : a));
    const series = groupsOf(swept, (row) => row.series).filter(({ length }) => length > 1);
    const best = series
      .toSorted((a, b) => b.length - a.length || costsOf(last(a)).areaDelay - costsOf(last(b)).areaDelay)
      .slice(0, MOST_CURVES);
    const shown = series
      .filter((curve) => best.includes(curve))
      .flat()
      .sort((a, b) => a.job - b.job);
    const which = series.length > best.length ? `, for the ${best.length} best in area × delay` : '';
    const axis = swept[0].size?.name;
    return BASIC_COSTS.filter(
      (cost) => shown.length > 0 && shown.every((row) => costsOf(row)[cost] < Infinity),
    ).map((cost) =>
      picture(
        names.claim(fileName(cost, 'over', axis, library)),
        `${cost[0].toUpperCase()}${cost.slice(1)} over ${axis} in ${library}${which}.`,
        () => curveChart(shown, cost),
      ),
    );
  });
  return [...fronts, ...curves];
}

/** A folded section for each design, with its summary and its own pictures. */
export function designDetails(results: readonly Compared[], names: UniqueNames): Part[] {
  const chosen = new Set(
    results.toSorted((a, b) => Number(b.pareto) - Number(a.pareto)).slice(0, MOST_DETAILED),
  );
  const first = results.find(({ pareto }) => pareto);
  const sections = results
    .filter((row) => chosen.has(row))
    .map((row) => {
      const prefix = `${names.claim(fileName(row.label, row.size?.name === RANGE_BITS ? row.size.value : '', row.library))}-`;
      return details(
        `${row.design} in ${row.library}`,
        [summaryOf(row), ...designPictures(row, () => row.diagram, prefix)],
        row === first,
      );
    });
  const rest = results.length - sections.length;
  const note =
    rest > 0
      ? [paragraph(`"rnsgate report DESIGN -o FILE.html" shows any of the other ${rest} in the same way.`)]
      : [];
  return sections.length === 0 ? [] : [details('', [subheading('Each design'), ...sections, ...note])];
}
