import { invert, type Literal, TRUE } from '../../../netlist/logic/logic.ts';
import type { AdderMark } from '../../../netlist/marks.ts';
import { nodeOf } from '../graph.ts';
import { Window } from '../sat/window.ts';
import type { Rewiring } from './rewiring.ts';

/** Puts a ripple adder in the place of a marked one, for as many columns as the two are equal. The mark holds literals. */
export function followMark(rewiring: Rewiring, { a, b, carryIn, sum, carry }: AdderMark): void {
  const { graph, budget } = rewiring;
  const operands = new Set([...a, ...b].map(nodeOf));
  const windows = [
    new Window(graph, budget, (node) => !operands.has(node) && node !== nodeOf(carryIn)),
    // An end-around carry comes from the operands, and a cyclic network counts on that.
    new Window(graph, budget, (node) => !operands.has(node)),
  ];
  // An adder modulo 2^n-1 may also clear the second zero, which comes of two operands that are all ones.
  const masks = [() => TRUE, () => invert(graph.tree('and', [...a, ...b]))];
  const attempts = masks.flatMap((mask) => windows.map((window) => ({ mask, window })));
  const replace = (old: Literal | undefined, better: Literal): boolean => {
    if (old === undefined || nodeOf(old) === 0) return true;
    while (
      attempts.length > 0 &&
      !rewiring.replace(old, graph.and(better, attempts[0].mask()), attempts[0].window)
    )
      attempts.shift();
    return attempts.length > 0;
  };

  let rippled = carryIn;
  for (const column of a.keys()) {
    const outputs = graph.add(a[column], b[column] ?? 0, rippled);
    if (!replace(sum[column], outputs.sum)) return;
    rewiring.keepCarry(outputs);
    rippled = outputs.carry;
  }
  replace(carry, rippled);
}
