import { type Audit, type Circuit, type Claim, type Measured, type Values, widthFor } from 'rnsgate';
import mcsa from './mcsa.ts';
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

/** The adder, held to giving a pair that adds up to the residue itself. */
const reducing: Circuit = {
  ...mcsa,
  id: 'adder/elleithy-mcsa-as-residue',
  spec: (parameters) => ({
    ...mcsa.spec(parameters),
    canonical: ({ ysum, ycarry }: Values) => ({ ysum: ysum + ycarry, ycarry: 0n }),
  }),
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
  };
}

const treeDelay = (design: Measured): number =>
  1.45 * design.blocksInSeries('and-array') + 124.96 * design.blocksInSeries(ADDERS);

export default {
  variants: [unfolded, reducing],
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
      source: 'The modular adder',
      says: 'Five carry-save rows add two pairs modulo any m.',
      design: 'adder/elleithy-mcsa:m=5,9,251',
      remark: 'The sum of the pair is checked for congruence.',
    },
    {
      kind: 'figure',
      source: 'The modular adder',
      says: 'It is five rows deep, whatever the size of m.',
      design: 'adder/elleithy-mcsa:m=11,251,2^32-5',
      measure: (design) => design.blocksInSeries(/row\d/),
      claimed: 5,
    },
    {
      kind: 'relative',
      source: 'The modular adder',
      says: 'Pipelined, its clock period does not depend on n.',
      design: 'adder/elleithy-mcsa:m=2^32-5,pipelined=true',
      baseline: 'adder/elleithy-mcsa:m=251,pipelined=true',
      measure: 'delay',
      claimed: 1,
      remark: 'The multiplexers of a row share one select signal, whose load grows with n.',
    },
    {
      kind: 'figure',
      source: 'The multiplier',
      says: 'The partial products take n^2 AND gates.',
      design: `multiplier/elleithy:${SIZES}`,
      measure: (design) => design.count('AND2', 'and-array'),
      claimed: (parameters) => bits(parameters) ** 2,
    },
    {
      kind: 'figure',
      source: 'The multiplier',
      says: 'The tree has n-1 modular adders.',
      design: `multiplier/elleithy:${SIZES}`,
      measure: (design) => design.blocks(ADDERS),
      claimed: (parameters) => bits(parameters) - 1,
    },
    {
      kind: 'figure',
      source: 'The multiplier',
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
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'The multiplier',
      says: 'AND gates and a tree of n-bit modular adders multiply modulo any m.',
      design: 'multiplier/elleithy:m=3,5,251,printed=cut-rows',
      remark:
        'A shifted partial product has up to 2n-1 bits, and wiring reduces it only for 2^n and 2^n-1. ' +
        'Figure 5 was not available, but the cost analysis leaves room for nothing but the AND gates.',
    },
    {
      kind: 'circuit',
      source: 'Procedures Sum and Carry',
      says: 'The sum bit is the majority of three bits, and the carry their XOR.',
      design: 'adder/elleithy-mcsa:m=5,printed=exchanged',
    },
    {
      kind: 'circuit',
      source: 'The modular adder',
      says: 'Its result is the residue of the sum.',
      design: `${reducing.id}:m=5`,
      remark:
        "The pair is only congruent to it. The adder and subtractions that remain are in none of the paper's figures.",
    },
    {
      kind: 'circuit',
      source: 'Multiplier I',
      says: 'Subtracting m once reduces a product.',
      design: 'multiplier/elleithy-subtract:m=5,251,printed=true',
    },
    {
      kind: 'circuit',
      source: 'Cells of types II and III',
      says: 'Multiplexers choose among the constants 0, K and 2K.',
      design: ['adder/elleithy-mcsa:m=5,printed=no-bypass', 'multiplier/elleithy:m=129,printed=no-bypass'],
      remark:
        'This is one reading of the prose, since Figure 4 was not available. The algorithm, with its exits, is right.',
    },
    {
      kind: 'number',
      source: 'Table II',
      says: 'Pipelined, it gives 31 million products a second.',
      claimed: 31,
      compute: () => 1000 / (32.4 + 5.3),
      remark: "The paper's period is that of the slowest cell, without its latch.",
    },
  ],
} satisfies Audit;
