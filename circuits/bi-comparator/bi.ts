import {
  type AdderOptions,
  add,
  addEndAround,
  type Builder,
  carrySave,
  cat,
  defineCircuit,
  ones,
  param,
  prefixes,
  rotateLeft,
  type Word,
  ZERO,
} from 'rnsgate';
import { paper } from './paper.ts';
import { compareDigits, decide, n, spec } from './shared.ts';

/** (z - 1) mod 2^n-1. A bit flips when all below it are 0; for z = 0 the lowest must not. */
function decrement(c: Builder, z: Word, { adder }: AdderOptions): Word {
  const anyUpTo = prefixes(z, adder, c.or);
  return z.map((bit, i) =>
    i === 0 ? c.and(c.not(bit), anyUpTo[z.length - 1]) : c.mux(anyUpTo[i - 1], bit, c.not(bit)),
  );
}

/** Theorem 5 and Figure 1: X = (2^n+1) * (2^n * HI + MID) + x1. */
function kernel(c: Builder, [x1, x2, x3]: readonly Word[], options: AdderOptions): Word[] {
  const width = x2.length;
  const low = x1.slice(0, width);
  const { T1, T2, T3 } = c.block('operands', () => ({
    T1: c.mux(x1[width], cat(ZERO, ones(width - 1)), rotateLeft(low, -1)),
    T2: c.not(x2),
    T3: rotateLeft(x3, -1),
  }));
  const saved = c.block('csa', () => carrySave(c, T1, T2, T3, 'end-around'));
  const Z = c.block('adder', () => addEndAround(c, saved.sum, saved.carry, options));
  const { MID, borrow } = c.block('subtractor', () => {
    const { sum, carry } = add(c, T2, low, options);
    return { MID: c.not(sum), borrow: carry };
  });
  const lessOne = c.block('decrementer', () => decrement(c, Z, options));
  const HI = c.block('select', () => c.mux(borrow, lessOne, Z));
  return [c.label('HI', HI), c.label('MID', MID), x1];
}

export default defineCircuit({
  id: 'compare/bi',
  title: 'Comparator for {2^n+1, 2^n, 2^n-1} on parallel mixed-radix digits',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'The paper only names the decrementer and the subtractor, so they are reconstructed, and its modulo adder is ' +
    'given a single zero. Its rule for gt never selects the third comparator, so that 1 > 0 is denied; OCR may ' +
    'be at fault. printed=true follows that rule.',
  parameters: { n, adder: param.adder(), printed: param.printed() },
  spec,
  build(c, inputs, { adder, printed }) {
    const digits = compareDigits(c, inputs, (residues) => kernel(c, residues, { adder }), { adder });
    return decide(c, printed ? digits.with(2, { ...digits[2], gt: ZERO }) : digits);
  },
});
