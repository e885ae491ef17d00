import {
  type AdderOptions,
  add,
  type Builder,
  chunks,
  constant,
  defineCircuit,
  inverse,
  mod,
  param,
  pow2,
  product,
  reduceTree,
  resize,
  signExtend,
  specs,
  type Word,
  widthFor,
} from 'rnsgate';
import { paper } from './paper.ts';
import { isPowerOfTwo, LARGEST_MODULUS, parallelAdder, romAdder } from './shared.ts';

const LUT_INPUTS = 6;
export const LARGEST_POWER = 4096n;

type Options = AdderOptions & { readonly signed: boolean };

/** The residues of x: a ROM for each six bits, and a tree of ROM adders. */
export function forwardConverter(c: Builder, x: Word, moduli: readonly bigint[], options: Options): Word[] {
  const residue = (m: bigint): Word => {
    if (isPowerOfTwo(m)) return (options.signed ? signExtend : resize)(x, widthFor(m));
    const parts = chunks(x, LUT_INPUTS).map((chunk, i, { length }) => {
      const value = (code: bigint): bigint =>
        options.signed && i === length - 1 ? BigInt.asIntN(chunk.length, code) : code;
      const weighted = (code: bigint): bigint => mod(value(code) << BigInt(i * LUT_INPUTS), m);
      return c.block(`chunk${i}`, () => c.table(chunk, widthFor(m), weighted));
    });
    return reduceTree(parts, (a, b) => c.block('sum', () => romAdder(c, a, b, m, options)));
  };
  return moduli.map((m) => c.block(`mod${m}`, () => residue(m)));
}

/** The Chinese remainder theorem: a ROM for each channel, and a tree of parallel adders modulo M. */
export function reverseConverter(
  c: Builder,
  residues: readonly Word[],
  moduli: readonly bigint[],
  options: Options,
): Word {
  const M = product(moduli);
  const n = widthFor(M);
  const terms = moduli.map((m, i) => {
    const weight = (M / m) * inverse(M / m, m);
    return c.block(`rom${i + 1}`, () =>
      c.table(residues[i], n, (x) => (x < m ? (x * weight) % M : undefined)),
    );
  });
  const total = reduceTree(terms, (a, b) => c.block('sum', () => parallelAdder(c, a, b, M, options)));
  if (!options.signed) return total;
  return c.block('sign', () => {
    const isNegative = add(c, total, constant(-((M + 1n) / 2n), n), options).carry;
    return add(c, total, c.and(constant(-M, n), isNegative), options).sum;
  });
}

const signed = param.flag({ about: "x is in two's complement" });
const moduli = param.moduli({ default: [64n, 31n, 29n, 23n], max: LARGEST_POWER, maxLength: 18 });

function refuse({ moduli }: { readonly moduli: readonly bigint[] }): string | undefined {
  const large = moduli.find((m) => m > LARGEST_MODULUS && !isPowerOfTwo(m));
  return large
    ? `modulus ${large} is too large for a ROM adder. Use up to 64, or a power of two.`
    : undefined;
}

const notes =
  'A stand-in of ours: the paper names the CRT and counts the LUTs of its converters, but gives no design.';

const forward = defineCircuit({
  id: 'forward/cardarilli',
  title: 'Forward converter from 6-input ROMs and ROM adders',
  fidelity: ['stand-in'],
  paper,
  notes,
  parameters: {
    width: param.integer({ about: 'bits of x', min: 1, max: 256, default: 8 }),
    moduli,
    signed,
    adder: param.adder(),
  },
  refuse,
  spec: ({ width, moduli, signed }) =>
    signed
      ? {
          summary: "x1, x2... = the residues of x in two's complement",
          moduli,
          operands: [specs.binary('x', pow2(width))],
          outputs: moduli.map((m, i) => specs.port(`x${i + 1}`, m)),
          reference: ({ x }) =>
            Object.fromEntries(moduli.map((m, i) => [`x${i + 1}`, mod(BigInt.asIntN(width, x), m)])),
        }
      : specs.forward(moduli, width),
  build: (c, { x }, parameters) =>
    Object.fromEntries(
      forwardConverter(c, x, parameters.moduli, parameters).map((word, i) => [`x${i + 1}`, word]),
    ),
});

const reverse = defineCircuit({
  id: 'reverse/cardarilli',
  title: 'Reverse converter from a ROM for each channel and parallel modular adders',
  fidelity: ['stand-in'],
  paper,
  notes,
  parameters: { moduli, signed, adder: param.adder() },
  refuse,
  spec({ moduli, signed }) {
    if (!signed) return specs.reverse(moduli);
    const M = product(moduli);
    return {
      summary: "x = the number from -M/2 to under M/2 with the residues x1, x2..., in two's complement",
      moduli,
      operands: [specs.residues('x', moduli)],
      outputs: [specs.port('x', M)],
      reference: ({ x }) => ({ x: BigInt.asUintN(widthFor(M), 2n * x >= M ? x - M : x) }),
    };
  },
  build: (c, residues, parameters) => ({
    x: reverseConverter(c, Object.values(residues), parameters.moduli, parameters),
  }),
});

export default [forward, reverse];
