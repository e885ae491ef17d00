import { type Builder, NetlistBuilder } from '../../netlist/builder.ts';
import { unitCost } from '../../netlist/unit-costs.ts';
import type { Word } from '../../netlist/words.ts';
import { widthFor } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { sum } from '../../support/lists.ts';
import type { AdderOptions } from '../adders/adders.ts';
import { digitsModulo } from '../sums/bit-heap.ts';
import { TREE_STYLES, type TreeStyle } from '../sums/compression.ts';
import type { Derivation, Plan } from './derivation.ts';
import { neighbours, seedPlans } from './plans.ts';

export const GOALS = ['area-delay', 'area', 'delay'] as const;
export type Goal = (typeof GOALS)[number];

export interface AutoOptions extends AdderOptions {
  /** What to keep least, in unit gates. Default `area-delay`. */
  readonly goal?: Goal;
  /** Read the upper half of the range as negative, and binary numbers as two's complement. */
  readonly signed?: boolean;
  /** How hard to search: about the thousands of cells that trial circuits may take in all. Default 100. */
  readonly effort?: number;
}

/** A circuit that was derived for some moduli. */
export interface Derived {
  readonly equations: readonly string[];
  build(c: Builder, inputs: readonly Word[]): Word[];
}

/** A derived circuit with a quick guess of its size, in bits to be added. */
export interface Candidate extends Derived {
  readonly size: number;
  build(c: Builder, inputs: readonly Word[], tree?: TreeStyle): Word[];
}

const DEFAULT_EFFORT = 100;
const FEWEST_TRIALS = 2;
/** A candidate that is guessed to be this many times the smallest is not tried. */
const HOPELESS = { area: 2, 'area-delay': 2.5, delay: 5 };

/** Builds a circuit on its own. Lower scores are better; a thousandth of the other figure breaks ties. */
function trial(
  derived: Derived,
  widths: readonly number[],
  goal: Goal = 'area-delay',
): { score: number; cells: number } {
  const c = new NetlistBuilder('trial');
  const inputs = widths.map((width, i) => c.input(`x${i}`, width));
  c.output('y', derived.build(c, inputs).flat());
  const netlist = c.finish();
  const { area, delay } = unitCost(netlist);
  const scores = {
    area: area + delay / (delay + 1),
    delay: delay + area / (area + 1),
    'area-delay': area * delay,
  };
  return { score: scores[goal], cells: netlist.cellCount };
}

/** About how many bits the steps of a derivation add up. */
export function guessSize({ steps, ranges }: Derivation): number {
  const sizes = steps.map(({ sum: { weights }, modulus }) => {
    const width = widthFor(modulus);
    const form = specialForm(modulus);
    const bits = [...weights].map(([name, weight]) => {
      const range = ranges.get(name) as bigint;
      // Under a general modulus, a weight that wraps turns dense.
      const isSparse = form || weight * (range - 1n) < modulus;
      return widthFor(range) * (isSparse ? digitsModulo(weight, modulus).length : width / 3);
    });
    return sum(bits) + (form ? 0 : 4 * width);
  });
  return sum(sizes) + sum([...ranges.values()].map(widthFor));
}

/**
 * The best candidate that a best-first search over plans finds: it tries the seeds, and then again and again
 * the neighbours of the best plan that still has untried ones. The effort is counted in cells, so the
 * result is the same on every machine.
 */
export function searchPlans(
  moduli: readonly bigint[],
  widths: readonly number[],
  { goal = 'area-delay', effort = DEFAULT_EFFORT }: AutoOptions,
  mayDefer: boolean,
  candidateFor: (plan: Plan) => Candidate,
): Derived {
  const seen = new Set<string>();
  const tried: { plan: Plan; candidate: Candidate; score: number; expanded?: boolean }[] = [];
  let budget = 1000 * effort;
  let smallest = Infinity;
  const tryAll = (plans: readonly Plan[]): void => {
    const fresh = plans.filter((plan) => seen.size < seen.add(JSON.stringify(plan)).size);
    const candidates = fresh
      .map((plan) => ({ plan, candidate: candidateFor(plan) }))
      .sort((a, b) => a.candidate.size - b.candidate.size);
    for (const { plan, candidate } of candidates) {
      smallest = Math.min(smallest, candidate.size);
      if (
        tried.length > 0 &&
        ((budget <= 0 && tried.length >= FEWEST_TRIALS) || candidate.size > HOPELESS[goal] * smallest)
      )
        break;
      const { score, cells } = trial(candidate, widths, goal);
      tried.push({ plan, candidate, score });
      budget -= cells + 100;
    }
    budget -= 10 * moduli.length * fresh.length;
    tried.sort((a, b) => a.score - b.score);
  };

  tryAll(seedPlans(moduli));
  while (budget > 0) {
    const next = tried.find(({ expanded }) => !expanded);
    if (!next) break;
    next.expanded = true;
    tryAll(neighbours(next.plan, moduli, mayDefer));
  }
  const [{ candidate }] = tried;
  const withTree = (tree: TreeStyle): Derived => ({
    equations: candidate.equations,
    build: (c, inputs) => candidate.build(c, inputs, tree),
  });
  return effort === 0 ? candidate : bestOf(TREE_STYLES.slice(0, 3).map(withTree), widths, goal);
}

/** The first of the circuits with the lowest score. */
export function bestOf(circuits: readonly Derived[], widths: readonly number[], goal?: Goal): Derived {
  const scores = circuits.length === 1 ? [0] : circuits.map((circuit) => trial(circuit, widths, goal).score);
  return circuits[scores.indexOf(Math.min(...scores))];
}
