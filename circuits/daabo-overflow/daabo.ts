import {
  type AdderOptions,
  add,
  addEndAround,
  addModulo,
  type Builder,
  cat,
  defineCircuit,
  ONE,
  param,
  pow2,
  product,
  rotateLeft,
  type Spec,
  specs,
  subtract,
  type Word,
} from 'rnsgate';
import { paper } from './paper.ts';

/** X = (2^n * alpha + beta) * (2^n+1) + x3. The paper's group number is alpha + 1. */
interface Digits {
  readonly alpha: Word;
  readonly beta: Word;
}

const parameters = {
  n: param.integer({ about: 'the moduli are 2^n-1, 2^n, 2^n+1', min: 2, max: 512, default: 8 }),
  adder: param.adder(),
  printed: param.printed(),
};

const moduliOf = (n: number): bigint[] => [pow2(n) - 1n, pow2(n), pow2(n) + 1n];

const reconstruction =
  "The paper's figures were not available and its eqs. (20)-(28) are garbled in our copy, so the hardware is " +
  'reconstructed from its algorithms, with single-zero adders and the top bit of x3, which it leaves out.';

/** Halving modulo 2^n-1 is a rotation to the right. `rotation` is there for the misprint that turns it round. */
function groupUnit(c: Builder, [x1, x2, x3]: readonly Word[], options: AdderOptions, rotation = -1): Digits {
  const low = x3.slice(0, -1);
  // 2^n is 1 modulo 2^n-1, and its other bits are 0.
  const omega = c.block('omega', () =>
    addEndAround(c, x1, c.not(low.with(0, c.or(x3[0], x3[low.length]))), options),
  );
  const beta = c.block('beta', () => subtract(c, x2, low, options).difference);
  return {
    alpha: c.block('alpha', () => addEndAround(c, rotateLeft(omega, rotation), c.not(beta), options)),
    beta,
  };
}

/** Algorithm II in one adder: x3 = 2^n enters as 2^n-1 and a carry. */
function toBinary(c: Builder, { alpha, beta }: Digits, x3: Word, options: AdderOptions): Word {
  const [lambda, top] = [cat(alpha, beta), x3[beta.length]];
  return c.block(
    'converter',
    () => add(c, cat(lambda, c.or(x3.slice(0, -1), top)), lambda, { ...options, carryIn: top }).sum,
  );
}

const reverse = defineCircuit({
  id: 'reverse/daabo',
  title: 'Reverse converter for {2^n-1, 2^n, 2^n+1} from group numbers',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes: `${reconstruction} printed=true rotates left as eq. (22) does, where the text says right: at n = 3 that turns 9 into 225.`,
  parameters,
  spec: ({ n }) => specs.reverse(moduliOf(n)),
  build(c, { x1, x2, x3 }, { adder, printed }) {
    const digits = c.block('group', () => groupUnit(c, [x1, x2, x3], { adder }, printed ? 1 : -1));
    return { x: toBinary(c, digits, x3, { adder }) };
  },
});

function sumSpec({ n }: { n: number }): Spec {
  const moduli = moduliOf(n);
  const [M, { ports }] = [product(moduli), specs.residues('y', moduli)];
  const flag = specs.overflow(moduli);
  return specs.stating(
    {
      ...flag,
      summary: 'overflow = a + b >= M, and x = (a + b) mod M with the residues y1, y2, y3',
      outputs: [...flag.outputs, ...ports.map(({ name, width }) => ({ name, width })), specs.port('x', M)],
      reference: ({ a, b }) => ({
        overflow: a + b >= M ? 1n : 0n,
        ...Object.fromEntries(ports.map(({ name, modulus }) => [name, (a + b) % modulus])),
        x: (a + b) % M,
      }),
    },
    [
      'overflow = a + b >= M, x = (a + b) mod M',
      ...ports.map(({ name, modulus }) => `${name} = (a + b) mod ${modulus}`),
    ],
    { M },
  );
}

const overflow = defineCircuit({
  id: 'overflow/daabo',
  title: 'Addition in {2^n-1, 2^n, 2^n+1} with overflow detection by group numbers',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    `${reconstruction} Algorithm I reports overflow when the group numbers add up to 2^n or more, though its ` +
    'theorem says more than 2^n; OCR may be at fault. printed=true follows the algorithm.',
  parameters,
  spec: sumSpec,
  build(c, { a1, a2, a3, b1, b2, b3 }, { n, adder, printed }) {
    const [a, b] = [
      [a1, a2, a3],
      [b1, b2, b3],
    ];
    const y = moduliOf(n).map((m, i) =>
      c.block(`channel${i + 1}`, () => addModulo(c, a[i], b[i], m, { adder })),
    );
    const [A, B, Z] = Object.entries({ a, b, z: y }).map(([name, residues]) =>
      c.block(`group-${name}`, () => groupUnit(c, residues, { adder })),
    );
    const flag = c.block('detect', () => {
      // This is the sum of the group numbers less 1. In a tie, Z lies in the first group or in the last.
      const { sum, carry } = add(c, A.alpha, B.alpha, { adder, carryIn: ONE });
      const isTie = c.all(sum);
      return c.or(carry, printed ? isTie : c.and(isTie, c.not(Z.alpha[n - 1])));
    });
    return { overflow: flag, y1: y[0], y2: y[1], y3: y[2], x: toBinary(c, Z, y[2], { adder }) };
  },
});

export default [overflow, reverse];
