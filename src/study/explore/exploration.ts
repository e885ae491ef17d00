import { tidy } from '../../support/numbers.ts';
import { assembleComparison, type Compared, type Comparison } from '../compare/compare.ts';
import type { Outcome } from '../compare/job.ts';
import { BASIC_COSTS, COSTS, type Cost, costsOf, isWrong } from '../compare/ranking.ts';
import { BINARY, type ExplorationPlan } from './plan.ts';

/** The best RNS design in one cost, against the binary twin. */
export interface Contest {
  readonly cost: Cost;
  readonly label: string;
  readonly design: string;
  /** RNS over binary. */
  readonly ratio: number;
}

/** Both designs at one number of taps. */
export interface Rung {
  readonly taps: number;
  readonly rns: Readonly<Record<Cost, number>>;
  readonly binary: Readonly<Record<Cost, number>>;
}

/** From how many taps RNS costs less. */
export interface Crossover {
  readonly cost: Cost;
  /** Null if no number of taps is in sight. */
  readonly taps: number | null;
  /** `measured` at that size; `interpolated` between two sizes; or `extrapolated` from the last two. */
  readonly basis: 'measured' | 'interpolated' | 'extrapolated';
}

/** A comparison of the sets that survived, with what follows from it. */
export interface Exploration extends Comparison {
  readonly exploration: Pick<ExplorationPlan, 'workload' | 'limits' | 'counts'> & {
    readonly contests: readonly Contest[];
    readonly taps?: {
      readonly label: string;
      readonly ladder: readonly Rung[];
      readonly crossovers: readonly Crossover[];
    };
  };
}

/** The right RNS design that is least in a cost. */
export function bestRns(rows: readonly Compared[], cost: Cost): Compared | undefined {
  return rows
    .filter((row) => row.label !== BINARY && !isWrong(row))
    .sort((a, b) => costsOf(a)[cost] - costsOf(b)[cost])[0];
}

export function assembleExploration(plan: ExplorationPlan, outcomes: readonly Outcome[]): Exploration {
  const { workload, limits, counts, survivors } = plan;
  const comparison = assembleComparison(survivors, outcomes.slice(0, survivors.designs.length));
  const contests = COSTS.flatMap((cost) => {
    const best = bestRns(comparison.results, cost);
    const ratio = best?.ratios?.[cost];
    return best && ratio !== undefined ? [{ cost, label: best.label, design: best.design, ratio }] : [];
  });

  const fewer = assembleComparison(plan.ladder, outcomes.slice(survivors.designs.length)).results;
  const label = plan.ladder.designs.at(-1)?.label;
  const rungOf = (taps: number, rows: readonly Compared[]): Rung[] => {
    const [rns, binary] = [label, BINARY].map((wanted) =>
      rows.find((row) => row.label === wanted && !isWrong(row)),
    );
    return rns && binary ? [{ taps, rns: costsOf(rns), binary: costsOf(binary) }] : [];
  };
  const sizes = [...new Set(fewer.map(({ size }) => size?.value as number))];
  const ladder = [
    ...sizes.flatMap((taps) =>
      rungOf(
        taps,
        fewer.filter(({ size }) => size?.value === taps),
      ),
    ),
    ...rungOf(plan.taps ?? 0, comparison.results),
  ];
  const taps =
    label && ladder.length > 1
      ? { label, ladder, crossovers: BASIC_COSTS.map((cost) => crossoverOf(ladder, cost)) }
      : undefined;
  // The twin has no moduli, and the range of its inputs would read as theirs.
  const results = comparison.results.map((row) =>
    row.label === BINARY ? { ...row, range: undefined } : row,
  );
  return { ...comparison, results, exploration: { workload, limits, counts, contests, taps } };
}

export function crossoverOf(ladder: readonly Rung[], cost: Cost): Crossover {
  const excess = ({ rns, binary }: Rung): number => rns[cost] - binary[cost];
  const lastLoss = ladder.findLastIndex((rung) => excess(rung) >= 0);
  if (lastLoss < 0) return { cost, taps: ladder[0].taps, basis: 'measured' };
  const wins = lastLoss < ladder.length - 1;
  const [low, high] = wins ? ladder.slice(lastLoss) : ladder.slice(-2);
  const gain = (excess(low) - excess(high)) / (high.taps - low.taps);
  // A delay does not add up over the taps, so it cannot be carried further.
  if (!wins && (gain <= 0 || cost === 'delay')) return { cost, taps: null, basis: 'extrapolated' };
  const taps = Math.floor(tidy(low.taps + excess(low) / gain)) + 1;
  return { cost, taps, basis: !wins ? 'extrapolated' : taps === high.taps ? 'measured' : 'interpolated' };
}
