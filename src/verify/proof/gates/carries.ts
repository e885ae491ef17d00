import { FALSE, type Literal, Op } from '../../../netlist/logic/logic.ts';
import { Random } from '../../../support/random.ts';
import { type Adder, type Node, nodeOf } from '../graph.ts';
import { Samples } from '../samples.ts';
import { Window } from '../sat/window.ts';
import { file } from './adders.ts';
import { asParity, type Cut } from './cuts.ts';
import type { Rewiring } from './rewiring.ts';

const SAMPLE_WORDS = 8;
/** So many likely carries are put to the solver for one sum. */
const MOST_TRIED = 6;
const MOST_IN_A_NETWORK = 20_000;

/** The three inputs of a column. A half adder's third is 0. */
type Column = readonly [Literal, Literal, Literal];

/** The ways to read two or three signals as the inputs of an adder, less the complement of each. */
function readings([a, b, c]: readonly Node[]): Column[] {
  return [0, 1, 2, 3].map((flips) => [
    2 * a + (flips & 1),
    2 * b + (flips >> 1),
    c === undefined ? FALSE : 2 * c,
  ]);
}

/**
 * Finds unmarked adders whose carries come from a look-ahead network of any shape. A sum is still the XOR of its
 * column, and the next carry still equals that column's majority, though no gate says so. Samples point to it.
 */
export class CarrySearch {
  private readonly samples: Samples;
  private readonly lookAlikes = new Map<number, Node[]>();
  /** How many sums, multiplexers and outputs a node feeds. A carry feeds some, and the inner nodes of its network none. */
  private readonly taps = new Map<Node, number>();
  private readonly fullCarries = new Set<Node>();
  /** For the sum of a plain adder, the most inputs that it has. */
  private readonly arities = new Map<Node, number>();
  private readonly networks = new Map<Node, { inner: Set<Node>; leaves: Set<Node> }>();

  constructor(
    private readonly rewiring: Rewiring,
    private readonly cuts: readonly (readonly Cut[])[],
    adders: readonly Adder[],
    roots: readonly Literal[],
  ) {
    const { graph } = rewiring;
    const random = new Random(0);
    this.samples = new Samples(graph, SAMPLE_WORDS, () => random.word());
    const tap = (literal: Literal): unknown =>
      this.taps.set(nodeOf(literal), (this.taps.get(nodeOf(literal)) ?? 0) + 1);
    roots.forEach(tap);
    for (const { inputs, sum, carry } of adders) {
      this.arities.set(nodeOf(sum), Math.max(inputs.length, this.arities.get(nodeOf(sum)) ?? 0));
      if (inputs.length === 3) this.fullCarries.add(nodeOf(carry));
    }
    for (let node = graph.inputs.length + 1; node < cuts.length; node++) {
      if (graph.op(node) !== Op.and) graph.operands(node).forEach(tap);
      if (graph.op(node) !== Op.xor)
        file(
          this.lookAlikes,
          this.samples.signature((word) => this.samples.word(2 * node, word)),
          node,
        );
    }
  }

  run(): void {
    const { rewiring, cuts } = this;
    const { graph } = rewiring;
    for (let node = graph.inputs.length + 1; node < cuts.length; node++) {
      const arity = this.arities.get(node) ?? 0;
      if (graph.op(node) !== Op.xor || arity === 3 || rewiring.isReplaced(node)) continue;
      const columns = cuts[node]
        .filter((cut) => cut.leaves.length > arity && asParity(node, cut) !== undefined)
        .map(({ leaves }) => leaves)
        .filter((leaves) => leaves.some((leaf) => graph.op(leaf) === Op.and || graph.op(leaf) === Op.mux))
        .sort((a, b) => b.length - a.length);
      if (columns.some((leaves) => this.findCarry(node, leaves))) continue;
      for (const leaves of columns) if (leaves.length === 3) this.closeRing(node, leaves);
    }
  }

  private majority([a, b, c]: Column, word: number): number {
    const [x, y, z] = [this.samples.word(a, word), this.samples.word(b, word), this.samples.word(c, word)];
    return (x & y) | (z & (x | y));
  }

  /** The AND and OR gates behind a node, and the XORs that make their propagate signals. */
  private networkOf(
    root: Node,
    stops: ReadonlySet<Node> = this.fullCarries,
  ): { inner: Set<Node>; leaves: Set<Node> } {
    const { graph, budget } = this.rewiring;
    const isUsual = stops === this.fullCarries;
    let network = isUsual ? this.networks.get(root) : undefined;
    if (network) return network;
    let size = 0;
    const passes = (node: Node): boolean =>
      graph.op(node) !== Op.xor && (node === root || !stops.has(node)) && size++ < MOST_IN_A_NETWORK;
    network = graph.cone([2 * root], passes);
    for (const leaf of [...network.leaves]) {
      if (graph.op(leaf) !== Op.xor) continue;
      network.inner.add(leaf);
      for (const operand of graph.operands(leaf)) network.leaves.add(nodeOf(operand));
    }
    budget.spend(10 * network.inner.size);
    if (isUsual) this.networks.set(root, network);
    return network;
  }

  private reads(root: Node, nodes: readonly Node[]): number {
    const { inner, leaves } = this.networkOf(root);
    return nodes.filter((node) => inner.has(node) || leaves.has(node)).length;
  }

  private findCarry(sum: Node, leaves: readonly Node[]): boolean {
    const { rewiring, samples, taps } = this;
    const { graph, budget } = rewiring;
    const likely = readings(leaves).flatMap((column) => {
      const alike = this.lookAlikes.get(samples.signature((word) => this.majority(column, word))) ?? [];
      budget.spend(20 + 5 * alike.length);
      return alike
        .filter((node) => !leaves.includes(node) && !rewiring.isReplaced(node))
        .filter((node) => this.reads(node, leaves) >= leaves.length - 1)
        .map((node) => ({ column, node, reach: this.networkOf(node).leaves.size }));
    });
    // Long carries are all but constant, so many look alike. The next one reads the fewest columns.
    likely.sort((a, b) => Number(taps.has(b.node)) - Number(taps.has(a.node)) || a.reach - b.reach);
    return likely.slice(0, MOST_TRIED).some(({ column, node }) => {
      const first = graph.size;
      const outputs = graph.add(...this.inOrderOf(sum, column));
      const old = 2 * node + ((samples.word(2 * node, 0) ^ this.majority(column, 0)) & 1);
      const provedWithin = (stops?: ReadonlySet<Node>): boolean => {
        const networks = [node, ...leaves, nodeOf(outputs.carry)].map((root) => this.networkOf(root, stops));
        const passes = (each: Node): boolean =>
          each >= first || networks.some(({ inner }) => inner.has(each));
        return rewiring.replace(old, outputs.carry, new Window(graph, budget, passes));
      };
      if (!provedWithin() && !provedWithin(new Set())) return false;
      rewiring.keepCarry(outputs);
      return true;
    });
  }

  /** With the input last that the sum takes last, so that the adder that is built has this very sum. */
  private inOrderOf(sum: Node, column: Column): Column {
    const direct = this.rewiring.graph.operands(sum).map(nodeOf);
    const isLate = (input: Literal): number => Number(direct.includes(nodeOf(input)));
    return column.toSorted((a, b) => isLate(a) - isLate(b)) as [Literal, Literal, Literal];
  }

  /** The top column of an adder modulo 2^n+1 has no carry, but one that it nearly equals goes round to column 0. */
  private closeRing(sum: Node, leaves: readonly Node[]): void {
    const { rewiring, samples } = this;
    const around = leaves.find((leaf) => this.taps.get(leaf) === 1 && this.reads(leaf, leaves) === 3);
    if (around === undefined || rewiring.graph.op(around) === Op.xor) return;
    let best = { column: readings(leaves)[0], likeness: 0 };
    for (const node of this.networkOf(around).inner) {
      if (this.reads(node, leaves) < 2 || !this.taps.has(node) || node === around) continue;
      for (const column of readings(leaves)) {
        let equal = 0;
        for (let sample = 0; sample < samples.count; sample++)
          equal +=
            ((this.majority(column, sample >> 5) >>> (sample & 31)) & 1) ^ samples.bit(2 * node, sample);
        const likeness = Math.abs(2 * equal - samples.count);
        if (likeness > best.likeness) best = { column, likeness };
      }
    }
    if (best.likeness > 0) rewiring.keepCarry(rewiring.graph.add(...this.inOrderOf(sum, best.column)));
  }
}
