import { type Literal, Op } from '../../../netlist/logic/logic.ts';
import { file } from '../gates/adders.ts';
import { type Adder, type Graph, type Node, nodeOf } from '../graph.ts';
import type { Adders } from './chains.ts';

/** A row of multiplexers that takes the sum of one adder or something else, as where a modulus is taken off. */
export interface Choice {
  readonly select: Node;
  readonly bits: readonly Literal[];
}

/** The rows that one signal steers. Their bits are in the order of the sums that they take. */
export function choicesOf(select: Node, readers: readonly Node[], graph: Graph, adders: Adders): Choice[] {
  const gates = readers.filter((node) => !adders.isResult(node));
  const muxes = gates.filter(
    (node) => graph.op(node) === Op.mux && nodeOf(graph.operand(node, 0)) === select,
  );
  if (muxes.length < 2) return [];
  const otherOperand = (node: Node): Literal =>
    graph.operand(node, nodeOf(graph.operand(node, 0)) === select ? 1 : 0);

  const rows = [1, 0].flatMap((when) => {
    // By the node that a gate passes on while `select` is `when`: the gate's literal that then equals it.
    const passing = new Map<Node, Literal[]>();
    for (const node of gates) {
      const op = graph.op(node);
      if (
        op === Op.mux
          ? !muxes.includes(node)
          : op === Op.and && !graph.operands(node).includes(2 * select + 1 - when)
      )
        continue;
      const data =
        op === Op.mux ? graph.operand(node, 2 - when) : otherOperand(node) ^ (op === Op.xor ? when : 0);
      file(passing, nodeOf(data), 2 * node + (data & 1));
    }
    const bitFor = (literal: Literal): Literal | undefined => {
      const found = passing.get(nodeOf(literal))?.[0];
      return found === undefined ? undefined : found ^ (literal & 1);
    };
    const rowTo = (top: Adder, bareSum?: Literal): Literal[] => {
      const chain = adders.chainTo(top);
      const sums = [...chain.map(({ sum }) => sum), ...(bareSum === undefined ? [] : [bareSum])];
      const bits = sums.map(bitFor);
      const from = bits.lastIndexOf(undefined) + 1;
      // Adding an odd constant takes no adder in column 0: the bit itself is the carry, and its complement the sum.
      const lowest = from > 0 ? [] : chain[0].inputs.flatMap((input) => bitFor(input ^ 1) ?? []);
      return [
        ...lowest.filter((bit) => graph.op(nodeOf(bit)) === Op.xor && !bits.includes(bit)).slice(0, 1),
        ...(bits.slice(from) as Literal[]),
      ];
    };
    const found: Literal[][] = [];
    const seen = new Set<Node>();
    for (const data of [...passing.keys()].sort((a, b) => b - a)) {
      if (seen.has(nodeOf(bitFor(2 * data) as Literal))) continue;
      const below = adders.markedTops.has(data) ? undefined : adders.belowBareSum.get(data);
      const top = below ?? adders.adderOf(data);
      const row = top ? rowTo(top, below && 2 * data + (below.carry & 1)) : [];
      for (const bit of row) seen.add(nodeOf(bit));
      found.push(row);
    }
    return found;
  });

  const taken = new Set<Node>();
  return rows
    .sort((a, b) => b.length - a.length)
    .flatMap((bits) => {
      const nodes = bits.map(nodeOf);
      if (
        nodes.some((node) => taken.has(node)) ||
        nodes.filter((node) => graph.op(node) === Op.mux).length < 2
      )
        return [];
      for (const node of nodes) taken.add(node);
      return [{ select, bits }];
    });
}
