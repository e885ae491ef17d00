import { type Audit, type Claim, type Measured, product } from 'rnsgate';

/** Four rows of Tables 2 to 4: FIR1, FIR3, FIR6 and the largest, FIR10. */
const FILTERS = [
  { sizes: 'width=8,taps=16', taps: 592, forward: 30, reverse: 182, binary: 788 },
  { sizes: 'width=8,taps=64', taps: 2688, forward: 30, reverse: 182, binary: 3632 },
  { sizes: 'width=12,taps=16', taps: 912, forward: 70, reverse: 270, binary: 1899 },
  { sizes: 'width=12,taps=256', taps: 17152, forward: 84, reverse: 309, binary: 29234 },
];
type Row = (typeof FILTERS)[number];

const total = ({ taps, forward, reverse }: Row): number => taps + forward + reverse;
const filters = (kind: string, rows: readonly Row[] = FILTERS): string[] =>
  rows.map(({ sizes }) => `filter/cardarilli-${kind}:${sizes},adder=ripple`);

function luts(
  source: string,
  says: string,
  design: string | string[],
  claimed: number | number[],
  more: { readonly measure?: (design: Measured) => number; readonly remark?: string } = {},
): Claim {
  return { kind: 'figure', source, says, design, library: 'lut6', measure: 'area', claimed, ...more };
}

function ratio(
  source: string,
  says: string,
  [design, baseline]: [string, string],
  measure: 'area' | 'delay',
  claimed: number | number[],
): Claim {
  return { kind: 'relative', source, says, design, baseline, libraries: ['lut6'], measure, claimed };
}

const adders = (moduli: string): [string, string] => [
  `adder/cardarilli-rom:m=${moduli},adder=ripple`,
  `adder/cardarilli-parallel:m=${moduli},adder=ripple`,
];
const multipliers: [string, string] = [
  'multiplier/cardarilli-index:m=61,adder=ripple',
  'multiplier/cardarilli-index-parallel:m=61,adder=ripple',
];
const ROMS = /(.*\/)?(rom|exp|log)(_\d+)?/;
const ADDERS = /(.*\/)?adder(_\d+)?/;
const STAND_IN = 'The paper gives no design for it, so ours is a stand-in.';

export default {
  examples: [
    {
      design: 'adder/cardarilli-parallel:m=19',
      inputs: { a: 17, b: 9 },
      outputs: { 'S1.y': 26, 'S2.carryOut': 1, y: 7 },
    },
    {
      design: 'multiplier/cardarilli-index:m=19',
      inputs: { a: 7, b: 11 },
      outputs: { 'log.y': 6, 'log_2.y': 12, y: 1 },
    },
    {
      design: 'filter/cardarilli-folded:m=19,h=3,5,7',
      inputs: { x: [1, 2, 3, 0, 0, 0] },
      outputs: { y: [0, 3, 11, 7, 10, 2] },
    },
    {
      design: 'filter/cardarilli-folded:m=19,h=3,19,7',
      inputs: { x: [1, 0, 0, 0, 0] },
      outputs: { y: [0, 3, 0, 7, 0] },
      remark: 'The middle tap is a bare register.',
    },
  ],
  claims: [
    {
      ...luts(
        'Table 1',
        'The parallel adder takes 15, 15, 18 and 16 LUTs.',
        'adder/cardarilli-parallel:m=19,31,35,63,adder=ripple',
        [15, 15, 18, 16],
      ),
      cause: 'cost-model',
      remark: "The paper's counts come from a vendor's synthesis, and ours from our own mapping.",
    },
    {
      ...luts(
        'Table 1',
        'The ROM adder takes 10, 10, 18 and 15 LUTs.',
        'adder/cardarilli-rom:m=19,31,35,63,adder=ripple',
        [10, 10, 18, 15],
        {
          remark: "For 63 the paper's synthesis found savings that its own count of a ROM does not give.",
        },
      ),
      cause: 'cost-model',
    },
    ratio('Table 1', 'With 5-bit moduli the ROM adder is a third smaller.', adders('19,31'), 'area', 10 / 15),
    ratio('Table 1', 'The two adders are about as fast as each other.', adders('19,35'), 'delay', 1),
    luts(
      'Section 3.2',
      'A 6-bit constant multiplier takes 6 LUTs.',
      'multiplier/cardarilli-constant:m=61',
      6,
    ),
    luts('Section 3.2', 'The 6-bit index multipliers take 30 LUTs, merged, and 36.', multipliers, [30, 36], {
      measure: (design) => design.area - design.areaOf('zero'),
      remark: "The logic for zero operands is left out, since the paper's counts have no room for it.",
    }),
    ratio('Section 3.2', 'Merging the ROMs makes the multiplier 15% smaller.', multipliers, 'area', 0.85),
    ratio('Section 3.2', 'Merging the ROMs makes the multiplier 20% faster.', multipliers, 'delay', 0.8),
    {
      ...luts(
        'Section 4.1',
        'A folded tap takes 10 LUTs at 5 bits, and about 16 at 6.',
        'filter/cardarilli-folded:m=31,61,h=3,5,7,adder=ripple',
        [10, 16],
        {
          measure: (design) => design.areaOf('tap1'),
        },
      ),
      cause: 'cost-model',
      remark: "The paper's counts come from a vendor's synthesis, and ours from our own mapping.",
    },
    {
      kind: 'figure',
      source: 'Section 4.1',
      says: 'Retiming cuts the path of a variable tap from three ROMs to two.',
      design: 'filter/cardarilli-variable:retimed=false,true,adder=ripple',
      measure: (design) => design.blocksInSeries(ROMS),
      claimed: [3, 2],
    },
    {
      kind: 'figure',
      source: 'Section 4.1',
      says: 'That path has two adders, retimed or not.',
      design: 'filter/cardarilli-variable:retimed=false,true,adder=ripple',
      measure: (design) => design.blocksInSeries(ADDERS),
      claimed: 2,
    },
    {
      kind: 'circuit',
      source: 'Section 4',
      says: 'The RNS filter is exact, with no truncation.',
      design: filters('rns', FILTERS.slice(0, 1)),
      remark: 'With our converters, and with a bare register for a coefficient that is 0 modulo m.',
      core: true,
    },
    {
      ...luts(
        'Table 3',
        'The LUTs of the taps of FIR1, FIR3, FIR6 and FIR10.',
        filters('rns'),
        FILTERS.map(({ taps }) => taps),
        {
          measure: (design) => design.areaOf(/channel\d+/),
          remark:
            'The paper gives no coefficients; ours are pseudo-random. Its column is one tap multiplied out, ' +
            'but a first tap needs no adder, and one whose coefficient is 0 modulo m needs no LUT.',
        },
      ),
      cause: 'our-reconstruction',
    },
    {
      ...luts(
        'Table 3',
        'The LUTs of their forward converters.',
        filters('rns'),
        FILTERS.map(({ forward }) => forward),
        {
          measure: (design) => design.areaOf('forward'),
          remark: STAND_IN,
        },
      ),
      cause: 'our-reconstruction',
    },
    {
      ...luts(
        'Table 3',
        'The LUTs of their reverse converters.',
        filters('rns'),
        FILTERS.map(({ reverse }) => reverse),
        {
          measure: (design) => design.areaOf('reverse'),
          remark: STAND_IN,
        },
      ),
      cause: 'our-reconstruction',
    },
    {
      ...luts('Table 3', 'The LUTs of those four RNS filters in all.', filters('rns'), FILTERS.map(total)),
      cause: 'our-reconstruction',
      remark: 'The differences of the three parts above partly cancel.',
    },
    {
      ...luts(
        'Table 4',
        "The LUTs of the same filters in two's complement.",
        filters('binary'),
        FILTERS.map(({ binary }) => binary),
        {
          remark: `${STAND_IN} It adds once for each signed digit of a coefficient, in adders no wider than they need be.`,
        },
      ),
      cause: 'our-reconstruction',
    },
    {
      kind: 'relative',
      source: 'Table 4',
      says: "The RNS filter saves up to 40% of the LUTs of the two's complement one, and over 30% with 12-bit data.",
      design: filters('rns'),
      baseline: filters('binary'),
      libraries: ['lut6'],
      measure: 'area',
      claimed: FILTERS.map((row) => total(row) / row.binary),
      cause: 'our-reconstruction',
      remark:
        'The paper gives no design for its binary filter or its converters, and no coefficients. Ours ' +
        'decide this ratio.',
      headline: 'The saving over binary is not reproduced against our own binary filter.',
    },
    {
      kind: 'unchecked',
      source: 'Tables 1 and 3',
      says: 'Delays in ns, and clock rates of 400 and 303 MHz.',
      reason:
        "They come from a vendor's tools for the Virtex-5, and the paper does not place the converters' registers.",
      cause: 'cost-model',
    },
    {
      kind: 'number',
      source: 'Section 5',
      says: 'With 64 taps, in FIR3 and FIR8, the converters take less than 10% of the LUTs.',
      claimed: 10,
      bound: 'at most',
      compute: () => 100 * Math.max((30 + 182) / 2900, (70 + 270) / 4308),
      remark: "From the paper's Table 3, since our converters are stand-ins.",
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Eqs. (6) and (7)',
      says: 'Each coefficient can be folded into the ROM of the tap before it.',
      design: [
        'filter/cardarilli-folded:m=17,h=0,1,printed=true',
        'filter/cardarilli-rns:width=8,taps=16,printed=true',
      ],
      cause: 'our-reconstruction',
      remark:
        'A coefficient that is 0 modulo m has no inverse, as Section 3.2 notes. The paper does not say what ' +
        'such a tap becomes; taking 0 for the inverse is our guess.',
      core: true,
      headline: 'The folded tap needs a special case where a coefficient is 0 modulo m.',
    },
    {
      kind: 'circuit',
      source: 'Eq. (5)',
      says: 'Tap j of the chain takes the coefficient h[j].',
      design: 'filter/cardarilli-plain:h=1,2,printed=true',
      cause: 'our-reconstruction',
      remark:
        'It must take h[N-1-j]. Reading the j of eq. (5) as the k of eq. (3) is ours, and Fig. 6 is not in ' +
        'our copy.',
    },
    {
      kind: 'number',
      source: 'Section 1',
      says: 'The moduli of the experiments give ranges of up to 34 bits.',
      claimed: 34,
      compute: () => Math.log2(Number(product([64n, 31n, 29n, 23n, 19n, 17n, 13n]))),
      cause: 'our-reconstruction',
      remark:
        'We take the largest set in Table 2. With 256 for its 64, which Section 5 allows, the range is 34 ' +
        'bits.',
    },
    {
      kind: 'unchecked',
      source: 'Section 4.1, after eq. (7)',
      says: 'A tap adds x to the scaled sum of eq. (6).',
      reason:
        "That sum holds x already. We read it as the register of the tap before, and the paper's figure was not available.",
      cause: 'our-copy',
    },
  ],
} satisfies Audit;
