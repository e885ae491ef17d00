import {
  type AdderStyle,
  add,
  addEndAround,
  type Builder,
  carrySave,
  cat,
  type Net,
  ones,
  resize,
  rotateLeft,
  subtract,
  type Word,
  ZERO,
  zeros,
} from 'rnsgate';

export interface Style {
  readonly adder: AdderStyle;
  readonly printed: boolean;
}

/** The mixed-radix digits of X = e1 + (2^n+1) * (e2 + 2^n * e3), or sums of such digits. */
export interface Digits {
  readonly e1: Word;
  readonly e2: Word;
  readonly e3: Word;
}

/** The partial conversion part, Figure 1. */
export function pcp(c: Builder, [x1, x2, x3]: readonly Word[], { adder }: Style): Digits {
  const n = x2.length;
  const low = x1.slice(0, n);
  const e2 = c.block('add1', () => subtract(c, x2, low, { adder }).difference);
  const t3 = c.block('mux', () => c.mux(x1[n], cat(ZERO, ones(n - 1)), c.not(rotateLeft(low, -1))));
  const { sum, carry } = c.block('add2', () => carrySave(c, rotateLeft(x3, -1), t3, c.not(e2), 'end-around'));
  return { e1: x1, e2, e3: c.block('add3', () => addEndAround(c, sum, carry, { adder })) };
}

/** The magnitude evaluation part, Figure 2: X >= M/2, whose digits are e3 = 2^(n-1)-1 and e2 = 2^(n-1). */
export function mep(c: Builder, { e2, e3 }: Digits, { printed }: Style): Net {
  const [top, rest] = [e3[e3.length - 1], e3.slice(0, -1)];
  const halfway = cat(rest, e2[e2.length - 1]);
  if (!printed) return c.or(top, c.all(halfway));
  // Theorem 1 has = for >= in both of its tests.
  return c.mux(top, c.not(c.any(rest)), c.all(cat(halfway, c.not(e2.slice(0, -1)))));
}

/** ADD4 to ADD6. As printed, eqs. (29)-(31) neither keep a carry nor pass one on. */
export function digitSums(c: Builder, A: Digits, B: Digits, { adder, printed }: Style): Digits & { c1: Net } {
  const n = A.e2.length;
  const low = c.block('add4', () => add(c, A.e1, B.e1, { adder }));
  const middle = c.block('add5', () => add(c, A.e2, B.e2, { adder }));
  const high = c.block('add6', () => add(c, A.e3, B.e3, { adder, carryIn: printed ? ZERO : middle.carry }));
  return {
    e1: printed ? low.sum : cat(low.carry, low.sum),
    e2: middle.sum,
    e3: printed ? high.sum : cat(high.carry, high.sum),
    // Whether the lowest digits reach 2^n+1.
    c1: c.block('carry', () => c.or(low.carry, c.and(low.sum[n], c.any(low.sum.slice(0, n))))),
  };
}

/** The repaired lambda: whether the digit sums, with the carry c1, reach M. */
export function reachesRange(c: Builder, { e2, e3, c1 }: Digits & { c1: Net }): Net {
  const n = e2.length;
  return c.or(e3[n], c.and(c.all(e3.slice(1, n)), c.or(e3[0], c.and(c1, c.all(e2)))));
}

/** The overflow correction part, Figure 4: the digit sums weighed and added. */
export function ocp(c: Builder, { e1, e2, e3 }: Digits, { adder }: Style): Word {
  const n = e2.length;
  const z3 = resize(cat(e3, e2, e2), 3 * n + 1);
  const { sum, carry } = c.block('add7', () => carrySave(c, e1, z3, cat(e3, zeros(n)), 'drop'));
  return c.block('add8', () => add(c, sum, carry, { adder }).sum);
}
