import { type Audit, type Claim, type Measured, mod, widthFor } from 'rnsgate';

const SPECIAL = ['15,16,7', '255,256,127'].map((moduli) => `reverse/bi-modified-crt:moduli=${moduli}`);
const GENERAL = ['9,8,7,5', '31,29,23,19'];

const MEASURES = ['area', 'delay', 'power'] as const;

const onSpecialSet = (measure: (typeof MEASURES)[number]): Claim => ({
  kind: 'relative',
  source: 'Sections 3 and 5',
  says: `For {2^n-1, 2^n, 2^(n-1)-1} decomposition takes less ${measure} than the modified CRT.`,
  design: 'reverse/bi:n=4,8',
  baseline: SPECIAL,
  measure,
  claimed: 'lower',
  cause: 'our-reconstruction',
  remark:
    'The paper gives no figure and no hardware, so both circuits are ours. The baseline reduces in a ' +
    'restoring array, whose low n columns fold away.',
});

const onAnySet = (measure: (typeof MEASURES)[number]): Claim => ({
  kind: 'relative',
  source: 'Sections 3 and 4',
  says: `For general moduli decomposition takes less ${measure} than the modified CRT.`,
  design: GENERAL.map((moduli) => `reverse/bi-general:moduli=${moduli}`),
  baseline: GENERAL.map((moduli) => `reverse/bi-modified-crt:moduli=${moduli}`),
  measure,
  claimed: 'lower',
  cause: 'our-reconstruction',
  remark:
    'The paper gives no figure and no hardware, so both circuits are ours. In ours, each channel first ' +
    'divides the wide sum K by a constant, in a restoring array.',
});

const widestDigit = (design: Measured, count: number): number =>
  Math.max(...Array.from({ length: count }, (_, j) => design.width(`digit${j + 1}.y`)));

export default {
  examples: [
    {
      source: 'Example 1',
      design: 'reducer/bi-decomposed:width=11,factors=2,3,4,5',
      inputs: { x: 1099 },
      outputs: { 'digit1.y': 1, 'digit2.y': 0, 'digit3.y': 3, 'digit4.y': 0, y: 19 },
    },
    {
      source: 'Example 2',
      design: 'reverse/bi-general:moduli=9,8,7,5',
      inputs: { x1: 7, x2: 4, x3: 3, x4: 2 },
      outputs: { Y: 5, x: 52 },
      remark: 'Our sum K is another, since we take 1 where the paper takes 10 for an inverse modulo 9.',
    },
    {
      source: 'Example 3',
      design: 'reverse/bi:n=4',
      inputs: { x1: 8, x2: 6, x3: 3 },
      outputs: { K: 1346, H: 0, L: 2, Y: 2, x: 38 },
    },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Theorem 2 and Proposition 1',
      says: 'The decomposed algorithms give X.',
      design: ['reverse/bi-general:moduli=9,8,7,5', 'reverse/bi:n=4'],
      core: true,
    },
    {
      kind: 'figure',
      source: 'Table I',
      says: 'At n = 4 the modulus shrinks from 7 bits to 3.',
      design: [SPECIAL[0], 'reverse/bi:n=4'],
      measure: (design) => design.width('reduce.y'),
      claimed: [7, 3],
    },
    {
      kind: 'figure',
      source: 'Example 1',
      says: 'A reduction modulo 120 needs no modulus of more than 3 bits.',
      design: 'reducer/bi-decomposed:width=11,factors=2,3,4,5',
      measure: (design) => widestDigit(design, 4),
      claimed: 3,
      bound: 'at most',
    },
    {
      kind: 'figure',
      source: 'Example 2',
      says: 'A reduction modulo 280 needs no modulus of more than 4 bits.',
      design: 'reverse/bi-general:moduli=9,8,7,5',
      measure: (design) => widestDigit(design, 3),
      claimed: 4,
      bound: 'at most',
    },
    {
      kind: 'figure',
      source: 'Section 5',
      says: 'Splitting K at bit n and joining the two digits takes no cell.',
      design: 'reverse/bi-general:moduli=15,16,7',
      measure: (design) => design.count(/.*/, /digit1|digit2\/divide|join/),
      claimed: 0,
    },
    ...MEASURES.map(onSpecialSet),
    ...MEASURES.map(onAnySet),
    {
      kind: 'number',
      source: 'Table I',
      says: "The example's operand shrinks from 1346 to 84, which is 36% fewer bits.",
      claimed: 36,
      compute: () => 100 * (1 - widthFor(84n) / widthFor(1346n)),
    },
  ],
  errata: [
    {
      kind: 'equation',
      source: 'Example 2, last line',
      says: 'The lowest digit of Y enters X without the factor P1 = 9.',
      over: { X: 2520 },
      printed: ({ X }) => X - 8n * ((X / 9n) % 8n),
      right: ({ X }) => X,
      cause: 'our-copy',
      remark: "The line above it is right, and so is the example's result. Our copy may have lost a bracket.",
    },
    {
      kind: 'equation',
      source: 'Lemma 1',
      says: 'K*P1 mod P2 is P1 * (K mod P2).',
      over: { K: 60, P1: 10, P2: 10 },
      where: ({ P1, P2 }) => P1 >= 2n && P2 >= 2n,
      printed: ({ K, P1, P2 }) => P1 * mod(K, P2),
      right: ({ K, P1, P2 }) => mod(K * P1, P2),
      cause: 'our-copy',
      remark:
        'The first modulus must be P1*P2, which is how the proof of Theorem 1 uses it. Our copy has damaged ' +
        'subscripts in these lemmas.',
    },
  ],
} satisfies Audit;
