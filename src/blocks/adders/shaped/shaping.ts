import { isConstant, type Net, ONE } from '../../../netlist/words.ts';
import { recent } from '../../../support/lists.ts';
import type { CarryGroup } from '../carries.ts';
import { type Family, openNetworks, ringNetworks } from './networks.ts';
import { type Gatework, Sketch } from './sketch.ts';
import { FIXED, type Span } from './spans.ts';
import { type Layout, type Tap, wire } from './wiring.ts';

/** What a shaped adder aims at. */
export interface Shaping {
  /** How many gates one gate delay is worth. By default, a guess from the width and the arrival times. */
  readonly gatesPerDelay?: number;
  /** The time at which its results are required. Finishing sooner is worth nothing. */
  readonly required?: number;
}

/** Whether the top carry comes round to the lowest column. */
export type Wrap = 'open' | 'end-around' | 'inverted';

/** A carry network to be found. Times count from the first arrival; a constant stands as -1 - its net. */
interface Problem {
  readonly columns: readonly (readonly [generate: number, propagate: number])[];
  readonly taps: readonly (readonly [column: number, flip: number])[];
  readonly wrap: Wrap;
  readonly gatesPerDelay: number;
  readonly required: number;
}

interface Tried {
  readonly layout: Layout;
  readonly area: number;
  readonly finish: number;
  readonly score: number;
}

/** A full adder adds 7 gates to a column in about 3 gate delays, and an adder's own column takes about 10. */
function guessedWorth(width: number, latest: number): number {
  return (width * (10 + 2.3 * latest)) / (latest + 2 * Math.log2(width) + 4);
}

/**
 * The results `taps` of a carry network that is made for the times at which these columns arrive.
 * Each column's generate must imply its propagate.
 */
export function shapedCarries(
  c: Gatework,
  columns: readonly CarryGroup[],
  taps: readonly Tap[],
  wrap: Wrap,
  { gatesPerDelay, required = 0 }: Shaping,
): Net[] {
  if (taps.length === 0) return [];
  const arrivals = columns
    .flatMap(({ generate, propagate }) => [generate, propagate])
    .flatMap((net) => (isConstant(net) ? [] : c.arrival(net)));
  const latest = Math.max(0, ...arrivals);
  const start = Math.min(latest, ...arrivals);
  const timeOf = (net: Net): number => (isConstant(net) ? -1 - net : Math.max(0, c.arrival(net) - start));
  const problem: Problem = {
    columns: columns.map(({ generate, propagate }) => [timeOf(generate), timeOf(propagate)]),
    taps: taps.map(({ column, flip }) => [column, timeOf(flip)]),
    wrap,
    gatesPerDelay: gatesPerDelay ?? Math.round(guessedWorth(columns.length, latest)),
    required: Math.max(0, required - start),
  };
  return wire(
    c,
    columns,
    taps,
    layouts(JSON.stringify(problem), () => bestLayout(problem)),
    start,
  );
}

/** A family is left after this many networks in a row that are no better. */
const PATIENCE = 2;

const layouts = recent<Layout>(2048);

/** Tries each family of networks from its fastest on, for as long as a slower one could still score better. */
function bestLayout(problem: Problem): Layout {
  const { gatesPerDelay, required, columns, wrap } = problem;
  const forms = (wrap === 'inverted' ? [false] : [false, true]).flatMap((ling) =>
    familiesFor(problem, ling).map((family) => (slack: number) => ({
      network: family(slack),
      ling,
      selectsAfter: Infinity,
    })),
  );
  const mostSlack = 4 * columns.length;
  const smallest = trial(problem, forms[0](mostSlack));
  let best = smallest;
  const attempt = (layout: Layout): Tried => {
    const tried = trial(problem, layout);
    if (tried.score < best.score) best = tried;
    return tried;
  };
  const mayWin = (area: number, finish: number): boolean =>
    area + gatesPerDelay * Math.max(required, finish) < best.score;

  for (const form of gatesPerDelay === 0 ? [] : forms) {
    for (let slack = 0, misses = 0, record = Infinity; slack < mostSlack && misses < PATIENCE; ) {
      const { layout, area, finish, score } = attempt(form(slack));
      // Selecting the late bits by their carries saves up to two delays.
      for (const sooner of [finish - 1, finish - 2])
        if (sooner >= required && mayWin(area + columns.length / 2, sooner))
          attempt({ ...layout, selectsAfter: sooner });
      if (!mayWin(smallest.area, finish)) break;
      misses = score < record ? 0 : misses + 1;
      record = Math.min(record, score);
      slack += Math.max(1 + (slack >> 2), required - finish);
    }
  }
  return best.layout;
}

function familiesFor({ columns, taps, wrap }: Problem, ling: boolean): Family[] {
  const timeOf = (time: number): number => (time < 0 ? FIXED : time);
  const leaves = columns.map(
    ([generate], column): Span => ({
      column,
      generate: generate === -1 - ONE ? 0 : timeOf(generate),
      propagate: timeOf((columns.at(ling ? column - 1 : column) as readonly number[])[1]),
    }),
  );
  const leads: (number | undefined)[] = columns.map(() => (wrap === 'open' ? undefined : 0));
  for (const [column, flip] of taps) leads[column] = Math.max(leads[column] ?? 0, flip < 0 ? 0 : 2);
  return wrap === 'open'
    ? openNetworks(leaves, leads, ling)
    : ringNetworks(leaves, leads, ling, wrap === 'inverted');
}

function trial(problem: Problem, layout: Layout): Tried {
  const sketch = new Sketch();
  const netAt = (time: number): Net => (time < 0 ? -1 - time : sketch.input(time));
  const columns = problem.columns.map(([g, p]) => ({ generate: netAt(g), propagate: netAt(p) }));
  const taps = problem.taps.map(([column, flip]) => ({ column, flip: netAt(flip) }));
  const results = wire(sketch, columns, taps, layout, 0);
  const area = sketch.areaOf(results);
  const finish = Math.max(...results.map((net) => sketch.arrival(net)));
  const score = area + problem.gatesPerDelay * Math.max(finish, problem.required) + finish / 1e6;
  return { layout, area, finish, score };
}
