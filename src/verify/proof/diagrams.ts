import { coneOf, FALSE, type Literal, type Logic, nodeCount, Op, TRUE } from '../../netlist/logic/logic.ts';
import { type Budget, Stopped } from './budget.ts';
import { type Node, nodeOf } from './graph.ts';

/** Twice a node of a diagram, plus 1 if its function is complemented. Node 0 is false. */
type Edge = number;

const MOST_NODES = 2 ** 23;
const WORK_FOR_A_STEP = 5;
const LEAF_LEVEL = 2 ** 30;

const hashOf = (a: number, b: number, c: number): number => {
  const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca77) ^ Math.imul(c, 0xc2b2ae3d);
  return hash ^ (hash >>> 15);
};

/**
 * Reduced ordered decision diagrams, after Brace, Rudell and Bryant. Each function has just one edge, so one that is
 * always 0 is FALSE. They stay small wherever a circuit has little to remember, as modulo a small number.
 */
class Diagrams {
  /** Three entries for each node: its level, its edge for 0, which is never complemented, and its edge for 1. */
  private nodes = new Int32Array(3 * 512);
  private count = 1;
  private table = new Int32Array(1024);
  /** Four entries for each of the latest calls of `choose`: its operands and its result. */
  private memory = new Int32Array(4 * 512);

  constructor(private readonly budget: Budget) {
    this.nodes[0] = LEAF_LEVEL;
  }

  node(level: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    if (low & 1) return this.node(level, low ^ 1, high ^ 1) ^ 1;
    if (3 * this.count === this.nodes.length) this.grow();
    const slot = this.slotOf(level, low, high);
    if (this.table[slot] === 0) {
      const at = 3 * this.count;
      this.nodes[at] = level;
      this.nodes[at + 1] = low;
      this.nodes[at + 2] = high;
      this.table[slot] = this.count++;
    }
    return 2 * this.table[slot];
  }

  /** `test ? ifOne : ifZero`. It recurses over the inputs, never over gates. */
  choose(test: Edge, ifOne: Edge, ifZero: Edge): Edge {
    if (test & 1) return this.choose(test ^ 1, ifZero, ifOne);
    if (test === FALSE || ifOne === ifZero) return ifZero;
    if (ifOne >> 1 === test >> 1) return this.choose(test, TRUE ^ (ifOne & 1), ifZero);
    if (ifZero >> 1 === test >> 1) return this.choose(test, ifOne, ifZero & 1);
    if (ifZero & 1) return this.choose(test, ifOne ^ 1, ifZero ^ 1) ^ 1;
    if (ifOne === TRUE && ifZero === FALSE) return test;
    const { memory } = this;
    const at = 4 * (hashOf(test, ifOne, ifZero) & (memory.length / 4 - 1));
    if (memory[at] === test && memory[at + 1] === ifOne && memory[at + 2] === ifZero) return memory[at + 3];
    this.budget.spend(WORK_FOR_A_STEP);
    const level = Math.min(this.levelOf(test), this.levelOf(ifOne), this.levelOf(ifZero));
    const low = this.choose(
      this.branch(test, level, 0),
      this.branch(ifOne, level, 0),
      this.branch(ifZero, level, 0),
    );
    const high = this.choose(
      this.branch(test, level, 1),
      this.branch(ifOne, level, 1),
      this.branch(ifZero, level, 1),
    );
    const result = this.node(level, low, high);
    memory[at] = test;
    memory[at + 1] = ifOne;
    memory[at + 2] = ifZero;
    memory[at + 3] = result;
    return result;
  }

  /** The levels to set to 1 so that a function is 1, with all others 0. */
  levelsToSet(root: Edge): number[] {
    const levels: number[] = [];
    for (let edge = root; edge > TRUE; ) {
      const level = this.levelOf(edge);
      const isSet = this.branch(edge, level, 0) === FALSE;
      if (isSet) levels.push(level);
      edge = this.branch(edge, level, Number(isSet));
    }
    return levels;
  }

  private levelOf(edge: Edge): number {
    return this.nodes[3 * (edge >> 1)];
  }

  private branch(edge: Edge, level: number, value: number): Edge {
    return this.levelOf(edge) === level ? this.nodes[3 * (edge >> 1) + 1 + value] ^ (edge & 1) : edge;
  }

  private slotOf(level: number, low: Edge, high: Edge): number {
    const { nodes, table } = this;
    for (let slot = hashOf(level, low, high) & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      const at = 3 * table[slot];
      if (at === 0 || (nodes[at] === level && nodes[at + 1] === low && nodes[at + 2] === high)) return slot;
    }
  }

  private grow(): void {
    if (this.count >= MOST_NODES) throw new Stopped('its decision diagrams grew too large');
    const nodes = new Int32Array(2 * this.nodes.length);
    nodes.set(this.nodes);
    this.nodes = nodes;
    this.table = new Int32Array(2 * this.table.length);
    this.memory = new Int32Array(Math.min(2 ** 21, 2 * this.memory.length));
    for (let node = 1; node < this.count; node++)
      this.table[this.slotOf(nodes[3 * node], nodes[3 * node + 1], nodes[3 * node + 2])] = node;
  }
}

/** The inputs to set so that the output is 1, or undefined if it never is. `order` lists all inputs, from the root down. */
export function inputsThatSet(logic: Logic, order: readonly Node[], budget: Budget): Set<Node> | undefined {
  const diagrams = new Diagrams(budget);
  const edges = new Int32Array(nodeCount(logic));
  for (const [level, input] of order.entries()) edges[input] = diagrams.node(level, FALSE, TRUE);
  const edgeOf = (literal: Literal): Edge => edges[nodeOf(literal)] ^ (literal & 1);
  const used = coneOf(logic);
  for (let node = logic.inputCount + 1; node < used.length; node++) {
    if (!used[node]) continue;
    const op = logic.nodes[4 * node];
    const [a, b, c] = logic.nodes.subarray(4 * node + 1, 4 * node + 4).map(edgeOf);
    edges[node] = op === Op.xor ? diagrams.choose(a, b ^ 1, b) : diagrams.choose(a, b, c);
  }
  const root = edgeOf(logic.outputs[0]);
  return root === FALSE ? undefined : new Set(diagrams.levelsToSet(root).map((level) => order[level]));
}
