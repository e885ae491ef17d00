import { coneOf, FALSE, type Literal, type Logic, Op } from '../../../netlist/logic/logic.ts';
import { Random } from '../../../support/random.ts';
import type { Budget } from '../budget.ts';
import { Graph, graphOf, type Node, nodeOf } from '../graph.ts';
import { Samples } from '../samples.ts';
import { Window } from '../sat/window.ts';
import { file } from './adders.ts';

const SAMPLE_WORDS = 12;
/** How many nodes that look alike are tried for one, in a small window and in a large one, and the gates in each. */
const EFFORTS = [
  { tried: 4, small: 60, triedAgain: 2, large: 300, walk: 400 },
  { tried: 10, small: 120, triedAgain: 4, large: 900, walk: 2000 },
];
type Effort = (typeof EFFORTS)[number];
const MOST_CONFLICTS = 200;

/**
 * The same functions, with each node merged into an earlier one that the solver proves equal on the gates nearby.
 * A netlist and its mapped form fold into one this way, where one question about their outputs would take hours.
 */
export function mergeEqualNodes(logic: Logic, budget: Budget): Logic {
  // One pair that is missed keeps all that follows it apart. So unless the outputs have folded to 0, it tries harder.
  return EFFORTS.reduce(
    (left, effort) => (left.outputs.every((output) => output === FALSE) ? left : swept(left, effort, budget)),
    logic,
  );
}

function swept(logic: Logic, effort: Effort, budget: Budget): Logic {
  const { graph, roots } = graphOf(logic);
  const random = new Random(0);
  // Some words lean to 0 and some to 1, which moves the long chains of ANDs.
  const lean = [
    () => random.word(),
    () => random.word() & random.word() & random.word(),
    () => random.word() | random.word() | random.word(),
  ];
  const samples = new Samples(graph, SAMPLE_WORDS, (_, word) => lean[Math.max(0, (word % 4) - 1)]());
  const merger = new Merger(new Graph(logic.inputCount), effort, budget);
  const used = coneOf(graph.finish(roots));
  const copies = new Int32Array(graph.size);
  const copyOf = (literal: Literal): Literal => copies[nodeOf(literal)] ^ (literal & 1);
  for (let node = 0; node < graph.size; node++) {
    const op = graph.op(node);
    if (op !== Op.leaf && !used[node]) continue;
    const made = op === Op.leaf ? 2 * node : merger.graph.gate(op, graph.operands(node).map(copyOf));
    const phase = samples.bit(2 * node, 0);
    copies[node] =
      merger.leaderOf(
        made ^ phase,
        samples.signature((word) => samples.word(2 * node, word)),
      ) ^ phase;
  }
  return merger.graph.finish(roots.map(copyOf));
}

class Merger {
  /** By node: the literal that stands for it. */
  private readonly leaders: Literal[] = [];
  private readonly readers: Node[][] = [];
  /** The nodes by signature, each in the polarity that is 0 in the first sample. */
  private readonly classes = new Map<number, Literal[]>();
  private readonly signatures: number[] = [];
  private readonly polarities: number[] = [];

  constructor(
    readonly graph: Graph,
    private readonly effort: Effort,
    private readonly budget: Budget,
  ) {}

  /** For a literal that is 0 in the first sample. */
  leaderOf(literal: Literal, signature: number): Literal {
    const node = nodeOf(literal);
    if (node < this.leaders.length) return this.leaders[node] ^ (literal & 1);
    this.budget.spend(50);
    const alike = this.graph.op(node) === Op.leaf ? [] : this.likely(node, signature);
    const equal =
      alike.find((other) => this.isEqual(literal, other, false)) ??
      alike
        .slice(0, this.effort.triedAgain)
        .find((other) => other !== FALSE && this.isEqual(literal, other, true));
    const leader = equal === undefined ? literal : this.leaders[nodeOf(equal)] ^ (equal & 1);
    this.leaders.push(leader ^ (literal & 1));
    this.readers.push([]);
    this.polarities.push(literal & 1);
    this.signatures.push(signature);
    // A node that has given way stays a candidate, since a later twin is most like it.
    file(this.classes, signature, literal);
    for (const operand of this.graph.operands(node)) this.readers[nodeOf(operand)].push(node);
    return leader;
  }

  /** Long carries are all but constant in simulation, so many nodes look alike. Those that read most of the same come first. */
  private likely(node: Node, signature: number): Literal[] {
    const alike = this.classes.get(signature) ?? [];
    if (alike.length <= 1) return alike;
    const behind = this.nearest([node], this.effort.small / 2);
    const reached = new Set(behind);
    for (const each of reached) {
      if (reached.size > this.effort.walk) break;
      for (const reader of this.readers[each]?.slice(0, this.effort.small) ?? []) reached.add(reader);
    }
    const near =
      alike.length <= this.effort.tried
        ? alike.map(nodeOf)
        : [...reached].filter((each) => this.signatures[each] === signature);
    const shared = (other: Node): number =>
      [...this.nearest([other], this.effort.small / 2)].filter((each) => behind.has(each)).length;
    this.budget.spend(3 * reached.size + 2 * this.effort.small * near.length);
    return near
      .map((other) => ({ other, score: shared(other) }))
      .sort((a, b) => b.score - a.score)
      .slice(0, this.effort.tried)
      .map(({ other }) => 2 * other + this.polarities[other]);
  }

  /** About so many of the nodes behind some, level by level. */
  private nearest(roots: readonly Node[], count: number): Set<Node> {
    const found = new Set(roots);
    for (const node of found) {
      if (found.size >= count) break;
      for (const operand of this.graph.operands(node)) found.add(nodeOf(operand));
    }
    return found;
  }

  /** The gates that only one of two nodes reads, the latest first. */
  private apart(a: Node, b: Node): Set<Node> {
    const sides = new Map([
      [a, 1],
      [b, 2],
    ]);
    const inner = new Set<Node>();
    while (inner.size < this.effort.small) {
      let latest = 0;
      for (const [node, side] of sides)
        if (node > latest && side !== 3 && !inner.has(node) && this.graph.op(node) !== Op.leaf) latest = node;
      if (latest === 0) break;
      inner.add(latest);
      for (const operand of this.graph.operands(latest).map(nodeOf))
        sides.set(operand, (sides.get(operand) ?? 0) | (sides.get(latest) as number));
    }
    this.budget.spend(inner.size * sides.size);
    // A gate that both read may still be tied to the others by its operands.
    for (const node of sides.keys())
      if (this.graph.operands(node).some((operand) => sides.has(nodeOf(operand)))) inner.add(node);
    return inner;
  }

  private isEqual(a: Literal, b: Literal, isLarge: boolean): boolean {
    const inner = isLarge
      ? this.nearest([a, b].map(nodeOf), this.effort.large)
      : this.apart(nodeOf(a), nodeOf(b));
    return new Window(this.graph, this.budget, (node) => inner.has(node)).provesEqual(a, b, MOST_CONFLICTS);
  }
}
