import { type Logic, nodeCount, Op } from '../../netlist/logic/logic.ts';

/** The truth tables of three operands. */
export const [A, B, C]: readonly number[] = [0xaa, 0xcc, 0xf0];

/**
 * For each node, the gate that computes it: a truth table, then three nodes in ascending order, of which the last may
 * be 0 for none. A node that no chosen gate reads is never computed.
 */
export type Cover = Int32Array;

const CUTS_PER_NODE = 4;
const MUX_COST = 3;

/** The value of a truth table for three words of operands. */
export function applyTable(table: number, a: number, b: number, c: number): number {
  let result = 0;
  for (let row = 0; row < 8; row++)
    if ((table >> row) & 1) result |= (row & 1 ? a : ~a) & (row & 2 ? b : ~b) & (row & 4 ? c : ~c);
  return result;
}

let spreadTables: Uint8Array | undefined;

/** At `256 * places + table`, the table whose operands have moved to the places that are marked in a mask. */
function spreadAll(): Uint8Array {
  const tables = new Uint8Array(8 * 256);
  for (let places = 0; places < 8; places++) {
    const [a = 0, b = 0, c = 0] = [A, B, C].filter((_, place) => (places >> place) & 1);
    for (let table = 0; table < 256; table++) tables[256 * places + table] = applyTable(table, a, b, c);
  }
  return tables;
}

/**
 * Covers logic with few gates of up to `size` operands, so that a XOR that was written as four NANDs takes one
 * instruction. It keeps the cuts of least area flow, as in Mishchenko et al., "Combinational and sequential mapping
 * with priority cuts". A cut's table is composed from those of its operands' cuts, so any choice is exact.
 * A multiplexer that fits no smaller cut keeps its three operands.
 */
export function coverOf(logic: Logic, order: Int32Array, size: 2 | 3): Cover {
  spreadTables ??= spreadAll();
  const spread = spreadTables;
  const { nodes } = logic;
  const count = nodeCount(logic);
  const readers = new Int32Array(count);
  for (let place = 0; place < order.length; place++)
    for (let i = 1; i < 4; i++) readers[nodes[4 * order[place] + i] >> 1]++;
  for (const output of logic.outputs) readers[output >> 1]++;

  // A node's first cut is itself. The others follow from the best to the worst.
  const cuts = new Int32Array(4 * CUTS_PER_NODE * count);
  const cutCount = new Uint8Array(count).fill(1);
  const flow = new Float32Array(count);
  const flows = new Float32Array(CUTS_PER_NODE + 1);
  const firstCut = (literal: number): number => 4 * CUTS_PER_NODE * (literal >> 1);
  for (let node = 1; node < count; node++) {
    cuts[firstCut(2 * node)] = A;
    cuts[firstCut(2 * node) + 1] = node;
  }

  let [x, y, z] = [0, 0, 0];
  /** Adds the nodes of a cut to x, y and z, if there is room. */
  const join = (cut: number): boolean => {
    for (let i = 1; i < 4; i++) {
      const leaf = cuts[cut + i];
      if (leaf === 0) break;
      if (leaf === x || leaf === y || leaf === z) continue;
      if (z !== 0) return false;
      if (x === 0 || leaf < x) {
        z = y;
        y = x;
        x = leaf;
      } else if (y === 0 || leaf < y) {
        z = y;
        y = leaf;
      } else z = leaf;
    }
    return true;
  };
  const placeOf = (leaf: number): number => (leaf === 0 ? 0 : leaf === x ? 1 : leaf === y ? 2 : 4);
  const tableOf = (cut: number, literal: number): number => {
    const places = placeOf(cuts[cut + 1]) | placeOf(cuts[cut + 2]) | placeOf(cuts[cut + 3]);
    return spread[256 * places + cuts[cut]] ^ (literal & 1 ? 0xff : 0);
  };
  const offer = (node: number, table: number): void => {
    const first = firstCut(2 * node);
    const cost = (size === 2 && z !== 0 ? MUX_COST : 1) + flow[x] + flow[y] + flow[z];
    let rank = cutCount[node];
    for (let cut = first + 4; cut < first + 4 * rank; cut += 4)
      if (cuts[cut + 1] === x && cuts[cut + 2] === y && cuts[cut + 3] === z) return;
    if (rank < CUTS_PER_NODE) cutCount[node]++;
    else if (cost >= flows[--rank]) return;
    for (; rank > 1 && cost < flows[rank - 1]; rank--) {
      flows[rank] = flows[rank - 1];
      for (let at = first + 4 * rank; at < first + 4 * rank + 4; at++) cuts[at] = cuts[at - 4];
    }
    flows[rank] = cost;
    cuts[first + 4 * rank] = table;
    cuts[first + 4 * rank + 1] = x;
    cuts[first + 4 * rank + 2] = y;
    cuts[first + 4 * rank + 3] = z;
  };

  const cover = new Int32Array(4 * count);
  const cutsOf = (node: number): void => {
    const op = nodes[4 * node];
    const a = nodes[4 * node + 1];
    const b = nodes[4 * node + 2];
    const c = nodes[4 * node + 3];
    for (let i = 0; i < cutCount[a >> 1]; i++) {
      for (let j = 0; j < cutCount[b >> 1]; j++) {
        for (let k = 0; k < cutCount[c >> 1]; k++) {
          const p = firstCut(a) + 4 * i;
          const q = firstCut(b) + 4 * j;
          const r = firstCut(c) + 4 * k;
          x = y = z = 0;
          if (!join(p) || !join(q) || !join(r) || (size === 2 && z !== 0 && i + j + k > 0)) continue;
          const first = tableOf(p, a);
          const second = tableOf(q, b);
          if (op === Op.mux) offer(node, (first & second) | (~first & tableOf(r, c)));
          else offer(node, op === Op.and ? first & second : first ^ second);
        }
      }
    }
    flow[node] = flows[1] / readers[node];
    for (let i = 0; i < 4; i++) cover[4 * node + i] = cuts[firstCut(2 * node) + 4 + i];
  };
  for (let place = 0; place < order.length; place++) cutsOf(order[place]);
  return cover;
}
