import {
  type AdderStyle,
  addEndAround,
  type Builder,
  carrySaveChain,
  cat,
  defineCircuit,
  field,
  mod,
  ONE,
  ones,
  param,
  pow2,
  repeat,
  rotateLeft,
  type Spec,
  specs,
  type Word,
  zeros,
} from 'rnsgate';
import { paper } from './paper.ts';

interface Style {
  readonly adder: AdderStyle;
  readonly printed: boolean;
}

const notes =
  'Only the labels of Figure 1 were available, so the order of the CSA operands is reconstructed. The modulo ' +
  'adders have a single zero. The paper asks only for end-around carries; with the plainest kind, which ' +
  'printed=true builds, 0 converts to another number.';

const parametersFor = (moduli: string) => ({
  n: param.integer({ about: `the moduli are ${moduli}`, min: 2, max: 512, default: 8 }),
  adder: param.adder(),
  printed: param.printed(),
});

const innerModuli = (n: number): bigint[] => [pow2(n), pow2(n + 1) - 1n];

function moduloAdder(c: Builder, name: string, a: Word, b: Word, { adder, printed }: Style): Word {
  return c.block(name, () => addEndAround(c, a, b, { adder, zero: printed ? 'double' : 'single' }));
}

/** Figure 1a: the number with the residues x1 and x2, modulo 2^(2n). */
function secondLevel(c: Builder, x1: Word, x2: Word, style: Style): Word {
  const { s1, s2 } = c.block('operands1', () => ({ s1: cat(c.not(x1), ONE), s2: rotateLeft(x2, 1) }));
  const H = moduloAdder(c, 'cpa1', s1, s2, style);
  return c.label('r', cat(H.slice(0, -1), x1));
}

/** Figure 1b: X from its residues modulo 2^(2n), 2^n-1 and 2^n+1. */
function firstLevel(c: Builder, r: Word, x3: Word, x4: Word, style: Style): Word {
  const n = x3.length;
  const operands = c.block('operands2', () => ({
    S3: c.not(r),
    S4: repeat(rotateLeft(x3, -1), 2),
    S51: cat(x4[0], zeros(n - 1), field(x4, n, 1)),
    S52: cat(c.not(x4), ones(n - 1)),
  }));
  const { sum, carry } = carrySaveChain(c, Object.values(operands), 'end-around');
  return cat(c.label('Y', moduloAdder(c, 'cpa2', sum, carry, style)), r);
}

/** x2 is no residue of X, so the code is told by two numbers: t on x1 and x2, and w on x3 and x4. */
function twoLevelSpec({ n }: { n: number }): Spec {
  const moduli = [...innerModuli(n), pow2(n) - 1n, pow2(n) + 1n];
  const { ports } = specs.residues('x', moduli);
  const low = pow2(2 * n);
  return specs.stating(
    {
      summary: 'x = t mod 2^(2n) and x = w mod (2^(2n)-1), where t has the residues x1, x2 and w has x3, x4',
      moduli,
      operands: [
        { name: 't', range: moduli[0] * moduli[1], ports: ports.slice(0, 2) },
        { name: 'w', range: low - 1n, ports: ports.slice(2) },
      ],
      outputs: [{ name: 'x', width: 4 * n }],
      reference: ({ t, w }) => ({ x: (t % low) + low * mod(w - (t % low), low - 1n) }),
    },
    'x mod low = t mod low, x mod (low - 1) = w, x < low * (low - 1)',
    { low },
  );
}

const whole = defineCircuit({
  id: 'reverse/safi',
  title: 'Reverse converter for the two-level set {2^(2n) {2^n, 2^(n+1)-1}, 2^n-1, 2^n+1}',
  fidelity: ['reconstructed'],
  paper,
  notes: `This is no four-moduli RNS: x1 and x2 are the residues of X mod 2^(2n), not of X. ${notes}`,
  parameters: parametersFor('2^n and 2^(n+1)-1 under 2^(2n), then 2^n-1, 2^n+1'),
  spec: twoLevelSpec,
  build: (c, { x1, x2, x3, x4 }, style) => ({
    x: firstLevel(c, secondLevel(c, x1, x2, style), x3, x4, style),
  }),
});

const second = defineCircuit({
  id: 'reverse/safi-second-level',
  title: 'From {2^n, 2^(n+1)-1} to a residue modulo 2^(2n): the first half of reverse/safi',
  fidelity: ['reconstructed'],
  paper,
  notes,
  parameters: parametersFor('2^n, 2^(n+1)-1'),
  spec: ({ n }) =>
    specs.stating(
      {
        ...specs.reverse(innerModuli(n)),
        summary: 'x = the number with the residues x1, x2, modulo 2^(2n)',
        outputs: [{ name: 'x', width: 2 * n }],
        reference: ({ x }) => ({ x: x % pow2(2 * n) }),
      },
      'x = X mod 2^(2n)',
      { n },
    ),
  build: (c, { x1, x2 }, style) => ({ x: secondLevel(c, x1, x2, style) }),
});

const first = defineCircuit({
  id: 'reverse/safi-first-level',
  title: 'CRT reverse converter for {2^(2n), 2^n-1, 2^n+1}: the second half of reverse/safi',
  fidelity: ['reconstructed'],
  paper,
  notes,
  parameters: parametersFor('2^(2n), 2^n-1, 2^n+1'),
  spec: ({ n }) => specs.reverse([pow2(2 * n), pow2(n) - 1n, pow2(n) + 1n]),
  build: (c, { x1, x2, x3 }, style) => ({ x: firstLevel(c, x1, x2, x3, style) }),
});

export default [whole, first, second];
