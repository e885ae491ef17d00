import { parseDesignText } from '../../load/design-text.ts';
import { splitStages } from '../../load/stages.ts';
import { tidy } from '../../support/numbers.ts';
import { assembleComparison, type Compared, type Comparison, groupsOf } from '../compare/compare.ts';
import type { Outcome } from '../compare/job.ts';
import { BASIC_COSTS, COSTS, type Cost, type Costs, costsOf, isWrong } from '../compare/ranking.ts';
import { BINARY, type ExplorationPlan } from './plan.ts';

/** How far a design is pipelined. */
export interface Depth {
  readonly stages: number;
  /** In cycles. */
  readonly latency: number;
}

/** The best RNS design in one cost, against the binary twin. */
export interface Contest extends Depth {
  readonly cost: Cost;
  readonly label: string;
  readonly design: string;
  /** RNS over binary. */
  readonly ratio: number;
}

export interface Pair {
  readonly rns: Costs & Depth;
  readonly binary: Costs & Depth;
}

/** Both designs at one number of taps. */
export interface Rung extends Pair {
  readonly taps: number;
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
  readonly exploration: Pick<ExplorationPlan, 'workload' | 'limits' | 'counts' | 'period'> & {
    readonly contests: readonly Contest[];
    /** One set and the twin, pipelined for shorter and shorter periods. */
    readonly periods?: {
      readonly label: string;
      readonly ladder: readonly (Pair & { readonly period: number })[];
    };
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

export const depthOf = ({ design, clocking }: Compared): Depth => ({
  stages: splitStages(parseDesignText(design).parameters).stages,
  latency: clocking?.latency ?? 0,
});

const sideOf = (row: Compared): Costs & Depth => ({ ...costsOf(row), ...depthOf(row) });

export function assembleExploration(plan: ExplorationPlan, outcomes: readonly Outcome[]): Exploration {
  const { workload, limits, counts, survivors, period } = plan;
  const comparison = assembleComparison(survivors, outcomes.slice(0, survivors.designs.length));
  const contests = COSTS.flatMap((cost) => {
    const best = bestRns(comparison.results, cost);
    const ratio = best?.ratios?.[cost];
    return best && ratio !== undefined
      ? [{ cost, label: best.label, design: best.design, ratio, ...depthOf(best) }]
      : [];
  });

  const others = assembleComparison(plan.ladder, outcomes.slice(survivors.designs.length)).results;
  const label = plan.ladder.designs.at(-1)?.label;
  /** Both designs at each value of one size, where both are right. The comparison itself is at `own`. */
  const pairsOver = (name: string, own = 0): ({ value: number } & Pair)[] => {
    const rows = others.filter(({ size }) => size?.name === name);
    const groups = [...groupsOf(rows, ({ size }) => size?.value), comparison.results];
    return groups.flatMap((group) => {
      const [rns, binary] = [label, BINARY].map((wanted) =>
        group.find((row) => row.label === wanted && !isWrong(row)),
      );
      return rns && binary
        ? [{ value: rns.size?.value ?? own, rns: sideOf(rns), binary: sideOf(binary) }]
        : [];
    });
  };
  const ladder = pairsOver('taps', plan.taps).map(({ value, ...pair }) => ({ taps: value, ...pair }));
  const taps =
    label && ladder.length > 1
      ? { label, ladder, crossovers: BASIC_COSTS.map((cost) => crossoverOf(ladder, cost)) }
      : undefined;
  const faster = pairsOver('period', period)
    .map(({ value, ...pair }) => ({ period: value, ...pair }))
    .sort((a, b) => b.period - a.period);
  const periods = label && faster.length > 1 ? { label, ladder: faster } : undefined;
  // The twin has no moduli, and the range of its inputs would read as theirs.
  const results = comparison.results.map((row) =>
    row.label === BINARY ? { ...row, range: undefined } : row,
  );
  return {
    ...comparison,
    results,
    exploration: { workload, limits, counts, period, contests, periods, taps },
  };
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
