import { invert, type Literal, TRUE } from '../../netlist/logic/logic.ts';
import { type Factor, movedMark, netsOf, type ResidueMark, weightedBits } from '../../netlist/marks.ts';
import { pow2 } from '../../rns/integers.ts';
import { apply, bitsOf, constant, type Expression, operand, output } from '../../spec/expression/tree.ts';
import { binary } from '../../spec/spec.ts';
import { specOf } from '../../spec/statement.ts';
import { remaindersOf, simplified } from './algebra.ts';
import { type Budget, Stopped } from './budget.ts';
import { inputsThatSet } from './diagrams.ts';
import { Graph, type Node, nodeOf } from './graph.ts';
import { coneOfGuide, type Guide } from './guide.ts';
import { Problem } from './problem.ts';

/** No decision diagram on so few is large. */
const FEW_INPUTS = 16;
const WORK_FOR_A_NODE = 2e4;

/** Whether the gates of a marked remainder give that remainder, whatever they read. */
export function holdsAlone(whole: Guide, mark: ResidueMark, budget: Budget): boolean {
  const posed = residueProblem(whole, mark);
  if (!posed) return false;
  const { problem, guide } = posed;
  const byDiagrams = (): boolean => {
    const fault = problem.faultOf(problem.conditions, guide);
    return fault !== undefined && !inputsThatSet(fault, problem.interleavedInputs(), budget);
  };
  const byAlgebra = (choosesWords: boolean) => (): boolean =>
    remaindersOf(problem, problem.conditions, { ...simplified(guide, budget), choosesWords }, budget).next()
      .done === true;
  const ways = guide.graph.inputs.length <= FEW_INPUTS ? [byDiagrams] : [byAlgebra(true), byAlgebra(false)];
  return ways.some((way) => {
    try {
      return budget.within(WORK_FOR_A_NODE * guide.graph.size, way);
    } catch (error) {
      if (error instanceof Stopped) return false;
      throw error;
    }
  });
}

/**
 * A marked remainder as a problem of its own: its gates alone, with any value on the signals that it reads. What holds
 * there holds in the circuit, where those signals take only some values.
 */
function residueProblem(whole: Guide, mark: ResidueMark): { problem: Problem; guide: Guide } | undefined {
  const read = new Set(mark.sum.flatMap(({ factors }) => factors.flatMap(({ word }) => word)));
  const signals = [...read].filter((literal) => literal > TRUE);
  const cut = new Set(signals.map(nodeOf));
  const { inner, leaves } = whole.graph.cone(mark.bits, (node) => !cut.has(node));
  if (cut.size === 0 || cut.size < signals.length || !leaves.isSubsetOf(cut)) return undefined;

  const graph = new Graph(signals.length);
  const copies = new Map<Node, Literal>([[0, 0]]);
  for (const [i, signal] of signals.entries())
    copies.set(nodeOf(signal), signal & 1 ? invert(graph.inputs[i]) : graph.inputs[i]);
  const copyOf = (literal: Literal): Literal => (copies.get(nodeOf(literal)) as Literal) ^ (literal & 1);
  // Hints may name gates that reach no output, so all that the signals fix is copied.
  const last = [...inner].reduce((a, b) => Math.max(a, b), 0);
  const { marks, tables } = coneOfGuide(whole, mark.bits, inner);
  const end = marks.flatMap(netsOf).reduce((most, literal) => Math.max(most, nodeOf(literal)), last);
  for (let node = whole.graph.inputs.length + 1; node <= end; node++) {
    const operands = whole.graph.operands(node);
    if (!cut.has(node) && operands.every((each) => copies.has(nodeOf(each))))
      copies.set(node, graph.gate(whole.graph.op(node), operands.map(copyOf)));
  }
  const copied = <Kind extends Guide['marks' | 'tables'][number]>(hints: readonly Kind[]): Kind[] =>
    hints
      .filter((hint) => netsOf(hint).every((literal) => copies.has(nodeOf(literal))))
      .map((hint) => movedMark(hint, copyOf));
  const guide = {
    graph,
    roots: mark.bits.map(copyOf),
    marks: copied(marks),
    tables: copied(tables),
    residues: [],
  };

  const conditions = [apply('=', output('y'), apply('mod', sumOver(mark, signals), mark.modulus))];
  const outputs = [{ name: 'y', width: mark.bits.length }];
  const operands = [binary('x', pow2(signals.length))];
  const spec = specOf({ summary: 'a remainder', moduli: [mark.modulus], operands, outputs }, conditions);
  const ports = { inputs: [{ name: 'x', nets: signals }], outputs: [{ name: 'y', nets: mark.bits }] };
  return { problem: new Problem(ports, spec, conditions, guide), guide };
}

/** The sum of a mark, over the bits of one operand x. */
function sumOver({ sum }: ResidueMark, signals: readonly Literal[]): Expression {
  const places = new Map(signals.map((signal, i) => [signal, i]));
  const bitFor = (literal: Literal): Expression => {
    const place = places.get(literal);
    return place === undefined ? constant(BigInt(literal)) : bitsOf(operand('x'), place, place);
  };
  const added = (terms: readonly Expression[]): Expression =>
    terms.length === 1
      ? terms[0]
      : apply('+', added(terms.slice(0, terms.length >> 1)), added(terms.slice(terms.length >> 1)));
  const numberIn = (factor: Factor): Expression =>
    added(weightedBits(factor).map(([weight, bit]) => apply('*', bitFor(bit), weight)));
  return added(
    sum.map(({ times, factors }) =>
      factors.map(numberIn).reduce((a, b) => apply('*', a, b), constant(times)),
    ),
  );
}
