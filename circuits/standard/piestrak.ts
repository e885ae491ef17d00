import {
  type AdderOptions,
  addEndAround,
  type Builder,
  carrySaveChain,
  cat,
  defineCircuit,
  field,
  ones,
  param,
  pow2,
  repeat,
  rotateLeft,
  specs,
  type Word,
} from 'rnsgate';

/** Q = floor(X / 2^n) from the residues modulo 2^n+1, 2^n and 2^n-1. */
export function piestrakQuotient(c: Builder, x1: Word, x2: Word, x3: Word, options: AdderOptions): Word {
  const n = x2.length;
  const operands = c.block('operands', () => ({
    PA: repeat(rotateLeft(x3, -1), 2),
    PB: cat(c.not(x2), ones(n)),
    PC: repeat(cat(c.or(x1[0], x1[n]), field(x1, n - 1, 1)), 2),
    PD: cat(ones(n - 1), c.not(x1)),
  }));
  const { sum, carry } = carrySaveChain(c, Object.values(operands), 'end-around');
  return c.block('cpa', () => addEndAround(c, sum, carry, options));
}

export default defineCircuit({
  id: 'reverse/piestrak',
  title: "Piestrak's reverse converter for {2^n+1, 2^n, 2^n-1}",
  notes:
    'The block structure is the one that Bi and Gross give in "Efficient Residue Comparison Algorithm for ' +
    'General Moduli Sets". The operand bits are reconstructed.',
  parameters: {
    n: param.integer({ about: 'the moduli are 2^n+1, 2^n, 2^n-1', min: 2, max: 1024, default: 8 }),
    adder: param.adder(),
  },
  spec: ({ n }) => specs.reverse([pow2(n) + 1n, pow2(n), pow2(n) - 1n]),
  build: (c, { x1, x2, x3 }, { adder }) => ({
    x: cat(c.label('Q', piestrakQuotient(c, x1, x2, x3, { adder })), x2),
  }),
});
