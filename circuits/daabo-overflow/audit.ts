import { type Audit, type Claim, mod, type Values } from 'rnsgate';

const RIPPLE = 'overflow/daabo:n=4,8,16,adder=ripple';
const NO_UNIT = 'The paper names no unit. Full adders are the kindest reading.';

function slip(
  source: string,
  says: string,
  printed: (lambda: bigint, x3: bigint) => bigint,
  remark?: string,
): Claim {
  return {
    kind: 'equation',
    source,
    says: `${says} (tried at n = 2).`,
    over: { X: 60 },
    printed: ({ X }) => printed(X / 5n, X % 5n),
    right: ({ X }) => X,
    remark,
  };
}

/** Algorithm II at n = 2, with 2^(n-1) for the modulus of alpha. */
function withEvenModulus({ X }: Values): bigint {
  const beta = mod((X % 4n) - (X % 5n), 4n);
  const alpha = mod(2n * mod((X % 3n) - (X % 5n), 3n) - beta, 2n);
  return 5n * (4n * alpha + beta) + (X % 5n);
}

export default {
  examples: [
    {
      source: 'Eqs. (4) and (5)',
      design: 'reverse/daabo:n=3',
      inputs: { x: [0, 9, 18, 27, 36, 45, 54, 63] },
      outputs: { 'group.beta': [0, 1, 2, 3, 4, 5, 6, 7], 'group/omega.y': [0, 2, 4, 6, 1, 3, 5, 0] },
    },
    {
      design: 'reverse/daabo:n=3',
      inputs: { x1: 5, x2: 4, x3: 8 },
      outputs: { 'group/omega.y': 4, 'group.beta': 4, 'group.alpha': 5, x: 404 },
    },
    {
      design: 'overflow/daabo:n=3',
      inputs: { a: 100, b: 403 },
      outputs: { overflow: 0, y1: 6, y2: 7, y3: 8, x: 503 },
      remark: 'The group numbers tie.',
    },
    {
      design: 'overflow/daabo:n=3',
      inputs: { a: 100, b: 404 },
      outputs: { overflow: 1, x: 0 },
      remark: 'So do these.',
    },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Theorem and Algorithm II',
      says: 'Group numbers reveal every overflow, and give the sum in binary.',
      design: 'overflow/daabo:n=2,8',
      remark: 'Built from the theorem and the prose, since the bit-level equations are garbled in our copy.',
      core: true,
    },
    {
      kind: 'figure',
      source: 'Table 2',
      says: 'The area is 10n+2.',
      design: RIPPLE,
      library: 'full-adder',
      measure: (design) => design.area - design.areaOf(/channel\d/),
      claimed: ({ n }) => 10 * n + 2,
      remark: `${NO_UNIT} The channel adders are not counted.`,
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Table 2',
      says: 'The delay is 11n+2.',
      design: RIPPLE,
      library: 'full-adder',
      measure: 'delay',
      claimed: ({ n }) => 11 * n + 2,
      remark: `${NO_UNIT} The channel adders are on the path.`,
      cause: 'cost-model',
    },
    {
      kind: 'unchecked',
      source: 'Table 2',
      says: 'The areas and delays of the schemes of Younes and Steffan, and of Rouhifar et al.',
      reason: 'Their hardware is not described. The errata take their formulas on trust.',
      cause: 'our-reconstruction',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Algorithm I',
      says: 'There is overflow whenever the group numbers add up to 2^n or more.',
      design: 'overflow/daabo:n=2,8,printed=true',
      cause: 'our-copy',
      remark:
        'The same sentence says "greater than", and the next one treats 2^n apart. Our copy may have ' +
        'misread the sign.',
    },
    {
      kind: 'circuit',
      source: 'Eq. (22)',
      says: 'omega is halved by a rotation to the left.',
      design: 'reverse/daabo:n=3,printed=true',
      cause: 'our-copy',
      remark:
        'The text says to the right. Eqs. (20) to (28) are garbled in our copy, so we cannot tell what this ' +
        'one shows.',
    },
    {
      kind: 'figure',
      source: 'Table 2',
      says: 'It is smaller than the scheme of Younes and Steffan, at 37n+18.',
      design: RIPPLE,
      measure: (design) => design.area - design.areaOf(/channel\d/),
      claimed: ({ n }) => 37 * n + 18,
      bound: 'at most',
      remark:
        'Agbedemnab et al. quote the same formula in unit gates, so it is measured in those, without the channel adders.',
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Table 2',
      says: 'It is faster than the scheme of Rouhifar et al., at 6 log2 n + 23.',
      design: 'overflow/daabo:n=4,8,16,adder=kogge-stone',
      measure: 'delay',
      claimed: ({ n }) => 6 * Math.log2(n) + 23,
      bound: 'at most',
      cause: 'our-reconstruction',
      remark:
        'In unit gates, with the fastest adders. The hardware is our reconstruction, and the path includes ' +
        'the channel adders.',
    },
    {
      ...slip(
        'Proposition 1',
        'X is lambda * (2^n-1) + x3',
        (lambda, x3) => 3n * lambda + x3,
        'Eq. (15) rightly has 2^n+1.',
      ),
      cause: 'misprint',
    },
    {
      ...slip('Eq. (25)', 'lambda is shifted by 2n places', (lambda, x3) => 17n * lambda + x3),
      cause: 'our-copy',
      remark: 'The shift is n, as in eq. (15). Eqs. (20) to (28) are garbled in our copy.',
    },
    {
      ...slip('Eq. (28)', 'X has 2n bits', (lambda, x3) => (5n * lambda + x3) % 16n),
      cause: 'our-copy',
      remark: 'It has 3n. Eqs. (20) to (28) are garbled in our copy.',
    },
    {
      kind: 'equation',
      source: 'Eq. (19)',
      says: 'alpha is reduced modulo 2^(n-1) (tried at n = 2).',
      over: { X: 60 },
      printed: withEvenModulus,
      right: ({ X }) => X,
      remark: 'Algorithm I rightly has 2^n-1. This is OCR damage in our copy.',
      cause: 'our-copy',
    },
    {
      kind: 'number',
      source: 'Section 5',
      says: 'Table 2 shows it to be faster than the scheme of Rouhifar et al., whose delay is 47 at n = 16.',
      claimed: 6 * Math.log2(16) + 23,
      bound: 'at most',
      compute: () => 11 * 16 + 2,
      cause: 'paper',
      byHand:
        'Table 2 has 11n + 2 for the proposal and 6 log2 n + 23 for reference [10]. At n = 4 they are 46 ' +
        'and 35, and the gap grows. The proposal is the faster only up to n = 2.',
      headline:
        'Its own Table 2 makes it slower than reference [10] from n = 3 on, where the text says faster.',
    },
  ],
} satisfies Audit;
