import { FALSE, invert, type Literal, TRUE } from '../../../netlist/logic/logic.ts';
import type { AdderMark } from '../../../netlist/marks.ts';
import { type Adder, nodeOf } from '../graph.ts';
import { Window } from '../sat/window.ts';
import type { Rewiring } from './rewiring.ts';

/** Puts a ripple adder in the place of a marked one, whose mark holds literals. Returns its columns, if the two are equal. */
export function followMark(rewiring: Rewiring, { a, b, carryIn, sum, carry }: AdderMark): Adder[] {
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
  // Where operands depend on each other, the gates may have been folded past them.
  attempts.push({ mask: masks[0], window: new Window(graph, budget) });
  const replace = (old: Literal | undefined, better: Literal): boolean => {
    if (old === undefined || nodeOf(old) === 0) return true;
    while (
      attempts.length > 0 &&
      !rewiring.replace(old, graph.and(better, attempts[0].mask()), attempts[0].window)
    )
      attempts.shift();
    return attempts.length > 0;
  };

  const chain: Adder[] = [];
  for (const column of a.keys()) {
    const adder = graph.add(a[column], b[column] ?? FALSE, chain.at(-1)?.carry ?? carryIn);
    if (!replace(sum[column], adder.sum)) return [];
    rewiring.keepCarry(adder);
    chain.push(adder);
  }
  if (!replace(carry, chain.at(-1)?.carry ?? carryIn)) return [];
  // Low columns that only pass a bit on, and high ones with no operands, are no adders.
  const first = chain.findIndex((adder) => nodeOf(adder.carry) > 0);
  const last = chain.findLastIndex(({ inputs }) => nodeOf(inputs[0]) > 0 || nodeOf(inputs[1]) > 0);
  return first < 0 ? [] : chain.slice(first, last + 1);
}
