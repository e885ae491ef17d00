import { type AdderOptions, type Builder, cat, type Net, type Word, ZERO } from 'rnsgate';
import { dec, order, register } from './blocks.ts';

/** What a search starts from. Each list has A's word, then B's. */
export interface Datapath extends AdderOptions {
  readonly n: number;
  /** The states: cycle 1, cycle 2, and the cycles that try candidates. */
  readonly op1: Net;
  readonly op2: Net;
  readonly scan: Net;
  readonly operands: readonly Word[];
  /** The registers of the zeroing constants. */
  readonly K: readonly Word[];
}

/** What a search for the two interval numbers gives the control. */
export interface Outcome {
  /** [gt, eq, lt] of the interval numbers. */
  readonly intervals: Word;
  /** Whether this is the last cycle of the scan. */
  readonly ends: Net;
  /** Whether `intervals` comes from registers, and so is a cycle late. */
  readonly isLate?: boolean;
}

/** The comparator around a search. The states are one-hot, and IDLE is none of them. */
export function machine(
  c: Builder,
  { a1, a2, a3, b1, b2, b3, rst, ready }: Readonly<Record<string, Word>>,
  { adder }: AdderOptions,
  search: (datapath: Datapath) => Outcome,
): Record<'gt' | 'eq' | 'lt' | 'done', Net> {
  const [op1, op2, scan] = ['OP_1', 'OP_2', 'OP_3'].map((name) => c.wire(name, 1)[0]);
  const operands = [cat(a3, a2, a1), cat(b3, b2, b1)];
  const K = [register(c, 'KA', op1, dec(c, a3, op1)), register(c, 'KB', op1, dec(c, b3, op1))];
  const byResidue = register(c, 'residue-order', op1, order(c, 'compare-residues', a3, b3, { adder }));

  const { intervals, ends, isLate } = search({ n: a1.length, adder, op1, op2, scan, operands, K });

  const { decided, ab, selects, done } = c.block('control', () => {
    const state = (next: Net): Net => c.register(c.and(next, c.not(rst[0])));
    const leaves = c.and(scan, ends);
    const late = isLate ? state(leaves) : ZERO;
    const decided = isLate ? late : leaves;
    // A tie between the intervals leads to the state ab, in which the third residues decide.
    const [ab, n] = [intervals[1], c.not(intervals[1])].map((way) => state(c.and(decided, way)));
    const selects = c.or(ab, n);
    const done = state(selects);
    const idle = c.not(c.any([op1, op2, scan, late, selects, done]));
    c.drive([op1, op2, scan], [c.and(idle, ready[0]), op1, c.or(op2, c.and(scan, c.not(ends)))].map(state));
    return { decided, ab, selects, done };
  });

  const byInterval = register(c, 'interval-order', decided, intervals);
  const verdict = c.block('output-mux', () => c.mux(ab, byResidue, byInterval));
  const [gt, eq, lt] = register(c, 'result', selects, verdict);
  return { gt, eq, lt, done };
}
