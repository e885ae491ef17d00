import { auto, bitLength, defineCircuit, param, pow2, resize, specs, type Word, widthFor } from 'rnsgate';
import { searchParameters } from '../automatic/shared.ts';
import {
  barrett,
  kRed,
  montgomery,
  needsOdd,
  needsProth,
  plantard,
  plantardBits,
  type Reduction,
} from './reductions.ts';

/** Each at the default size of its own circuit. */
const REDUCTIONS = {
  auto: () => undefined,
  barrett: (m) => barrett(m, 2 * widthFor(m)),
  montgomery: (m) => montgomery(m, bitLength(m)),
  plantard: (m) => plantard(m, plantardBits(m)),
  'k-red': (m) => kRed(m, 2 * widthFor(m), 2),
} satisfies Record<string, (m: bigint) => Reduction | undefined>;

type Name = keyof typeof REDUCTIONS;

export default defineCircuit({
  id: 'datapath/butterfly',
  title: 'One step of a number-theoretic transform',
  notes:
    'A Montgomery, Plantard or K-RED reducer leaves a factor in the product. A transform stores w divided by it.',
  parameters: {
    m: param.modulus({ default: 3329n, min: 3n, max: pow2(512) + 1n }),
    form: param.choice(['cooley-tukey', 'gentleman-sande'], {
      about: 'whether the product comes before the sum and difference, or after',
    }),
    reducer: param.choice(Object.keys(REDUCTIONS) as Name[], { about: 'how the product is reduced' }),
    ...searchParameters,
  },
  refuse: ({ m, reducer }) =>
    reducer === 'k-red'
      ? needsProth(m)
      : reducer === 'montgomery' || reducer === 'plantard'
        ? needsOdd(m)
        : undefined,
  spec({ m, form, reducer }) {
    const factor = REDUCTIONS[reducer](m)?.factorText;
    const w = factor ? `w * ${factor}` : 'w';
    const [first, second] =
      form === 'cooley-tukey' ? [`(a + b * ${w})`, `(a - b * ${w})`] : ['(a + b)', `(a - b) * ${w}`];
    return specs.stated({
      moduli: [m],
      operands: ['a', 'b', 'w'].map((name) => specs.binary(name, m)),
      outputs: [specs.port('y1', m), specs.port('y2', m)],
      holds: `y1 = ${first} mod ${m} and y2 = ${second} mod ${m}`,
    });
  },
  equations(size) {
    const reduction = REDUCTIONS[size.reducer](size.m);
    const parts = {
      product: reduction
        ? ['x = the whole product', ...reduction.equations]
        : auto.multiplier(size.m, size).equations,
      sum: auto.adder(size.m, size).equations,
      difference: auto.subtractor(size.m, size).equations,
    };
    return Object.entries(parts).flatMap(([name, lines]) => lines.map((line) => `${name}: ${line}`));
  },
  build(c, { a, b, w }, size) {
    const { m } = size;
    const reduction = REDUCTIONS[size.reducer](m);
    const product = (x: Word): Word =>
      c.block('product', () => {
        if (!reduction) return auto.multiplier(m, size).build(c, [x, w])[0];
        const residue = { min: 0n, max: m - 1n };
        const width = widthFor((m - 1n) ** 2n + 1n);
        const [whole] = c.block('multiply', () =>
          auto.evaluate({ products: [[residue, residue]] }, pow2(width), size).build(c, [x, w]),
        );
        return c.block('reduce', () =>
          reduction.build(c, resize(whole, widthFor(reduction.range)), { adder: size.adder, tree: 'timed' }),
        );
      });
    const sum = (x: Word): Word => c.block('sum', () => auto.adder(m, size).build(c, [a, x])[0]);
    const difference = (x: Word): Word =>
      c.block('difference', () => auto.subtractor(m, size).build(c, [a, x])[0]);
    if (size.form === 'gentleman-sande') return { y1: sum(b), y2: product(difference(b)) };
    const t = product(b);
    return { y1: sum(t), y2: difference(t) };
  },
});
