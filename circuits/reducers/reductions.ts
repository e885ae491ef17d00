import {
  auto,
  type Builder,
  bitLength,
  inverse,
  mod,
  pow2,
  reduceRestoring,
  resize,
  type SumOptions,
  sumOf,
  type Word,
  widthFor,
} from 'rnsgate';

/** A way from any x below `range` to (factor * x) mod m. */
export interface Reduction {
  readonly range: bigint;
  readonly factor: bigint;
  /** The factor as `--spec` would write it; empty if it is 1. */
  readonly factorText: string;
  readonly equations: readonly string[];
  build(c: Builder, x: Word, options: SumOptions): Word;
}

export const needsOdd = (m: bigint): string | undefined =>
  m % 2n === 0n ? `m=${m} is even, so no power of 2 has an inverse modulo it. Use an odd m.` : undefined;

const corrected = (c: Builder, x: Word, below: bigint, m: bigint, options: SumOptions): Word =>
  c.block('correct', () => reduceRestoring(c, x, below, m, options));

export function barrett(m: bigint, width: number): Reduction {
  const [cut, places] = [bitLength(m) - 1, width - bitLength(m) + 1];
  const reciprocal = pow2(width) / m;
  // The remainder keeps the low bits, what the reciprocal lacks, and what rounding the quotient loses.
  const below = pow2(cut) + (((pow2(places) - 1n) * ((pow2(width) % m) + m)) >> BigInt(places));
  return {
    range: pow2(width),
    factor: 1n,
    factorText: '',
    equations: [
      `q = (x / 2^${cut}) * ${reciprocal} / 2^${places}, where ${reciprocal} = 2^${width} / m and each / rounds down`,
      `r = x - q * m, which is below ${(below + m - 1n) / m}m`,
      'y = r less the multiple of m that fits',
    ],
    build(c, x, options) {
      const q = c
        .block('quotient', () => sumOf(c, [{ word: x.slice(cut), times: reciprocal }], options))
        .slice(places);
      const r = c.block('remainder', () =>
        sumOf(c, [{ word: x }, { word: q, times: -m }], { ...options, width: widthFor(below) }),
      );
      return corrected(c, r, below, m, options);
    },
  };
}

/** With R = 2^k. */
export function montgomery(m: bigint, k: number): Reduction {
  const R = pow2(k);
  const negated = mod(-inverse(m, R), R);
  return {
    range: m * R,
    factor: inverse(R, m),
    factorText: `inverse(2^${k}, ${m})`,
    equations: [
      `q = (x * ${negated}) mod 2^${k}, where ${negated} * m = -1 modulo 2^${k}`,
      `t = (x + q * m) / 2^${k}, which is exact and below 2m`,
      'y = t - m if t >= m, else t',
    ],
    build(c, x, options) {
      const q = c.block('quotient', () =>
        sumOf(c, [{ word: x.slice(0, k), times: negated }], { ...options, width: k }),
      );
      const t = c.block('sum', () =>
        sumOf(c, [{ word: x }, { word: q, times: m }], { ...options, width: k + widthFor(2n * m) }),
      );
      return corrected(c, t.slice(k), 2n * m, m, options);
    },
  };
}

/** The least n for which m is below 2^n over the golden ratio. */
export const plantardBits = (m: bigint): number =>
  bitLength(m) + (m * (m + pow2(bitLength(m))) < pow2(2 * bitLength(m)) ? 0 : 1);

/** With words of n bits. */
export function plantard(m: bigint, n: number): Reduction {
  const reciprocal = inverse(m, pow2(2 * n));
  return {
    range: m * m + 1n,
    factor: mod(-inverse(pow2(2 * n), m), m),
    factorText: `inverse(-2^${2 * n}, ${m})`,
    equations: [
      `q = (x * ${reciprocal}) mod 2^${2 * n}, where ${reciprocal} * m = 1 modulo 2^${2 * n}`,
      `y = (q / 2^${n} + 1) * m / 2^${n}, where each / rounds down`,
    ],
    build(c, x, options) {
      const q = c.block('quotient', () =>
        sumOf(c, [{ word: x, times: reciprocal }], { ...options, width: 2 * n }),
      );
      const product = c.block('product', () =>
        sumOf(c, [{ word: q.slice(n), times: m }], { ...options, plus: m }),
      );
      return resize(product.slice(n), widthFor(m));
    },
  };
}

/** m as k * 2^s + 1, with k odd. */
export function prothForm(m: bigint): { k: bigint; s: number } {
  const s = bitLength((m - 1n) & -(m - 1n)) - 1;
  return { k: (m - 1n) >> BigInt(s), s };
}

export function needsProth(m: bigint): string | undefined {
  const { k, s } = prothForm(m);
  return k < pow2(s)
    ? undefined
    : `m=${m} is not k*2^s+1 with k below 2^s. Use such a modulus, as 3329, 12289 or 8380417.`;
}

/** K-RED, `rounds` times over. `bounds` are those of what `partly` gives, in two's complement, before any correction. */
export function kRed(
  m: bigint,
  width: number,
  rounds: number,
): Reduction & { bounds: auto.Bounds; partly: Reduction['build'] } {
  const { k, s } = prothForm(m);
  const stages: auto.Bounds[] = [{ min: 0n, max: pow2(width) - 1n }];
  for (let round = 0; round < rounds; round++) {
    const { min, max } = stages[round];
    stages.push({ min: -(max >> BigInt(s)), max: k * (pow2(s) - 1n) - (min >> BigInt(s)) });
  }
  const bounds = stages[rounds];
  const offset = mod(bounds.min, m) - bounds.min;

  const run = (c: Builder, x: Word, options: SumOptions, plus: bigint, last: auto.Bounds): Word =>
    stages.slice(1).reduce((word, after, i) => {
      const isSigned = stages[i].min < 0n;
      const wide = resize(word, Math.max(word.length, s + 1), isSigned ? word.at(-1) : undefined);
      const terms = [
        { word: wide.slice(0, s), times: k },
        { word: wide.slice(s), times: -1n, signed: isSigned },
      ];
      const shape = i === rounds - 1 ? { plus, width: auto.widthOf(last) } : { width: auto.widthOf(after) };
      return c.block(`round${i + 1}`, () => sumOf(c, terms, { ...options, ...shape }));
    }, x);
  return {
    range: pow2(width),
    factor: mod(k ** BigInt(rounds), m),
    factorText: k === 1n ? '' : rounds === 1 ? `${k}` : `${k}^${rounds}`,
    bounds,
    equations: [
      `m = ${k} * 2^${s} + 1`,
      ...stages.slice(1).map(({ min, max }, i) => {
        const from = i === 0 ? 'x' : `c${i}`;
        return `c${i + 1} = ${k} * (${from} mod 2^${s}) - ${from} / 2^${s}, from ${min} to ${max}`;
      }),
    ],
    partly: (c, x, options) => run(c, x, options, 0n, { min: bounds.min || -1n, max: bounds.max }),
    build(c, x, options) {
      const most = bounds.max + offset;
      return corrected(c, run(c, x, options, offset, { min: 0n, max: most }), most + 1n, m, options);
    },
  };
}
