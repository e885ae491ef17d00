import {
  type AdderOptions,
  type Builder,
  defineCircuit,
  divideByConstant,
  inverse,
  param,
  pow2,
  product,
  radixDigits,
  specs,
  sumOf,
  type Word,
  widthFor,
} from 'rnsgate';
import { paper } from './paper.ts';

type Form = 'parallel' | 'serial';

const notes =
  'The paper gives the algorithm and no hardware, so the blocks are reconstructed: every division and ' +
  'reduction is a restoring array.';
const form = param.choice<Form>(['parallel', 'serial'], {
  about: "a channel for each digit, as in the paper, or each division on the last one's quotient",
});
const moduli = param.moduli({ default: [9n, 8n, 7n, 5n], max: pow2(128) + 1n, maxLength: 16 });

function serialDigits(c: Builder, x: Word, factors: readonly bigint[], options: AdderOptions): Word[] {
  let rest = x;
  return factors.map((factor, j) =>
    c.block(`digit${j + 1}`, () => {
      const { quotient, remainder } = divideByConstant(c, rest, factor, options);
      rest = quotient;
      return remainder;
    }),
  );
}

/** Theorem 1: x modulo a product is the weighted sum of its mixed-radix digits, and needs no last reduction. */
function decomposed(
  c: Builder,
  x: Word,
  factors: readonly bigint[],
  form: Form,
  options: AdderOptions,
): Word {
  const digits = (form === 'serial' ? serialDigits : radixDigits)(c, x, factors, options);
  const terms = digits.map((word, j) => ({ word, times: product(factors.slice(0, j)) }));
  return c.block('join', () => sumOf(c, terms, { ...options, width: widthFor(product(factors)) }));
}

/** Eq. (1): X = x1 + P1 * (K mod P2 * ... * Pr). The two converters differ only in `reduce`. */
function modifiedCrt(
  c: Builder,
  inputs: Readonly<Record<string, Word>>,
  P: readonly bigint[],
  options: AdderOptions,
  reduce: (K: Word) => Word,
): Word {
  const M = product(P);
  // The division drops the 1 of N1 * I1, and is exact for the other weights.
  const terms = P.map((m, i) => ({
    word: inputs[`x${i + 1}`],
    times: ((M / m) * inverse(M / m, m)) / P[0],
    below: m,
  }));
  const K = c.label(
    'K',
    c.block('sum-K', () => sumOf(c, terms, options)),
  );
  const Y = c.label('Y', reduce(K));
  return c.block('sum-x', () =>
    sumOf(c, [{ word: inputs.x1 }, { word: Y, times: P[0] }], { ...options, width: widthFor(M) }),
  );
}

const reducer = defineCircuit({
  id: 'reducer/bi-decomposed',
  title: 'x modulo a product, from a small reduction for each factor',
  fidelity: ['reconstructed'],
  paper,
  notes,
  parameters: {
    width: param.integer({ about: 'bits of x', min: 1, max: 512, default: 11 }),
    factors: param.integers({
      about: 'the factors of the modulus, which need not be coprime',
      min: 2n,
      max: pow2(128) + 1n,
      minLength: 2,
      maxLength: 16,
      default: [2n, 3n, 4n, 5n],
    }),
    form,
    adder: param.adder(),
  },
  spec: ({ width, factors }) => specs.reduce(product(factors), width),
  build: (c, { x }, { factors, form, adder }) => ({ y: decomposed(c, x, factors, form, { adder }) }),
});

const general = defineCircuit({
  id: 'reverse/bi-general',
  title: 'Modulo-decomposed reverse converter for any moduli',
  fidelity: ['reconstructed'],
  paper,
  notes,
  parameters: { moduli, form, adder: param.adder() },
  spec: ({ moduli }) => specs.reverse(moduli),
  build: (c, inputs, { moduli, form, adder }) => ({
    x: modifiedCrt(c, inputs, moduli, { adder }, (K) => decomposed(c, K, moduli.slice(1), form, { adder })),
  }),
});

const baseline = defineCircuit({
  id: 'reverse/bi-modified-crt',
  title: 'Modified CRT converter with one wide reduction (baseline of reverse/bi-general)',
  fidelity: ['reconstructed'],
  paper,
  notes,
  parameters: { moduli, adder: param.adder() },
  spec: ({ moduli }) => specs.reverse(moduli),
  build(c, inputs, { moduli, adder }) {
    const reduce = (K: Word): Word =>
      c.block('reduce', () => divideByConstant(c, K, product(moduli.slice(1)), { adder }).remainder);
    return { x: modifiedCrt(c, inputs, moduli, { adder }, reduce) };
  },
});

export default [reducer, general, baseline];
