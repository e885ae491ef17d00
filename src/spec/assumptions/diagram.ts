import { coneOf, type Literal, type Logic, Op } from '../../netlist/logic/logic.ts';

/** A node of a diagram. 0 and 1 are the two leaves. */
export type Node = number;

class OutOfSteps extends Error {}

/** An ordered binary decision diagram, whose variables are numbered from the root down. */
export class Diagram {
  private readonly levels: number[];
  private readonly lows: Node[] = [0, 1];
  private readonly highs: Node[] = [0, 1];
  private readonly nodes = new Map<string, Node>();
  private readonly counts = new Map<Node, bigint>([
    [0, 0n],
    [1, 1n],
  ]);
  private choices = new Map<string, Node>();
  private steps = 0;

  constructor(private readonly variables: number) {
    this.levels = [variables, variables];
  }

  /** `within` and the output of some logic whose inputs are the variables. Undefined if that takes more than `steps`. */
  restrict(within: Node, logic: Logic, steps: number): Node | undefined {
    [this.steps, this.choices] = [steps, new Map()];
    const used = coneOf(logic);
    const made: Node[] = [0];
    const nodeOf = (literal: Literal): Node =>
      literal & 1 ? this.choose(made[literal >> 1], 0, 1) : made[literal >> 1];
    const gate = (at: number): Node => {
      const [op, a, b, c] = logic.nodes.subarray(4 * at, 4 * at + 4);
      if (op === Op.and) return this.choose(nodeOf(a), nodeOf(b), 0);
      return op === Op.xor
        ? this.choose(nodeOf(a), nodeOf(b ^ 1), nodeOf(b))
        : this.choose(nodeOf(a), nodeOf(b), nodeOf(c));
    };
    try {
      for (let at = 1; at < used.length; at++)
        made.push(!used[at] ? 0 : at <= logic.inputCount ? this.node(at - 1, 0, 1) : gate(at));
      return this.choose(within, nodeOf(logic.outputs[0]), 0);
    } catch (error) {
      if (error instanceof OutOfSteps) return undefined;
      throw error;
    }
  }

  /** How many values of the variables from `level` on lead from a node to 1. */
  count(node: Node, level = 0): bigint {
    const own = this.levels[node];
    if (!this.counts.has(node))
      this.counts.set(node, this.count(this.lows[node], own + 1) + this.count(this.highs[node], own + 1));
    return (this.counts.get(node) as bigint) << BigInt(own - level);
  }

  /** The values of the variables that come at a place in the order of all that lead to 1. */
  at(root: Node, place: bigint): boolean[] {
    const values: boolean[] = [];
    for (let [node, rest, level] = [root, place, 0]; level < this.variables; level++) {
      const [low, high] = this.branches(node, level);
      const below = this.count(low, level + 1);
      values.push(rest >= below);
      [node, rest] = rest >= below ? [high, rest - below] : [low, rest];
    }
    return values;
  }

  private branches(node: Node, level: number): [low: Node, high: Node] {
    return this.levels[node] === level ? [this.lows[node], this.highs[node]] : [node, node];
  }

  /** `test ? ifOne : ifZero`. */
  private choose(test: Node, ifOne: Node, ifZero: Node): Node {
    if (test <= 1 || ifOne === ifZero) return test === 0 ? ifZero : ifOne;
    if (ifOne === 1 && ifZero === 0) return test;
    const key = `${test} ${ifOne} ${ifZero}`;
    const known = this.choices.get(key);
    if (known !== undefined) return known;
    if (this.steps-- <= 0) throw new OutOfSteps();
    const level = Math.min(this.levels[test], this.levels[ifOne], this.levels[ifZero]);
    const [a, b, c] = [test, ifOne, ifZero].map((node) => this.branches(node, level));
    const result = this.node(level, this.choose(a[0], b[0], c[0]), this.choose(a[1], b[1], c[1]));
    this.choices.set(key, result);
    return result;
  }

  private node(level: number, low: Node, high: Node): Node {
    if (low === high) return low;
    const key = `${level} ${low} ${high}`;
    if (!this.nodes.has(key)) {
      this.nodes.set(key, this.levels.push(level) - 1);
      this.lows.push(low);
      this.highs.push(high);
    }
    return this.nodes.get(key) as Node;
  }
}
