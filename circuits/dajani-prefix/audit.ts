import { type Audit, type Claim, type Measured, pow2 } from 'rnsgate';

const designsFor = (m: number): string[] =>
  ['leaf=2,fan=2', 'leaf=3,fan=3', 'leaf=3,fan=2'].map(
    (shape) => `forward/dajani-prefix:width=10,m=${m},${shape}`,
  );

const MUX = /.*\/mux\d/;
const MADD = /.*\/madd(_\d+)?/;

/** A column of Table 1. For a larger m the lowest leaf would fold to wiring, and go uncounted. */
function column(what: string, measure: (design: Measured) => number, claimed: number[]): Claim {
  const remark =
    'Figure 8 is not in our copy. Our trees were shaped to this table, so this is no independent check.';
  const says = `Designs 1, 2 and 3 have ${claimed[0]}, ${claimed[1]} and ${claimed[2]} ${what}.`;
  return { kind: 'figure', source: 'Table 1', says, design: designsFor(3), measure, claimed, remark };
}

function bestOfThree(measure: 'area' | 'delay'): Claim {
  const [first, second, third] = designsFor(29);
  return {
    kind: 'relative',
    source: 'Table 1',
    says: `Design 3 has less ${measure} than designs 1 and 2.`,
    design: [third, third],
    baseline: [first, second],
    measure,
    claimed: 'lower',
    cause: 'cost-model',
    remark: 'The paper counts multiplexers and adders, and we count their gates once constants are folded.',
  };
}

const smallerThan = (rival: string, name: string): Claim => ({
  kind: 'relative',
  source: 'Section 6',
  says: `The tree needs less hardware than the method of ${name}.`,
  design: 'forward/dajani-prefix:width=8,32,m=7,29',
  baseline: `forward/${rival}:width=8,32,m=7,29`,
  measure: 'area',
  claimed: 'lower',
  cause: 'our-reconstruction',
  remark:
    'The paper gives no figure. The rival is our reading of a few sentences, with no registers, and ' +
    'constants fold in both.',
});

const leaves = (...residues: number[]): Record<string, number> =>
  Object.fromEntries(residues.map((R, i) => [`layer1/leaf${i + 1}.R`, R]));

export default {
  examples: [
    {
      source: 'Section 4',
      design: 'forward/dajani-prefix:width=8,m=7',
      inputs: { x: 0b11100110 },
      outputs: { ...leaves(2, 4, 4, 3), y: 6 },
      remark: 'The paper calls these bits 244, which has the same residue.',
    },
    {
      source: 'Section 4',
      design: 'forward/dajani-prefix:width=8,m=7',
      inputs: { x: 255 },
      outputs: { ...leaves(3, 5, 6, 3), y: 3 },
    },
    { design: 'forward/capocelli:width=8,m=7,serial=true', inputs: { x: 230 }, outputs: { y: 6 } },
  ],
  claims: [
    column('four-way multiplexers', (design) => design.blocks(/.*\/mux2/), [9, 1, 3]),
    column('eight-way multiplexers', (design) => design.blocks(/.*\/mux3/), [0, 4, 3]),
    column('two-input modular adders', (design) => design.blocks(/.*\/node\d+\/madd(_\d+)?/), [4, 4, 3]),
    column('three-input modular adders', (design) => design.blocks(/.*\/madd3/), [0, 1, 0]),
    column('multiplexer delays', (design) => design.blocksInSeries(MUX), [4, 3, 3]),
    column('modular-adder delays', (design) => design.blocksInSeries(MADD), [3, 3, 2]),
    {
      kind: 'figure',
      source: 'Section 4',
      says: 'Eight bits take three multiplexers and two modular adders in series.',
      design: 'forward/dajani-prefix:width=8,m=3',
      measure: (design) => design.blocksInSeries(MUX) + design.blocksInSeries(MADD),
      claimed: 5,
    },
    {
      kind: 'figure',
      source: 'Section 6',
      says: 'The method of Alia and Martinelli has ceil(log2 n) stages for n bits.',
      design: 'forward/alia-martinelli:width=8,10,32,m=3',
      measure: (design) => design.blocksInSeries(/madd(_\d+)?/),
      claimed: ({ width }) => Math.ceil(Math.log2(width)),
    },
    bestOfThree('area'),
    bestOfThree('delay'),
    smallerThan('alia-martinelli', 'Alia and Martinelli'),
    smallerThan('capocelli', 'Capocelli and Giancarlo'),
    smallerThan('mohan-periodic', 'Mohan'),
    {
      kind: 'unchecked',
      source: 'Section 7',
      says: 'No table lookup is needed.',
      reason: 'A matter of naming: a leaf selects among four or eight constants.',
      cause: 'cost-model',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Eq. (2)',
      says: 'A leaf selects the weight of its upper bit when only the lower is set.',
      design: 'forward/dajani-prefix:width=8,m=7,printed=true',
      cause: 'misprint',
      remark: 'The statement of Lemma 1 and eq. (3) have the right order.',
      core: true,
    },
    {
      kind: 'number',
      source: 'Section 4',
      says: 'The bits 1110 0110 are 244.',
      claimed: 244,
      compute: () => 0b11100110,
      cause: 'misprint',
      remark: 'They are 230. Both numbers are 6 modulo 7, so the example stands.',
    },
    {
      kind: 'equation',
      source: 'Eqs. (8) and (9)',
      says: 'The top weight of a six-bit node goes with the bit below it (tried for m = 7).',
      over: { x: 64 },
      printed: ({ x }) => (((x >> 4n) % 2n) * pow2(5) + (x % 32n)) % 7n,
      right: ({ x }) => x % 7n,
      cause: 'misprint',
      remark: 'The slip touches only a proof, and Theorem 2 has it right.',
    },
    {
      kind: 'equation',
      source: 'Section 6',
      says: "Each of Capocelli's elements starts from 2^(k*t) (tried on four bits for m = 7).",
      over: { x: 16 },
      printed: ({ x }) => (((x % 4n) + (x >> 2n)) * pow2(4)) % 7n,
      right: ({ x }) => x % 7n,
      remark: "Element h starts from 2^(k*h), as in Dajani's thesis. OCR is probably at fault.",
      cause: 'our-copy',
    },
  ],
} satisfies Audit;
