import {
  type AdderOptions,
  add,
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
  resize,
  rotateLeft,
  specs,
  type Word,
  ZERO,
  zeros,
} from 'rnsgate';
import { paper } from './paper.ts';

type Words = Readonly<Record<string, Word>>;

/** L = K mod 2^n, and words whose sum is floor(K / 2^n) modulo 2^(n-1)-1. */
interface Split {
  readonly L: Word;
  readonly high: readonly Word[];
}

/** K = (2^(2n-1) - 2^(n+1) + 1) * x1 + (2^(2n-2) - 1) * x2 + 2^(2n-2) * x3, cut at bit n. */
function literal(c: Builder, { x1, x2, x3 }: Words, n: number, options: AdderOptions): Split {
  const K = c.block('sum-K', () => {
    const rows = [
      cat(ZERO, x1, zeros(n - 1), x1),
      cat(ones(n - 1), c.not(x1), ones(n + 1)),
      cat(zeros(2), x2, zeros(n - 2), c.not(x2)),
      cat(zeros(3), x3, zeros(2 * n - 2)),
      cat(ones(2 * n), zeros(n - 2), ONE, ZERO),
    ];
    const { sum, carry } = carrySaveChain(c, rows, 'drop');
    return c.block('cpa', () => add(c, sum, carry, options).sum);
  });
  c.label('K', K);
  return {
    L: field(K, n - 1, 0),
    high: [field(K, 2 * n - 2, n), field(K, 3 * n - 3, 2 * n - 1), resize(K.slice(3 * n - 2), n - 1)],
  };
}

/** The weights of K reduced modulo 2^(n-1)-1 beforehand, so that K is never formed. */
function folded(c: Builder, { x1, x2, x3 }: Words, n: number, options: AdderOptions): Split {
  const m = n - 1;
  const { sum: L, carry } = c.block('sum-L', () => add(c, x1, c.not(x2), { ...options, carryIn: ONE }));
  const high = c.block('operands', () => ({
    V1: c.not(field(x1, m - 1, 0)),
    V2: field(x2, m, 1),
    V3: rotateLeft(x3, -1),
    V4: cat(c.xor(x1[m], x2[0]), repeat(x1[m], m - 2), c.and(x1[m], x2[0])),
    V5: cat(ones(m - 1), carry),
  }));
  return { L, high: Object.values(high) };
}

export default defineCircuit({
  id: 'reverse/bi',
  title: 'Modulo-decomposed reverse converter for {2^n-1, 2^n, 2^(n-1)-1}',
  fidelity: ['reconstructed'],
  paper,
  notes:
    "The paper's Proposition 1, for which it draws no hardware: the blocks are reconstructed, with a single-zero " +
    "modulo adder. form=literal keeps the paper's order of work; form=folded is ours.",
  parameters: {
    n: param.integer({ about: 'the moduli are 2^n-1, 2^n, 2^(n-1)-1', min: 3, max: 512, default: 8 }),
    form: param.choice(['literal', 'folded'], { about: 'form the sum K, or fold it into the modulo adder' }),
    adder: param.adder(),
  },
  spec: ({ n }) => specs.reverse([pow2(n) - 1n, pow2(n), pow2(n - 1) - 1n]),
  build(c, inputs, { n, form, adder }) {
    const { L, high } = (form === 'literal' ? literal : folded)(c, inputs, n, { adder });
    const H = c.block('reduce', () => {
      const { sum, carry } = carrySaveChain(c, high, 'end-around');
      return c.block('cpa', () => addEndAround(c, sum, carry, { adder }));
    });
    const Y = c.block('join', () => cat(H, L));
    for (const [name, word] of Object.entries({ L, H, Y })) c.label(name, word);
    // x = x1 + (2^n-1) * Y
    const x = c.block(
      'sum-x',
      () => add(c, cat(Y, inputs.x1), cat(ones(n), c.not(Y)), { adder, carryIn: ONE }).sum,
    );
    return { x };
  },
});
