import { type Audit, type Measured, mod } from 'rnsgate';

const PRINTED = 'reverse/akama:n=2,4,8,16,adder=ripple,printed=true';

/** The paper counts a cell with a constant 1, which is an XNOR and an OR, as a half adder. */
const halfAdders = (design: Measured, block: string | RegExp): number => design.count(/HA|XNOR2/, block);

export default {
  examples: [
    { design: 'reverse/akama:n=2', inputs: { x1: 3, x2: 3, x3: 3, x4: 0 }, outputs: { Z: 0, x: 3 } },
    {
      design: 'reverse/akama:n=2',
      inputs: { x: 12345 },
      outputs: { 'operands.A': 198, 'operands.V2': 225, 'operands.V3': 51, Z: 48, x: 12345 },
    },
    { design: 'reverse/akama:n=2', inputs: { x: 65279 }, outputs: { Z: 254, x: 65279 } },
  ],
  claims: [
    {
      kind: 'figure',
      source: 'Section 4',
      says: 'The three CSAs have 5n full adders.',
      design: PRINTED,
      measure: (design) => design.count('FA', /csa\d/),
      claimed: ({ n }) => 5 * n,
    },
    {
      kind: 'figure',
      source: 'Section 4',
      says: 'The three CSAs have 7n half adders.',
      design: PRINTED,
      measure: (design) => halfAdders(design, /csa\d/),
      claimed: ({ n }) => 7 * n,
    },
    {
      kind: 'figure',
      source: 'Section 4',
      says: 'The area is 9n full adders and 7n half adders.',
      design: PRINTED,
      library: 'full-adder',
      measure: 'area',
      claimed: ({ n }) => 9 * n + (7 * n) / 2,
      cause: 'cost-model',
      remark:
        'The paper counts 4n full adders for the last adder. Ours has a second pass for the end-around ' +
        'carry, and a single zero.',
    },
    {
      kind: 'figure',
      source: 'Section 4',
      says: 'The delay is 4n+3 full adders.',
      design: PRINTED,
      library: 'full-adder',
      measure: 'delay',
      claimed: ({ n }) => 4 * n + 3,
      cause: 'cost-model',
      remark: 'The formula has one ripple pass. Our end-around carry makes a second, through half adders.',
    },
    {
      kind: 'unchecked',
      source: 'Section 4',
      says: 'It beats the converters of references [7] and [8] in area times delay squared.',
      cause: 'our-reconstruction',
      reason: 'Those converters are only cited, and we did not build them.',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Eqs. (9) to (22)',
      says: 'The printed operands give X.',
      design: 'reverse/akama:n=2,3,4,printed=true',
      remark: 'Eq. (9) puts 2^(4n)+1 for 2^(2n)+1, and 2^(2n)+1 for 2^n+1. All that follows inherits it.',
      cause: 'paper',
      core: true,
      headline: 'Eq. (9) substitutes the wrong moduli: the residues of 3 convert to 39171.',
      byHand:
        'At n = 2, X = 3 has the residues 3, 3, 3, 0. Eq. (9) leaves only its last term, 257 * 17 * (0 - ' +
        '3), which is 153 modulo 255. That gives 3 + 256 * 153 = 39171.',
    },
    {
      kind: 'equation',
      source: 'Eqs. (14) and (15)',
      says: 'x2 has 2n bits and x3 has n (tried at n = 2, with eq. (9) mended).',
      over: { X: 65280 },
      printed({ X }) {
        const [x1, x2, x3, x4] = [X % 256n, (X % 17n) % 16n, (X % 5n) % 4n, X % 3n];
        return x1 + 256n * mod(x2 - x1 + 8n * 17n * (x3 - x2) + 17n * 5n * (x4 - x3), 255n);
      },
      right: ({ X }) => X,
      remark: 'A residue modulo 2^j+1 needs j+1 bits.',
      cause: 'paper',
      byHand: 'At n = 2, X = 4 has x3 = 4 mod 5 = 4, which is 100 in binary. Eq. (15) gives x3 two bits.',
      headline: 'Eqs. (14) and (15) lack the top bit of their residues: 4 modulo 5 gets two bits.',
    },
  ],
} satisfies Audit;
