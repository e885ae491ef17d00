import type { Builder } from '../../../netlist/builder.ts';
import { isConstant, type Net, ONE, type Word, ZERO } from '../../../netlist/words.ts';
import { type CarryGroup, carryNetwork } from '../carries.ts';
import { type Adder, isFixedStyle, prefixRows, shapingOf } from '../prefix.ts';
import { type Shaping, shapedCarries } from './shaping.ts';
import type { Tap } from './wiring.ts';

/** One column of a + b. Its propagate is a or b, which comes sooner than the half sum. */
export interface Column extends CarryGroup {
  readonly a: Net;
  readonly b: Net;
  readonly half: Net;
}

/** The half sum is made of the other two, so all three take three gates. */
export function columnsOf(c: Builder, a: Word, b: Word): Column[] {
  const { g, p, half } = c.block('pg', () => {
    const [both, either] = [c.and(a, b), c.or(a, b)];
    return { g: both, p: either, half: c.and(either, c.not(both)) };
  });
  return g.map((generate, i) => ({ a: a[i], b: b[i], generate, propagate: p[i], half: half[i] }));
}

/** The carry out of some columns, each xor its `flip`. Column -1 is the carry in. */
export function tapCarries(
  c: Builder,
  columns: readonly CarryGroup[],
  carryIn: Net,
  taps: readonly Tap[],
  adder: Adder,
): Net[] {
  const inner = taps.filter(({ column }) => column >= 0);
  const used = columns.slice(0, 1 + Math.max(-1, ...inner.map(({ column }) => column)));
  // A constant carry folds into the lowest column; any other is a column of its own.
  const shift = isConstant(carryIn) ? 0 : 1;
  if (shift) used.unshift({ generate: carryIn, propagate: carryIn });
  else if (carryIn === ONE && used.length > 0) used[0] = { ...used[0], generate: used[0].propagate };
  const shifted = inner.map(({ column, flip }) => ({ column: column + shift, flip }));

  let results: Net[];
  if (isFixedStyle(adder)) {
    const groups = carryNetwork(c, used, prefixRows(adder, used.length));
    results = c.block('sum', () => shifted.map(({ column, flip }) => c.xor(flip, groups[column].generate)));
  } else results = shapedCarries(c, used, shifted, 'open', shapingOf(adder));
  return taps.map(({ column, flip }) => (column < 0 ? c.xor(flip, carryIn) : (results.shift() as Net)));
}

/** The bits of a + b + carryIn at the places `wanted`, where the place above the columns is the carry. Others are 0. */
export function addColumns(
  c: Builder,
  columns: readonly Column[],
  carryIn: Net,
  wanted: readonly number[],
  adder: Adder,
): Word {
  const width = columns.length;
  const top = Math.max(...wanted);
  const flipAt = (place: number): Net => {
    if (place === width) return ZERO;
    const { a, b, half } = columns[place];
    return place === top ? c.xor(a, b) : half;
  };
  const taps = wanted.map((place) => ({ column: place - 1, flip: flipAt(place) }));
  const bits = new Array<Net>(width + 1).fill(ZERO);
  for (const [i, net] of tapCarries(c, columns, carryIn, taps, adder).entries()) bits[wanted[i]] = net;
  const [a, b] = [columns.map((each) => each.a), columns.map((each) => each.b)];
  c.markAdder({ a, b, carryIn, sum: bits.slice(0, width), carry: bits[width] });
  return bits;
}

/**
 * (a + b) mod 2^n-1. A single zero is free: the network finds where there is no carry, so a sum that propagates
 * everywhere has carries everywhere. With `clearsOnes` it also holds when both words are all ones.
 */
export function addShapedEndAround(
  c: Builder,
  a: Word,
  b: Word,
  zero: 'single' | 'double',
  shaping: Shaping,
  clearsOnes = false,
): Word {
  const isDual = zero === 'single';
  const columns = isDual ? columnsOf(c, c.not(a), c.not(b)) : columnsOf(c, a, b);
  const allOnes = clearsOnes ? c.not(c.any(columns.map(({ propagate }) => propagate))) : ZERO;
  const n = columns.length;
  const taps = columns.map(({ half }, i) => ({
    column: (i + n - 1) % n,
    flip: isDual ? c.nor(half, allOnes) : half,
  }));
  const roundTap = { column: n - 1, flip: isDual ? ONE : ZERO };
  const [carryIn, ...sum] = shapedCarries(c, columns, [roundTap, ...taps], 'end-around', shaping);
  c.markAdder({ a, b, carryIn, sum, carry: ZERO });
  return sum;
}

/** a + b + 1 unless that carries out or `blocked` is set, and whether it is 2^n: the adder modulo 2^n+1. */
export function addShapedInverted(
  c: Builder,
  a: Word,
  b: Word,
  blocked: Net,
  shaping: Shaping,
): { sum: Word; isTop: Net } {
  const n = a.length;
  const columns = columnsOf(c, a, b);
  const ring = blocked === ZERO ? columns : [...columns, { generate: blocked, propagate: ONE }];
  const into = (i: number): number => (i + ring.length - 1) % ring.length;
  const taps = [
    { column: into(0), flip: ZERO },
    { column: into(n - 1), flip: ZERO },
    ...columns.map(({ half }, i) => ({ column: into(i), flip: half })),
  ];
  const [carryIn, intoTop, ...sum] = shapedCarries(c, ring, taps, 'inverted', shaping);
  c.markAdder({ a, b, carryIn, sum, carry: ZERO });
  return { sum, isTop: c.and(c.and(carryIn, columns[n - 1].half), intoTop) };
}
