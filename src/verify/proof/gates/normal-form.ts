import { type Literal, Op } from '../../../netlist/logic/logic.ts';
import { crossProduct } from '../../../support/lists.ts';
import type { Budget } from '../budget.ts';
import { Graph, type Node, nodeOf, operate, type Rooted } from '../graph.ts';
import { ALL, asParity, type Cut, cutsOf, LEAF } from './cuts.ts';

/** The table of every multiplexer on three leaves, with its operands as twice a leaf's place, plus 1 if inverted. */
const MULTIPLEXERS = new Map(
  crossProduct([
    [0, 2, 4],
    [0, 1, 2, 3, 4, 5],
    [0, 1, 2, 3, 4, 5],
  ])
    .filter((operands) => new Set(operands.map(nodeOf)).size === 3)
    .map((operands) => {
      const [a, b, c] = operands.map((operand) => LEAF[operand >> 1] ^ -(operand & 1));
      return [operate(Op.mux, a, b, c) & ALL, operands];
    }),
);

interface Gate {
  readonly op: number;
  /** An XOR may have three. */
  readonly operands: readonly Literal[];
}

/** The gate that a cut's truth table shows a node to be. */
function gateFor(node: Node, cut: Cut): Gate | undefined {
  const parity = asParity(node, cut);
  if (parity !== undefined)
    return { op: Op.xor, operands: cut.leaves.map((leaf, i) => 2 * leaf + (i === 0 ? parity & 1 : 0)) };
  const operands = MULTIPLEXERS.get(cut.table)?.map(
    (operand) => 2 * cut.leaves[operand >> 1] + (operand & 1),
  );
  return operands && { op: Op.mux, operands };
}

/** The same functions, with an XOR or a multiplexer wherever smaller gates spell one out, and no unused node. */
export function inNormalForm({ graph, roots }: Rooted, budget: Budget): Rooted {
  const cuts = cutsOf(graph, budget);
  const gates = new Array<Gate | undefined>(graph.size);
  const used = new Uint8Array(graph.size);
  for (const root of roots) used[nodeOf(root)] = 1;
  for (let node = graph.size - 1; node > graph.inputs.length; node--) {
    if (!used[node]) continue;
    const written = { op: graph.op(node), operands: graph.operands(node) };
    const spelt = written.op === Op.xor ? [] : cuts[node].flatMap((cut) => gateFor(node, cut) ?? []);
    const gate = spelt.find(({ operands }) => operands.length === 2) ?? spelt.find(({ op }) => op === Op.xor);
    gates[node] = gate ?? spelt[0] ?? written;
    for (const operand of (gates[node] as Gate).operands) used[nodeOf(operand)] = 1;
  }

  const result = new Graph(graph.inputs.length);
  const copies = new Int32Array(graph.size).map((_, node) => 2 * node);
  const copyOf = (literal: Literal): Literal => copies[nodeOf(literal)] ^ (literal & 1);
  for (const [node, gate] of gates.entries()) {
    if (!gate) continue;
    const operands = gate.operands.map(copyOf);
    copies[node] =
      gate.op === Op.xor ? operands.reduce((a, b) => result.xor(a, b)) : result.gate(gate.op, operands);
  }
  return { graph: result, roots: roots.map(copyOf) };
}
