import { type auto, type Builder, type Parameter, param, pow2, times, type Values } from 'rnsgate';
import type { Arithmetic, Value } from './arithmetic.ts';

/** The parameters of every workload. */
export interface Size {
  readonly width: number;
  readonly signed: boolean;
}

/** A computation, apart from the number system that it is done in. */
export interface Workload<P extends Size> {
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  readonly parameters: { readonly [Name in keyof P]: Parameter<P[Name]> };
  refuse?(size: P): string | undefined;
  /** The width of each input. */
  inputs(size: P): Record<string, number>;
  /** The whole result, from which its bounds follow. */
  formula(inputs: Readonly<Record<string, auto.Bounds>>, size: P): auto.Formula;
  /** About how many sums are derived for one channel. Default 1. */
  sums?(size: P): number;
  /** In integers. `at(k)` gives the inputs k cycles ago. */
  reference(at: (ago: number) => Values, size: P): bigint;
  /** The same as an expression, if there is one. `word` gives the text of an input. */
  expression?(word: (name: string) => string, size: P): string;
  clocking?(size: P): { latency: number; memory: number };
  compute(c: Builder, arithmetic: Arithmetic, inputs: Readonly<Record<string, Value>>, size: P): Value;
}

const DEFAULT_TAPS = 4;

const width = param.integer({ about: 'bits of each factor', min: 1, max: 128, default: 8 });
const taps = (about: string) => param.integer({ about, min: 1, max: 1024, default: DEFAULT_TAPS });
const signed = (byDefault: boolean) =>
  param.flag({ about: "inputs are two's complement", default: byDefault });

export const mac: Workload<Size> = {
  name: 'mac',
  title: 'Multiply-accumulate',
  summary: 'y = a * b + c',
  parameters: { width, signed: signed(false) },
  inputs: ({ width }) => ({ a: width, b: width, c: 2 * width }),
  formula: ({ a, b, c }) => ({ products: [[a, b]], multiples: [[c, 1n]] }),
  reference: (at) => at(0).a * at(0).b + at(0).c,
  expression: (word) => `${word('a')} * ${word('b')} + ${word('c')}`,
  compute: (_, arithmetic, { a, b, c }) => arithmetic.dot([[a, b]], [c]),
};

const pairsOf = <T>(inputs: Readonly<Record<string, T>>, count: number): [T, T][] =>
  times(count, (i) => [inputs[`a${i + 1}`], inputs[`b${i + 1}`]]);

export const dot: Workload<Size & { taps: number }> = {
  name: 'dot',
  title: 'Dot product',
  summary: 'y = a1 * b1 + a2 * b2 + ...',
  parameters: { taps: taps('how many products'), width, signed: signed(false) },
  inputs: ({ taps, width }) =>
    Object.fromEntries(['a', 'b'].flatMap((letter) => times(taps, (i) => [`${letter}${i + 1}`, width]))),
  formula: (inputs, { taps }) => ({ products: pairsOf(inputs, taps) }),
  reference: (at, { taps }) => pairsOf(at(0), taps).reduce((total, [a, b]) => total + a * b, 0n),
  expression: (word, { taps }) =>
    times(taps, (i) => `${word(`a${i + 1}`)} * ${word(`b${i + 1}`)}`).join(' + '),
  compute: (_, arithmetic, inputs, { taps }) => arithmetic.dot(pairsOf(inputs, taps), []),
};

/** Coefficients with no pattern that favours one number system: the top bits of a linear congruential sequence. */
function scatteredCoefficients(count: number, bits: number, isSigned: boolean): bigint[] {
  let state = 1n;
  return times(count, () => {
    state = BigInt.asUintN(192, state * 6364136223846793005n ** 3n + 1442695040888963407n);
    const code = state >> BigInt(192 - bits);
    return isSigned ? BigInt.asIntN(bits, code) : code;
  });
}

const registered = (c: Builder, value: Value): Value => ({ ...value, word: c.register(value.word) });

export const fir: Workload<Size & { taps: number; h: readonly bigint[] }> = {
  name: 'fir',
  title: 'Transposed FIR filter',
  summary: 'y(t) = h[0] * x(t) + h[1] * x(t-1) + ...',
  parameters: {
    taps: { ...taps('how many coefficients h has, unless it is given'), quiet: true },
    width: { ...width, about: 'bits of x, and of each default coefficient' },
    signed: signed(true),
    h: {
      ...param.integers({
        about: 'the coefficients; by default a fixed scatter over the whole width',
        min: -pow2(128),
        max: pow2(128),
        maxLength: 1024,
        default: (size) => scatteredCoefficients(size.taps, size.width, size.signed),
      }),
      quiet: true,
    },
  },
  refuse: ({ taps, h }) =>
    taps === h.length || taps === DEFAULT_TAPS
      ? undefined
      : `taps=${taps} does not match h, which has ${h.length}. Drop taps.`,
  inputs: ({ width }) => ({ x: width }),
  formula: ({ x }, { h }) => ({ multiples: h.map((k) => [x, k]) }),
  sums: ({ h }) => h.length,
  reference: (at, { h }) => h.reduce((total, k, ago) => total + k * at(ago).x, 0n),
  clocking: ({ h }) => ({ latency: 2, memory: h.length - 1 }),
  compute(c, arithmetic, inputs, { h }) {
    const x = c.block('input', () => registered(c, inputs.x));
    const parts = h.map((k) => arithmetic.split(k));
    const bases = new Set(parts.map(({ base }) => base));
    // Taps share their products where that at least halves the multipliers.
    const shares = arithmetic.multipliesApart || 2 * bases.size <= h.length;
    const products = c.block(
      'multiples',
      () => new Map([...(shares ? bases : [])].map((base) => [base, arithmetic.weighted([[x, base]])])),
    );

    return c.block('taps', () => {
      let total: Value | undefined;
      for (let j = h.length - 1; j >= 0; j--) {
        const product = products.get(parts[j].base);
        const own: [Value, bigint] = product ? [product, parts[j].factor] : [x, h[j]];
        const later = total;
        total = c.block(`tap${j}`, () => {
          if (!later) return registered(c, arithmetic.weighted([own]));
          return registered(c, parts[j].factor === 0n ? later : arithmetic.weighted([[later, 1n], own]));
        });
      }
      return total as Value;
    });
  },
};
