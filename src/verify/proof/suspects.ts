import { type Literal, Op } from '../../netlist/logic/logic.ts';
import type { Budget } from './budget.ts';
import type { Node, Rooted } from './graph.ts';
import type { Problem } from './problem.ts';
import { Window } from './sat/window.ts';

const MOST_CONFLICTS = 300;

/**
 * Valid inputs that move the gates which no sample has moved, the latest gate first. A fault that testing misses
 * hides behind such a gate: a long carry, a rare correction, or a test for one value.
 */
export function* rareInputs(
  problem: Problem,
  { graph }: Rooted,
  budget: Budget,
): Generator<(input: Node) => boolean> {
  const samples = problem.samplesOf(graph);
  const still = new Set<Literal>();
  for (let node = graph.size - 1; node > graph.inputs.length; node--)
    if (graph.op(node) === Op.and && samples.isConstant(node)) still.add(2 * node + samples.bit(2 * node, 0));
  const circuit = new Window(graph, budget);
  circuit.require(problem.inRange(graph));
  for (const literal of still) {
    if (circuit.ask([literal], MOST_CONFLICTS) !== 'possible') continue;
    budget.spend(still.size);
    for (const other of still) if (circuit.has(other >> 1) && circuit.holds(other)) still.delete(other);
    yield (input) => circuit.holds(2 * input);
  }
}
