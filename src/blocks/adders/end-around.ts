import type { Builder } from '../../netlist/builder.ts';
import { cat, type Net, rotateLeft, type Word, ZERO } from '../../netlist/words.ts';
import { type AdderOptions, add } from './adders.ts';
import { type CarryGroup, carryNetwork, carryThrough, columnGroups, sumBits } from './carries.ts';
import {
  type Adder,
  cyclicPrefixRows,
  type FixedStyle,
  isFixedStyle,
  prefixRows,
  shapingOf,
} from './prefix.ts';
import { addShapedEndAround, addShapedInverted } from './shaped/shaped-adders.ts';

export interface EndAroundOptions extends AdderOptions {
  /** With `double`, a zero sum may come out as all ones. Default `single`. */
  readonly zero?: 'single' | 'double';
}

/**
 * (a + b) mod 2^n-1 on two n-bit words, with no combinational loop.
 * With a single zero either operand may be all ones, but not both: that gives all ones.
 */
export function addEndAround(
  c: Builder,
  a: Word,
  b: Word,
  { adder, zero = 'single' }: EndAroundOptions,
): Word {
  if (!isFixedStyle(adder)) return addShapedEndAround(c, a, b, zero, shapingOf(adder));
  // A sum of all ones propagates everywhere; one more carry turns it into 0.
  const carryOf = ({ generate, propagate }: CarryGroup): Net =>
    zero === 'single' ? c.or(generate, propagate) : generate;
  const rows = cyclicPrefixRows(adder, a.length);
  if (!rows) return addWithFeedback(c, a, b, adder, carryOf).sum;
  const columns = columnGroups(c, a, b);
  const carries = rotateLeft(carryNetwork(c, columns, rows).map(carryOf), 1);
  const sum = sumBits(c, columns, carries);
  c.markAdder({ a, b, carryIn: carries[0], sum, carry: ZERO });
  return sum;
}

/** (a + b + 1) mod 2^n+1 from two n-bit words, in n+1 bits: the inverted end-around carry. */
export function addInvertedEndAround(c: Builder, a: Word, b: Word, { adder }: AdderOptions): Word {
  const { sum, isTop } = addInverted(c, a, b, ZERO, adder);
  return cat(isTop, sum);
}

/**
 * Addition modulo 2^n+1 in diminished-one code. A number v has the (n+1)-bit code (v - 1) mod (2^n+1),
 * so the top bit is set for zero alone.
 */
export function addDiminishedOne(c: Builder, a: Word, b: Word, { adder }: AdderOptions): Word {
  const n = a.length - 1;
  const eitherZero = c.not(c.nor(a[n], b[n]));
  const { sum, isTop } = addInverted(c, a.slice(0, n), b.slice(0, n), eitherZero, adder);
  return cat(c.or(c.and(a[n], b[n]), isTop), sum);
}

/** a + b + 1 unless that carries out or `blocked` is set, and whether it is 2^n. */
function addInverted(c: Builder, a: Word, b: Word, blocked: Net, adder: Adder): { sum: Word; isTop: Net } {
  if (!isFixedStyle(adder)) return addShapedInverted(c, a, b, blocked, shapingOf(adder));
  const isOpen = c.not(blocked);
  const { sum, whole } = addWithFeedback(c, a, b, adder, ({ generate }) => c.and(isOpen, c.not(generate)));
  return { sum, isTop: c.and(isOpen, whole.propagate) };
}

/** The diminished-one code of -v. */
export function negateDiminishedOne(c: Builder, code: Word): Word {
  const isZero = code[code.length - 1];
  return cat(isZero, c.nor(code.slice(0, -1), isZero));
}

/** a + b + a carry that `feedback` derives from the whole of a + b. That carry enters in a last row. */
function addWithFeedback(
  c: Builder,
  a: Word,
  b: Word,
  adder: FixedStyle,
  feedback: (whole: CarryGroup) => Net,
): { sum: Word; whole: CarryGroup } {
  if (adder === 'ripple') {
    const first = c.block('add', () => add(c, a, b, { adder }));
    const whole = { generate: first.carry, propagate: c.all(first.sum) };
    const carryIn = feedback(whole);
    return { sum: c.block('increment', () => add(c, first.sum, [], { adder, carryIn }).sum), whole };
  }
  const columns = columnGroups(c, a, b);
  const groups = carryNetwork(c, columns, prefixRows(adder, a.length));
  const whole = groups[a.length - 1];
  const carries = c.block('wrap', () => {
    const carryIn = feedback(whole);
    return [carryIn, ...groups.slice(0, -1).map((group) => carryThrough(c, group, carryIn))];
  });
  const sum = sumBits(c, columns, carries);
  c.markAdder({ a, b, carryIn: carries[0], sum, carry: ZERO });
  return { sum, whole };
}
