import { widthFor } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { sum } from '../../support/lists.ts';
import { isFixedStyle } from '../adders/prefix.ts';
import { digitsModulo } from '../sums/bit-heap.ts';
import type { Derivation, Plan } from './derivation.ts';
import { neighbours, seedPlans } from './plans.ts';
import { type AutoOptions, DEFAULT_EFFORT, type Derived, scoreOf, trial } from './search.ts';
import { tune } from './tuning.ts';
import { type Recipe, type Tools, Workshop } from './workshop.ts';

/** The circuit of a plan, with a quick guess of its size, in bits to be added. */
export interface Candidate {
  readonly size: number;
  readonly equations: readonly string[];
  readonly build: Recipe;
}

const FEWEST_TRIALS = 2;
/** A candidate that is guessed to be this many times the smallest is not tried. */
const HOPELESS = { area: 2, 'area-delay': 2.5, delay: 5 };
/** For each unit of effort, by what further share a plan may trail the best and still have its neighbours tried. */
const TOLERANCE = 0.002;
/** The share of the effort that goes into plans, and how many of them the rest tunes. */
const [PLAN_SHARE, TUNED_PLANS] = [0.7, 4];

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
 * the neighbours of the best plan that still has untried ones. The best few then have their choices tuned.
 */
export function searchPlans(
  moduli: readonly bigint[],
  widths: readonly number[],
  options: AutoOptions,
  mayDefer: boolean,
  candidateFor: (plan: Plan) => Candidate,
): Derived {
  const { goal = 'area-delay', effort = DEFAULT_EFFORT, adder } = options;
  // Shaping takes time, so plans are ranked with a fixed style that is much like its result.
  const tools: Tools = {
    adder: isFixedStyle(adder) ? adder : goal === 'area' ? 'ripple' : 'sklansky',
    tree: 'timed',
    goal,
  };
  const seen = new Set<string>();
  const tried: { plan: Plan; candidate: Candidate; score: number; expanded?: boolean }[] = [];
  let budget = 1000 * effort * PLAN_SHARE;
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
      const { cells, ...cost } = trial(
        (c, inputs) => candidate.build(new Workshop(c, tools), inputs),
        widths,
      );
      tried.push({ plan, candidate, score: scoreOf(cost, goal) });
      budget -= cells + 100;
    }
    budget -= 10 * moduli.length * fresh.length;
    tried.sort((a, b) => a.score - b.score);
  };

  tryAll(seedPlans(moduli));
  while (budget > 0) {
    const next = tried.find(({ expanded }) => !expanded);
    if (!next || next.score > (1.1 + effort * TOLERANCE) * tried[0].score) break;
    next.expanded = true;
    tryAll(neighbours(next.plan, moduli, mayDefer));
  }
  const best = tried.slice(0, TUNED_PLANS).filter(({ score }) => score <= 1.3 * tried[0].score);
  const recipe: Recipe = (shop, inputs) => {
    const { candidate } = best[shop.pick('plan', [...best.keys()])];
    for (const equation of candidate.equations) shop.note(equation);
    return candidate.build(shop, inputs);
  };
  return tune(
    recipe,
    widths,
    { ...options, effort: effort * (1 - PLAN_SHARE) },
    best.map((_, i) => ({ '/plan': `${i}` })),
  );
}
