import { FALSE, type Literal, Op, TRUE } from '../../../netlist/logic/logic.ts';
import { type Adder, type Node, nodeOf } from '../graph.ts';
import { Window } from '../sat/window.ts';
import { keyOf } from './adders.ts';
import { asCarry, asParity, type Cut } from './cuts.ts';
import type { Rewiring } from './rewiring.ts';

/** A function of fewer signals is left as it is. */
const FEWEST_LEAVES = 8;
/** A signal that enters more columns than this adds a constant, and is no carry. */
const MOST_ENTERED = 2;
const MOST_GATES = 5000;

/** Two inputs of an adder, of which the second may be constant. */
type Column = readonly [Literal, Literal];

/** The gates of a comparison in order, the bits that it reads, and the pairs of those that may be columns. */
interface Network {
  readonly gates: readonly Node[];
  readonly leaves: ReadonlySet<Node>;
  readonly pairs: readonly (readonly Node[])[];
}

/**
 * Finds carries that have no sums beside them, as in a comparator. The top column is the one that can decide the
 * result alone. With that set to pass the carry on, the next one can, and so on down.
 */
export class ComparisonSearch {
  private readonly fullCarries = new Set<Node>();
  private readonly halfCarries = new Set<Node>();
  /** The pairs of nodes that some sum of three takes in. */
  private readonly summed = new Set<number>();
  private readonly inRings = new Set<Node>();
  /** By literal, the cases in which it is sure to hold. All 0 between calls. */
  private readonly sure: Int32Array;

  constructor(
    private readonly rewiring: Rewiring,
    private readonly cuts: readonly (readonly Cut[])[],
    adders: readonly Adder[],
  ) {
    this.sure = new Int32Array(2 * cuts.length);
    for (const { inputs, carry } of adders)
      (inputs.length === 3 ? this.fullCarries : this.halfCarries).add(nodeOf(carry));
    for (const [node, own] of cuts.entries()) {
      for (const cut of own) {
        if (cut.leaves.length < 3 || asParity(node, cut) === undefined) continue;
        for (const left of cut.leaves) this.summed.add(keyOf(cut.leaves.filter((leaf) => leaf !== left)));
      }
    }
  }

  visit(node: Node): void {
    const { rewiring, cuts } = this;
    const { graph, budget } = rewiring;
    if (
      node >= cuts.length ||
      graph.op(node) === Op.xor ||
      this.fullCarries.has(node) ||
      this.halfCarries.has(node)
    )
      return;
    if (this.inRings.has(node) || this.isRing(node) || this.isMajority(node)) return;
    // A bit that a comparison gates is not one more column of it.
    if (
      graph
        .operands(node)
        .some((operand) => graph.op(nodeOf(operand)) === Op.xor && graph.op(node) === Op.and)
    )
      return;
    const network = this.networkOf(node);
    const found = network && this.peel(node, network);
    if (!found) return;
    const first = graph.size;
    const adders: Adder[] = [];
    for (const [a, b] of found.columns) adders.push(graph.add(a, b, adders.at(-1)?.carry ?? found.carryIn));
    const window = new Window(graph, budget, (each) => each >= first || !network.leaves.has(each));
    if (!rewiring.replace(2 * node, (adders.at(-1) as Adder).carry, window)) return;
    for (const adder of adders) rewiring.keepSum(adder);
  }

  /** An end-around carry is a comparison too, but is better known as part of the column that it both reads and enters. */
  private isRing(node: Node): boolean {
    const { graph, addersOf, budget } = this.rewiring;
    const entered = addersOf.get(node) ?? [];
    if (entered.length === 0 || new Set(entered.map(({ sum }) => nodeOf(sum))).size > MOST_ENTERED)
      return false;
    const beside = new Set(
      entered.flatMap(({ inputs }) => inputs.map(nodeOf)).filter((each) => each !== node),
    );
    let size = 0;
    const isCarryLogic = (each: Node): boolean =>
      graph.op(each) !== Op.xor && !beside.has(each) && !this.fullCarries.has(each) && size++ < MOST_GATES;
    const { inner, leaves } = graph.cone([2 * node], isCarryLogic);
    budget.spend(10 * size);
    const readsColumn = (leaf: Node): boolean =>
      [2 * leaf, ...graph.operands(leaf)].some((each) => beside.has(nodeOf(each)));
    if (![...leaves].some(readsColumn)) return false;
    for (const each of inner) this.inRings.add(each);
    return true;
  }

  /** A full adder whose sum was swept away gets it back. */
  private isMajority(node: Node): boolean {
    const { rewiring } = this;
    for (const cut of this.cuts[node]) {
      const found = cut.leaves.length === 3 ? asCarry(node, cut) : undefined;
      if (!found) continue;
      const [a, b, c] = found.inputs;
      if (!this.isSummed(a, b) && !this.isSummed(a, c) && !this.isSummed(b, c))
        rewiring.keepSum({ ...found, sum: rewiring.graph.add(a, b, c).sum });
      return true;
    }
    return false;
  }

  private isSummed(a: Literal, b: Literal): boolean {
    return this.summed.has(keyOf([nodeOf(Math.min(a, b)), nodeOf(Math.max(a, b))]));
  }

  /** The gates behind a node, back to the bits that they compare. Two gates on one pair of signals show a column. */
  private networkOf(root: Node): Network | undefined {
    const { graph, budget } = this.rewiring;
    let size = 0;
    const isCarryLogic = (node: Node): boolean =>
      graph.op(node) !== Op.xor &&
      !this.fullCarries.has(node) &&
      (graph.op(node) === Op.and || this.isChained(node));
    const rough = graph.cone(
      [2 * root],
      (node) => isCarryLogic(node) && !this.halfCarries.has(node) && size++ < MOST_GATES,
    );
    budget.spend(20 * size);
    if (size > MOST_GATES || rough.leaves.size < FEWEST_LEAVES) return undefined;

    const firstOnPair = new Map<number, Node>();
    const pairs = new Map<number, Node[]>();
    const columnGates = new Set<Node>();
    for (const node of [...rough.inner, ...rough.leaves]) {
      const pair = graph.operands(node).map(nodeOf);
      if (pair.length !== 2 || this.fullCarries.has(node)) continue;
      const sibling = firstOnPair.get(keyOf(pair));
      firstOnPair.set(keyOf(pair), node);
      if (sibling !== undefined) columnGates.add(sibling);
      if (sibling === undefined && !pair.some((each) => rough.leaves.has(each) && rough.leaves.has(node)))
        continue;
      columnGates.add(node);
      pairs.set(keyOf(pair), pair);
    }
    const { inner, leaves } = graph.cone(
      [2 * root],
      (node) => rough.inner.has(node) || columnGates.has(node),
    );
    return { gates: [...inner].sort((a, b) => a - b), leaves, pairs: [...pairs.values()] };
  }

  /** A multiplexer that an XOR steers is a stage of a carry chain. */
  private isChained(node: Node): boolean {
    const { graph } = this.rewiring;
    return graph.op(nodeOf(graph.operand(node, 0))) === Op.xor;
  }

  /** The columns, lowest first, and the carry into them. */
  private peel(root: Node, network: Network): { columns: Column[]; carryIn: Literal } | undefined {
    const open = new Set(network.leaves);
    const settled: Literal[] = [];
    const columns: Column[] = [];
    for (;;) {
      const singles = [...open].sort((a, b) => b - a).flatMap((node) => [[2 * node], [2 * node + 1]]);
      const doubles = network.pairs
        .filter((pair) => pair.every((node) => open.has(node)))
        .flatMap(([a, b]) => [0, 1, 2, 3].map((flips) => [2 * a + (flips & 1), 2 * b + (flips >> 1)]));
      const cases = [[], ...singles, ...doubles];
      const results = this.decide(root, network, settled, cases);
      if (results[0] !== undefined) {
        const isConjunction = columns.every(([, b]) => b === columns[0][1] && b <= TRUE);
        return isConjunction ? undefined : { columns: columns.reverse(), carryIn: results[0] };
      }
      const deciding = cases.flatMap((inputs, i) =>
        results[i] === undefined ? [] : [{ inputs, result: results[i] }],
      );
      const found = deciding.filter(({ inputs }) => inputs.length === 1);
      if (found.length === 0) found.push(...deciding.filter(({ result }) => result === TRUE).slice(0, 1));
      if (found.length === 0) return undefined;
      for (const { inputs, result } of found) {
        const [a, b] = inputs;
        if (!open.delete(nodeOf(a))) continue;
        if (b !== undefined && columns.length === 0 && this.isSummed(a, b)) return undefined;
        if (b !== undefined) open.delete(nodeOf(b));
        settled.push(a ^ 1, b ?? TRUE);
        columns.push(b !== undefined ? [a, b] : result === TRUE ? [a, TRUE] : [a ^ 1, FALSE]);
      }
    }
  }

  /** For each case, the root's value if it is the same whatever the other leaves are. Cases run 32 at a time. */
  private decide(
    root: Node,
    { gates }: Network,
    settled: readonly Literal[],
    cases: readonly (readonly Literal[])[],
  ): (Literal | undefined)[] {
    const { graph, budget } = this.rewiring;
    const { sure } = this;
    const results: (Literal | undefined)[] = [];
    for (let from = 0; from < cases.length; from += 32) {
      const batch = cases.slice(from, from + 32);
      for (const literal of settled) sure[literal] = -1;
      for (const [lane, inputs] of batch.entries()) for (const literal of inputs) sure[literal] |= 1 << lane;
      for (const node of gates) {
        const [a, b] = [graph.operand(node, 0), graph.operand(node, 1)];
        const op = graph.op(node);
        const [ifOne, ifZero] = op === Op.xor ? [b ^ 1, b] : [b, graph.operand(node, 2)];
        for (let not = 0; not < 2; not++) {
          const [one, zero] = [sure[ifOne ^ not], op === Op.and ? -not : sure[ifZero ^ not]];
          sure[2 * node + not] = (sure[a] & one) | (sure[a ^ 1] & zero) | (one & zero);
        }
      }
      for (const lane of batch.keys())
        results.push(
          (sure[2 * root] >> lane) & 1 ? TRUE : (sure[2 * root + 1] >> lane) & 1 ? FALSE : undefined,
        );
      for (const literal of [...settled, ...batch.flat()]) sure[literal] = 0;
      budget.spend(gates.length + 100);
    }
    for (const node of gates) sure.fill(0, 2 * node, 2 * node + 2);
    return results;
  }
}
