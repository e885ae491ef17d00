import type { Audit, Circuit, Claim, Measured } from 'rnsgate';
import chip from './chip.ts';

/** Table 3: the worst delay of each output, in ns. */
const DELAYS: Readonly<Record<number, number>> = {
  3: 62.3,
  5: 104.7,
  6: 75.4,
  7: 107.9,
  9: 108.3,
  10: 108.6,
};
const SLOWER = [5, 6, 7, 9, 10];
const FIRST_ADDERS = /fold1\/adder(_\d+)?/;
const TREE_ADDERS = /tree\/m(add|sub)(_\d+)?\/adder(_\d+)?/;

/** The chip with one output, and so with only the logic behind it. */
function onlyOutput(m: string): Circuit {
  return {
    ...chip,
    id: `${chip.id}-y${m}`,
    spec(parameters) {
      const whole = chip.spec(parameters);
      return { ...whole, outputs: whole.outputs.filter(({ name }) => name === `y${m}`) };
    },
  };
}

/** That a figure grows as `order` does, from 64 to 512 bits. */
function growth(
  source: string,
  says: string,
  id: string,
  figure: 'area' | 'delay',
  order: (n: number) => number,
): Claim {
  return {
    kind: 'relative',
    source,
    says,
    design: `reducer/sivakumar-${id},width=512`,
    baseline: `reducer/sivakumar-${id},width=64`,
    libraries: ['unit-gate'],
    measure: (design) => design[figure] / order(design.parameters.width),
    claimed: 1,
    cause: 'cost-model',
    remark: `The ${figure} over that order, at 512 bits against 64. Terms of lower order can put it a little above 1, and two sizes cannot refute a bound.`,
    bound: 'at most',
  };
}

const romBits = ({ cells }: Measured): number =>
  cells.reduce((bits, { isTable, inputs, outputs }) => (isTable ? bits + 2 ** inputs * outputs : bits), 0);

export default {
  variants: Object.keys(DELAYS).map(onlyOutput),
  examples: [
    {
      source: 'Table 1',
      design: chip.id,
      inputs: { x: [0, 1, 2, 3, 4, 5] },
      outputs: { y3: [0, 1, 2, 0, 1, 2], y6: [0, 1, 2, 3, 4, 5] },
    },
    { design: chip.id, inputs: { x: 65_535 }, outputs: { y3: 0, y5: 0, y6: 3, y7: 1, y9: 6, y10: 5 } },
    { design: chip.id, inputs: { x: 12_344 }, outputs: { y3: 2, y5: 4, y6: 2, y7: 3, y9: 5, y10: 4 } },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Section 6',
      says: 'The chip gives the six residues of any 16-bit number.',
      design: chip.id,
      remark: 'Built from the formulas and the prose, since Fig. 1 is garbled in our copy.',
      core: true,
    },
    {
      kind: 'figure',
      source: 'Eq. (15)',
      says: 'A fold of ρ digits takes ρ-1 adders (4-bit digits).',
      design: 'reducer/sivakumar-recursive:m=15,width=16,64',
      measure: (design) => design.blocks(FIRST_ADDERS),
      claimed: ({ width }) => width / 4 - 1,
    },
    {
      kind: 'figure',
      source: 'Eq. (20)',
      says: 'They lie in log ρ levels.',
      design: 'reducer/sivakumar-recursive:m=15,width=16,64',
      measure: (design) => design.blocksInSeries(FIRST_ADDERS),
      claimed: ({ width }) => Math.log2(width / 4),
    },
    {
      kind: 'figure',
      source: 'Eq. (24)',
      says: 'The tree over L blocks takes 2(L-1) adders.',
      design: 'reducer/sivakumar-partition:width=64,m=15,17,s=8,16',
      measure: (design) => design.blocks(TREE_ADDERS),
      claimed: ({ width, s }) => 2 * (width / s - 1),
    },
    {
      kind: 'figure',
      source: 'Eq. (27)',
      says: 'Its delay is that of 2 log L adders.',
      design: 'reducer/sivakumar-partition:width=64,m=15,17,s=8,16',
      measure: (design) => design.blocksInSeries(TREE_ADDERS),
      claimed: ({ width, s }) => 2 * Math.log2(width / s),
    },
    growth(
      'Eqs. (16)-(19)',
      'The recursive reducer has area O(n log n).',
      'recursive:m=15',
      'area',
      (n) => n * Math.log2(n),
    ),
    growth(
      'Eqs. (20)-(22)',
      'For a small modulus its delay is O(log n log log n).',
      'recursive:m=15',
      'delay',
      (n) => Math.log2(n) * Math.log2(Math.log2(n)),
    ),
    growth('Eq. (25)', 'With small blocks, partition has area O(n).', 'partition:m=15,s=8', 'area', (n) => n),
    growth('Eq. (29)', 'With small blocks, its delay is O(log n).', 'partition:m=15,s=8', 'delay', Math.log2),
    {
      kind: 'relative',
      source: 'Section 5.2',
      says: 'Area times delay is no worse for partition than for the recursive reducer.',
      design: 'reducer/sivakumar-partition:width=16,128,m=15,17',
      baseline: 'reducer/sivakumar-recursive:width=16,128,m=15,17',
      measure: 'areaDelay',
      claimed: 'lower',
      remark:
        'The claim is asymptotic. Blocks have two digits here, and each node of the tree is two adders deep.',
      cause: 'our-reconstruction',
    },
    {
      kind: 'figure',
      source: 'Section 6.1',
      says: 'A block of the mod 5 unit has four stages, each about one adder.',
      design: 'reducer/sivakumar-recursive:width=8,m=5',
      measure: (design) => design.blocksInSeries(/fold\d\/(adder(_\d)?|subtractor|magnitude)|output/),
      claimed: 4,
      remark: 'In our reconstruction each of the two subtractions needs a second adder for its magnitude.',
      cause: 'our-reconstruction',
    },
    {
      kind: 'relative',
      source: 'Table 3',
      says: 'The delays of the outputs modulo 5, 6, 7, 9 and 10, over that modulo 3.',
      design: SLOWER.map((m) => `${chip.id}-y${m}`),
      baseline: SLOWER.map(() => `${chip.id}-y3`),
      measure: 'delay',
      claimed: SLOWER.map((m) => DELAYS[m] / DELAYS[3]),
      remark: 'The paper measured a 3 µm chip at its pins. Our units for 7 and 9 are a reconstruction.',
      cause: 'our-reconstruction',
    },
    {
      kind: 'unchecked',
      source: 'Table 2',
      says: 'The chip has 5156 transistors and takes 30 mW per MHz.',
      reason: 'Its cells and pads are not described.',
      cause: 'cost-model',
    },
    {
      kind: 'unchecked',
      source: 'Section 2',
      says: 'The method works in any radix; the example is ternary.',
      reason: 'Netlists are binary.',
      cause: 'cost-model',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Fig. 1, line 20',
      says: 'The sign of the result comes from the last two sums.',
      design: 'reducer/sivakumar-recursive:width=4,8,m=5,printed=sign',
      cause: 'our-copy',
      remark:
        'The signs of all sums count, as the prose on Steps 3 and 4 says. Those lines are garbled in our copy.',
    },
    {
      kind: 'circuit',
      source: 'Fig. 1',
      says: 'A negative sum v gives m - v, with no legible test for zero.',
      design: 'reducer/sivakumar-recursive:width=8,m=5,printed=zero-test',
      remark: 'The test is garbled in our copy. The formula in the text is right.',
      cause: 'our-copy',
    },
    {
      kind: 'circuit',
      source: 'Section 6.1',
      says: 'The upper block modulo 5 is Y4 - Y5 + Y5 - Y7.',
      design: `${chip.id}:printed=upper-block`,
      remark: 'The third term is Y6. OCR is the likely cause.',
      cause: 'our-copy',
    },
    {
      kind: 'circuit',
      source: 'Section 6.2',
      says: 'Two 4-bit blocks reduce the input modulo 3.',
      design: `${chip.id}:printed=two-blocks`,
      cause: 'our-reconstruction',
      remark:
        'Sixteen bits need four such blocks. The text may mean two for each half of the input, and reducing ' +
        'only 8 bits is our reading.',
    },
    {
      kind: 'circuit',
      source: 'Section 5.2.1',
      says: "For 2^k+1 the same adder can subtract, in one's complement.",
      design: 'reducer/sivakumar-partition:width=4,m=5,s=2,printed=true',
      cause: 'our-reconstruction',
      remark:
        'The paper says only that the adder can be adapted. Leaving it at k bits, where it works modulo ' +
        '2^k-1, is our reading.',
    },
    {
      kind: 'figure',
      source: 'Section 2.4',
      says: 'The mapping ROM has m words, each as wide as the residues (m = 6 and 10).',
      design: ['reducer/sivakumar-crt:moduli=2,3', 'reducer/sivakumar-crt:moduli=2,5'],
      measure: romBits,
      claimed: [24, 50],
      cause: 'cost-model',
      remark:
        'The paper counts the m words that are used. Our ROM is addressed by the residues side by side, so ' +
        'it has unused words too.',
    },
    {
      kind: 'unchecked',
      source: 'Table 4',
      says: 'The modulus 22 can be built as 2 * 11.',
      cause: 'our-copy',
      reason: '11 is none of 2^k and 2^k±1, so there is no circuit to try. The table is damaged in our copy.',
    },
  ],
} satisfies Audit;
