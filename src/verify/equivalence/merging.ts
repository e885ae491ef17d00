import { coneOf, FALSE, type Literal, type Logic, LogicBuilder, nodeCount, Op } from '../../netlist/logic.ts';
import { Random } from '../../support/random.ts';

/** Words of random inputs that tell which nodes may be equal. */
const WORDS = 8;
/** A window has this many free leaves and inner nodes at most. */
const MOST_LEAVES = 10;
const MOST_INNER = 48;
/** How many earlier nodes with the same signature are tried. */
const CANDIDATES = 4;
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
        const twins = alike.map((other) => 2 * other + (phase ^ (signatures[other * WORDS] & 1)));
        leaderOfBuilt[made >> 1] =
          (twins.find((twin) => equalNearby(nodes, node, twin)) ?? 2 * node) ^ (made & 1);
      }
      leaders[node] = through(leaderOfBuilt, made);
      built[node] = leaders[node] === 2 * node ? made : through(built, leaders[node]);
      if (leaders[node] !== 2 * node) continue;
    }
    classes.set(hash, [node, ...alike.slice(0, CANDIDATES - 1)]);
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

/** Whether a node equals a literal, whatever values the signals take at which their cones meet. */
function equalNearby(nodes: Int32Array, node: number, literal: Literal): boolean {
  const BOTH = 3;
  /** For each node of the window, the sides that reach it. */
  const reached = new Map([
    [node, 1],
    [literal >> 1, 2],
  ]);
  const inner = new Set<number>();
  const operandsOf = (of: number): number[] =>
    [nodes[4 * of + 1] >> 1, nodes[4 * of + 2] >> 1, nodes[4 * of + 3] >> 1].filter((each) => each > 0);
  for (;;) {
    let latest = 0;
    for (const [each, sides] of reached) {
      if (each < latest || inner.has(each) || nodes[4 * each] === Op.leaf) continue;
      // A shared node is opened only if that costs no leaf, which keeps its tie to its operands.
      if (sides !== BOTH || operandsOf(each).every((operand) => reached.has(operand))) latest = each;
    }
    if (latest === 0) break;
    if (inner.add(latest).size > MOST_INNER || reached.size - inner.size > 2 * MOST_LEAVES) return false;
    for (const operand of operandsOf(latest))
      reached.set(operand, (reached.get(operand) ?? 0) | (reached.get(latest) as number));
  }
  const leaves = [...reached.keys()].filter((each) => !inner.has(each));
  if (leaves.length > MOST_LEAVES) return false;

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
    if (wordOf(2 * node) !== wordOf(literal)) return false;
  }
  return true;
}
