import {
  type AdderOptions,
  add,
  addModulo,
  type Builder,
  cat,
  constant,
  defineCircuit,
  inverse,
  param,
  product,
  reduceTree,
  specs,
  subtractModulo,
  sumModulo,
  sumOf,
  type Term,
  type Word,
  widthFor,
} from 'rnsgate';
import { paper } from './paper.ts';

const moduli = param.moduli({ default: [5n, 7n, 11n] });
const RECONSTRUCTED = 'The thesis gives an algorithm and no circuit, so the blocks are our reconstruction.';

/** a^(m-2) mod m, which Fig. 4.1 takes for the inverse. It is one if m is prime. */
function fermatInverse(a: bigint, m: bigint): bigint {
  return [...(m - 2n).toString(2)].reduce((power, bit) => (power * power * (bit === '1' ? a : 1n)) % m, 1n);
}

/** Eq. (4.7). Each stage takes a digit off the remaining residues, and divides them by its modulus. */
function digitsOf(
  c: Builder,
  residues: readonly Word[],
  moduli: readonly bigint[],
  options: AdderOptions,
  inverseOf = inverse,
): Word[] {
  const A = [...residues];
  for (let i = 1; i < moduli.length; i++) {
    const cell = (m: bigint, residue: Word): Word => {
      const digit = c.block('reduce', () =>
        sumModulo(c, [{ word: A[i - 1], below: moduli[i - 1] }], m, options),
      );
      const difference = c.block('subtract', () => subtractModulo(c, residue, digit, m, options));
      const scaled = { word: difference, times: inverseOf(moduli[i - 1], m), below: m };
      return c.block('multiply', () => sumModulo(c, [scaled], m, options));
    };
    const row = c.block(`stage${i}`, () =>
      moduli.slice(i).map((m, j) => c.block(`cell${i + j + 1}`, () => cell(m, A[i + j]))),
    );
    A.splice(i, row.length, ...row);
  }
  return A;
}

const weighted = (digits: readonly Word[], moduli: readonly bigint[]): Term[] =>
  digits.map((word, i) => ({ word, times: product(moduli.slice(0, i)), below: moduli[i] }));

/** Eq. (4.8). */
function binaryOf(
  c: Builder,
  digits: readonly Word[],
  moduli: readonly bigint[],
  options: AdderOptions,
): Word {
  return c.block('sum', () =>
    sumOf(c, weighted(digits, moduli), { ...options, width: widthFor(product(moduli)) }),
  );
}

function numbered<T>(name: string, items: readonly T[]): Record<string, T> {
  return Object.fromEntries(items.map((item, i) => [`${name}${i + 1}`, item]));
}

const diophantine = defineCircuit({
  id: 'reverse/dajani-diophantine',
  title: 'Reverse converter by Diophantine equations, which gives the mixed-radix digits too',
  fidelity: ['reconstructed'],
  paper,
  notes:
    `${RECONSTRUCTED} The method is mixed-radix conversion. printed=true takes its constants from ` +
    "Fermat's theorem, as Fig. 4.1 does, which is safe only for prime moduli.",
  parameters: { moduli, adder: param.adder(), printed: param.printed() },
  spec({ moduli }) {
    const weights = moduli.map((_, i) => product(moduli.slice(0, i)));
    return specs.stating(
      {
        summary: 'x = d1 + d2*m1 + d3*m1*m2... = the number with the residues x1, x2...',
        moduli,
        operands: [specs.residues('x', moduli)],
        outputs: [...moduli.map((m, i) => specs.port(`d${i + 1}`, m)), specs.port('x', product(moduli))],
        reference: ({ x }) => ({
          ...numbered(
            'd',
            moduli.map((m, i) => (x / weights[i]) % m),
          ),
          x,
        }),
      },
      ['x = X', ...moduli.map((m, i) => `d${i + 1} = X / ${weights[i]} mod ${m}`)],
    );
  },
  build(c, residues, { moduli, adder, printed }) {
    const digits = digitsOf(c, Object.values(residues), moduli, { adder }, printed ? fermatInverse : inverse);
    return { ...numbered('d', digits), x: binaryOf(c, digits, moduli, { adder }) };
  },
});

const crt = defineCircuit({
  id: 'reverse/dajani-crt',
  title: 'Reverse converter from a ROM for each residue and a tree of modular adders',
  fidelity: ['stand-in'],
  paper,
  notes: RECONSTRUCTED,
  parameters: {
    moduli: param.moduli({ default: [5n, 7n, 11n], max: 4097n, maxLength: 32 }),
    adder: param.adder(),
  },
  spec: ({ moduli }) => specs.reverse(moduli),
  build(c, residues, { moduli, adder }) {
    const P = product(moduli);
    const terms = moduli.map((m, i) => {
      const [Pi, scale] = [P / m, inverse(P / m, m)];
      const entry = (x: bigint): bigint | undefined => (x < m ? Pi * ((x * scale) % m) : undefined);
      return c.block(`rom${i + 1}`, () => c.table(residues[`x${i + 1}`], widthFor(P), entry));
    });
    return { x: reduceTree(terms, (a, b) => c.block('adder', () => addModulo(c, a, b, P, { adder }))) };
  },
});

const baseExtension = defineCircuit({
  id: 'scale/dajani-base-extension',
  title: 'Base extension through the mixed-radix digits',
  fidelity: ['reconstructed'],
  paper,
  notes: RECONSTRUCTED,
  parameters: {
    moduli: param.moduli({ default: [2n, 3n, 5n] }),
    extension: param.moduli({ about: 'the new moduli', default: [7n, 11n], minLength: 1 }),
    direct: param.flag({ about: 'reduce the weighted digits, where the thesis forms x first' }),
    adder: param.adder(),
  },
  spec: ({ moduli, extension }) =>
    specs.stating(
      {
        summary: `y1, y2... = x modulo ${extension.join(', ')}`,
        moduli,
        operands: [specs.residues('x', moduli)],
        outputs: extension.map((e, j) => specs.port(`y${j + 1}`, e)),
        reference: ({ x }) =>
          numbered(
            'y',
            extension.map((e) => x % e),
          ),
      },
      extension.map((e, j) => `y${j + 1} = x mod ${e}`),
    ),
  build(c, residues, { moduli, extension, direct, adder }) {
    const digits = digitsOf(c, Object.values(residues), moduli, { adder });
    const terms = direct
      ? weighted(digits, moduli)
      : [{ word: binaryOf(c, digits, moduli, { adder }), below: product(moduli) }];
    return numbered(
      'y',
      extension.map((e, j) => c.block(`reduce${j + 1}`, () => sumModulo(c, terms, e, { adder }))),
    );
  },
});

const halve = defineCircuit({
  id: 'scale/dajani-halve',
  title: 'Division by two, rounded up, where the last modulus is 2',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    `${RECONSTRUCTED} Repaired: Theorem 4.2 takes the half of an odd number plus one to be odd, and ` +
    'printed=true does so. Here the parity of the half always comes from its mixed-radix digits, with one ' +
    'more term for the largest number.',
  parameters: {
    moduli: param.moduli({ default: [3n, 5n, 2n] }),
    adder: param.adder(),
    printed: param.printed(),
  },
  refuse: ({ moduli }) =>
    moduli.at(-1) === 2n
      ? undefined
      : `the last modulus is ${moduli.at(-1)}. End the moduli with 2, as in 3,5,2.`,
  spec: ({ moduli }) =>
    specs.stating(
      {
        summary: 'y1, y2... = the residues of ceil(x / 2)',
        moduli,
        operands: [specs.residues('x', moduli)],
        outputs: moduli.map((m, i) => specs.port(`y${i + 1}`, m)),
        reference: ({ x }) =>
          numbered(
            'y',
            moduli.map((m) => ((x + 1n) / 2n) % m),
          ),
      },
      moduli.map((m, i) => `y${i + 1} = (x + 1) / 2 mod ${m}`),
    ),
  build(c, residues, { moduli, adder, printed }) {
    const oddModuli = moduli.slice(0, -1);
    const [odd] = residues[`x${moduli.length}`];
    const halves = oddModuli.map((m, i) =>
      c.block(`half${i + 1}`, () => {
        const t = c.block('increment', () => addModulo(c, residues[`x${i + 1}`], [odd], m, { adder }));
        const { sum, carry } = add(c, t, c.and(constant(m, t.length), t[0]), { adder });
        return cat(carry, sum.slice(1));
      }),
    );
    // Every weight of a digit is odd, so the digits' low bits give the parity.
    const D = c.block('parity', () =>
      reduceTree(
        digitsOf(c, halves, oddModuli, { adder }).map(([low]) => low),
        c.xor,
      ),
    );
    const last = c.block('last', () => c.or(D, printed ? odd : c.and(odd, c.not(c.any(halves.flat())))));
    return numbered('y', [...halves, [last]]);
  },
});

export default [diophantine, crt, baseExtension, halve];
