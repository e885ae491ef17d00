import {
  type AdderOptions,
  type Builder,
  bitLength,
  chunks,
  compare,
  constant,
  type Net,
  param,
  pow2,
  resize,
  subtract,
  sumOf,
  sumOfProducts,
  type Term,
  type Word,
  widthFor,
} from 'rnsgate';

export const width = param.integer({ about: 'bits of x', min: 1, max: 2048, default: 100 });

/** A word, and the largest value that it can take. */
export interface Bounded {
  readonly word: Word;
  readonly most: bigint;
}

/** What one chunk puts into a fold. */
export interface ChunkTerm {
  value(digit: bigint): bigint;
  /** The largest value for a digit below `limit`. */
  mostBelow(limit: bigint): bigint;
  build(c: Builder, chunk: Word): Term;
}

/** chunk * weight, whose signed digits go straight to the adder tree. */
export function scaled(weight: bigint): ChunkTerm {
  return {
    value: (digit) => digit * weight,
    mostBelow: (limit) => (limit - 1n) * weight,
    build: (_, word) => ({ word, times: weight }),
  };
}

/** A minimised table of residues modulo P. */
export function tabled(P: bigint, value: (address: bigint) => bigint): ChunkTerm {
  return {
    value,
    mostBelow(limit) {
      let most = 0n;
      for (let address = 0n; address < limit; address++) most = larger(most, value(address));
      return most;
    },
    build: (c, word) => ({ word: c.block('table', () => sumOfProducts(c, word, widthFor(P), value)) }),
  };
}

export const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/**
 * The sum of a term for each chunk. The bound on it is exact, as it must be: one from the widths alone would
 * never fall below 2P. `tight` is the best sum whose chunks so far do not pass those of v.most; `free`, of any.
 */
export function fold(
  c: Builder,
  v: Bounded,
  size: number,
  termOf: (index: number) => ChunkTerm,
  options: AdderOptions,
): Bounded {
  let [tight, free] = [0n, 0n];
  const terms = chunks(v.word, size).map((chunk, i) => {
    const term = termOf(i);
    const digit = BigInt.asUintN(size, v.most >> BigInt(i * size));
    tight = larger(term.value(digit) + tight, digit > 0n ? term.mostBelow(digit) + free : 0n);
    free += term.mostBelow(pow2(size));
    return term.build(c, chunk);
  });
  return { word: sumOf(c, terms, { ...options, width: Math.max(1, bitLength(tight)) }), most: tight };
}

export const exceeds = (c: Builder, v: Word, limit: bigint, options: AdderOptions): Net =>
  compare(c, v, constant(limit, bitLength(limit)), options).gt;

/** The last step as the prose has it: P is taken off only if S > P, so that S = P stays. */
export function subtractIfPassed(c: Builder, S: Word, P: bigint, options: AdderOptions): Word {
  const { difference } = subtract(c, S, constant(P, bitLength(P)), options);
  return c.mux(exceeds(c, S, P, options), difference, resize(S, difference.length));
}
