import {
  type AdderStyle,
  add,
  type Builder,
  constant,
  param,
  pow2,
  type Spec,
  specs,
  type Word,
} from 'rnsgate';

export const sizes = {
  width: param.integer({ about: 'bits of x', min: 2, max: 1024, default: 8 }),
  m: param.modulus({ min: 3n, max: pow2(128) + 1n, default: 7n }),
};

export const spec = ({ m, width }: { m: bigint; width: number }): Spec => specs.reduce(m, width);

export type ModularAdder = (u: Word, v: Word) => Word;

/** The modular adder of Dajani's thesis: two adders in series, then a multiplexer. Each use is a `madd` block. */
export function modularAdder(c: Builder, m: bigint, adder: AdderStyle): ModularAdder {
  return (u, v) =>
    c.block('madd', () => {
      const plain = c.block('add', () => add(c, u, v, { adder }));
      const reduced = c.block('less-m', () => add(c, plain.sum, constant(-m, u.length), { adder }));
      return c.mux(c.or(plain.carry, reduced.carry), reduced.sum, plain.sum);
    });
}
