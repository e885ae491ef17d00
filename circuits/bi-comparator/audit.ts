import type { Audit, Claim, Measured } from 'rnsgate';

const SIZES = 'n=4,8,16,32';

function row(
  id: string,
  says: string,
  measure: (design: Measured) => number,
  claimed: (n: number) => number,
  remark?: string,
): Claim {
  const design = `compare/${id}:n=4,8,16,adder=ripple`;
  return { kind: 'figure', source: 'Table 1', says, design, measure, claimed: ({ n }) => claimed(n), remark };
}

/** A cell with a constant input is still a column of its adder. */
const adderCells = (design: Measured, block: RegExp): number => design.count(/FA|HA|XNOR2/, block);

export default {
  examples: [
    {
      source: 'Example 1',
      design: 'compare/bi:n=3',
      inputs: { a1: 4, a2: 2, a3: 2, b1: 0, b2: 5, b3: 2 },
      outputs: { 'digits-a/HI': 0, 'digits-a/MID': 6, 'digits-b/HI': 3, 'digits-b/MID': 5, gt: 0, eq: 0 },
    },
    {
      source: 'Example 1',
      design: 'compare/bi-general:moduli=9,8,7',
      inputs: { a: 58, b: 261 },
      outputs: { 'digits-a.y1': 0, 'digits-b.y1': 3, gt: 0, eq: 0 },
    },
    {
      design: 'compare/piestrak:n=3',
      inputs: { a: 58, b: 261 },
      outputs: { 'digits-a/Q': 7, 'digits-b/Q': 32, gt: 0 },
    },
    {
      design: 'compare/bi:n=3',
      inputs: { a: 503, b: 8 },
      outputs: { 'digits-a/HI': 6, 'digits-a/MID': 7, 'digits-b/HI': 0, 'digits-b/MID': 0, gt: 1 },
      remark: 'Both have x1 = 2^n.',
    },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Theorems 1 to 5',
      says: 'The kernel orders the numbers.',
      design: ['compare/bi:n=2,8', 'compare/bi-general:moduli=7,5,3'],
      core: true,
    },
    {
      kind: 'relative',
      source: 'Abstract',
      says: "The comparator needs close to half the hardware of one built on Piestrak's converter.",
      design: `compare/bi:${SIZES}`,
      baseline: `compare/piestrak:${SIZES}`,
      measure: 'area',
      claimed: 0.5,
      cause: 'our-reconstruction',
      remark:
        "The paper's figures are not in our copy, so the decrementer, the subtractor and the baseline's " +
        'operands are ours, and they decide this ratio.',
      headline: 'Our reconstruction saves less area than the claimed half.',
    },
    {
      kind: 'relative',
      source: 'Abstract',
      says: 'It is also faster.',
      design: `compare/bi:${SIZES}`,
      baseline: `compare/piestrak:${SIZES}`,
      measure: 'delay',
      claimed: 'lower',
      cause: 'our-reconstruction',
      remark:
        'It holds with ripple adders. A prefix adder of half the width saves only one row, which our ' +
        'decrementer takes back.',
    },
    row(
      'bi',
      'The comparator has 4n full adders.',
      (design) => adderCells(design, /.*\/(csa|subtractor)/),
      (n) => 4 * n,
    ),
    {
      ...row(
        'bi',
        'It has 6n+2 multiplexers.',
        (design) => design.count('MUX2'),
        (n) => 6 * n + 2,
        'The 2n that choose T1 have a constant input, so each folds to a gate, as does the lowest of each decrementer.',
      ),
      cause: 'cost-model',
    },
    {
      ...row(
        'bi',
        'It has 2n inverters.',
        (design) => design.count('INV', /.*\/operands/),
        (n) => 2 * n,
        'Counted where the operands are prepared. Each multiplexer of T1 takes one for its select.',
      ),
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Table 1',
      says: 'It has floor(n log2 n) OR and AND gates.',
      design: 'compare/bi:n=4,8,16,adder=sklansky',
      measure: (design) => design.count(/OR2|AND2/, /.*\/decrementer/),
      claimed: ({ n }) => Math.floor(n * Math.log2(n)),
      remark: 'Taken as the gates of the two decrementers, which have one more AND each.',
      cause: 'our-reconstruction',
    },
    row(
      'bi',
      "It has two one's complement adders.",
      (design) => design.blocks(/.*\/adder/),
      () => 2,
    ),
    row(
      'bi',
      'It has three binary comparators.',
      (design) => design.blocks(/comparator\d/),
      () => 3,
    ),
    row(
      'piestrak',
      'The baseline has 8n full adders.',
      (design) => adderCells(design, /.*\/csa\d/),
      (n) => 8 * n,
    ),
    {
      kind: 'figure',
      source: 'Table 1',
      says: "The comparator's path has one full adder and five multiplexers, beside its OR tree, adder and comparator.",
      design: 'compare/bi:n=4,8,16,adder=sklansky',
      measure: (design) => design.longestPath(({ type }) => (type === 'FA' || type === 'MUX2' ? 1 : 0)),
      claimed: 6,
      remark: 'The multiplexer of T1 folds to a gate, and the top digit passes only one of the last two.',
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Table 1',
      says: "The baseline's path has two full adders and one multiplexer, beside its adder and comparator.",
      design: 'compare/piestrak:n=4,8,16,adder=sklansky',
      measure: (design) => design.longestPath(({ type }) => (type === 'FA' || type === 'MUX2' ? 1 : 0)),
      claimed: 3,
    },
    {
      kind: 'unchecked',
      source: 'Table 1',
      says: 'The baseline has 4n-2 OR and AND gates, 4n XOR and XNOR gates and 4n inverters.',
      reason: "They belong to Piestrak's preparation of the operands, which the paper does not describe.",
      cause: 'our-reconstruction',
    },
    {
      kind: 'unchecked',
      source: 'Table 2',
      says: 'The methods of references [2] to [5] need larger moduli, and tables.',
      reason: 'They are only cited.',
      cause: 'our-reconstruction',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'The rule for Figure 2',
      says: 'The third comparator decides when E2 is both 1 and 0.',
      design: 'compare/bi:n=2,8,printed=true',
      cause: 'our-copy',
      remark:
        'The last test must be on E3, as Theorem 4 and the rest of the paragraph show. One misread ' +
        'subscript in our copy would explain it.',
    },
  ],
} satisfies Audit;
