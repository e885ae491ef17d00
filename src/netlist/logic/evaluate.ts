import { pow2 } from '../../rns/integers.ts';
import { times } from '../../support/lists.ts';
import { type Literal, type Logic, nodeCount, Op } from './logic.ts';

/** The third logic value, beside 0 and 1. */
export const UNKNOWN = 2;

/** The value of a literal, given the values of the nodes. */
export function literalValue(values: Uint8Array, literal: Literal): number {
  const value = values[literal >> 1];
  return value === UNKNOWN ? UNKNOWN : value ^ (literal & 1);
}

/** Fills in every node of `values` from the inputs in values[1..inputCount], over 0, 1 and unknown. */
export function evaluateNodes({ nodes, inputCount }: Logic, values: Uint8Array): void {
  for (let at = 4 * (inputCount + 1); at < nodes.length; at += 4) {
    const a = literalValue(values, nodes[at + 1]);
    const b = literalValue(values, nodes[at + 2]);
    if (nodes[at] === Op.and) values[at >> 2] = a === 0 || b === 0 ? 0 : Math.max(a, b);
    else if (nodes[at] === Op.xor) values[at >> 2] = a === UNKNOWN || b === UNKNOWN ? UNKNOWN : a ^ b;
    else {
      const c = literalValue(values, nodes[at + 3]);
      values[at >> 2] = a === 1 || b === c ? b : a === 0 ? c : UNKNOWN;
    }
  }
}

/** One truth table per output. Bit r of a table is the output when input i is bit i of r. */
export function truthTables(logic: Logic): bigint[] {
  const { nodes, inputCount } = logic;
  const all = pow2(2 ** inputCount) - 1n;
  const tables = [0n, ...times(inputCount, (i) => all ^ (all / (pow2(2 ** i) + 1n)))];
  const tableOf = (literal: Literal): bigint => tables[literal >> 1] ^ (literal & 1 ? all : 0n);
  for (let node = tables.length; node < nodeCount(logic); node++) {
    const op = nodes[4 * node];
    const [a, b, c] = [1, 2, 3].map((i) => tableOf(nodes[4 * node + i]));
    tables.push(op === Op.and ? a & b : op === Op.xor ? a ^ b : (a & b) | (~a & c));
  }
  return logic.outputs.map(tableOf);
}
