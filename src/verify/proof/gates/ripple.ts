import type { AdderMark } from '../../../netlist/marks.ts';
import type { Budget } from '../budget.ts';
import type { Adder, Rooted } from '../graph.ts';
import { findAdders } from './adders.ts';
import { CarrySearch } from './carries.ts';
import { ComparisonSearch } from './comparisons.ts';
import { cutsOf } from './cuts.ts';
import { followMark } from './marks.ts';
import { Rewiring } from './rewiring.ts';

/**
 * The same functions, with every adder and comparator that is marked or can be found as a chain of full adders.
 * `chains` are those that were marked. Each column was built as an adder, and copies keep its functions.
 */
export function withRippleAdders(
  { graph, roots }: Rooted,
  marks: readonly AdderMark[],
  budget: Budget,
): Rooted & { chains: Adder[][] } {
  const cuts = cutsOf(graph, budget);
  const adders = findAdders(cuts);
  const rewiring = new Rewiring(graph, budget);
  const marked = marks.map((mark) => followMark(rewiring, mark)).filter((chain) => chain.length > 1);
  for (const adder of adders) rewiring.keepSum(adder);
  new CarrySearch(rewiring, cuts, adders, roots).run();
  const comparisons = new ComparisonSearch(rewiring, cuts, adders);
  const { result, copyOf, isCopied } = rewiring.copier((node) => comparisons.visit(node));
  const copiedRoots = roots.map(copyOf);
  for (const carry of rewiring.spareCarries(isCopied)) copyOf(carry);
  const chains = marked.map((chain) =>
    chain.map(({ inputs, sum, carry }) => ({
      inputs: inputs.map(copyOf),
      sum: copyOf(sum),
      carry: copyOf(carry),
    })),
  );
  return { graph: result, roots: copiedRoots, chains };
}
