import {
  addEndAround,
  type Builder,
  carrySaveChain,
  cat,
  defineCircuit,
  field,
  ONE,
  ones,
  param,
  pow2,
  repeat,
  rotateLeft,
  specs,
  type Word,
  ZERO,
  zeros,
} from 'rnsgate';
import { paper } from './paper.ts';

type Words = Readonly<Record<string, Word>>;

/** Five words whose sum modulo 2^(4n)-1 is floor(X / 2^(4n)). */
function correctedOperands(c: Builder, { x1, x2, x3, x4 }: Words, n: number): Words {
  // A residue modulo 2^j+1 has its top bit set only when the rest is 0, so NOR gates absorb that bit.
  const N2 = c.nor(field(x2, 2 * n - 1, 0), x2[2 * n]);
  const N3 = c.nor(field(x3, n - 1, 0), x3[n]);
  return {
    A: c.not(x1),
    V2: cat(x2[0], N2, field(x2, 2 * n - 1, 1)),
    C: cat(repeat(cat(ZERO, ONE, zeros(n - 2)), 3), zeros(2), ones(n - 2)),
    V3: repeat(cat(field(x3, 1, 0), N3, field(x3, n - 1, 2)), 2),
    V4: repeat(rotateLeft(x4, -2), 4),
  };
}

/** The paper's eqs. (13), (17), (19), (21) and (22). */
function printedOperands(c: Builder, { x1, x2, x3, x4 }: Words, n: number): Words {
  const [a, b] = [field(x2, 2 * n - 1, 0), field(x3, n - 1, 0)];
  return {
    A: c.not(x1),
    U0: cat(zeros(n), b, a),
    U1: cat(c.not(a), ones(2 * n)),
    U2: cat(ZERO, x4, zeros(n), x4, zeros(n - 1)),
    U3: cat(ONE, c.not(b), ones(n), c.not(b), ones(n - 1)),
  };
}

export default defineCircuit({
  id: 'reverse/akama',
  title: 'New CRT I reverse converter for {2^(4n), 2^(2n)+1, 2^n+1, 2^n-1}',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    "A repair with the paper's adder stages. Its eq. (9) substitutes the wrong moduli and eqs. (14)-(15) drop " +
    'the top bits of x2 and x3: at n = 2 the printed circuit turns the residues of 3 into 39171. Figure 2 ' +
    'was not available; end-around carries and a single-zero last adder are assumed in both forms.',
  parameters: {
    n: param.integer({
      about: 'the moduli are 2^(4n), 2^(2n)+1, 2^n+1, 2^n-1',
      min: 2,
      max: 256,
      default: 4,
    }),
    adder: param.adder(),
    printed: param.printed(),
  },
  spec: ({ n }) => specs.reverse([pow2(4 * n), pow2(2 * n) + 1n, pow2(n) + 1n, pow2(n) - 1n]),
  build(c, inputs, { n, adder, printed }) {
    const operands = c.block('operands', () => (printed ? printedOperands : correctedOperands)(c, inputs, n));
    const { sum, carry } = carrySaveChain(c, Object.values(operands), 'end-around');
    const Z = c.block('cpa', () => addEndAround(c, sum, carry, { adder }));
    return { x: cat(c.label('Z', Z), inputs.x1) };
  },
});
