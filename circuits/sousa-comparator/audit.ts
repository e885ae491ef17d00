import { type Audit, type Claim, mod, type Values } from 'rnsgate';

/** Blocks of 2 x 2 pixels with the sums 5, 3, 3 and 7. Each result shows two clocks after its last row. */
const SEARCH = {
  cur0: [9, 0, 3, 0, 0, 4, 7, 0, 0, 0],
  ref0: [7, 1, 0, 0, 1, 2, 0, 0, 0, 0],
  cur1: [0, 2, 0],
  ref1: 0,
};
const UPDATES = [0, 0, 0, 1, 0, 1, 0, 0, 0, 0];

function beatsBinary(measure: 'area' | 'delay' | 'energy', block: number): Claim {
  return {
    kind: 'relative',
    source: 'Section 4',
    says: `In an ASIC the RNS motion-estimation unit takes less ${measure} than the binary one.`,
    design: `filter/sousa-sad:n=4,block=${block},width=8`,
    baseline: `filter/sousa-sad-binary:block=${block},width=8`,
    measure,
    claimed: 'lower',
    cause: 'our-reconstruction',
    remark:
      'The paper says "much more efficient", and gives no figure. Both units are reconstructed, and the ' +
      'RNS one includes its forward converters.',
  };
}

/** Eqs. (14)-(16) at n = 2, on residues of any size. */
function parity([x1, x2, x3, x4]: readonly bigint[]): bigint {
  const U = x2 + 5n * mod(2n * (x1 - x2), 3n);
  const V = x4 + 9n * mod(4n * (x3 - x4), 7n);
  return (V + mod(U - V, 15n)) % 2n;
}

function lessByWideDifferences({ a, b }: Values): bigint {
  const [A, B] = [a, b].map((x) => [3n, 5n, 7n, 9n].map((m) => x % m));
  const C = [15n, 15n, 63n, 63n].map((m, i) => mod(A[i] - B[i], m));
  return parity(A) ^ parity(B) ^ parity(C);
}

export default {
  examples: [
    {
      design: 'compare/sousa-parity:n=4',
      inputs: { x1: 10, x2: 14, x3: 14, x4: 4 },
      outputs: { 'pair1.y': 235, 'pair2.y': 169, odd: 1 },
    },
    { design: 'compare/sousa:n=4', inputs: { a: 1000, b: 65280 }, outputs: { lt: 1, gt: 0, eq: 0 } },
    {
      design: 'forward/sousa:n=4',
      inputs: { x: 65280 },
      outputs: { x1: 0, x2: 0, x3: 25, x4: 6 },
      remark: 'The largest sum of a 16 x 16 block lies in the range of {15, 17, 31, 33}.',
    },
    {
      design: 'compare/sousa-absdiff:n=4',
      inputs: { a: 3, b: 255 },
      outputs: { y1: 12, y2: 14, y3: 4, y4: 21 },
    },
    {
      design: 'filter/sousa-sad:n=2,block=2,width=4',
      inputs: SEARCH,
      outputs: { update: UPDATES, y4: [8, 8, 8, 5, 5, 3, 3, 3, 3, 3] },
      remark: 'The block sums are 5, 3, 3 and 7.',
    },
    {
      design: 'filter/sousa-sad-binary:block=2,width=4',
      inputs: SEARCH,
      outputs: { update: UPDATES, x: [63, 63, 63, 5, 5, 3, 3, 3, 3, 3] },
    },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Theorem 1 and Corollary 1',
      says: 'Parity can be found without a reverse converter, and orders the numbers.',
      design: ['compare/sousa-parity:n=2,3', 'compare/sousa:n=2', 'compare/sousa-short:n=2'],
      remark: 'Built from the prose on Algorithm 1.',
      core: true,
    },
    {
      kind: 'figure',
      source: 'Figure 1',
      says: "A pair converter is a one's complement adder, an adder and an incrementer.",
      design: 'compare/sousa-parity:n=4',
      measure: (design) => design.blocks(/pair2\/[^/]*/),
      claimed: 3,
    },
    {
      kind: 'figure',
      source: 'Figure 1',
      says: 'The second level has a CSA of 2n bits.',
      design: 'compare/sousa-parity:n=2,4,8',
      measure: (design) => design.count(/FA|XNOR2/, 'csa'),
      claimed: ({ n }) => 2 * n,
    },
    ...(['area', 'delay'] as const).map(
      (measure): Claim => ({
        kind: 'relative',
        source: 'Section 3',
        says: `Comparing in this RNS takes less ${measure} than comparing in binary.`,
        design: 'compare/sousa:n=4,8',
        baseline: 'compare/binary:width=17,33',
        measure: measure === 'area' ? (design) => design.area - design.areaOf('flags') : measure,
        claimed: 'lower',
        cause: 'our-reconstruction',
        remark:
          'The paper does not say what it counts as cost, and Figure 1 is not in our copy. We set four ' +
          'subtractors and three parity units, as Algorithm 1 has them, against one binary comparator. Our ' +
          'gates for gt and eq are not counted.',
        headline:
          measure === 'area'
            ? 'As we rebuild them, its circuits cost several times their binary counterparts.'
            : undefined,
      }),
    ),
    beatsBinary('area', 16),
    beatsBinary('delay', 16),
    beatsBinary('energy', 2),
    {
      kind: 'figure',
      source: 'Section 4',
      says: 'The binary unit adds 16 differences in six levels of CSAs.',
      design: 'filter/sousa-sad-binary:block=16,width=8',
      measure: (design) => design.blocksInSeries(/tree\/csa\d+/),
      claimed: 6,
    },
    {
      kind: 'figure',
      source: 'Section 4',
      says: 'It accumulates and compares 16 bits.',
      design: 'filter/sousa-sad-binary:block=16,width=8',
      measure: (design) => design.width('S'),
      claimed: 16,
    },
    {
      kind: 'figure',
      source: 'Table 2',
      says: 'A block takes 16 cycles.',
      design: 'filter/sousa-sad:n=4,block=16,width=8,adder=sklansky',
      measure: (design) => 2 ** design.width('control/row'),
      claimed: 16,
      remark: 'The table implies it by its clock rate and throughput. The control is ours.',
    },
    {
      kind: 'unchecked',
      source: 'Table 2',
      says: 'On a Virtex-II Pro it takes 246 slices and 211 block RAMs, at 254 MHz and with a latency of 12 cycles.',
      reason:
        "The figures come from a vendor's tools, and the cuts of seven of the twelve stages are not given.",
      cause: 'cost-model',
    },
    {
      kind: 'unchecked',
      source: 'Table 1',
      says: 'The methods of references [2], [6] and [14] need larger operations.',
      reason: 'They are only cited.',
      cause: 'our-reconstruction',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Algorithm 1, lines 3 and 4',
      says: 'A is at least B when the XOR of the three parities is 1.',
      design: 'compare/sousa:n=2,printed=true',
      cause: 'our-copy',
      remark: 'The prose has it the right way round. Our copy may have gained or lost a bar.',
    },
    {
      kind: 'equation',
      source: 'Algorithm 1, line 1',
      says: 'The differences are reduced modulo 2^(2n)-1 and 2^(2n+2)-1 (tried at n = 2, with the decision mended).',
      over: { a: 315, b: 315 },
      printed: lessByWideDifferences,
      right: ({ a, b }) => (a < b ? 1n : 0n),
      cause: 'our-copy',
      remark:
        'Each must be reduced by the modulus of its channel, as the prose says. Our copy has many damaged ' +
        'exponents.',
    },
    {
      kind: 'circuit',
      source: 'Eqs. (7) and (8)',
      says: 'The upper half of X mod 2^(2n+2)-1 is its bits 2n to n+1.',
      design: 'forward/sousa:n=2,3,printed=true',
      cause: 'misprint',
      remark: 'Bit 2n+1 is lost, which eq. (4) gives X2. Pixels are too small to show it.',
    },
    {
      kind: 'circuit',
      source: 'Section 4',
      says: 'The minimum is updated when an odd number of the three parities are even.',
      design: 'filter/sousa-sad:n=2,block=2,width=2,printed=true',
      cause: 'our-reconstruction',
      remark:
        'That tests whether A is at least B. It fails only if the new sum is taken for A, which is our ' +
        'guess: Figure 3 is not in our copy.',
    },
    {
      kind: 'figure',
      source: 'Table 1',
      says: 'No operation is larger than modulo 2^(n+1)-1, so wider than n+1 bits.',
      design: 'compare/sousa-parity:n=4,8',
      measure: (design) => design.width('csa.sum'),
      claimed: ({ n }) => n + 1,
      bound: 'at most',
      cause: 'cost-model',
      remark:
        'The carry generator works modulo 2^(2n)-1. It forms only the lowest bit of its result, and the ' +
        'paper does not count it.',
    },
  ],
} satisfies Audit;
