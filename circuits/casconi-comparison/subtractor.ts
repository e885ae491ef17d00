import {
  type AdderOptions,
  add,
  type Builder,
  constant,
  defineCircuit,
  param,
  specs,
  subtract,
  type Word,
} from 'rnsgate';
import { paper } from './paper.ts';

/** Algorithm 2: a - b, and then m more if that is negative. For m = 2^w the second adder vanishes. */
export function subtractChannel(c: Builder, a: Word, b: Word, m: bigint, options: AdderOptions): Word {
  const { difference, borrow } = c.block('difference', () => subtract(c, a, b, options));
  return c.block('plus-m', () => add(c, difference, c.and(constant(m, a.length), borrow), options).sum);
}

export default defineCircuit({
  id: 'adder/casconi-subtractor',
  title: 'Modular subtractor of two adders in series, one channel of the block SUB',
  paper,
  parameters: { m: param.modulus({ default: 257n }), adder: param.adder() },
  spec: ({ m }) => specs.subtractModulo(m),
  build: (c, { a, b }, { m, adder }) => ({ y: subtractChannel(c, a, b, m, { adder }) }),
});
