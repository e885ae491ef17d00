import type { UnitCost } from '../../netlist/unit-costs.ts';
import { sum } from '../../support/lists.ts';
import { grouped } from './linear.ts';
import { boundsOfWord, recipeFor, SEEDS } from './operators/operators.ts';
import { type AutoOptions, DEFAULT_EFFORT, type Derived, type Goal, scoreOf } from './search.ts';
import { derivedBy, type Outcome, Tuner, toolsFor, type Way } from './tuning.ts';
import type { Recipe } from './workshop.ts';

/** The share of the effort that goes into each channel on its own, before they are given one time to meet. */
const FIRST_SHARE = 0.7;

export function forward(moduli: readonly bigint[], width: number, options: AutoOptions): Derived {
  const recipes = moduli.map((m) => recipeFor({ multiples: [[boundsOfWord(width, options.signed), 1n]] }, m));
  const channels = bestTogether(recipes, width, options).map((way, i) =>
    derivedBy(recipes[i], [width], [way], options),
  );
  return {
    get equations() {
      return channels.flatMap(({ equations }, i) => [
        `x${i + 1} = x mod ${grouped(moduli[i])}`,
        ...equations.map((line) => `x${i + 1}: ${line}`),
      ]);
    },
    build: (c, inputs) =>
      channels.map((channel, i) => c.block(`channel${i + 1}`, () => channel.build(c, inputs)[0])),
  };
}

/** Channels side by side take the sum of their areas and the longest of their delays. So the quick ones save area. */
function bestTogether(recipes: readonly Recipe[], width: number, options: AutoOptions): Way[] {
  const { effort = DEFAULT_EFFORT, goal } = options;
  if (effort === 0) return recipes.map(() => ({ tools: toolsFor(options), choices: {} }));
  const each = effort / Math.sqrt(recipes.length);
  const tuners = recipes.map((recipe) => new Tuner(recipe, [width], options));
  for (const tuner of tuners) tuner.search([{}, ...SEEDS], FIRST_SHARE * each, (cost) => scoreOf(cost, goal));
  const { delay } = costOf(bestChoice(tuners, goal));
  for (const tuner of tuners)
    tuner.search([], (1 - FIRST_SHARE) * each, (cost) =>
      tuners.length === 1 ? scoreOf(cost, goal) : areaWithin(cost, delay),
    );
  return bestChoice(tuners, goal);
}

const areaWithin = ({ area, delay }: UnitCost, limit: number): number =>
  area + 1e9 * Math.max(0, delay - limit) + delay / 1e6;

const costOf = (channels: readonly UnitCost[]): UnitCost => ({
  area: sum(channels.map(({ area }) => area)),
  delay: Math.max(...channels.map(({ delay }) => delay)),
});

/** For each delay that occurs, every channel's smallest outcome within it; and the best of those. */
function bestChoice(tuners: readonly Tuner[], goal?: Goal): Outcome[] {
  const limits = new Set(tuners.flatMap(({ outcomes }) => outcomes.map(({ delay }) => delay)));
  return [...limits]
    .map((limit) =>
      tuners.map(({ outcomes }) =>
        outcomes.reduce((a, b) => (areaWithin(b, limit) < areaWithin(a, limit) ? b : a)),
      ),
    )
    .reduce((a, b) => (scoreOf(costOf(b), goal) < scoreOf(costOf(a), goal) ? b : a));
}
