import { type Audit, type Claim, defineCircuit, mod, pow2, specs, sumOfProducts } from 'rnsgate';

const LISTING = 'reducer/gorodecky:width=100,m=47';
const STAND_IN =
  'The rival is the % operator of Synopsys, for which restoring division stands in. The paper does not say ' +
  'which of its two reducers it measured.';

const table1 = defineCircuit({
  id: 'table/gorodecky-9x',
  title: '9x mod 13 as a sum of products',
  parameters: {},
  spec: () => ({
    summary: 'y = 9x mod 13',
    operands: [specs.binary('x', 13n)],
    outputs: [specs.port('y', 13n)],
    reference: ({ x }) => ({ y: (9n * x) % 13n }),
  }),
  build: (c, { x }) => ({ y: sumOfProducts(c, x, 4, (v) => (v < 13n ? (9n * v) % 13n : undefined)) }),
});

function against(
  id: string,
  sizes: string,
  measure: 'area' | 'delay',
  claimed: number | 'lower',
  says: string,
): Claim {
  const [design, baseline] = [id, 'butler-restoring'].map((name) => `reducer/${name}:${sizes}`);
  return {
    kind: 'relative',
    source: 'Section 6',
    says,
    design,
    baseline,
    measure,
    claimed,
    cause: 'our-reconstruction',
    remark: STAND_IN,
  };
}

const foldWidth = (round: number, bits: number): Claim => ({
  kind: 'figure',
  source: 'Listing 1.1',
  says: `The sum of fold ${round} has ${bits} bits.`,
  design: LISTING,
  measure: (design) => design.width(`fold${round}.word`),
  claimed: bits,
});

export default {
  variants: [table1],
  examples: [
    {
      source: 'Section 4.1',
      design: 'reducer/gorodecky:width=18,m=47',
      inputs: { x: pow2(18) - 1n },
      outputs: { 'fold1.word': 1575, 'fold2.word': 447, 'fold3.word': 165, 'fold4.word': 71, y: 24 },
      corrected: 'The paper has 148 and 54 for the last two sums.',
    },
    {
      source: 'Section 4.2',
      design: 'multiplier/gorodecky:m=47',
      inputs: { a: 45, b: 15 },
      outputs: { S1: 158, S2: 64, y: 17 },
    },
    {
      source: 'Table 1',
      design: table1.id,
      inputs: { x: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12] },
      outputs: { y: [0, 9, 5, 1, 10, 6, 2, 11, 7, 3, 12, 8, 4] },
      corrected: 'The first two inputs are exchanged in our copy.',
    },
    {
      source: 'Section 3.1',
      design: 'reducer/butler-restoring:width=10,m=21',
      inputs: { x: 888 },
      outputs: { 'step5.y': 216, 'step4.y': 216, 'step3.y': 48, 'step2.y': 48, 'step1.y': 6, y: 6 },
    },
    {
      source: 'Section 3.2',
      design: 'reducer/gorodecky-periodic:width=37,m=19',
      inputs: { x: [219n, 167n, 364n, 157n, 1n].reduceRight((x, word) => (x << 9n) + word) },
      outputs: { y: 13 },
    },
    {
      source: 'Section 3.5',
      design: 'reducer/gorodecky-periodic:width=8,m=17',
      inputs: { x: 149 },
      outputs: { y: 13 },
    },
    { design: LISTING, inputs: { x: pow2(100) - 1n }, outputs: { y: 20 } },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Listings 1.1 and 1.2',
      says: 'They reduce 100 bits, and multiply, modulo 47.',
      design: [LISTING, 'multiplier/gorodecky:m=47'],
      core: true,
    },
    {
      kind: 'figure',
      source: 'Listing 1.1',
      says: 'There are five folds.',
      design: LISTING,
      measure: (design) => design.blocks(/fold\d+/),
      claimed: 5,
    },
    foldWidth(1, 14),
    foldWidth(2, 11),
    foldWidth(3, 9),
    foldWidth(4, 8),
    foldWidth(5, 7),
    {
      kind: 'figure',
      source: 'Listing 1.2',
      says: 'The multiplier modulo 47 has six tables.',
      design: 'multiplier/gorodecky:m=47',
      measure: (design) => design.blocks(/(products|fold)\/table(_\d+)?/),
      claimed: 6,
    },
    {
      kind: 'figure',
      source: 'Table 1',
      says: 'The four outputs of 9x mod 13 take 13 terms in all.',
      design: table1.id,
      measure: (design) => design.count('OR2') + design.width('y'),
      claimed: 13,
      bound: 'at most',
    },
    against(
      'gorodecky',
      'width=500,m=4051',
      'delay',
      1 / 30,
      'For a 12-bit modulus it is up to 30 times faster.',
    ),
    against(
      'gorodecky',
      'width=100,m=53,997',
      'delay',
      1 / 1.15,
      'For 5 to 10 bits it is 15% faster on average.',
    ),
    against('gorodecky', 'width=100,m=53,997', 'area', 'lower', 'It is smaller in every case.'),
    against(
      'gorodecky-sop',
      'width=100,m=19,53',
      'area',
      'lower',
      'With minimised tables, too, it is smaller.',
    ),
    against(
      'gorodecky',
      'width=500,m=4051',
      'area',
      1 / 15,
      'It is up to 30 times smaller; Section 7 says 15, which is tried.',
    ),
    {
      kind: 'unchecked',
      source: 'Sections 6 and 7',
      says: 'For 2^s±1 the gain over other tools is within 10%, and at 600 bits Synopsys fails to finish.',
      reason: "These are results of vendors' tools.",
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Section 4.2',
      says: 'With four digits, the sum of the products is at most 2^16.',
      design: 'multiplier/gorodecky:m=4051',
      measure: (design) => design.width('S1'),
      claimed: 16,
      bound: 'at most',
      remark: 'The third case there folds only 15 bits, which is too few for this modulus.',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Algorithm 1',
      says: 'Chunk i, counted from 1, has the weight 2^(i(r-1)).',
      design: 'reducer/gorodecky:width=10,m=47,printed=weights',
      remark: 'It is 2^(r(i-1)), as in eq. (3).',
      cause: 'misprint',
    },
    {
      kind: 'circuit',
      source: 'Algorithm 1',
      says: 'Folding goes on while S > 2P.',
      design: 'reducer/gorodecky:width=12,m=47,printed=loop',
      cause: 'misprint',
      remark: 'It must go on at S = 2P too. The example stops because its sum is below 2P.',
    },
    {
      kind: 'circuit',
      source: 'Sections 4.1 and 4.2',
      says: 'P is subtracted if S > P.',
      design: [
        'reducer/gorodecky:width=12,m=47,printed=greater',
        'multiplier/gorodecky:m=35,printed=greater',
      ],
      remark: 'The listings rightly have >=.',
      cause: 'misprint',
    },
    {
      kind: 'number',
      source: 'Section 4.1',
      says: 'Folding 447 modulo 47 gives 148.',
      claimed: 148,
      compute: () => (447 % 64) + 17 * (447 >> 6),
      cause: 'misprint',
      remark:
        'The example takes 101 for the top chunk of 447, which is 110. The widths in Listing 1.1 are right ' +
        'even so.',
    },
    {
      kind: 'circuit',
      source: 'Section 5',
      says: 'A table needs only P rows.',
      design: 'reducer/gorodecky-sop:width=12,m=13,printed=true',
      cause: 'our-reconstruction',
      remark:
        'A chunk takes all 2^r values. Putting 0 in the other rows is our reading of Table 1, which is ' +
        'damaged in our copy.',
    },
    {
      kind: 'circuit',
      source: 'Eq. (4)',
      says: 'The product of digits i and j has the weight 2^(3m(i+j-2)), for digits of m bits.',
      design: 'multiplier/gorodecky:m=47,printed=exponent',
      cause: 'misprint',
      remark:
        'That counts the digit size twice, if m, which the paper does not define, is that size. The example ' +
        'has the right weights.',
    },
    {
      kind: 'circuit',
      source: 'Section 4.2',
      design: 'multiplier/gorodecky:m=33,257,printed=one-subtraction',
      cause: 'our-reconstruction',
      remark:
        'The section gives these steps as an illustration. Section 4 says to go on folding while the sum is ' +
        'above 2P, so holding every P to one fold is our reading.',
      says: 'The three cases have one fold and one subtraction.',
    },
    {
      kind: 'equation',
      source: 'Section 4.2',
      says: 'The three low bits of 8v mod 47 are constant.',
      over: { v: 8 },
      printed: () => 0n,
      right: ({ v }) => ((8n * v) % 47n) % 8n,
      cause: 'our-copy',
      remark:
        'The sentence breaks off in our copy. They are constant if 8v is left unreduced, which works as well.',
    },
    {
      kind: 'equation',
      source: 'Section 3.5',
      says: '2^(kn) is (-1)^(n-1) modulo 2^k+1 (tried at k = 4).',
      over: { n: 8 },
      printed: ({ n }) => mod(-((-1n) ** n), 17n),
      right: ({ n }) => 16n ** n % 17n,
      cause: 'misprint',
      remark: 'The example has the right signs, by counting its digits from 1.',
    },
  ],
} satisfies Audit;
