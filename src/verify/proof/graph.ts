import { FALSE, type Literal, type Logic, LogicBuilder, Op, TRUE } from '../../netlist/logic/logic.ts';
import { times } from '../../support/lists.ts';

/** A node of a graph. As an unknown in a sum it is 0 or 1. */
export type Node = number;

export const nodeOf = (literal: Literal): Node => literal >> 1;

/** Two or three inputs that add up to sum + 2 * carry, whatever their values. */
export interface Adder {
  readonly inputs: readonly Literal[];
  readonly sum: Literal;
  readonly carry: Literal;
}

/** Logic that can be read while it grows. Nodes are only ever added, so what was proved about one stays true. */
export class Graph extends LogicBuilder {
  get size(): number {
    return this.nodes.length >> 2;
  }

  op(node: Node): number {
    return this.nodes.items[4 * node];
  }

  operand(node: Node, index: number): Literal {
    return this.nodes.items[4 * node + 1 + index];
  }

  operands(node: Node): Literal[] {
    const { items } = this.nodes;
    const at = 4 * node;
    if (items[at] === Op.leaf) return [];
    return items[at] === Op.mux
      ? [items[at + 1], items[at + 2], items[at + 3]]
      : [items[at + 1], items[at + 2]];
  }

  gate(op: number, [a, b, c]: readonly Literal[]): Literal {
    return op === Op.and ? this.and(a, b) : op === Op.xor ? this.xor(a, b) : this.mux(a, b, c);
  }

  /** The outputs of a full adder, in one form whichever operands are constant. */
  add(a: Literal, b: Literal, c: Literal): Adder {
    const inputs = [a, b, c];
    const sum = this.xor(this.xor(a, b), c);
    const [least, x, y] = inputs.toSorted((one, other) => one - other);
    if (least <= TRUE) return { inputs, sum, carry: least === FALSE ? this.and(x, y) : this.or(x, y) };
    return { inputs, sum, carry: this.majority(Math.min(a, b), Math.max(a, b), c) };
  }

  /** For each node, the nodes that read it. */
  readers(): Node[][] {
    const readers = times(this.size, (): Node[] => []);
    for (let node = 1; node < this.size; node++)
      for (const operand of this.operands(node)) readers[nodeOf(operand)].push(node);
    return readers;
  }

  /** The nodes behind `roots`, as far back as `passes` lets the walk go: those that it passed, and where it ended. */
  cone(roots: readonly Literal[], passes: (node: Node) => boolean): { inner: Set<Node>; leaves: Set<Node> } {
    const [inner, leaves] = [new Set<Node>(), new Set<Node>()];
    const pending = roots.map(nodeOf);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node === 0 || inner.has(node) || leaves.has(node)) continue;
      if (this.op(node) === Op.leaf || !passes(node)) leaves.add(node);
      else {
        inner.add(node);
        for (const operand of this.operands(node)) pending.push(nodeOf(operand));
      }
    }
    return { inner, leaves };
  }
}

/** A graph, and the literals in it that matter. */
export interface Rooted {
  readonly graph: Graph;
  readonly roots: readonly Literal[];
}

export function graphOf(logic: Logic): Rooted {
  const graph = new Graph(logic.inputCount);
  return { graph, roots: graph.inline(logic, graph.inputs) };
}

/** A gate on 32 cases at once. */
export const operate = (op: number, a: number, b: number, c: number): number =>
  op === Op.and ? a & b : op === Op.xor ? a ^ b : (a & b) | (~a & c);
