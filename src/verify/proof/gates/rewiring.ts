import { type Literal, Op } from '../../../netlist/logic/logic.ts';
import type { Budget } from '../budget.ts';
import { type Adder, Graph, type Node, nodeOf } from '../graph.ts';
import type { Window } from '../sat/window.ts';
import { file } from './adders.ts';

export interface Copier {
  readonly result: Graph;
  copyOf(literal: Literal): Literal;
  isCopied(literal: Literal): boolean;
}

const MOST_CONFLICTS = 5000;
const WORK_TO_COPY = 20;

/**
 * Changes to a graph that keep every function. A node gives way to another only in `replace`, which proves the two
 * equal first. So whatever suggests a change, a mark or a guess, need not be trusted.
 */
export class Rewiring {
  /** The adders that are kept, by input. */
  readonly addersOf = new Map<Node, Adder[]>();
  private readonly replacements = new Map<Node, Literal>();
  private readonly sumOfCarry = new Map<Node, Node>();
  private readonly whole: Adder[] = [];

  constructor(
    readonly graph: Graph,
    readonly budget: Budget,
  ) {}

  isReplaced(node: Node): boolean {
    return this.replacements.has(node);
  }

  replace(old: Literal, better: Literal, window: Window): boolean {
    if (!window.provesEqual(old, better, MOST_CONFLICTS)) return false;
    if (old !== better && !this.isReplaced(nodeOf(old)))
      this.replacements.set(nodeOf(old), better ^ (old & 1));
    return true;
  }

  /** Has the sum copied before the carry, even if nothing reads it. */
  keepSum(adder: Adder): void {
    const { sum, carry } = adder;
    for (const input of adder.inputs) file(this.addersOf, nodeOf(input), adder);
    const isOperand = this.graph.op(nodeOf(sum)) !== Op.xor || nodeOf(sum) === nodeOf(carry);
    if (!isOperand && !this.sumOfCarry.has(nodeOf(carry))) this.sumOfCarry.set(nodeOf(carry), nodeOf(sum));
  }

  /** Has the carry copied with the sum, even if nothing reads it. */
  keepCarry(adder: Adder): void {
    this.keepSum(adder);
    this.whole.push(adder);
  }

  /** The carries that are to be kept although nothing may read them. */
  spareCarries(isCopied: (literal: Literal) => boolean): Literal[] {
    return this.whole.filter(({ sum }) => isCopied(sum)).map(({ carry }) => carry);
  }

  /** Copies literals to a new graph, with the changes made. `visit` sees each node first, and may still change it. */
  copier(visit: (node: Node) => void): Copier {
    const { graph, replacements, sumOfCarry } = this;
    const result = new Graph(graph.inputs.length);
    const copies = new Map([[0, 0], ...graph.inputs.map((input): [Node, Literal] => [nodeOf(input), input])]);
    const copyOf = (literal: Literal): Literal => (copies.get(nodeOf(literal)) as Literal) ^ (literal & 1);
    const needs = (node: Node): Node[] => {
      const better = replacements.get(node);
      if (better !== undefined) return [nodeOf(better)];
      return [sumOfCarry.get(node) ?? 0, ...graph.operands(node).map(nodeOf)];
    };

    const copy = (root: Node): void => {
      const path = [root];
      const open = new Set<Node>();
      while (path.length > 0 && !copies.has(root)) {
        const node = path[path.length - 1];
        if (!open.has(node) && !replacements.has(node)) visit(node);
        open.add(node);
        const missing = needs(node).find((each) => !copies.has(each));
        if (missing === undefined) {
          const better = replacements.get(node);
          copies.set(
            node,
            better === undefined
              ? result.gate(graph.op(node), graph.operands(node).map(copyOf))
              : copyOf(better),
          );
          path.pop();
          this.budget.spend(WORK_TO_COPY);
        } else if (!open.has(missing)) path.push(missing);
        else {
          const broken = this.breakLoop(path.slice(path.indexOf(missing)));
          for (const each of path.splice(path.indexOf(broken) + 1)) open.delete(each);
        }
      }
    };
    return {
      result,
      isCopied: (literal) => copies.has(nodeOf(literal)),
      copyOf(literal) {
        copy(nodeOf(literal));
        return copyOf(literal);
      },
    };
  }

  /** The carries of an end-around adder each follow from the one before. The earliest keeps the gates that it had. */
  private breakLoop(loop: readonly Node[]): Node {
    const changes = loop.some((node) => this.replacements.has(node)) ? this.replacements : this.sumOfCarry;
    const earliest = Math.min(...loop.filter((node) => changes.has(node)));
    changes.delete(earliest);
    return earliest;
  }
}
