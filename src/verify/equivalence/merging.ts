import {
  coneOf,
  FALSE,
  type Literal,
  type Logic,
  LogicBuilder,
  nodeCount,
  Op,
} from '../../netlist/logic/logic.ts';
import { Random } from '../../support/random.ts';

/** Words of random inputs that tell which nodes may be equal. */
const WORDS = 8;
/** A window has this many free leaves and inner nodes at most. */
const MOST_LEAVES = 10;
const MOST_INNER = 128;
/** Of the latest nodes with a node's signature, so many are looked at, and so many of those near it are tried. */
const REMEMBERED = 512;
const TRIED = 12;
/** So many nodes behind a node count as near it. */
const NEAR = 40;
/** The first five variables of a truth table, which vary within a word. */
const VARIABLES = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

const operate = (op: number, a: number, b: number, c: number): number =>
  op === Op.and ? a & b : op === Op.xor ? a ^ b : (a & b) | (~a & c);

/**
 * The same functions, with nodes merged that a truth table over a few common signals shows equal. A netlist and
 * its mapped form fold into one this way, where a solver would take hours over a multiplier.
 */
export function mergeEqualNodes(logic: Logic): Logic {
  const { inputCount } = logic;
  const nodes = logic.nodes.slice();
  const used = coneOf(logic);
  const builder = new LogicBuilder(inputCount);
  /** For each node, the earliest literal known to equal it, and its literal in the result. */
  const leaders = new Int32Array(used.length).map((_, node) => 2 * node);
  const built = leaders.slice();
  const leaderOfBuilt = [...leaders.subarray(0, inputCount + 1)];
  const through = (map: ArrayLike<number>, literal: Literal): Literal => map[literal >> 1] ^ (literal & 1);
  const signatures = signaturesOf(logic);
  const classes = new Map<number, number[]>();

  for (let node = 1; node < used.length; node++) {
    if (!used[node]) continue;
    const phase = signatures[node * WORDS] & 1;
    let hash = 0;
    for (let word = 0; word < WORDS; word++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ signatures[node * WORDS + word] ^ -phase, 0x9e3779b1);
    const alike = classes.get(hash) ?? [];
    if (node > inputCount) {
      const at = 4 * node;
      for (let i = 1; i < 4; i++) nodes[at + i] = through(leaders, nodes[at + i]);
      const [a, b, c] = [
        through(built, nodes[at + 1]),
        through(built, nodes[at + 2]),
        through(built, nodes[at + 3]),
      ];
      const made =
        nodes[at] === Op.and
          ? builder.and(a, b)
          : nodes[at] === Op.xor
            ? builder.xor(a, b)
            : builder.mux(a, b, c);
      if (made >> 1 >= leaderOfBuilt.length) {
        const twins = neighbours(nodes, node, alike).map(
          (other) => 2 * other + (phase ^ (signatures[other * WORDS] & 1)),
        );
        if (hash === 0) twins.unshift(FALSE + phase);
        const equal = twins.find(
          (twin) => equalNearby(nodes, node, twin, false) || equalNearby(nodes, node, twin, true),
        );
        leaderOfBuilt[made >> 1] = (equal ?? 2 * node) ^ (made & 1);
      }
      leaders[node] = through(leaderOfBuilt, made);
      built[node] = leaders[node] === 2 * node ? made : through(built, leaders[node]);
      if (leaders[node] !== 2 * node) continue;
    }
    if (alike.push(node) > REMEMBERED) alike.shift();
    classes.set(hash, alike);
  }
  return builder.finish(logic.outputs.map((literal) => through(built, literal)));
}

function signaturesOf(logic: Logic): Int32Array {
  const { nodes, inputCount } = logic;
  const random = new Random(0);
  const words = new Int32Array(nodeCount(logic) * WORDS);
  for (let at = WORDS; at < (inputCount + 1) * WORDS; at++) words[at] = random.word();
  const wordOf = (literal: Literal, word: number): number =>
    words[(literal >> 1) * WORDS + word] ^ -(literal & 1);
  for (let at = 4 * (inputCount + 1); at < nodes.length; at += 4) {
    for (let word = 0; word < WORDS; word++)
      words[(at >> 2) * WORDS + word] = operate(
        nodes[at],
        wordOf(nodes[at + 1], word),
        wordOf(nodes[at + 2], word),
        wordOf(nodes[at + 3], word),
      );
  }
  return words;
}

function operandsOf(nodes: Int32Array, node: number): number[] {
  return [nodes[4 * node + 1] >> 1, nodes[4 * node + 2] >> 1, nodes[4 * node + 3] >> 1].filter(
    (each) => each > 0,
  );
}

/** Long carries are all but constant in simulation, so many nodes look alike. These share the nearest signals with `node`. */
function neighbours(nodes: Int32Array, node: number, alike: readonly number[]): number[] {
  if (alike.length < 2) return [...alike];
  const ranks = new Map([[node, 0]]);
  for (const [each] of ranks) {
    if (ranks.size >= NEAR) break;
    for (const operand of operandsOf(nodes, each)) if (!ranks.has(operand)) ranks.set(operand, ranks.size);
  }
  const distance = (other: number, levels: number): number => {
    const rank = ranks.get(other);
    if (rank !== undefined || levels === 0 || nodes[4 * other] === Op.leaf) return rank ?? NEAR;
    return (
      (distance(nodes[4 * other + 1] >> 1, levels - 1) + distance(nodes[4 * other + 2] >> 1, levels - 1)) / 2
    );
  };
  const scored = alike
    .map((other) => ({ other, score: distance(other, 3) }))
    .filter(({ score }) => score < NEAR);
  return scored
    .sort((a, b) => a.score - b.score)
    .slice(0, TRIED)
    .map(({ other }) => other);
}

/**
 * Whether a node equals a literal, whatever values the signals take at which their cones meet. A shared node keeps
 * its tie to its operands if all of them are in the window, or with `eager` if any is.
 */
function equalNearby(nodes: Int32Array, node: number, literal: Literal, eager: boolean): boolean {
  const BOTH = 3;
  /** For each node of the window, the sides that reach it. */
  const reached = new Map([
    [node, 1],
    [literal >> 1, 2],
  ]);
  const inner = new Set<number>();
  const agree = (mostLeaves: number): boolean => {
    if (reached.size - inner.size > mostLeaves + 1) return false;
    const leaves = [...reached.keys()].filter((each) => each > 0 && !inner.has(each));
    return leaves.length <= mostLeaves && agreeOver(nodes, leaves, inner, [2 * node, literal]);
  };
  for (;;) {
    // A signal that only one side reads may not matter, so small windows are tried on the way.
    if (inner.size > 1 && agree(VARIABLES.length)) return true;
    let latest = 0;
    for (const [each, sides] of reached) {
      if (each < latest || inner.has(each) || nodes[4 * each] === Op.leaf) continue;
      const isTied = (): boolean =>
        operandsOf(nodes, each)[eager ? 'some' : 'every']((operand) => reached.has(operand));
      if (sides !== BOTH || isTied()) latest = each;
    }
    if (latest === 0) break;
    if (inner.add(latest).size > MOST_INNER || reached.size - inner.size > 2 * MOST_LEAVES) return false;
    for (const operand of operandsOf(nodes, latest))
      reached.set(operand, (reached.get(operand) ?? 0) | (reached.get(latest) as number));
  }
  return agree(MOST_LEAVES);
}

/** Compares the truth tables of two literals over the leaves of a window. */
function agreeOver(
  nodes: Int32Array,
  leaves: readonly number[],
  inner: ReadonlySet<number>,
  [one, other]: readonly Literal[],
): boolean {
  const values = new Map([[FALSE, 0]]);
  const wordOf = (of: Literal): number => (values.get(of >> 1) as number) ^ -(of & 1);
  const order = [...inner].sort((a, b) => a - b);
  for (let word = 0; word < 2 ** (leaves.length - VARIABLES.length); word++) {
    for (const [i, leaf] of leaves.entries())
      values.set(leaf, VARIABLES[i] ?? -((word >> (i - VARIABLES.length)) & 1));
    for (const each of order)
      values.set(
        each,
        operate(
          nodes[4 * each],
          wordOf(nodes[4 * each + 1]),
          wordOf(nodes[4 * each + 2]),
          wordOf(nodes[4 * each + 3]),
        ),
      );
    if (wordOf(one) !== wordOf(other)) return false;
  }
  return true;
}
