import {
  type AdderOptions,
  addModulo,
  type Builder,
  bitLength,
  mod,
  pow2,
  subtractModulo,
  sumModulo,
  sumOf,
  type Term,
  type Word,
  widthFor,
} from 'rnsgate';

/** The least and the greatest value that a number can take. */
export interface Bounds {
  readonly min: bigint;
  readonly max: bigint;
}

/** A number in hardware: in two's complement if it can be negative. */
export interface Value extends Bounds {
  readonly word: Word;
}

/** What a workload computes with: plain binary, or one channel of an RNS. Both get the same structures. */
export interface Arithmetic {
  /** The sum of the products of pairs, and of addends, in one tree. */
  dot(pairs: readonly (readonly [Value, Value])[], addends: readonly Value[]): Value;
  /** The sum of values times constants. */
  weighted(terms: readonly (readonly [Value, bigint])[]): Value;
  /** A constant as a base that is worth sharing, times a factor that costs nothing. */
  split(constant: bigint): { base: bigint; factor: bigint };
  /** Whether a product and a sum are cheaper apart than in one tree. */
  readonly multipliesApart: boolean;
}

export function sumBounds(parts: readonly Bounds[]): Bounds {
  return parts.reduce((total, { min, max }) => ({ min: total.min + min, max: total.max + max }), {
    min: 0n,
    max: 0n,
  });
}

export function productBounds(a: Bounds, b: Bounds): Bounds {
  const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max].sort((x, y) => Number(x - y));
  return { min: corners[0], max: corners[3] };
}

export const exactly = (value: bigint): Bounds => ({ min: value, max: value });

export function widthOf({ min, max }: Bounds): number {
  return min < 0n ? 1 + Math.max(bitLength(-min - 1n), bitLength(max)) : widthFor(max + 1n);
}

const termOf = ({ word, min, max }: Value, times = 1n): Term =>
  min < 0n ? { word, times, signed: true } : { word, times, below: max + 1n };

/** The AND array of a * b. The sign bit of b has a negative weight. */
function productTerms(c: Builder, a: Value, b: Value): Term[] {
  const rows = c.block('products', () => b.word.map((bit) => c.and(a.word, bit)));
  return rows.map((word, i) =>
    termOf({ ...a, word }, b.min < 0n && i === rows.length - 1 ? -pow2(i) : pow2(i)),
  );
}

export function binaryArithmetic(c: Builder, { adder }: AdderOptions): Arithmetic {
  const total = (terms: readonly Term[], bounds: Bounds): Value => ({
    ...bounds,
    word: sumOf(c, terms, { adder, width: widthOf(bounds) }),
  });
  return {
    dot: (pairs, addends) =>
      total(
        [...pairs.flatMap(([a, b]) => productTerms(c, a, b)), ...addends.map((addend) => termOf(addend))],
        sumBounds([...pairs.map(([a, b]) => productBounds(a, b)), ...addends]),
      ),
    weighted: (terms) =>
      total(
        terms.map(([value, factor]) => termOf(value, factor)),
        sumBounds(terms.map(([value, factor]) => productBounds(value, exactly(factor)))),
      ),
    split(constant) {
      const factor = constant === 0n ? 0n : (constant & -constant) * (constant < 0n ? -1n : 1n);
      return { base: factor === 0n ? 1n : constant / factor, factor };
    },
    multipliesApart: false,
  };
}

export function channelArithmetic(c: Builder, m: bigint, { adder }: AdderOptions): Arithmetic {
  const residue = (word: Word): Value => ({ word, min: 0n, max: m - 1n });
  const reduce = (terms: readonly Term[]): Value => residue(sumModulo(c, terms, m, { adder }));
  // Modulo 2^n and 2^n±1, a tree can wrap its carries round. Any other modulus needs a reduction after it.
  const wraps = [m, m + 1n, m - 1n].some((each) => (each & (each - 1n)) === 0n);
  return {
    dot(pairs, addends) {
      if (wraps)
        return reduce([
          ...pairs.flatMap(([a, b]) => productTerms(c, a, b)),
          ...addends.map((addend) => termOf(addend)),
        ]);
      const whole = binaryArithmetic(c, { adder }).dot(pairs, addends);
      return c.block('reduce', () => reduce([termOf(whole)]));
    },
    weighted(terms) {
      const [[a, first], [b, second] = [], ...more] = terms;
      const isPlain = b && more.length === 0 && first === 1n && (second === 1n || second === -1n);
      if (isPlain)
        return residue((second === 1n ? addModulo : subtractModulo)(c, a.word, b.word, m, { adder }));
      return reduce(terms.map(([value, factor]) => termOf(value, factor)));
    },
    split(constant) {
      const k = mod(constant, m);
      return k === 0n
        ? { base: 1n, factor: 0n }
        : 2n * k > m
          ? { base: m - k, factor: -1n }
          : { base: k, factor: 1n };
    },
    multipliesApart: !wraps,
  };
}
