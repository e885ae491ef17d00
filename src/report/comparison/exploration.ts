import type { Cost } from '../../study/compare/ranking.ts';
import type { Crossover, Exploration } from '../../study/explore/exploration.ts';
import { type Document, type Fact, facts, heading, paragraph, table } from '../document.ts';
import { count, figure, percent, plural } from '../figures.ts';
import { comparisonDocument } from './comparison.ts';

const NAMES: Record<Cost, string> = {
  area: 'area',
  delay: 'delay',
  energy: 'energy',
  areaDelay: 'area × delay',
  energyDelay: 'energy × delay',
};

const listed = (costs: readonly { cost: Cost }[]): string =>
  new Intl.ListFormat('en-GB').format(costs.map(({ cost }) => NAMES[cost]));

/** The verdict, the comparison of the survivors, and the two number systems over the taps. */
export function explorationDocument(record: Exploration): Document {
  const { workload, limits, counts, contests, taps } = record.exploration;
  const built = record.study.designs.length - 1;
  const pruning =
    counts.channels === 0
      ? ''
      : `, from ${plural(counts.channels, 'measured channel')}; ${count(counts.converters)} got a converter`;
  const contestFacts = contests.map(({ cost, label, ratio }): Fact => {
    const gap =
      ratio === 1 ? 'the same as' : `${percent(Math.abs(ratio - 1))} ${ratio < 1 ? 'below' : 'above'}`;
    return [`Least ${NAMES[cost]}`, `${label}, ${gap} binary`];
  });
  return [
    heading(`Moduli sets for ${workload}, with a range of ${limits.rangeBits} bits`),
    facts(
      ['Verdict', verdict(record)],
      ...contestFacts,
      taps && ['Over the taps', ...taps.crossovers.map((crossover) => crossoverLine(crossover, taps.label))],
      [
        'Search',
        `${plural(counts.sets, 'set')} of up to ${limits.count} moduli${pruning}; ${count(built)} were built and verified`,
      ],
    ),
    ...comparisonDocument(record, { answered: true }),
    ...(taps ? ladderParts(taps) : []),
  ];
}

function verdict({ exploration: { contests } }: Exploration): string {
  if (contests.length === 0)
    return 'There is none: the binary twin, or every RNS design, is wrong or was not built.';
  const [won, lost] = [contests.filter(({ ratio }) => ratio < 1), contests.filter(({ ratio }) => ratio >= 1)];
  if (won.length === 0) return 'Binary wins: no moduli set beats it in area, delay or energy.';
  return `RNS wins in ${listed(won)}.${lost.length > 0 ? ` Binary wins in ${listed(lost)}.` : ''}`;
}

function crossoverLine({ cost, taps, basis }: Crossover, label: string): string {
  if (taps === null) return `${label} is not heading for less ${NAMES[cost]} than binary`;
  const from =
    basis === 'measured' ? plural(taps, 'tap') : `about ${plural(taps, 'tap')} (an estimate, ${basis})`;
  return `${label} has less ${NAMES[cost]} from ${from}`;
}

function ladderParts({ label, ladder }: NonNullable<Exploration['exploration']['taps']>): Document {
  const columns = (['area', 'delay', 'energy'] as const).flatMap((cost) => [
    [`RNS ${cost}`, (rung: (typeof ladder)[number]) => figure(rung.rns[cost])] as const,
    [`binary ${cost}`, (rung: (typeof ladder)[number]) => figure(rung.binary[cost])] as const,
  ]);
  return [
    paragraph(`${label} against binary, with the same width and moduli at every size:`),
    table(ladder, {}, { taps: ({ taps }) => count(taps), ...Object.fromEntries(columns) }),
  ];
}
