import {
  type AdderOptions,
  add,
  type Builder,
  constant,
  defineCircuit,
  param,
  pow2,
  specs,
  type Word,
  widthFor,
} from 'rnsgate';
import { paper } from './paper.ts';

export interface Options extends AdderOptions {
  readonly printed?: boolean;
}

/** Fig. 1: a + b, then that less m, and a carry of either adder takes the second. */
export function residueAdder(c: Builder, a: Word, b: Word, m: bigint, { adder, printed }: Options): Word {
  const M = widthFor(m);
  const s = c.block('adder1', () => add(c, a, b, { adder }));
  const t = c.block('adder2', () => add(c, s.sum, constant(pow2(M) - m, M), { adder }));
  return c.block('mux', () => c.mux(printed ? t.carry : c.or(s.carry, t.carry), t.sum, s.sum));
}

export default defineCircuit({
  id: 'adder/chiang',
  title: '(a + b) mod any m, by two adders in series',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'Fig. 1 is reconstructed from the text, which selects on the carry of the second adder alone (printed=true). ' +
    'That misses the sums that overflow the first, so we select on either carry. The figure may have had the gate.',
  parameters: { m: param.modulus({ default: 29n }), adder: param.adder(), printed: param.printed() },
  spec: ({ m }) => specs.addModulo(m),
  build: (c, { a, b }, { m, ...options }) => ({ y: residueAdder(c, a, b, m, options) }),
});
