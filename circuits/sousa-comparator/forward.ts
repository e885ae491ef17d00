import {
  type AdderOptions,
  addEndAround,
  type Builder,
  carrySave,
  defineCircuit,
  param,
  pow2,
  resize,
  specs,
  subtractModulo,
  type Word,
  ZERO,
} from 'rnsgate';
import { paper } from './paper.ts';
import { differences, parity } from './parity.ts';
import { byChannel, moduliOf, n, rangeOf, residuePorts, residuesOf } from './shared.ts';

/** The second level, eqs. (5)-(8): a number of 2k bits modulo 2^k-1 and 2^k+1. */
function conjugateResidues(c: Builder, x: Word, k: number, options: AdderOptions): Word[] {
  const [low, high] = [resize(x, k), resize(x.slice(k), k)];
  return [
    c.block('sum', () => addEndAround(c, low, high, options)),
    c.block('difference', () => subtractModulo(c, low, high, pow2(k) + 1n, options)),
  ];
}

function secondLevel(c: Builder, U: Word, V: Word, size: number, options: AdderOptions): Word[] {
  return [U, V].flatMap((x, i) => c.block(`pair${i + 1}`, () => conjugateResidues(c, x, size + i, options)));
}

/** A pixel has at most 2n bits, so it needs no first level. */
function pixelResidues(c: Builder, pixel: Word, size: number, options: AdderOptions): Word[] {
  const [x1, ...rest] = secondLevel(c, pixel, pixel, size, options);
  // Two halves of all ones add up to the second zero.
  return [c.and(x1, c.not(c.all(resize(pixel, 2 * size)))), ...rest];
}

/** Figure 4: the residues of |a - b|, for pixels in binary. */
export function absoluteDifference(
  c: Builder,
  a: Word,
  b: Word,
  size: number,
  options: AdderOptions,
): Word[] {
  const [A, B] = Object.entries({ a, b }).map(([name, pixel]) =>
    c.block(`forward-${name}`, () => pixelResidues(c, pixel, size, options)),
  );
  const D = c.block('a-less-b', () => differences(c, A, B, moduliOf(size), options));
  const E = c.block('b-less-a', () => differences(c, B, A, moduliOf(size), options));
  const lt = c.block('parity', () => c.xor(c.xor(a[0], b[0]), parity(c, D.slice(2), options)));
  return c.block('select', () => D.map((residue, i) => c.mux(lt, E[i], residue)));
}

const forward = defineCircuit({
  id: 'forward/sousa',
  title: 'Two-level forward converter for {2^n-1, 2^n+1, 2^(n+1)-1, 2^(n+1)+1}',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'The adders are reconstructed from eqs. (3)-(8). The last two of those lose the top bit of X mod 2^(2n+2)-1, ' +
    'so that at n = 2 they give 32 the residues 2, 2, 0, 0. printed=true follows them.',
  parameters: { n, adder: param.adder(), printed: param.printed() },
  spec: ({ n }) =>
    specs.stating(
      {
        summary: 'x1, x2... = the residues of x, for x < M',
        moduli: moduliOf(n),
        operands: [specs.binary('x', rangeOf(n))],
        outputs: residuePorts('x', n),
        reference: ({ x }) => residuesOf('x', x, n),
      },
      moduliOf(n).map((m, i) => `x${i + 1} = x mod ${m}`),
    ),
  build(c, { x }, { n, adder, printed }) {
    const U = c.block('fold1', () => {
      const { sum, carry } = carrySave(
        c,
        x.slice(0, 2 * n),
        x.slice(2 * n, 4 * n),
        x.slice(4 * n),
        'end-around',
      );
      return addEndAround(c, sum, carry, { adder });
    });
    const wide = 2 * n + 2;
    const V = c.block('fold2', () =>
      addEndAround(c, x.slice(0, wide), resize(x.slice(wide), wide), { adder }),
    );
    return byChannel('x', secondLevel(c, U, printed ? V.with(wide - 1, ZERO) : V, n, { adder }));
  },
});

const absdiff = defineCircuit({
  id: 'compare/sousa-absdiff',
  title: 'The residues of |a - b|, with the sign found by parity',
  fidelity: ['reconstructed'],
  paper,
  notes:
    'Figure 4 was not available, so this follows the prose. The gates that give the largest pixel the residue 0 ' +
    'modulo 2^n-1 are added.',
  parameters: { n, adder: param.adder() },
  spec: ({ n }) =>
    specs.stating(
      {
        summary: 'y1, y2... = the residues of |a - b|',
        moduli: moduliOf(n),
        operands: ['a', 'b'].map((name) => specs.binary(name, pow2(2 * n))),
        outputs: residuePorts('y', n),
        reference: ({ a, b }) => residuesOf('y', a < b ? b - a : a - b, n),
      },
      moduliOf(n).map((m, i) => `y${i + 1} = (a < b ? b - a : a - b) mod ${m}`),
    ),
  build: (c, { a, b }, { n, adder }) => byChannel('y', absoluteDifference(c, a, b, n, { adder })),
});

export default [forward, absdiff];
