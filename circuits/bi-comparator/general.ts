import {
  type AdderOptions,
  type Builder,
  defineCircuit,
  inverse,
  param,
  pow2,
  product,
  radixDigits,
  specs,
  sumModulo,
  sumOf,
  type Word,
} from 'rnsgate';
import { paper } from './paper.ts';
import { compareDigits, decide } from './shared.ts';

/** Theorems 1 and 3: x1 is the lowest mixed-radix digit, and the others all come from one sum K. */
function kernel(c: Builder, residues: readonly Word[], P: readonly bigint[], options: AdderOptions): Word[] {
  const terms = P.map((m, i) => {
    const N = product(P) / m;
    const residue = { word: residues[i], times: inverse(N, m), below: m };
    if (i === 0) return { ...residue, times: (N * residue.times - 1n) / m };
    return {
      word: c.block(`scale${i + 1}`, () => sumModulo(c, [residue], m, options)),
      times: N / P[0],
      below: m,
    };
  });
  const K = c.label(
    'K',
    c.block('sum-K', () => sumOf(c, terms, options)),
  );
  return [residues[0], ...radixDigits(c, K, P.slice(1), options)].reverse();
}

export default defineCircuit({
  id: 'compare/bi-general',
  title: 'Comparator for any moduli on parallel mixed-radix digits',
  fidelity: ['reconstructed'],
  paper,
  notes:
    'The paper gives the algorithm and no hardware, so the blocks are reconstructed: every division and ' +
    'reduction of the sum K is a restoring array.',
  parameters: {
    moduli: param.moduli({ default: [9n, 8n, 7n], max: pow2(128) + 1n, maxLength: 16 }),
    adder: param.adder(),
  },
  spec: ({ moduli }) => specs.compare(moduli),
  build: (c, inputs, { moduli, adder }) =>
    decide(
      c,
      compareDigits(c, inputs, (residues) => kernel(c, residues, moduli, { adder }), { adder }),
    ),
});
