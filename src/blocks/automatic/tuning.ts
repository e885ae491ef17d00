import { type Builder, NetlistBuilder } from '../../netlist/builder.ts';
import type { UnitCost } from '../../netlist/unit-costs.ts';
import type { Word } from '../../netlist/words.ts';
import { isFixedStyle } from '../adders/prefix.ts';
import type { TreeStyle } from '../sums/compression.ts';
import { type AutoOptions, DEFAULT_EFFORT, type Derived, scoreOf, trial } from './search.ts';
import { type Choices, isAboutTools, Journal, type Recipe, type Tools, Workshop } from './workshop.ts';

/** One way through a recipe, built and measured. */
export interface Outcome extends UnitCost {
  readonly tools: Tools;
  readonly choices: Choices;
  /** The choices that differ from these in one place, and have not been tried. */
  readonly untried: Choices[];
}

/** With the goal `delay`, a gate delay is worth this many times its share of the area. */
const IMPATIENCE = 30;
/** For each unit of effort, by what share an outcome may trail the best and still have its neighbours tried. */
const TOLERANCE = 0.0003;
/** What a trial costs beside its cells. */
const OVERHEAD_CELLS = 400;

const keyOf = (choices: Choices, counts = (_: string) => true): string =>
  String(
    Object.entries(choices)
      .filter(([name]) => counts(name))
      .sort(),
  );

/** The tools for a goal, before anything is known about the circuit. */
export function toolsFor({ adder, goal = 'area-delay' }: AutoOptions): Tools {
  if (adder !== 'auto' || goal === 'area-delay') return { adder, tree: 'timed', goal };
  return { adder: { gatesPerDelay: goal === 'area' ? 0 : 1000 }, tree: 'timed', goal };
}

/**
 * A best-first search over the choices of a recipe: it takes the best outcome that still has an untried
 * neighbour, and tries that. Its effort is counted in cells, so the result is the same on every machine.
 */
export class Tuner {
  readonly outcomes: Outcome[] = [];
  private readonly seen = new Set<string>();
  private tools: Tools;
  private spent = 0;

  constructor(
    private readonly recipe: Recipe,
    private readonly widths: readonly number[],
    private readonly options: AutoOptions,
  ) {
    this.tools = toolsFor(options);
  }

  /** Tries the seeds whose first choice arises, and then spends the rest of `effort` on lowering the score. Gives all outcomes, the best first. */
  search(seeds: readonly Choices[], effort: number, score: (cost: UnitCost) => number): Outcome[] {
    const limit = this.spent + 1000 * effort;
    const rank = (): Outcome[] => this.outcomes.sort((a, b) => score(a) - score(b));
    if (this.outcomes.length === 0) this.calibrate();
    const applies = (seed: Choices): boolean =>
      Object.keys(seed)
        .slice(0, 1)
        .every((name) => name in this.outcomes[0].choices);
    for (const seed of seeds) if (this.spent < limit && applies(seed)) this.attempt(seed);
    while (this.spent < limit) {
      const next = rank().find(({ untried }) => untried.length > 0);
      if (!next || score(next) > (1 + effort * TOLERANCE) * score(this.outcomes[0])) break;
      this.attempt(next.untried.shift() as Choices);
    }
    return rank();
  }

  /** In area times delay, a gate delay is worth the area over the delay. A first trial tells how much that is. */
  private calibrate(): void {
    const { adder, goal = 'area-delay' } = this.options;
    this.attempt({});
    if (isFixedStyle(adder) || goal === 'area') return;
    const [{ area, delay, untried }] = this.outcomes;
    const worth = (area / Math.max(1, delay)) * (goal === 'delay' ? IMPATIENCE : 1);
    this.tools = { ...this.tools, adder: { gatesPerDelay: Math.max(1, Math.round(worth)) } };
    this.seen.clear();
    untried.length = 0;
  }

  private attempt(asked: Choices): void {
    if (this.seen.has(keyOf(asked))) return;
    const { tools } = this;
    const journal = new Journal();
    const { cells, ...cost } = trial(
      (c, inputs) => this.recipe(new Workshop(c, tools, asked, journal), inputs),
      this.widths,
    );
    this.spent += cells + OVERHEAD_CELLS;
    const choices = journal.taken;
    const isNew = !this.seen.has(keyOf(choices));
    this.seen.add(keyOf(asked)).add(keyOf(choices));
    // Each choice's next best option comes before any choice's third.
    const untried = [...journal.offered]
      .flatMap(([name, options]) =>
        options
          .filter((option) => option !== choices[name])
          .map((option, rank) => ({ rank, changed: { ...choices, [name]: option } })),
      )
      .sort((a, b) => a.rank - b.rank)
      .map(({ changed }) => changed);
    if (isNew) this.outcomes.push({ ...cost, tools, choices, untried });
  }
}

/** A way through a recipe, without its cost. */
export type Way = Pick<Outcome, 'tools' | 'choices'>;

/**
 * What is worth ranking in a library, where fan-out takes time and a full adder or a carry chain may be a cell:
 * the best way with other tools, and the next best ways that differ in more than their adders.
 */
const FINALISTS: readonly { place: number; tree?: TreeStyle; haste?: number; ripples?: boolean }[] = [
  { place: 0 },
  { place: 0, haste: 0.3 },
  { place: 0, tree: 'arrival' },
  { place: 1 },
  { place: 2 },
  { place: 0, tree: 'arrival', ripples: true },
];
export const FINALIST_COUNT = FINALISTS.length;

/** The circuit of one finalist, given the ways through a recipe from the best on. */
export function derivedBy(
  recipe: Recipe,
  widths: readonly number[],
  ways: readonly Way[],
  options: AutoOptions,
): Derived {
  const { place, tree = 'timed', haste = 1, ripples } = FINALISTS[(options.finalist ?? 1) - 1];
  const structures = ways.map(({ choices }) => keyOf(choices, (name) => !isAboutTools(name)));
  const { tools: own, choices } = ways[structures.indexOf([...new Set(structures)][place])] ?? ways[0];
  const worth = typeof own.adder === 'object' ? own.adder.gatesPerDelay : undefined;
  const shaped = worth === undefined ? own.adder : { gatesPerDelay: worth * haste };
  const tools: Tools = { ...own, tree, adder: ripples && !isFixedStyle(own.adder) ? 'ripple' : shaped };
  const run = (c: Builder, inputs: readonly Word[], journal?: Journal): Word[] =>
    recipe(new Workshop(c, tools, choices, journal), inputs);
  return {
    build: (c, inputs) => run(c, inputs),
    get equations() {
      const [c, journal] = [new NetlistBuilder('derivation'), new Journal()];
      run(
        c,
        widths.map((width, i) => c.input(`x${i}`, width)),
        journal,
      );
      return journal.equations;
    },
  };
}

/** The best circuit that is found among the ways through a recipe. With no effort, it takes every first option. */
export function tune(
  recipe: Recipe,
  widths: readonly number[],
  options: AutoOptions,
  seeds: readonly Choices[] = [],
): Derived {
  const { effort = DEFAULT_EFFORT, goal } = options;
  const ways =
    effort === 0
      ? [{ tools: toolsFor(options), choices: {} }]
      : new Tuner(recipe, widths, options).search([{}, ...seeds], effort, (cost) => scoreOf(cost, goal));
  return derivedBy(recipe, widths, ways, options);
}
