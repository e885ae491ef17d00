import { BASIC_COSTS, COSTS, type Cost } from '../../study/compare/ranking.ts';
import {
  type Contest,
  type Crossover,
  depthOf,
  type Exploration,
  type Pair,
} from '../../study/explore/exploration.ts';
import { BINARY } from '../../study/explore/plan.ts';
import { type Document, type Fact, facts, heading, lead, type Part, subheading, table } from '../document.ts';
import { count, figure, listed, percent, plural } from '../figures.ts';
import { comparisonDocument } from './comparison.ts';
import { unitsOf } from './table.ts';

const NAMES: Record<Cost, string> = {
  area: 'area',
  delay: 'delay',
  energy: 'energy',
  areaDelay: 'area × delay',
  energyDelay: 'energy × delay',
};

/** What is left to win where all designs meet one period. */
const AT_EQUAL_PERIOD: readonly Cost[] = ['area', 'energy'];

const named = (costs: readonly { cost: Cost }[]): string => listed(costs.map(({ cost }) => NAMES[cost]));

const gapOf = (ratio: number): string =>
  ratio === 1 ? 'the same as' : `${percent(Math.abs(ratio - 1))} ${ratio < 1 ? 'below' : 'above'}`;

/** The verdict, the comparison of the survivors, and the two number systems over the periods and the taps. */
export function explorationDocument(record: Exploration): Document {
  const { workload, limits, counts, period, periods, taps } = record.exploration;
  const judged = period === undefined ? COSTS : AT_EQUAL_PERIOD;
  const contests = record.exploration.contests.filter(({ cost }) => judged.includes(cost));
  const twin = record.results.find(({ label }) => label === BINARY);
  const built = record.results.filter((row) => row !== twin).length;
  const pruning =
    counts.channels === 0
      ? ''
      : `, from ${plural(counts.channels, 'measured channel')}; ${count(counts.converters)} got a converter`;
  const contestFact = ({ cost, label, ratio, latency }: Contest): Fact => {
    const own = twin && depthOf(twin).latency;
    const wait = latency === own ? '' : `, with a latency of ${plural(latency, 'cycle')} against ${own}`;
    return [`Least ${NAMES[cost]}`, `${label}, ${gapOf(ratio)} binary${wait}`];
  };
  const crossovers = taps?.crossovers.filter(({ cost }) => judged.includes(cost)) ?? [];
  const shown = period === undefined ? BASIC_COSTS : [...AT_EQUAL_PERIOD, 'latency' as const];
  return [
    heading(`Moduli sets for ${workload}, with a range of ${limits.rangeBits} bits`),
    lead(verdict(record, contests)),
    facts(
      ...contests.map(contestFact),
      periods && [
        'Faster',
        ...periods.ladder
          .slice(1)
          .map((rung) => `at a period of ${figure(rung.period)}, ${periods.label} is ${standing(rung)}`),
      ],
      taps && ['Over the taps', ...crossovers.map((crossover) => crossoverLine(crossover, taps.label))],
      [
        'Search',
        `${plural(counts.sets, 'set')} of up to ${limits.count} moduli${pruning}; ${count(built)} built and verified`,
      ],
    ),
    ...comparisonDocument(record, { answered: true }),
    ...(periods
      ? [
          subheading('At shorter periods'),
          pairTable(
            periods.ladder,
            'period',
            shown,
            `${periods.label} against binary, each in the fewest stages that meet the period.`,
          ),
        ]
      : []),
    ...(taps
      ? [
          subheading('With fewer taps'),
          pairTable(
            taps.ladder,
            'taps',
            shown,
            `${taps.label} against binary, with the same width and moduli at every size.`,
          ),
        ]
      : []),
  ];
}

function verdict({ exploration: { period }, results }: Exploration, contests: readonly Contest[]): string {
  if (contests.length === 0)
    return 'There is no verdict: the binary twin, or every RNS design, is wrong or was not built.';
  const terms =
    period === undefined
      ? 'At equal depth, where clock periods differ'
      : `At a clock period of ${[figure(period), unitsOf(results[0]).delay].filter(Boolean).join(' ')}`;
  const [won, lost] = [contests.filter(({ ratio }) => ratio < 1), contests.filter(({ ratio }) => ratio >= 1)];
  if (won.length === 0)
    return `${terms}, binary wins: no moduli set beats it in ${period === undefined ? 'area, delay' : 'area'} or energy.`;
  return `${terms}, RNS wins in ${named(won)}.${lost.length > 0 ? ` Binary wins in ${named(lost)}.` : ''}`;
}

const standing = ({ rns, binary }: Pair): string =>
  `${gapOf(rns.area / binary.area)} binary in area, and ${gapOf(rns.energy / binary.energy)} it in energy`;

function crossoverLine({ cost, taps, basis }: Crossover, label: string): string {
  if (taps === null) return `${label} is not heading for less ${NAMES[cost]} than binary`;
  const from =
    basis === 'measured' ? plural(taps, 'tap') : `about ${plural(taps, 'tap')} (an estimate, ${basis})`;
  return `${label} has less ${NAMES[cost]} from ${from}`;
}

function pairTable<Size extends string>(
  ladder: readonly (Pair & Record<Size, number>)[],
  size: Size,
  figures: readonly (keyof Pair['rns'])[],
  caption: string,
): Part {
  const columns = figures.flatMap((name) => [
    [`RNS ${name}`, ({ rns }: Pair) => figure(rns[name])],
    [`binary ${name}`, ({ binary }: Pair) => figure(binary[name])],
  ]);
  return {
    ...table(ladder, {}, { [size]: (rung) => figure(rung[size]), ...Object.fromEntries(columns) }),
    caption,
  };
}
