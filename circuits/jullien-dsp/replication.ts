import {
  type AdderOptions,
  type Builder,
  chunks,
  defineCircuit,
  inverse,
  mod,
  param,
  pow2,
  product,
  specs,
  sumOf,
  times,
  type Word,
} from 'rnsgate';
import { Channel, refuseUnlessQuadratic, signedCrt } from './channel.ts';
import { FROM_EQUATIONS, paper } from './paper.ts';
import {
  axesOf,
  channelCount,
  evaluate,
  exponentsOf,
  interpolate,
  type Layout,
  magnitudeBits,
  replicatedProduct,
  signedDigitsOf,
} from './polynomials.ts';
import { innerProductSpec, signedWidth, signMagnitude, taps, vectorPorts } from './vectors.ts';

const MOST_CHANNELS = 243;

const layoutParameters = {
  beta: param.integer({ about: 'bits of a digit', min: 1, max: 6, default: 1 }),
  digits: param.integers({
    about: 'digits along each indeterminate, the fastest first',
    min: 2n,
    max: 5n,
    maxLength: 5,
    default: [2n, 2n],
  }),
};
const moduli = param.moduli({ minLength: 1, min: 3n, max: 1024n, default: [7n, 5n] });
const layoutOf = ({ beta, digits }: { beta: number; digits: readonly bigint[] }): Layout => ({
  beta,
  digits: digits.map(Number),
});

/** Interpolation divides by the differences of the points. */
function refuseLayout(layout: Layout, set: readonly bigint[]): string | undefined {
  if (channelCount(layout) > MOST_CHANNELS)
    return `these digits need ${channelCount(layout)} channels a modulus. Keep to ${MOST_CHANNELS}.`;
  const points = 2 * Math.max(...layout.digits) - 1;
  const m = set.find((each) =>
    times(points - 2, (i) => BigInt(i + 2)).some((divisor) => each % divisor === 0n),
  );
  return m === undefined
    ? undefined
    : `the modulus ${m} has a factor below ${points}, so ${points} points cannot be told apart. Use another.`;
}

/** A CRT for each coefficient, and then their sum with the weights of their monomials. */
function toBinary(
  c: Builder,
  byModulus: readonly Word[][],
  set: readonly bigint[],
  layout: Layout,
  width: number,
  options: AdderOptions,
): Word {
  const terms = c.block('coefficients', () =>
    exponentsOf(layout).map((exponent, i) => ({
      word: signedCrt(
        c,
        byModulus.map((words) => words[i]),
        set,
        options,
      ),
      times: pow2(exponent),
      signed: true,
    })),
  );
  return c.block('sum', () => sumOf(c, terms, { ...options, width }));
}

const forward = defineCircuit({
  id: 'forward/jullien-mrrns',
  title: 'A sign-and-magnitude word to the values of its polynomial (modulus replication)',
  fidelity: ['reconstructed'],
  paper,
  notes: `${FROM_EQUATIONS} The values do need modular adders, although section 5.3 says otherwise.`,
  parameters: {
    ...layoutParameters,
    m: param.modulus({ min: 3n, max: 1024n, default: 7n }),
    adder: param.adder(),
  },
  refuse: (size) => refuseLayout(layoutOf(size), [size.m]),
  spec(size) {
    const { m } = size;
    const layout = layoutOf(size);
    /** The polynomial of a magnitude with `count` indeterminates, at point number `index`. */
    const valueAt = (magnitude: bigint, count: number, index: number): bigint => {
      if (count === 0) return magnitude;
      const [k, inner] = [layout.digits[count - 1], { ...layout, digits: layout.digits.slice(0, count - 1) }];
      const [point, bits] = [BigInt(Math.floor(index / channelCount(inner)) - k + 1), magnitudeBits(inner)];
      const term = (p: number): bigint =>
        point ** BigInt(p) *
        valueAt(BigInt.asUintN(bits, magnitude >> BigInt(p * bits)), count - 1, index % channelCount(inner));
      return times(k, term).reduce((total, value) => total + value);
    };
    const outputs = times(channelCount(layout), (i) => specs.port(`x${i + 1}`, m));
    return {
      summary: `x1, x2... = the polynomial of x at each point, mod ${m}`,
      moduli: [m],
      operands: [specs.binary('x', pow2(magnitudeBits(layout) + 1))],
      outputs,
      reference({ x }) {
        const value = signMagnitude(x, magnitudeBits(layout) + 1);
        const sign = value < 0n ? -1n : 1n;
        return Object.fromEntries(
          outputs.map(({ name }, i) => [name, mod(sign * valueAt(sign * value, layout.digits.length, i), m)]),
        );
      },
    };
  },
  build(c, { x }, size) {
    const channel = new Channel(c, size.m, size);
    const digits = c.block('digits', () => signedDigitsOf(channel, x, size.beta));
    return Object.fromEntries(
      evaluate(c, channel, digits, axesOf(layoutOf(size), size.m)).map((word, i) => [`x${i + 1}`, word]),
    );
  },
});

/** Coefficients modulo M from values at consecutive points round 0, by Newton's differences along the slowest axis. */
function solve(values: readonly bigint[], digits: readonly number[], M: bigint): bigint[] {
  if (digits.length === 0) return [...values];
  const k = digits[digits.length - 1];
  const rows = chunks(values, values.length / (2 * k - 1)).map((row) => solve(row, digits.slice(0, -1), M));
  const less = (a: bigint[], b: bigint[], factor: bigint, divisor = 1n): bigint[] =>
    a.map((value, i) => mod((value - factor * b[i]) * inverse(divisor, M), M));
  for (let order = 1; order < rows.length; order++) {
    for (let i = rows.length - 1; i >= order; i--) rows[i] = less(rows[i], rows[i - 1], 1n, BigInt(order));
  }
  for (let from = rows.length - 2; from >= 0; from--) {
    for (let i = from; i < rows.length - 1; i++) rows[i] = less(rows[i], rows[i + 1], BigInt(from - k + 1));
  }
  return rows.flat();
}

const reverseWidth = (layout: Layout, set: readonly bigint[]): number =>
  signedWidth(
    exponentsOf(layout).reduce((most, exponent) => most + pow2(exponent) * (product(set) / 2n), 0n),
  );

const reverse = defineCircuit({
  id: 'reverse/jullien-mrrns',
  title: 'The values of a product polynomial to its integer (modulus replication)',
  fidelity: ['reconstructed'],
  paper,
  notes: `${FROM_EQUATIONS} The ports give all the points of the first modulus, then those of the next.`,
  parameters: { ...layoutParameters, moduli, adder: param.adder() },
  refuse: (size) => refuseLayout(layoutOf(size), size.moduli),
  spec(size) {
    const [layout, M] = [layoutOf(size), product(size.moduli)];
    const R = channelCount(layout);
    const weights = size.moduli.map((m) => (M / m) * inverse(M / m, m));
    return {
      summary: 'x = the polynomial with these values, at the powers of 2',
      moduli: size.moduli,
      operands: size.moduli.flatMap((m, j) => times(R, (i) => specs.binary(`x${j * R + i + 1}`, m))),
      outputs: [{ name: 'x', width: reverseWidth(layout, size.moduli) }],
      reference(inputs) {
        const values = times(
          R,
          (i) => weights.reduce((total, weight, j) => total + weight * inputs[`x${j * R + i + 1}`], 0n) % M,
        );
        const coefficients = solve(values, layout.digits, M).map((value) =>
          2n * value > M ? value - M : value,
        );
        return {
          x: exponentsOf(layout).reduce((total, exponent, i) => total + coefficients[i] * pow2(exponent), 0n),
        };
      },
    };
  },
  build(c, inputs, size) {
    const layout = layoutOf(size);
    const byModulus = chunks(Object.values(inputs), channelCount(layout)).map((values, j) => {
      const m = size.moduli[j];
      return c.block(`mod${m}`, () => interpolate(c, new Channel(c, m, size), values, axesOf(layout, m)));
    });
    return { x: toBinary(c, byModulus, size.moduli, layout, reverseWidth(layout, size.moduli), size) };
  },
});

interface FilterSize {
  readonly taps: number;
  readonly beta: number;
  readonly digits: readonly bigint[];
  readonly complex: string;
}

const termCount = ({ taps, complex }: FilterSize): bigint => BigInt(complex === 'none' ? taps : 2 * taps);
const filterWidth = (size: FilterSize): number =>
  signedWidth(termCount(size) * (pow2(magnitudeBits(layoutOf(size))) - 1n) ** 2n);

const filter = defineCircuit({
  id: 'filter/jullien-mrrns',
  title: 'Real or complex inner product by modulus replication',
  fidelity: ['reconstructed'],
  paper,
  notes: `${FROM_EQUATIONS} A vector port holds sign-and-magnitude words, the first lowest.`,
  parameters: {
    taps: taps(2, 1024),
    ...layoutParameters,
    moduli,
    complex: param.choice(['none', 'Y', 'T'], {
      about: 'the points for the complex unit: ±J for Y; -1, 0 and 1 for T',
    }),
    adder: param.adder(),
  },
  refuse(size) {
    const needed = 2n * termCount(size) * (pow2(size.beta) - 1n) ** 2n * product(size.digits);
    if (product(size.moduli) <= needed) return `the moduli need a range above ${needed}. Add one.`;
    return (
      refuseLayout(layoutOf(size), size.moduli) ??
      (size.complex === 'Y' ? refuseUnlessQuadratic(size.moduli) : undefined)
    );
  },
  spec(size) {
    const shape = {
      count: size.taps,
      width: magnitudeBits(layoutOf(size)) + 1,
      code: signMagnitude,
      complex: size.complex !== 'none',
    };
    return innerProductSpec(shape, size.moduli, filterWidth(size));
  },
  build(c, inputs, size) {
    const [layout, complex] = [layoutOf(size), size.complex !== 'none'];
    const [a, b] = chunks(
      vectorPorts(complex).map((port) => inputs[port]),
      complex ? 2 : 1,
    );
    const results = size.moduli.map((m) =>
      c.block(`mod${m}`, () => replicatedProduct(c, new Channel(c, m, size), a, b, layout, size.complex)),
    );
    const part = (name: string, i: number): [string, Word] => [
      name,
      c.block(name, () =>
        toBinary(
          c,
          results.map((parts) => parts[i]),
          size.moduli,
          layout,
          filterWidth(size),
          size,
        ),
      ),
    ];
    return Object.fromEntries((complex ? ['yre', 'yim'] : ['y']).map(part));
  },
});

export default [forward, reverse, filter];
