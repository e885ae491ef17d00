import { type Audit, type Claim, mod } from 'rnsgate';

const SIZES = 'n=4,8,12,16,k=0';

/** A column of Tables I and II: the converter's figures, and those of reference [8]. */
function against(measure: 'area' | 'delay' | 'power' | 'energy', own: number[], rival: number[]): Claim {
  return {
    kind: 'relative',
    source: 'Tables I and II',
    says: `The converter takes less ${measure} than the New CRT II converter with modulo adders.`,
    design: `reverse/majd:${SIZES}`,
    baseline: `reverse/molahosseini-crt2:${SIZES}`,
    measure,
    claimed: own.map((figure, i) => figure / rival[i]),
    cause: 'our-reconstruction',
    remark:
      'The paper synthesised both in 65 nm CMOS, and states neither k nor the adders. Its baseline is ' +
      'only cited, so ours is a reconstruction, and decides the ratio.',
    headline:
      measure === 'energy'
        ? 'The energy saving is much smaller against our reconstruction of the baseline.'
        : undefined,
  };
}

export default {
  examples: [
    {
      design: 'reverse/majd:n=2,k=0',
      inputs: { x1: 0, x2: 8, x3: 0, x4: 1 },
      outputs: { Hh: 2, 'cpa1.carry': 1, Th: 9, 'cpa2.carry': 0, S: 250, x: 1000 },
    },
    { design: 'reverse/majd:n=2,k=1', inputs: { x: 2022 }, outputs: { Hh: 4, Th: 9, S: 252, x: 2022 } },
    {
      design: 'reverse/majd:n=2,k=-1',
      inputs: { x: 929 },
      outputs: { Hh: 31, Th: 15, S: 464, x: 929 },
      remark: 'Both uncorrected sums are all ones.',
    },
    { design: 'reverse/majd:n=2,k=2', inputs: { x: 5000 }, outputs: { Hh: 2, Th: 11, S: 312, x: 5000 } },
    { design: 'reverse/molahosseini-crt2:n=2,k=0', inputs: { x: 1000 }, outputs: { S: 250, x: 1000 } },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Eq. (65)',
      says: 'Three binary adders convert correctly, with no modulo adder.',
      design: 'reverse/majd:n=2,k=-1,0,2',
      remark:
        'Section IV says to compute eq. (52), which adds 1. Figure 1 is not in our copy, so where that 1 ' +
        'enters is ours.',
      core: true,
    },
    {
      kind: 'figure',
      source: 'Section IV',
      says: 'There are three carry-propagate adders.',
      design: `reverse/majd:${SIZES}`,
      measure: (design) => design.blocks(/cpa\d/),
      claimed: 3,
    },
    {
      kind: 'figure',
      source: 'Section IV',
      says: 'There are three or four end-around CSAs, depending on k.',
      design: 'reverse/majd:n=8,k=-1,0,1,8',
      measure: (design) => design.blocks(/csa\d/),
      claimed: 4,
      bound: 'at most',
    },
    {
      kind: 'figure',
      source: 'Section IV',
      says: 'The last CSA has 4n half adders.',
      design: `reverse/majd:${SIZES}`,
      measure: (design) => design.count(/HA|XNOR2|XOR2/, 'csa-final'),
      claimed: ({ n }) => 4 * n,
      remark:
        'A cell with a constant 1 counts as a half adder. Some cells have two constant inputs, and vanish.',
      cause: 'cost-model',
    },
    against('energy', [1.466124, 3.050568, 5.413353, 7.647983], [3.09246, 6.718894, 8.898098, 12.32952]),
    against('area', [2637, 5417, 8207, 10855], [3969, 8667, 12187, 15975]),
    against('delay', [1.74, 2.922, 4.001, 4.963], [1.99, 3.458, 4.873, 6.265]),
    against('power', [0.8426, 1.044, 1.353, 1.541], [1.554, 1.943, 1.826, 1.968]),
    {
      kind: 'unchecked',
      source: 'Tables III and IV',
      says: 'On a Virtex-7 it is faster and smaller than the converters of references [8] to [10].',
      reason: "The figures come from a vendor's tools, and [9] and [10] are only cited.",
      cause: 'cost-model',
    },
  ],
  errata: [
    {
      kind: 'equation',
      source: 'Eq. (45), k < 0',
      says: 'The operand v5 is x3 rotated by n+k places (tried at n = 2, k = -1).',
      over: { x3: 5 },
      printed: ({ x3 }) => mod(x3 << 1n, 15n),
      right: ({ x3 }) => mod(x3 << 3n, 15n),
      remark:
        'The rotation is by n-k, so k must be read as |k| there. The case labels are hard to read in our copy.',
      cause: 'our-copy',
    },
    {
      kind: 'unchecked',
      source: 'Tables III and IV',
      says: 'The converters for k = 0 and k = n have the same delay and LUT count.',
      cause: 'cost-model',
      reason:
        "They differ in the width of CPA1, but we cannot run the vendor's tools that gave these figures.",
    },
  ],
} satisfies Audit;
