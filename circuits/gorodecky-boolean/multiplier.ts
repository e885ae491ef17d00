import {
  bitLength,
  cat,
  chunks,
  defineCircuit,
  hasSlip,
  param,
  pow2,
  printedSlips,
  reduceRestoring,
  resize,
  specs,
  subtractIfReached,
  sumOf,
  widthFor,
} from 'rnsgate';
import { paper } from './paper.ts';
import { type ChunkTerm, fold, scaled, subtractIfPassed, tabled } from './shared.ts';

/** The most bits of S1 that the paper folds. */
const PRINTED_SUM_BITS = 15;

export default defineCircuit({
  id: 'multiplier/gorodecky',
  title: 'Modular multiplier from minimised tables of digit products',
  fidelity: ['reconstructed'],
  paper,
  notes:
    'The operands need not be reduced. Each sum is sized from its largest value, and we add a subtraction of ' +
    '2P where one of P is too few. Its prose shows one (printed=one-subtraction), makes it only if ' +
    'S > P (greater), folds 15 bits of S1 in its largest case (short-sum), and counts the digit size twice in eq. (4) ' +
    '(exponent). The covers are from our own minimiser.',
  parameters: {
    m: param.modulus({ min: 33n, max: 4096n, default: 47n }),
    q: param.integer({ about: 'bits of a digit', min: 2, max: 4, default: 3 }),
    adder: param.adder(),
    printed: printedSlips(['exponent', 'short-sum', 'one-subtraction', 'greater']),
  },
  spec: ({ m }) =>
    specs.stating(
      {
        ...specs.multiplyModulo(m),
        operands: ['a', 'b'].map((name) => specs.binary(name, pow2(widthFor(m)))),
      },
      'y = a * b mod m',
      { m },
    ),
  build(c, { a, b }, { m: P, q, adder, printed }) {
    const step = hasSlip(printed, 'exponent') ? 3 * q : q;
    const products = chunks(a, q).flatMap((A, i) =>
      chunks(b, q).map((B, j) => {
        const [split, weight] = [pow2(A.length), pow2(step * (i + j))];
        return { address: cat(B, A), table: tabled(P, (at) => ((at % split) * (at / split) * weight) % P) };
      }),
    );
    const most = products.reduce(
      (total, { address, table }) => total + table.mostBelow(pow2(address.length)),
      0n,
    );
    const S1 = c.block('products', () => {
      const terms = products.map(({ address, table }) => table.build(c, address));
      const size = hasSlip(printed, 'short-sum')
        ? Math.min(bitLength(most), PRINTED_SUM_BITS)
        : bitLength(most);
      return c.label('S1', sumOf(c, terms, { adder, width: size }));
    });

    const termOf = (i: number): ChunkTerm => (i === 0 ? scaled(1n) : tabled(P, (D) => (D * pow2(q * i)) % P));
    const S2 = c.block('fold', () =>
      fold(c, { word: resize(S1, bitLength(most)), most }, q, termOf, { adder }),
    );
    c.label('S2', S2.word);

    const y = c.block('subtract', () => {
      if (hasSlip(printed, 'greater')) return subtractIfPassed(c, S2.word, P, { adder });
      if (hasSlip(printed, 'one-subtraction'))
        return subtractIfReached(c, resize(S2.word, a.length + 3), P, { adder });
      return reduceRestoring(c, S2.word, S2.most + 1n, P, { adder });
    });
    return { y: resize(y, a.length) };
  },
});
