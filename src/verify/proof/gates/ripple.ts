import type { AdderMark } from '../../../netlist/marks.ts';
import type { Budget } from '../budget.ts';
import type { Rooted } from '../graph.ts';
import { findAdders } from './adders.ts';
import { CarrySearch } from './carries.ts';
import { ComparisonSearch } from './comparisons.ts';
import { cutsOf } from './cuts.ts';
import { followMark } from './marks.ts';
import { Rewiring } from './rewiring.ts';

/** The same functions, with every adder and comparator that is marked or can be found as a chain of full adders. */
export function withRippleAdders(
  { graph, roots }: Rooted,
  marks: readonly AdderMark[],
  budget: Budget,
): Rooted {
  const cuts = cutsOf(graph, budget);
  const adders = findAdders(cuts);
  const rewiring = new Rewiring(graph, budget);
  for (const mark of marks) followMark(rewiring, mark);
  for (const adder of adders) rewiring.keepSum(adder);
  new CarrySearch(rewiring, cuts, adders, roots).run();
  const comparisons = new ComparisonSearch(rewiring, cuts, adders);
  return rewiring.finish(roots, (node) => comparisons.visit(node));
}
