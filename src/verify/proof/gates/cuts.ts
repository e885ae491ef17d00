import { type Literal, Op } from '../../../netlist/logic/logic.ts';
import { times } from '../../../support/lists.ts';
import type { Budget } from '../budget.ts';
import { type Graph, type Node, nodeOf, operate } from '../graph.ts';

/** Up to three nodes, in order, that fix another. Bit r of `table` is its value when leaf i is bit i of r. */
export interface Cut {
  readonly leaves: readonly Node[];
  readonly table: number;
}

/** The tables of the three leaves. */
export const LEAF = [0xaa, 0xcc, 0xf0];
export const ALL = 0xff;
const MOST_CUTS = 12;
const WORK_FOR_A_CUT = 12;

/** `SPREAD[places][table]`: a table whose leaves have moved to the places that are set in a mask. */
const SPREAD = times(8, (places) => {
  const taken = [0, 1, 2].filter((place) => (places >> place) & 1);
  const rows = times(8, (row) => taken.reduce((from, place, i) => from | (((row >> place) & 1) << i), 0));
  return times(256, (table) => rows.reduce((to, from, row) => to | (((table >> from) & 1) << row), 0));
});

function union(a: readonly Node[], b: readonly Node[]): readonly Node[] | undefined {
  let size = a.length;
  for (const leaf of b) if (!a.includes(leaf)) size++;
  if (size > 3) return undefined;
  if (size === a.length || size === b.length) return size === a.length ? a : b;
  const merged: Node[] = [];
  for (let i = 0, j = 0; merged.length < size; ) {
    const leaf = j === b.length || a[i] < b[j] ? a[i] : b[j];
    merged.push(leaf);
    if (a[i] === leaf) i++;
    if (b[j] === leaf) j++;
  }
  return merged;
}

function tableOver(leaves: readonly Node[], cut: Cut, literal: Literal): number {
  let places = 0;
  for (const leaf of cut.leaves) places |= 1 << leaves.indexOf(leaf);
  return SPREAD[places][cut.table] ^ -(literal & 1);
}

/** For each node, itself and then the nearest of its cuts. Each table is worked out from the gates. */
export function cutsOf(graph: Graph, budget: Budget): Cut[][] {
  const cuts: Cut[][] = [[{ leaves: [], table: 0 }]];
  for (let node = 1; node < graph.size; node++) {
    const own: Cut[] = [{ leaves: [node], table: LEAF[0] }];
    cuts.push(own);
    const op = graph.op(node);
    if (op === Op.leaf) continue;
    const [a, b, c] = [graph.operand(node, 0), graph.operand(node, 1), graph.operand(node, 2)];
    for (const x of cuts[nodeOf(a)]) {
      for (const y of cuts[nodeOf(b)]) {
        const both = union(x.leaves, y.leaves);
        if (!both) continue;
        // Where a gate has no third operand, that is the constant node, whose one cut is empty.
        for (const z of cuts[nodeOf(c)]) {
          const leaves = union(both, z.leaves);
          if (!leaves || own.length > MOST_CUTS) continue;
          if (own.some((cut) => cut.leaves.every((leaf) => leaves.includes(leaf)))) continue;
          const table = operate(
            op,
            tableOver(leaves, x, a),
            tableOver(leaves, y, b),
            tableOver(leaves, z, c),
          );
          own.push({ leaves, table: table & ALL });
        }
      }
    }
    budget.spend(WORK_FOR_A_CUT * own.length);
  }
  return cuts;
}

/** The literal that is the XOR of a cut's two or three leaves, if its node is that or the complement. */
export function asParity(node: Node, { leaves, table }: Cut): Literal | undefined {
  const parity = LEAF[0] ^ LEAF[1] ^ (leaves.length === 3 ? LEAF[2] : 0);
  return leaves.length > 1 && (table === parity || table === (parity ^ ALL))
    ? 2 * node + (table & 1)
    : undefined;
}

const MAJORITIES = new Map(
  times(8, (flips) => {
    const [a, b, c] = LEAF.map((table, i) => table ^ ((flips >> i) & 1 ? ALL : 0));
    return [(a & b) | (a & c) | (b & c), flips];
  }),
);
const CONJUNCTIONS = new Map(
  times(4, (flips) => [(LEAF[0] ^ (flips & 1 ? ALL : 0)) & (LEAF[1] ^ (flips & 2 ? ALL : 0)), flips]),
);

/** The inputs and carry of an adder, if the node is the majority of three leaves or the AND of two, in any polarity. */
export function asCarry(
  node: Node,
  { leaves, table }: Cut,
): { inputs: Literal[]; carry: Literal } | undefined {
  if (leaves.length < 2) return undefined;
  const known = leaves.length === 3 ? MAJORITIES : CONJUNCTIONS;
  const inverted = known.has(table) ? 0 : 1;
  const flips = known.get(inverted ? table ^ ALL : table);
  if (flips === undefined) return undefined;
  return { inputs: leaves.map((leaf, i) => 2 * leaf + ((flips >> i) & 1)), carry: 2 * node + inverted };
}
