import { type Audit, type Circuit, type Claim, type Measured, widthFor } from 'rnsgate';
import multipliers from './multipliers.ts';

const SIZES = 'm=251,2^16-15';
const ADDERS = /tree\/level\d+\/mcsa\d+/;

const [systolic] = multipliers;
const bits = ({ m }: Readonly<Record<string, number>>): number => widthFor(BigInt(m));

const unfolded: Circuit = {
  ...systolic,
  id: 'multiplier/elleithy-no-folding',
  build: (c, inputs, parameters) => c.unfolded(() => systolic.build(c, inputs, parameters)),
};

/** Table I ranks the orders of growth; we compare at two sizes. Moduli near 2^n would make the ROM trivial. */
function ranking(ours: string, measure: 'area' | 'delay', rival: 'subtract' | 'table'): Claim {
  const sizes = rival === 'table' ? 'm=181,5791' : 'm=181,11863279';
  const repair =
    ours === 'elleithy' ? 'the doubling chain, which takes linear time' : 'a binary product and one fold';
  return {
    kind: 'relative',
    source: 'Table I',
    says: `The multiplier has less ${measure} than multiplier ${rival === 'table' ? 'II' : 'I'}.`,
    design: `multiplier/${ours}:${sizes}`,
    baseline: `multiplier/elleithy-${rival}:${sizes}`,
    measure,
    claimed: 'lower',
    remark: `The claim is asymptotic. This is the multiplier as repaired with ${repair}.`,
    cause: 'our-reconstruction',
  };
}

const treeDelay = (design: Measured): number =>
  1.45 * design.blocksInSeries('and-array') + 124.96 * design.blocksInSeries(ADDERS);

export default {
  variants: [unfolded],
  examples: [
    {
      design: 'adder/elleithy-mcsa:m=9',
      inputs: { asum: 8, acarry: 15, bsum: 15, bcarry: 14 },
      outputs: { 'row3.dropped': 1, 'row4.dropped': 1, ysum: 6, ycarry: 10 },
      remark: 'All five rows are needed.',
    },
    {
      design: 'multiplier/elleithy:m=11',
      inputs: { a: 7, b: 10 },
      outputs: { 'doubling/d1.y': 3, 'doubling/d2.y': 6, 'doubling/d3.y': 1, ysum: 0, ycarry: 4, y: 4 },
    },
    {
      design: 'multiplier/elleithy:m=11,pipelined=true',
      inputs: { a: [7, 3, 10], b: [10, 3, 10] },
      outputs: { y: [...new Array(10).fill(undefined), 4, 9, 1] },
      remark: 'A product in every cycle, ten cycles after its operands.',
    },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Section III',
      says: 'Five carry-save rows add two pairs modulo any m.',
      design: 'adder/elleithy-mcsa:m=5,9,251',
      remark: 'As the paper specifies, the result is a pair whose sum is congruent to the true one.',
    },
    {
      kind: 'figure',
      source: 'Section III',
      says: 'It is five rows deep, whatever the size of m.',
      design: 'adder/elleithy-mcsa:m=11,251,2^32-5',
      measure: (design) => design.blocksInSeries(/row\d/),
      claimed: 5,
    },
    {
      kind: 'relative',
      source: 'Section III',
      says: 'Pipelined, its clock period does not depend on n.',
      design: 'adder/elleithy-mcsa:m=2^32-5,pipelined=true',
      baseline: 'adder/elleithy-mcsa:m=251,pipelined=true',
      measure: 'delay',
      claimed: 1,
      remark: 'The multiplexers of a row share one select signal, whose load grows with n.',
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Sections IV and V',
      says: 'The partial products take n^2 AND gates.',
      design: `multiplier/elleithy:${SIZES}`,
      measure: (design) => design.count('AND2', 'and-array'),
      claimed: (parameters) => bits(parameters) ** 2,
    },
    {
      kind: 'figure',
      source: 'Sections IV and V',
      says: 'The tree has n-1 modular adders.',
      design: `multiplier/elleithy:${SIZES}`,
      measure: (design) => design.blocks(ADDERS),
      claimed: (parameters) => bits(parameters) - 1,
    },
    {
      kind: 'figure',
      source: 'Sections IV and V',
      says: 'Each of them has five rows of n full adders.',
      design: [`${unfolded.id}:m=251`, `${unfolded.id}:m=2^16-15`],
      measure: (design) => design.count('FA', 'tree'),
      claimed: (parameters) => 5 * bits(parameters) * (bits(parameters) - 1),
      remark: 'Counted before constants are folded.',
    },
    {
      kind: 'figure',
      source: 'Table III',
      says: 'The delay for n = 8, 16, 32 and 64, in ns.',
      design: `multiplier/elleithy:${SIZES},2^32-5,2^64-1`,
      measure: treeDelay,
      claimed: [376.33, 501.29, 626.25, 751.21],
      remark: "The AND array and the tree alone, at the delays of Table II. The paper's n = 128 is left out.",
    },
    {
      kind: 'number',
      source: 'Table II',
      says: 'A modular adder takes 124.96 ns: its five cells, each with a latch.',
      claimed: 124.96,
      compute: () => 2 * 15.83 + 32.4 + 2 * 17.2 + 5 * 5.3,
    },
    ranking('elleithy', 'delay', 'subtract'),
    ranking('elleithy-fold', 'delay', 'subtract'),
    ranking('elleithy', 'area', 'table'),
    {
      kind: 'unchecked',
      source: 'Table II',
      says: 'The sizes and delays of the cells.',
      reason: 'They come from a layout in 3 µm domino logic.',
      cause: 'cost-model',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Sections IV and V',
      says: 'AND gates and a tree of n-bit modular adders multiply modulo any m.',
      design: 'multiplier/elleithy:m=3,5,251,printed=cut-rows',
      cause: 'our-copy',
      remark:
        'A shifted partial product has up to 2n-1 bits, and the adders take n. The text has only AND gates ' +
        'between them, so we cut each row to n bits. Figures 5 and 6, which may show more, are not in our ' +
        'copy.',
      core: true,
      headline: 'The text does not say how a shifted partial product is brought down to n bits.',
    },
    {
      kind: 'circuit',
      source: 'Procedures Sum and Carry',
      says: 'The sum bit is the majority of three bits, and the carry their XOR.',
      design: 'adder/elleithy-mcsa:m=5,printed=exchanged',
      cause: 'misprint',
      remark: "The two procedures have each other's bodies. The text calls each step a carry-save addition.",
    },
    {
      kind: 'circuit',
      says: 'Subtracting m once reduces a product.',
      design: 'multiplier/elleithy-subtract:m=5,251,printed=true',
      cause: 'paper',
      remark: "This is the paper's account of an earlier method, not its own multiplier.",
      source: 'Section II-A',
      byHand: 'For m = 5, 4 * 3 = 12 is at least m, so the equation gives 12 - 5 = 7. The residue is 2.',
      headline: 'Section II-A, on an older multiplier, subtracts m only once: 4 * 3 modulo 5 gives 7.',
    },
    {
      kind: 'number',
      source: 'Table II',
      says: 'Pipelined, it gives 31 million products a second.',
      claimed: 31,
      compute: () => 1000 / (32.4 + 5.3),
      cause: 'cost-model',
      remark: "The paper's period is that of the slowest cell. We add the delay of a latch to it.",
    },
  ],
} satisfies Audit;
