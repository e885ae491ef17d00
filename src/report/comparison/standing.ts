import { type Compared, groupsOf } from '../../study/compare/compare.ts';
import { RANGE_BITS } from '../../study/compare/plan.ts';
import { BASIC_COSTS, isWrong } from '../../study/compare/ranking.ts';
import { type Fact, lead, type Part } from '../document.ts';
import { listed, percent, plural } from '../figures.ts';
import { sizeOf } from './answer.ts';

type Beaten = NonNullable<Compared['beatenBy']>[number];

/** `12.0% less area, 5.1% less delay and the same energy`. */
const margins = ({ ratios }: Beaten): string =>
  listed(
    BASIC_COSTS.flatMap((cost) => {
      const ratio = ratios[cost];
      return ratio === undefined ? [] : ratio < 1 ? `${percent(1 - ratio)} less ${cost}` : `the same ${cost}`;
    }),
  );

/** Where each design that `--rivals` was asked about stands: on the Pareto front, or beaten by what. */
export function standingsOf(results: readonly Compared[]): Part[] {
  const libraries = groupsOf(results, ({ library }) => library);
  return results.flatMap((row) => {
    if (!row.beatenBy) return [];
    const { label, library, size, beatenBy } = row;
    const rivals = results.filter(
      (other) =>
        other !== row && !isWrong(other) && other.library === library && other.size?.value === size?.value,
    );
    if (rivals.length === 0) return [];
    const name = [label, libraries.length > 1 && `in ${library}`, size?.name === RANGE_BITS && sizeOf(row)]
      .filter(Boolean)
      .join(' ');
    const among = plural(rivals.length, 'rival');
    return lead(
      beatenBy.length === 0
        ? `${name} is on the Pareto front of area, delay and energy, against ${among}.`
        : `${name} is beaten by ${beatenBy.length} of ${among}: most of all by ${beatenBy[0].label}, with ${margins(beatenBy[0])}.`,
    );
  });
}

export const beatenFacts = (rows: readonly Compared[]): Fact[] =>
  rows.flatMap(({ label, beatenBy = [] }): Fact[] =>
    beatenBy.length === 0
      ? []
      : [['Beaten', label, ...beatenBy.map((each) => `by ${each.label}, with ${margins(each)}`)]],
  );
