import {
  type AdderOptions,
  add,
  type Builder,
  bitLength,
  cat,
  chunks,
  constant,
  hasSlip,
  type Net,
  type Printed,
  pow2,
  reduceTree,
  resize,
  subtract,
  type Word,
  widthFor,
  ZERO,
} from 'rnsgate';

/** m = 2^k+1 if `alternates`, since every other digit then counts negative; else m = 2^k-1. */
export interface Form {
  readonly m: bigint;
  readonly k: number;
  readonly alternates: boolean;
}

export interface Options extends AdderOptions {
  readonly printed?: Printed<string>;
}

/** Sign and magnitude. */
export interface Signed {
  readonly sign: Net;
  readonly v: Word;
}

/** 3 is taken as 2^2-1, since folding digits of one bit never ends. */
export function formOf(m: bigint): Form | undefined {
  const k = bitLength(m);
  if (m < 3n) return undefined;
  if (m === pow2(k) - 1n) return { m, k, alternates: false };
  return m === pow2(k - 1) + 1n ? { m, k: k - 1, alternates: true } : undefined;
}

/** A tree of adders, each level one bit wider than the last. */
export function sumOfDigits(c: Builder, digits: readonly Word[], options: AdderOptions): Word {
  return reduceTree(digits, (a, b) => {
    const { sum, carry } = c.block('adder', () => add(c, a, b, options));
    return cat(carry, sum);
  });
}

/** p - q as sign and magnitude. */
export function difference(c: Builder, p: Word, q: Word, { adder }: AdderOptions): Signed {
  const { difference: Z, borrow } = c.block('subtractor', () => subtract(c, p, q, { adder }));
  return { sign: borrow, v: c.block('magnitude', () => add(c, c.xor(Z, borrow), [borrow], { adder }).sum) };
}

/** Z, the sum of the k-bit digits with their signs. */
function fold(c: Builder, v: Word, { k, alternates }: Form, options: AdderOptions): Signed {
  const Y = chunks(v, k);
  if (!alternates) return { sign: ZERO, v: sumOfDigits(c, Y, options) };
  const [even, odd] = [0, 1].map((parity) => Y.filter((_, i) => i % 2 === parity));
  return difference(c, sumOfDigits(c, even, options), sumOfDigits(c, odd, options), options);
}

/** The residue of a signed number whose magnitude is below m, or for 2^k-1 at most m. */
export function residueOf(c: Builder, { sign, v }: Signed, { m, alternates }: Form, options: Options): Word {
  const { adder, printed = false } = options;
  const width = widthFor(m);
  const testsZero = !hasSlip(printed, 'zero-test');
  return c.block('output', () => {
    const magnitude = resize(v, width);
    if (!alternates) {
      const y = c.xor(magnitude, sign);
      return testsZero ? secondZeroCleared(c, y) : y;
    }
    const negated = subtract(c, constant(m, width), magnitude, { adder }).difference;
    return c.mux(testsZero ? c.and(sign, c.any(v)) : sign, negated, magnitude);
  });
}

/** The zero decoder of 2^k-1. */
export const secondZeroCleared = (c: Builder, v: Word): Word => c.and(v, c.not(c.all(v)));

/** Folds until the magnitude fits k bits, and gives its residue. */
export function reduceRecursively(c: Builder, x: Signed, form: Form, options: Options): Word {
  const { k } = form;
  let { sign, v } = x;
  let folds = 0;
  const step = (): void => {
    const Z = c.block(`fold${++folds}`, () => fold(c, v, form, options));
    [sign, v] = [c.xor(sign, Z.sign), Z.v];
  };
  while (v.length > k + 1) step();
  if (v.length > k) step();
  // The last sum of 2^k-1 can carry once more, but not twice.
  if (v.length > k) step();
  // Fig. 1 as printed keeps only the signs of its two closing sums. After any earlier fold both are plus.
  if (hasSlip(options.printed ?? false, 'sign') && x.v.length > k + 1) sign = ZERO;
  return residueOf(c, { sign, v: v.slice(0, k) }, form, options);
}
