import type { Audit, Circuit, Measured } from 'rnsgate';
import decoders from './decoders.ts';

/** The paper's eight moduli, which are the default, in its four ROMs. */
const CASE = 'roms=6,7,7,7';
const ROWS = /summation\/tree\/csa\d+/;

const [plain] = decoders;
const unfolded: Circuit = {
  ...plain,
  id: 'reverse/elleithy-no-folding',
  build: (c, inputs, parameters) => c.unfolded(() => plain.build(c, inputs, parameters)),
};

/** A decoder with this many ROMs. Their words are sparse, so that folding constants would remove whole rows. */
const withRoms = (A: number): string =>
  `${unfolded.id}:moduli=2^${A}-1,2^${A},roms=${new Array(A).fill(2).join()}`;

function overRoms(
  stage: string,
  size: (rom: Measured['cells'][number]) => number,
): (design: Measured) => number {
  return ({ cells }) =>
    cells.reduce(
      (total, cell) => (cell.isTable && cell.block.startsWith(stage) ? total + size(cell) : total),
      0,
    );
}

/** Cells in series in stages 3 and 4. A ROM counts as one. */
const lastStagesDepth = (design: Measured): number =>
  design.longestPath(({ block, type }) => (/^(range|correction)/.test(block) && type !== 'INV' ? 1 : 0));

export default {
  variants: [unfolded],
  examples: [
    {
      design: 'adder/elleithy-mcsa:m=2050',
      inputs: { asum: 3000, acarry: 2372, bsum: 3000, bcarry: 3600 },
      outputs: {
        'row1.dropped': 1,
        'row2.dropped': 1,
        'row3.dropped': 1,
        'row4.dropped': 0,
        ysum: 3022,
        ycarry: 2800,
      },
      remark:
        "The paper's example is 1272 + 450 = 1722 modulo 2050. Its figure is not in our copy, so the pairs " +
        'are ours, chosen to drop the carries that the text describes.',
    },
    {
      design: `reverse/elleithy-csa:${CASE}`,
      inputs: { x: 10_000_000, signed: 0 },
      outputs: { 'partial-sums.y1': 7_827_820, 'partial-sums.y4': 3_573_570, S: 21_741_730, x: 10_000_000 },
    },
    {
      design: `reverse/elleithy-mcsa:${CASE}`,
      inputs: { x: 10_000_000, signed: 1 },
      outputs: { x: -1_741_730 },
    },
    {
      design: 'reverse/elleithy-csa:moduli=3,5,7',
      inputs: { x: 104, signed: 1 },
      outputs: { S: 209, x: -1 },
    },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Section 3',
      says: "Four stages decode residues to unsigned or two's complement binary, with either tree.",
      design: ['csa', 'mcsa'].flatMap((tree) =>
        ['moduli=7,8,9', CASE].map((size) => `reverse/elleithy-${tree}:${size}`),
      ),
      remark: 'With the misprints in the range comparators mended.',
    },
    {
      kind: 'figure',
      source: 'Section 4',
      says: 'The partial sums of N residues of P bits take N * 2^P * log M bits of ROM (N = P = 5, log M = 23).',
      design: 'reverse/elleithy-csa:moduli=17,19,23,29,31',
      measure: overRoms('partial-sums', ({ inputs, outputs }) => 2 ** inputs * outputs),
      claimed: 5 * 2 ** 5 * 23,
    },
    {
      kind: 'figure',
      source: 'Eq. (3)',
      says: 'A carry-save tree has two rows fewer than operands (3, 4, 9 and 19 of them).',
      design: [3, 4, 9, 19].map(withRoms),
      measure: (design) => design.blocks(ROWS),
      claimed: [1, 2, 7, 17],
    },
    {
      kind: 'figure',
      source: 'Eq. (3)',
      says: 'Trees of 1 to 6 levels take 3, 4, 6, 9, 13 and 19 operands.',
      design: [3, 4, 6, 9, 13, 19].map(withRoms),
      measure: (design) => design.blocksInSeries(ROWS),
      claimed: [1, 2, 3, 4, 5, 6],
    },
    {
      kind: 'figure',
      source: 'Section 3.2.1',
      says: 'The adder after the tree is one bit narrower than S, which has 26 bits.',
      design: `reverse/elleithy-csa:${CASE},adder=ripple`,
      measure: (design) => design.count(/FA|HA/, 'summation/cla'),
      claimed: 25,
      bound: 'at most',
    },
    {
      kind: 'figure',
      source: 'Theorem 2',
      says: 'A modular addition takes five rows at most, whatever the modulus.',
      design: 'adder/elleithy-mcsa:m=2050,11741730',
      measure: (design) => design.blocksInSeries(/row\d/),
      claimed: 5,
      bound: 'at most',
    },
    {
      kind: 'figure',
      source: 'Theorem 3',
      says: 'The modular tree has log N levels (3, 4 and 8 operands).',
      design: ['moduli=7,8,9', CASE, 'group=8'].map((size) => `reverse/elleithy-mcsa:${size}`),
      measure: (design) => design.blocksInSeries(/summation\/tree\/level\d+/),
      claimed: [2, 2, 3],
    },
    {
      kind: 'figure',
      source: 'Section 3.3',
      says: 'With four ROMs, the first bank has three comparator cells.',
      design: `reverse/elleithy-csa:${CASE}`,
      measure: (design) => design.blocks(/range\/mc1\/cell\d+/),
      claimed: 3,
    },
    {
      kind: 'figure',
      source: 'Section 3.4',
      says: 'With four ROMs, there are four multiplexers.',
      design: `reverse/elleithy-csa:${CASE}`,
      measure: (design) => design.blocks(/correction\/mux\d+/),
      claimed: 4,
    },
    {
      kind: 'unchecked',
      source: 'Section 4',
      says: 'A multiplexer takes 2 NAND delays, and a lookahead adder of up to 64 bits takes 12.',
      reason: 'That needs wide gates, and ours have two inputs.',
      cause: 'cost-model',
    },
    {
      kind: 'unchecked',
      source: 'Section 1',
      says: 'Earlier decoders take time of a higher order.',
      reason: 'They are only cited.',
      cause: 'our-reconstruction',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Section 3.3',
      says: 'The second bank compares with A-1 midpoints, for A ROMs.',
      design: ['moduli=4,5', 'moduli=7,8,9', CASE].map(
        (size) => `reverse/elleithy-csa:${size},printed=last-comparator`,
      ),
      cause: 'misprint',
      remark:
        'It needs A, as the text says after eq. (21), and as the rule of Section 3.4 requires. Only signed ' +
        'results are wrong.',
      core: true,
    },
    {
      kind: 'circuit',
      source: 'Section 3.3',
      says: 'The ROMs need no equality outputs for the first constant.',
      design: 'reverse/elleithy-csa:moduli=3,5,7,group=3,printed=first-equality',
      cause: 'misprint',
      remark:
        'Eq. (15) reads them, and does without those of the first group, so two indices are exchanged. They ' +
        'are tied to 0 here.',
      core: true,
    },
    {
      kind: 'figure',
      source: 'Section 3.3',
      says: 'The ROMs of the first bank have g(2A-3) outputs (g = A = 4).',
      design: `reverse/elleithy-csa:${CASE}`,
      measure: overRoms('range/mc1', ({ outputs }) => outputs),
      claimed: 20,
      cause: 'misprint',
      remark: 'This follows from the same exchange of indices. Eq. (15) needs (2g-1)(A-1).',
    },
    {
      kind: 'circuit',
      source: 'Section 3.3',
      says: 'For an even M, a sum is in the upper half of its range if S >= (2j-1)M/2 - 1.',
      design: 'reverse/elleithy-csa:moduli=2,3,printed=midpoint',
      cause: 'our-copy',
      remark: 'It must be >, as in the definition of the ROMs. These lines are damaged in our copy.',
    },
    {
      kind: 'circuit',
      source: 'Procedures Sum and Carry',
      says: 'The sum bit is the majority of three bits, and the carry their XOR.',
      design: 'reverse/elleithy-mcsa:moduli=3,5,7,printed=exchanged',
      cause: 'misprint',
      remark: "The two procedures have each other's bodies. The text calls each step a carry-save addition.",
      core: true,
    },
    {
      kind: 'relative',
      source: 'Sections 4 and 5',
      says: 'Stages 3 and 4 take constant time: as long for eight moduli as for three.',
      design: 'reverse/elleithy-csa:moduli=2,3,5,7,11,13,17,23',
      baseline: 'reverse/elleithy-csa:moduli=2,3,5',
      libraries: ['unit-gate'],
      measure: lastStagesDepth,
      claimed: 1,
      cause: 'cost-model',
      remark:
        'The paper counts gates of any fan-in. Ours have two inputs, so the depth grows, with prefix adders ' +
        'logarithmically.',
    },
    {
      kind: 'unchecked',
      source: 'Eq. (1)',
      says: 'A partial sum divides by its own modulus.',
      reason:
        'No such inverse exists, so there is nothing to build. M/m is meant, as in eq. (2); OCR is the likely cause.',
      cause: 'our-copy',
    },
  ],
} satisfies Audit;
