import { FALL, RISE } from '../../library/cell-model.ts';
import { conditionValues } from '../../library/conditions.ts';
import type { LibraryCell } from '../../library/library.ts';
import { literalValue } from '../../netlist/logic/evaluate.ts';
import { TRUE } from '../../netlist/logic/logic.ts';
import { typeOf } from '../../netlist/netlist.ts';
import type { StateDelays } from '../../sim/delays.ts';
import { IntList } from '../../support/int-list.ts';
import { times } from '../../support/lists.ts';
import { type DelayCalculation, type PinDelays, tableDelay } from './delay-calculation.ts';
import type { CellPlan } from './timing-graph.ts';

/** A wider cell has too many states to list, and keeps its longest delays. */
const MOST_INPUTS = 6;

/** How the delays of a kind of cell follow from its tables, which are numbered through all its arcs. */
interface Recipe {
  /** For each delay, in the order of `StateDelays`: the edge of the output. */
  readonly edges: readonly number[];
  /** A delay is the longest of its ways. One that leads through another output adds to the delay `after`. */
  readonly ways: readonly { readonly delay: number; readonly table: number; readonly after: number }[];
}

/** Undefined unless some pin has several delays to one edge of an output. */
function recipeOf(type: LibraryCell, { arcs }: CellPlan): Recipe | undefined {
  const { model } = type;
  const inputs = type.inputs.length;
  const choices = arcs.flatMap(({ from, to, toEdge, delays }) => delays.map(() => `${from} ${to} ${toEdge}`));
  const varies = new Set(choices).size < choices.length;
  if (!varies || !model || type.storage || type.opaque || inputs > MOST_INPUTS) return undefined;

  const rows = times(2 ** inputs, (row) => conditionValues(type, row));
  const edgeOf = (pin: number, row: number): number => (rows[row][pin + 1] ? RISE : FALL);
  const delayOf = (to: number, row: number, pin: number): number =>
    (((to - inputs) << inputs) + row) * inputs + pin;
  const ways: Recipe['ways'][number][] = [];
  let first = 0;
  for (const { from, to, fromEdge, toEdge, origins } of arcs) {
    const whens = origins.map((origin) => model.arcs[origin].when);
    for (const [row, values] of rows.entries()) {
      if (edgeOf(from, row) !== fromEdge || edgeOf(to, row) !== toEdge) continue;
      // A table without a condition is for the states that no other describes.
      const holding = [...whens.keys()].filter((i) => literalValue(values, whens[i]) === 1);
      const special = holding.filter((i) => whens[i] !== TRUE);
      for (let pin = 0; pin < inputs; pin++) {
        if (edgeOf(from, row ^ (1 << pin)) === fromEdge) continue;
        const after = from < inputs ? -1 : delayOf(from, row, pin);
        for (const i of special.length > 0 ? special : holding)
          ways.push({ delay: delayOf(to, row, pin), table: first + i, after });
      }
    }
    first += whens.length;
  }
  const edges = type.outputs.flatMap((_, output) =>
    rows.flatMap((_, row) => times(inputs, () => edgeOf(inputs + output, row))),
  );
  return { edges, ways };
}

/**
 * The delays of the cells whose `when` conditions, or whose rising and falling inputs, choose between several.
 * None is longer than in `longest`, which also stands in for a state that the library does not describe.
 */
export function stateDelays(
  calculation: DelayCalculation,
  longest: PinDelays,
  inTicks: (delay: number) => number,
): StateDelays | undefined {
  const { netlist, plans, cellPlans } = calculation.graph;
  const recipes = new Map<number, Recipe | undefined>();
  const start = new Int32Array(netlist.cellCount).fill(-1);
  const ticks = new IntList();
  const tables: number[] = [];
  const found: number[] = [];
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const [type, plan] = [typeOf(netlist, cell), cellPlans[cell]];
    if (!recipes.has(plan)) recipes.set(plan, recipeOf(type, plans[plan]));
    const recipe = recipes.get(plan);
    if (!recipe) continue;

    let count = 0;
    for (const arc of plans[plan].arcs)
      for (let i = 0; i < arc.delays.length; i++)
        tables[count++] = Math.max(0, tableDelay(calculation, cell, arc, i));
    const { edges, ways } = recipe;
    for (let i = 0; i < edges.length; i++) found[i] = -Infinity;
    for (const { delay, table, after } of ways)
      found[delay] = Math.max(found[delay], tables[table] + (after < 0 ? 0 : found[after]));

    const inputs = type.inputs.length;
    start[cell] = ticks.length;
    for (let i = 0; i < edges.length; i++) {
      const arc = longest.arcStart[cell] + (Math.floor(i / inputs) >> inputs) * inputs + (i % inputs);
      const most = (edges[i] === RISE ? longest.rise : longest.fall)[arc];
      ticks.push(inTicks(found[i] < 0 ? most : Math.min(found[i], most)));
    }
  }
  return ticks.length > 0 ? { start, ticks: ticks.toArray() } : undefined;
}
