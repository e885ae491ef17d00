import { invert, type Literal, Op } from '../../../netlist/logic/logic.ts';
import type { Budget } from '../budget.ts';
import { type Graph, type Node, nodeOf } from '../graph.ts';
import { type Outcome, Solver } from './solver.ts';

const WORK_TO_ENCODE = 40;

/**
 * Questions about the gates that `passes` lets a walk back from the question reach. The signals at which it ends are
 * taken as free. That only adds cases, so what is impossible in a window is impossible in the circuit.
 */
export class Window {
  private readonly solver: Solver;
  private readonly variables = new Map<Node, number>();

  constructor(
    private readonly graph: Graph,
    private readonly budget: Budget,
    private readonly passes: (node: Node) => boolean = () => true,
  ) {
    this.solver = new Solver(budget);
    this.variables.set(0, this.solver.addVariable());
    this.solver.addClause([1]);
  }

  /** Adds the knowledge that one of these holds. */
  require(...literals: Literal[]): void {
    this.solver.addClause(literals.map((literal) => this.encode(literal)));
  }

  /** Whether all of these can hold at once. */
  ask(literals: readonly Literal[], mostConflicts: number): Outcome {
    return this.solver.solve(
      literals.map((literal) => this.encode(literal)),
      mostConflicts,
    );
  }

  /** Whether two literals are proved equal. Later questions then know it. */
  provesEqual(a: Literal, b: Literal, mostConflicts: number): boolean {
    if (a === b) return true;
    for (const pair of [
      [a, invert(b)],
      [invert(a), b],
    ]) {
      if (this.ask(pair, mostConflicts) !== 'impossible') return false;
      this.require(...pair.map(invert));
    }
    return true;
  }

  has(node: Node): boolean {
    return this.variables.has(node);
  }

  /** In the last answer. What the window does not reach is 0. */
  holds(literal: Literal): boolean {
    return this.solver.holds((this.variables.get(nodeOf(literal)) ?? 0) ^ (literal & 1));
  }

  /** Tseitin's encoding, of what is new. */
  private encode(root: Literal): number {
    const { graph, solver, variables } = this;
    const pending: Node[] = [];
    const own = (literal: Literal): number => {
      let variable = variables.get(nodeOf(literal));
      if (variable === undefined) {
        variable = solver.addVariable();
        variables.set(nodeOf(literal), variable);
        pending.push(nodeOf(literal));
      }
      return variable ^ (literal & 1);
    };
    const result = own(root);
    for (const node of pending) {
      const op = graph.op(node);
      if (op === Op.leaf || !this.passes(node)) continue;
      const y = own(2 * node);
      const [a, b, c] = graph.operands(node).map(own);
      if (op === Op.and) {
        solver.addClause([y ^ 1, a]);
        solver.addClause([y ^ 1, b]);
        solver.addClause([y, a ^ 1, b ^ 1]);
        continue;
      }
      const [ifOne, ifZero] = op === Op.xor ? [b ^ 1, b] : [b, c];
      for (const not of [0, 1]) {
        solver.addClause([y ^ not, a ^ 1, ifOne ^ not ^ 1]);
        solver.addClause([y ^ not, a, ifZero ^ not ^ 1]);
        if (op === Op.mux) solver.addClause([y ^ not, b ^ not ^ 1, c ^ not ^ 1]);
      }
    }
    this.budget.spend(WORK_TO_ENCODE * pending.length);
    return result;
  }
}
