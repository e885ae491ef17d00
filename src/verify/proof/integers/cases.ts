import type { Budget } from '../budget.ts';
import type { Node } from '../graph.ts';
import { magnitude } from './arithmetic.ts';
import { asRows, type Places, spelled } from './grouping.ts';
import {
  CONSTANT,
  type Fact,
  factorsOf,
  type Monomial,
  type Sum,
  spanOf,
  substituted,
} from './polynomial.ts';
import { type Found, IntegerSearch } from './search.ts';

/** Values under which some facts hold, if products are taken as bits of their own. It may be no real input. */
export type Model = (monomial: Monomial) => boolean;

export interface Setting {
  readonly places: Places;
  /** The products of a multiplication that the spec asks for. Splitting those would be trying every input. */
  readonly products: ReadonlySet<Monomial>;
  readonly budget: Budget;
}

/** How hard to try: the most cases, the most branches of the integer search in one of them, and the most work in all. */
export interface Effort {
  readonly cases: number;
  readonly branches: number;
  readonly work: number;
}

/** For a lemma that the proof may do without. */
export const LEMMA_EFFORT: Effort = { cases: 16, branches: 100, work: 8e6 };

const BIT_VALUES: readonly Sum[] = [new Map(), new Map([[CONSTANT, 1n]])];
const WORK_FOR_A_TERM = 60;

/** The bits that a fact leaves no choice in: with its other value, one would push the sum past a bound. */
function* forced({ sum, low, high, modulus }: Fact): Generator<[Node, boolean]> {
  if (modulus) return;
  const span = spanOf(sum);
  const [roomAbove, roomBelow] = [high - span.low, span.high - low];
  for (const [monomial, weight] of sum) {
    if (typeof monomial === 'string' || monomial === CONSTANT) continue;
    if (magnitude(weight) > roomAbove) yield [monomial, weight < 0n];
    else if (magnitude(weight) > roomBelow) yield [monomial, weight > 0n];
  }
}

/** The facts with some bits fixed, and all that those force, which are added to `fixed`. */
function settled(
  given: readonly Fact[],
  first: Map<Node, boolean>,
  fixed: Map<Node, boolean>,
  budget: Budget,
): readonly Fact[] {
  let [facts, fresh] = [given, first];
  do {
    const values = fresh;
    for (const [node, value] of values) fixed.set(node, value);
    const replacement = (node: Node): Sum | undefined =>
      values.has(node) ? BIT_VALUES[Number(values.get(node))] : undefined;
    if (values.size > 0) facts = facts.map((fact) => ({ ...fact, sum: substituted(fact.sum, replacement) }));
    fresh = new Map(facts.flatMap((fact) => [...forced(fact)]));
    for (const { sum } of facts) budget.spend(WORK_FOR_A_TERM * sum.size);
  } while (fresh.size > 0);
  return facts;
}

/** The bit that stands in the most products, such as a select signal or the top bit of a residue modulo 2^n+1. */
function bestSplit(facts: readonly Fact[], { products }: Setting): Node | undefined {
  const counts = new Map<Node, number>();
  for (const { sum, modulus } of facts) {
    for (const [monomial, weight] of sum) {
      if (typeof monomial !== 'string' || products.has(monomial) || (modulus && weight % modulus === 0n))
        continue;
      for (const node of factorsOf(monomial)) counts.set(node, (counts.get(node) ?? 0) + 1);
    }
  }
  return [...counts].sort(([a, p], [b, q]) => q - p || b - a)[0]?.[0];
}

/** Whether the facts can all hold. Products that stand in the way go by trying both values of a factor. */
export function findModel(facts: readonly Fact[], effort: Effort, setting: Setting): Found<Model> {
  const { places, budget } = setting;
  let casesLeft = effort.cases;
  const search = (
    given: readonly Fact[],
    choice: Map<Node, boolean>,
    before: ReadonlyMap<Node, boolean>,
  ): Found<Model> => {
    if (casesLeft-- <= 0) return 'unknown';
    const fixed = new Map(before);
    const left = settled(given, choice, fixed, budget);
    const split = bestSplit(left, setting);
    const { rows, groups } = asRows(left, places);
    const found = new IntegerSearch(split === undefined ? effort.branches : 0, budget).solve(rows);
    if (found === 'impossible') return found;
    if (split !== undefined) {
      const first = search(left, new Map([[split, false]]), fixed);
      return first === 'impossible' ? search(left, new Map([[split, true]]), fixed) : first;
    }
    if (found === 'unknown') return found;
    const values = new Map([...groups.flatMap((group, i) => spelled(group, found.get(i) ?? 0n)), ...fixed]);
    return (monomial) => values.get(monomial) ?? factorsOf(monomial).every((node) => values.get(node));
  };
  return budget.within(effort.work, () => search(facts, new Map(), new Map())) ?? 'unknown';
}
