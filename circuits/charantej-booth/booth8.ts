import {
  type AdderStyle,
  addEndAround,
  type Builder,
  boothDigits,
  boothRow,
  carrySaveTree,
  defineCircuit,
  param,
  pow2,
  rotateLeft,
  specs,
  type Word,
} from 'rnsgate';
import { addBeaumontSmith } from './beaumont-smith.ts';
import { paper } from './paper.ts';

/** Rows whose sum is a * b modulo 2^n-1. There a complement negates and a rotation shifts, so no sign is kept. */
export function boothRowsModulo(c: Builder, a: Word, triple: Word, b: Word, signed = false): Word[] {
  const multiples = [a, rotateLeft(a, 1), triple, rotateLeft(a, 2)];
  const digits = c.block('recode', () => boothDigits(c, b, 8, { signed }));
  return c.block('rows', () => digits.map((digit, i) => rotateLeft(boothRow(c, digit, multiples), 3 * i)));
}

/**
 * The sum of two or more rows modulo 2^n-1, which must not all be all ones.
 * The last adder is the paper's prefix adder, unless all adders are to ripple.
 */
export function sumRows(c: Builder, rows: readonly Word[], adder?: AdderStyle): Word {
  const { sum, carry } = carrySaveTree(c, rows, 'end-around');
  return c.block('cpa', () =>
    adder === 'ripple' ? addEndAround(c, sum, carry, { adder }) : addBeaumontSmith(c, sum, carry),
  );
}

export default defineCircuit({
  id: 'multiplier/charantej-booth8',
  title: 'Radix-8 Booth multiplier modulo 2^n-1',
  fidelity: ['stand-in'],
  paper,
  notes:
    'The paper only names this multiplier. This is a working design of that kind, not a copy of the cited one.',
  parameters: { n: param.integer({ about: 'the modulus is 2^n-1', min: 3, max: 512, default: 8 }) },
  spec: ({ n }) => specs.multiplyModulo(pow2(n) - 1n),
  build(c, { a, b }) {
    const triple = c.block('triple', () => addBeaumontSmith(c, a, rotateLeft(a, 1)));
    return { y: sumRows(c, boothRowsModulo(c, a, triple, b)) };
  },
});
