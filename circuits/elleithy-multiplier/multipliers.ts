import {
  type AdderOptions,
  type Builder,
  bitLength,
  cat,
  constant,
  defineCircuit,
  hasSlip,
  multiply,
  param,
  pow2,
  printedSlips,
  reduceRestoring,
  resize,
  rotateLeft,
  type Spec,
  specs,
  sumCarrySaveModulo,
  type Word,
  widthFor,
  ZERO,
} from 'rnsgate';
import { ROW_SLIPS, reducedPair, rowWith } from './mcsa.ts';
import { paper } from './paper.ts';
import { finalReduction, modulus } from './shared.ts';

/** The paper's output is the pair. */
function spec(m: bigint): Spec {
  const plain = specs.multiplyModulo(m);
  return specs.stating(
    {
      ...plain,
      summary: `${plain.summary}, and ysum + ycarry is congruent to it`,
      outputs: [specs.port('ysum', m), specs.port('ycarry', m), specs.port('y', m)],
      reference: ({ a, b }) => ({ ysum: (a * b) % m, ycarry: 0n, y: (a * b) % m }),
      canonical: (outputs) => ({ ...reducedPair(outputs, m), y: outputs.y }),
    },
    'y = a * b mod m, (ysum + ycarry) mod m = a * b mod m',
    { m },
  );
}

/** 2d mod m, which is wiring for 2^n and 2^n-1. */
function doubled(c: Builder, d: Word, m: bigint, options: AdderOptions): Word {
  if (m === pow2(d.length) - 1n) return rotateLeft(d, 1);
  if (m === pow2(d.length)) return shifted(d);
  return reduceRestoring(c, cat(d, ZERO), 2n * m, m, options);
}

const shifted = (d: Word): Word => resize(cat(d, ZERO), d.length);

const systolic = defineCircuit({
  id: 'multiplier/elleithy',
  title: 'Modular multiplier as a tree of carry-save modular adders',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'Repaired. The text has only the AND array and the tree, and does not say what brings a shifted partial ' +
    'product down to n bits. The blocks doubling and reduce are ours; they are not pipelined, and so set the ' +
    'clock period. printed=cut-rows leaves out the doubling and cuts each row to n bits. The other two ' +
    'slips are those of adder/elleithy-mcsa.',
  parameters: {
    m: modulus,
    pipelined: param.flag({ about: 'end each row of the tree with a register' }),
    adder: param.adder(),
    printed: printedSlips(['cut-rows', ...ROW_SLIPS]),
  },
  spec: ({ m, pipelined }) => ({
    ...spec(m),
    latency: pipelined ? 5 * bitLength(BigInt(widthFor(m) - 1)) : 0,
  }),
  build(c, { a, b }, { m, pipelined, adder, printed }) {
    const d = c.block('doubling', () => {
      const multiples = [a];
      for (let i = 1; i < b.length; i++) {
        const half = multiples[i - 1];
        const cut = hasSlip(printed, 'cut-rows');
        multiples.push(c.block(`d${i}`, () => (cut ? shifted(half) : doubled(c, half, m, { adder }))));
      }
      return multiples;
    });
    const p = c.block('and-array', () => b.map((bit, i) => c.and(d[i], bit)));
    const { sum, carry } = c.block('tree', () =>
      sumCarrySaveModulo(c, p, m, { pipelined, row: rowWith(printed) }),
    );
    return { ysum: sum, ycarry: carry, y: finalReduction(c, sum, carry, m, { adder }) };
  },
});

const folding = defineCircuit({
  id: 'multiplier/elleithy-fold',
  title: 'Modular multiplier of logarithmic depth: a product, folded by carry-save modular adders',
  fidelity: ['stand-in'],
  paper,
  notes:
    'Our repair, which is not in the paper. It reaches the orders of area and delay that the paper claims, ' +
    'for any modulus: each high bit of the product selects its weight modulo m for the tree.',
  parameters: { m: modulus, adder: param.adder() },
  spec: ({ m }) => spec(m),
  build(c, { a, b }, { m, adder }) {
    const n = a.length;
    const p = c.block('product', () => multiply(c, a, b, { adder }));
    const weights = p.slice(n).map((bit, j) => c.and(constant(pow2(n + j) % m, n), bit));
    const { sum, carry } = c.block('tree', () => sumCarrySaveModulo(c, [p.slice(0, n), ...weights], m));
    return { ysum: sum, ycarry: carry, y: finalReduction(c, sum, carry, m, { adder }) };
  },
});

export default [systolic, folding];
