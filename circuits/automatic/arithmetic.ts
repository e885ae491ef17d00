import { auto, type Builder, mod, pow2, type Word } from 'rnsgate';

/** A number in hardware: in two's complement if it can be negative. */
export interface Value extends auto.Bounds {
  readonly word: Word;
}

/** What a workload computes with: plain binary, or one channel of an RNS. Both come from the same search. */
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

const bare = ({ min, max }: Value): auto.Bounds => ({ min, max });

/** Sums from derived circuits. `resultOf` gives the bounds of a sum as it is kept, and its modulus. */
function derivedSums(
  c: Builder,
  options: auto.AutoOptions,
  resultOf: (formula: auto.Formula) => auto.Bounds & { readonly m: bigint },
): Pick<Arithmetic, 'dot' | 'weighted'> {
  const sum = (
    pairs: readonly (readonly [Value, Value])[],
    terms: readonly (readonly [Value, bigint])[],
  ): Value => {
    const formula: auto.Formula = {
      products: pairs.map(([a, b]) => [bare(a), bare(b)]),
      multiples: terms.map(([value, factor]) => [bare(value), factor]),
    };
    const { m, ...bounds } = resultOf(formula);
    const inputs = [...pairs.flat(), ...terms.map(([value]) => value)].map(({ word }) => word);
    return { ...bounds, word: auto.evaluate(formula, m, { ...options, signed: false }).build(c, inputs)[0] };
  };
  return {
    dot: (pairs, addends) =>
      sum(
        pairs,
        addends.map((addend) => [addend, 1n]),
      ),
    weighted: (terms) => sum([], terms),
  };
}

export function binaryArithmetic(c: Builder, options: auto.AutoOptions): Arithmetic {
  return {
    ...derivedSums(c, options, (formula) => {
      const bounds = auto.boundsOf(formula);
      return { ...bounds, m: pow2(auto.widthOf(bounds)) };
    }),
    split(constant) {
      const factor = constant === 0n ? 0n : (constant & -constant) * (constant < 0n ? -1n : 1n);
      return { base: factor === 0n ? 1n : constant / factor, factor };
    },
    multipliesApart: false,
  };
}

export function channelArithmetic(c: Builder, m: bigint, options: auto.AutoOptions): Arithmetic {
  // Modulo 2^n and 2^n±1, a tree can wrap its carries round. Any other modulus needs a reduction after it.
  const wraps = [m, m + 1n, m - 1n].some((each) => (each & (each - 1n)) === 0n);
  return {
    ...derivedSums(c, options, () => ({ min: 0n, max: m - 1n, m })),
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
