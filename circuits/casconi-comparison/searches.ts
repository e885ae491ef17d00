import {
  add,
  type Builder,
  cat,
  chunks,
  compare,
  constant,
  type Net,
  ONE,
  pow2,
  times,
  type Word,
  widthFor,
  zeros,
} from 'rnsgate';
import { counter, encode, fm, isZero, moduliFor, order, register, sub } from './blocks.ts';
import type { Datapath, Outcome } from './machine.ts';

/** N: how many intervals of 2^n+1 numbers the range has. */
export const intervalCount = (n: number): number => (2 ** n - 1) * 2 ** n;

/** The thesis's thresholds, by n and k, where they differ from 2^n-1-s. */
const PRINTED_THRESHOLDS: Readonly<Record<string, bigint>> = { '5,2': 12n, '8,3': 240n, '8,4': 224n };

/** All N candidates at once. Their registers hold constants, and are kept because the thesis keeps them. */
export function searchAtOnce(c: Builder, { n, adder, op1, op2, operands, K }: Datapath): Outcome {
  const multiples = ['AM', 'BM'].map((name, i) =>
    register(c, name, op2, sub(c, operands[i], K[i], { adder })),
  );
  const hits = times(intervalCount(n), (j) =>
    c.block(`candidate${j}`, () => {
      const residues = moduliFor(n).flatMap((m) => constant(BigInt(j) % m, widthFor(m)));
      const P = c.unfolded(() => register(c, 'P', op2, fm(register(c, 'j', op1, residues))));
      return multiples.map((XM) => isZero(c, sub(c, XM, P, { adder })));
    }),
  );
  const [nA, nB] = bySide(hits).map((side, i) => c.label(i === 0 ? 'nA' : 'nB', encode(c, side)));
  return { intervals: order(c, 'compare-intervals', nA, nB, { adder }), ends: ONE };
}

/** From a pair of hits for each candidate to A's hits and B's. */
const bySide = (pairs: readonly Word[]): Word[] => [0, 1].map((side) => pairs.map((pair) => pair[side]));

export interface Scan {
  /** There are 2^k lanes. */
  readonly k: number;
  readonly printed?: boolean;
}

/** j * (2^n+1) for j = 0, 1, 2...: an RNS counter, then FM. FM drops the third digit, so it is not built. */
function sharedCandidates(c: Builder, { n, adder }: Datapath, running: Net): Word {
  const next = (digit: Word): Word => add(c, digit, [ONE], { adder }).sum;
  const wraps = (digit: Word): Net => c.all(digit.slice(1));
  const c1 = counter(c, 'counter-c1', running, zeros(n), (digit) => c.and(next(digit), c.not(wraps(digit))));
  const c2 = counter(c, 'counter-c2', running, zeros(n), next);
  return fm(cat(zeros(n + 1), c2, c1));
}

/** j * (2^n+1) for j = l, l + 2^k..., counted directly. */
function laneCandidates(
  c: Builder,
  { n, adder }: Datapath,
  running: Net,
  l: number,
  { k, printed }: Scan,
): Word {
  const [m1] = moduliFor(n);
  const s = pow2((k + 1) % n);
  // v1 + s reaches m1 if v1 >= m1 - s. The thesis tests v1 > T.
  const T = printed ? (PRINTED_THRESHOLDS[`${n},${k}`] ?? m1 - s) : m1 - s - 1n;
  const v1 = counter(c, 'counter-v1', running, constant(BigInt(2 * l) % m1, n), (v) => {
    const wraps = compare(c, v, constant(T, n), { adder }).gt;
    return add(c, v, constant(s, n), { adder, carryIn: wraps }).sum;
  });
  const v2 = counter(
    c,
    'counter-v2',
    running,
    constant(l, n),
    (v) => add(c, v, constant(pow2(k), n), { adder }).sum,
  );
  return cat(zeros(n + 1), v2, v1);
}

/** A's hits and B's, lane by lane. In cycle 2 the subtractors of lane 0 make AM and BM. */
function scanLanes(c: Builder, datapath: Datapath, scanning: Scan): Word[] {
  const { n, adder, op2, scan, operands, K } = datapath;
  const running = c.block('step', () => c.or(op2, scan));
  const names = ['AM', 'BM'];
  const multiples = names.map((name) => c.wire(name, 3 * n + 1));
  const hits = times(2 ** scanning.k, (l) =>
    c.block(`lane${l}`, () => {
      const candidates =
        scanning.k === 0
          ? sharedCandidates(c, datapath, running)
          : laneCandidates(c, datapath, running, l, scanning);
      const P = register(c, 'P', running, candidates);
      return multiples.map((XM, i) => {
        if (l > 0) return isZero(c, sub(c, XM, P, { adder }));
        const X = c.block('operand-mux', () => c.mux(op2, operands[i], XM));
        const Y = c.block('operand-mux', () => c.mux(op2, K[i], P));
        const difference = sub(c, X, Y, { adder });
        register(c, names[i], op2, difference, XM);
        return isZero(c, difference);
      });
    }),
  );
  return bySide(hits);
}

/** Scans every candidate. A hit stores its lane's binary counter as the interval number. */
export function searchToEnd(c: Builder, datapath: Datapath, scanning: Scan): Outcome {
  const { n, adder, scan } = datapath;
  const L = 2 ** scanning.k;
  const hits = scanLanes(c, datapath, scanning);
  const next = (j: Word): Word => add(c, j, constant(L, 2 * n), { adder }).sum;
  const j = times(L, (l) => counter(c, `counter-j${l}`, scan, constant(l, 2 * n), next));
  const [nA, nB] = ['nA', 'nB'].map((name, i) => {
    const halve = (words: Word[], bit: Net): Word[] =>
      chunks(words, 2).map(([low, high]) => c.mux(bit, high, low));
    const lane = encode(c, hits[i]);
    const [index] = c.block('index-mux', () => lane.reduce(halve, j));
    const found = c.block('found', () => c.and(scan, c.any(hits[i])));
    return register(c, name, found, index);
  });
  const ends = c.block(
    'last-step',
    () => compare(c, j[0], constant(intervalCount(n) - L, 2 * n), { adder }).eq,
  );
  return { intervals: order(c, 'compare-intervals', nA, nB, { adder }), ends, isLate: true };
}

/** Stops at the first hit. An operand without one lies further on; between two hits, the lanes decide. */
export function searchToFirstHit(c: Builder, datapath: Datapath, { k, printed }: Scan): Outcome {
  const hits = scanLanes(c, datapath, { k });
  const found = hits.map((side) => c.block('found', () => c.any(side)));
  const [placeA, placeB] = hits.map((side, i) => cat(c.not(found[i]), printed ? [] : encode(c, side)));
  const ends = c.block('last-step', () => c.any(found));
  return { intervals: order(c, 'compare-lanes', placeA, placeB, datapath), ends };
}
