import { type Audit, type Measured, mod } from 'rnsgate';

const CHANNEL = /channel(_\d+)?/;
const channelsIn = (modulus: number) => (design: Measured) =>
  design.blocks(new RegExp(`mod${modulus}/(channels/)?${CHANNEL.source}`));
const romInputs = (design: Measured): number =>
  Math.max(...design.cells.filter(({ isTable }) => isTable).map(({ inputs }) => inputs));
/** A node has an edge for each branch that does not lead to 0, and a transistor for each edge. */
const edges = (design: Measured): number => 2 * design.count('MUX2', 'tree0') + design.count('AND2', 'tree0');
const bit = (value: bigint, place: bigint): bigint => (value >> place) & 1n;

export default {
  examples: [
    {
      design: 'filter/jullien-systolic:m=7,h=3,5',
      inputs: { x: [1, 6, 4, 0, 0, 0, 0, 0, 0, 0] },
      outputs: { y: [0, 0, 0, 0, 0, 0, 3, 2, 0, 6] },
      remark: 'Tables 6.1 and 6.2, with numbers of ours for their symbols.',
    },
    { design: 'forward/jullien-qrns:m=13', inputs: { re: 2, im: 3 }, outputs: { x1: 4, x2: 0 } },
    {
      design: 'multiplier/jullien-qrns:m=13',
      inputs: { are: 2, aim: 3, bre: 4, bim: 1 },
      outputs: { yre: 5, yim: 1 },
    },
    {
      design: 'forward/jullien-mrrns:beta=2,digits=2,m=37',
      inputs: { x: 7 },
      outputs: { x1: 2, x2: 3, x3: 4 },
    },
    {
      design: 'filter/jullien-mrrns:taps=1,beta=2,digits=2,moduli=37',
      inputs: { a: 7, b: 9 },
      outputs: { y: 63 },
    },
  ],
  claims: [
    {
      kind: 'figure',
      source: 'Section 6.1',
      says: 'With one operand fixed, a table has B address bits.',
      design: 'multiplier/jullien-constant:m=7,31',
      measure: romInputs,
      claimed: [3, 5],
    },
    {
      kind: 'figure',
      source: 'Section 6.1',
      says: 'A general operation needs 2B address bits.',
      design: 'multiplier/jullien-rom:m=7,31',
      measure: romInputs,
      claimed: [6, 10],
    },
    {
      kind: 'figure',
      source: 'Section 6.2',
      says: 'A bit-steered cell holds B * 2^B bits of ROM.',
      design: 'filter/jullien-bipsp:m=7,31',
      measure: (design) =>
        design.cells.reduce((bits, cell) => bits + (cell.isTable ? cell.outputs * 2 ** cell.inputs : 0), 0),
      claimed: [24, 160],
    },
    {
      kind: 'figure',
      source: 'Section 6.2',
      says: 'The filter has B cells a tap.',
      design: 'filter/jullien-systolic:m=7,31,h=3,5',
      measure: (design) => design.blocks(/tap\d+\/cell\d+/),
      claimed: [6, 10],
    },
    {
      kind: 'figure',
      source: 'Table 6.2',
      says: 'The two-tap filter with B = 3 has a latency of 6.',
      design: 'filter/jullien-systolic:m=7,h=3,5',
      measure: (design) => design.latency,
      claimed: 6,
    },
    {
      kind: 'relative',
      source: 'Section 6.2',
      says: 'A step with a fixed coefficient is cheaper than a general multiplier.',
      design: 'filter/jullien-ipsp:m=31,k=11',
      baseline: 'multiplier/jullien-rom:m=31',
      measure: 'area',
      claimed: 'lower',
      remark: 'The chapter also sets it against binary, but gives no binary design.',
    },
    {
      kind: 'figure',
      source: 'Section 5.1',
      says: 'The DCT has 5 channels a modulus.',
      design: 'filter/jullien-dct',
      measure: channelsIn(31),
      claimed: 5,
    },
    {
      kind: 'figure',
      source: 'Section 5.3',
      says: 'Three indeterminates take 27 channels a modulus.',
      design: 'filter/jullien-mrrns:taps=1,digits=2,2,2,moduli=7,5',
      measure: channelsIn(7),
      claimed: 27,
    },
    {
      kind: 'figure',
      source: 'Section 5.4',
      says: 'The butterfly has 243 channels a modulus.',
      design: 'filter/jullien-butterfly:taps=1,width=16',
      measure: channelsIn(3),
      claimed: 243,
    },
    {
      kind: 'relative',
      source: 'Section 5.4',
      says: 'The complex form T has 50% more channels than the quadratic form.',
      design: 'filter/jullien-mrrns:taps=1,digits=2,moduli=13,complex=T,adder=sklansky',
      baseline: 'filter/jullien-mrrns:taps=1,digits=2,moduli=13,complex=Y,adder=sklansky',
      libraries: ['unit-gate'],
      measure: channelsIn(13),
      claimed: 1.5,
    },
    {
      kind: 'figure',
      source: 'Section 5.4',
      says: 'The converter for {3, 5, 7} has 8 inputs.',
      design: 'reverse/jullien-105:form=table',
      measure: romInputs,
      claimed: 8,
    },
    {
      kind: 'figure',
      source: 'Section 6.6',
      says: 'Bit 0 of a multiplier modulo 7 shrinks to 24 transistors.',
      design: 'multiplier/jullien-tree:m=7,links=false,order=words,interleaved,best',
      measure: edges,
      claimed: 24,
      remark:
        "Counted as the edges that do not lead to 0, with unused inputs set to 0. The chapter's order and fill are lost.",
      cause: 'our-copy',
    },
    {
      kind: 'number',
      source: 'Section 5.3',
      says: 'The moduli 13, 11, 9, 7 and 5 allow 2815 terms.',
      claimed: 2815,
      compute: () => Math.floor((13 * 11 * 9 * 7 * 5 - 1) / 16),
    },
    {
      kind: 'unchecked',
      source: 'Sections 6.3 to 6.7',
      says: 'Trees six transistors high run at 40 to 50 MHz in 3 um CMOS.',
      reason: 'Dynamic trees, their latch and their sizing lie below the level of gates.',
      cause: 'cost-model',
    },
    {
      kind: 'unchecked',
      source: 'Section 5.4.3',
      says: 'The FFT has a relative RMS error of 1.96e-4, against 1.08e-3 in quadratic RNS.',
      reason: 'The length of the transform and its scaling are not given.',
      cause: 'our-reconstruction',
    },
    {
      kind: 'circuit',
      source: 'Sections 5.3 and 6.2',
      says: 'Replicated small rings, and a chain of bit-steered cells, each compute an inner product.',
      design: ['filter/jullien-mrrns:taps=1,beta=2,digits=2,moduli=37', 'filter/jullien-systolic:m=7,h=3,5'],
      core: true,
      remark: 'The chapter gives equations, and our copy has none of its figures, so the blocks are ours.',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Section 5.1',
      says: 'A is the residue modulo 29, and B that modulo 31.',
      design: 'reverse/jullien-899:printed=true',
      cause: 'misprint',
      remark: 'Section 5.2 names them the other way round, as its formulas need.',
    },
    {
      kind: 'circuit',
      source: 'Section 5.2',
      says: 'Forcing two bits to 1 rounds the scaled result.',
      design: 'scale/jullien-dct:printed=true',
      cause: 'our-reconstruction',
      remark:
        'The chapter offers this as a statistical correction, and we hold it to exact rounding. Where the ' +
        'result is cut is our reading too; there, one of the bits is worth two whole units.',
    },
    {
      kind: 'circuit',
      source: 'Eq. (5.9)',
      says: 'Halving up to i = s, and then adding the other coefficients, scales the sum.',
      design: 'scale/jullien-shift-add:words=3,s=1,printed=true',
      cause: 'our-copy',
      remark:
        'The later coefficients lose their weights. Fig. 5.2, which shows the array, is not in our copy, ' +
        'and the text around it is broken.',
    },
    {
      kind: 'circuit',
      source: 'Section 5.4',
      says: 'Coefficients of equal weight can be summed modulo 105 without overflow.',
      design: 'filter/jullien-butterfly:taps=4,width=8,printed=true',
      cause: 'our-reconstruction',
      remark:
        'Operands whose parts all have the largest magnitude show an overflow. The sizes are ours, and the ' +
        'chapter allows for rare exceptions.',
    },
    {
      kind: 'equation',
      source: 'Eq. (6.7)',
      says: 'The cells add 2^i for each set bit of x, which gives yin + K * x (tried modulo 7).',
      over: { K: 7, x: 7, yin: 7 },
      printed: ({ x, yin }) => (yin + x) % 7n,
      right: ({ K, x, yin }) => (yin + K * x) % 7n,
      cause: 'misprint',
      remark: 'The factor K is missing. Eqs. (6.4) to (6.6) have it.',
    },
    {
      kind: 'equation',
      source: 'Section 6.4, rule 2',
      says: "Two subtrees that share a path may be merged (tried on x(yz + y'z') + x'yz).",
      over: { x: 2, y: 2, z: 2 },
      printed: ({ y, z }) => 1n - (y ^ z),
      right: ({ x, y, z }) => (x === 1n ? 1n - (y ^ z) : y & z),
      cause: 'our-reconstruction',
      remark:
        'Merging is sound where the whole subtrees are equal. That one shared path is enough is our ' +
        "reading, without the chapter's figures.",
    },
    {
      kind: 'equation',
      source: 'Section 5.4.3',
      says: 'The scaler needs only 5-bit additions (tried on a coefficient from -52 to 52, halved).',
      over: { code: 105 },
      printed: ({ code }) => BigInt.asIntN(5, code - 52n) >> 1n,
      right: ({ code }) => (code - 52n) >> 1n,
      cause: 'our-reconstruction',
      remark:
        'We give the lowest coefficients the whole range of -52 to 52, which takes 7 bits. The chapter may ' +
        'count on their being smaller.',
    },
    {
      kind: 'equation',
      source: 'Section 5.3',
      says: 'The mapped values are 0 or ±1, and need no reduction (tried at the point 1, 1, 1 modulo 5).',
      over: { x: 256 },
      printed: ({ x }) =>
        [0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n].reduce((total, place) => total + bit(x, place), 0n),
      right: ({ x }) =>
        mod(
          [0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n].reduce((total, place) => total + bit(x, place), 0n),
          5n,
        ),
      cause: 'our-reconstruction',
      remark:
        "That is true of each bit's share, which is what Fig. 5.1 is said to map. Applying it to their sum " +
        'is our reading.',
    },
    {
      kind: 'number',
      source: 'Section 5.2',
      says: 'Dropping the two lowest coefficients loses at most 0.868 of a unit.',
      claimed: 0.868,
      compute: () => (12 * 49 + 8 * 898) / 2 ** 13,
      cause: 'our-reconstruction',
      remark: 'The chapter does not give its bounds on them. We take 12 * 49 and 898.',
    },
  ],
} satisfies Audit;
