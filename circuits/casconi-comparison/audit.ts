import type { Audit, Claim, Example, Measured } from 'rnsgate';

const golden = (n: number): string => `compare/casconi-golden:n=${n}`;
/** With k = 0, the shared design. */
const scanning = (n: number, k: number): string =>
  k === 0 ? `compare/casconi-shared:n=${n}` : `compare/casconi-unfolded:n=${n},k=${k}`;

/** Tables 5.2, 5.3 and 5.5 to 5.12, in MHz, µm² and µW. */
const RESULTS = [
  [3, 0, 221.7, 2447.3, 125.4, 61],
  [3, 2, 165.1, 5045.1, 151.7, 18],
  [5, 0, 189.7, 3866.4, 165.1, 998],
  [5, 2, 150.1, 8406.3, 221.7, 252],
  [5, 3, 125.6, 13_537.8, 277.7, 128],
  [5, 4, 117.5, 26_598.2, 430.3, 66],
  [8, 0, 165.8, 5817.6, 211.9, 65_286],
  [8, 2, 138.7, 12_670.9, 311.7, 16_325],
  [8, 3, 121.1, 22_387.7, 428.1, 8164],
  [8, 4, 112.5, 45_565.2, 676.1, 4084],
].map(([n, k, fmax, area, power, cycles]) => ({ n, k, delay: 1 / fmax, area, power, cycles }));
const GOLDEN = { delay: 1 / 120.9, area: 27_149.7, power: 458.4 };

const NAMES = { area: 'area', delay: 'clock period', power: 'power at full speed' };

const SUBS = /(.*\/)?sub(_\d+)?/;

/** Each design against the shared one of its size. To be quick, it stops at n = 5, and for power at n = 3. */
function overShared(measure: keyof typeof NAMES): Claim {
  const rows = RESULTS.filter(({ n, k }) => k > 0 && n <= (measure === 'power' ? 3 : 5));
  const shared = (size: number): number => RESULTS.filter(({ n }) => n === size)[0][measure];
  return {
    kind: 'relative',
    source: 'Tables 5.1 to 5.8',
    says: `The ${NAMES[measure]} of the golden and unfolded designs, over that of the shared one.`,
    design: [golden(3), ...rows.map(({ n, k }) => scanning(n, k))],
    baseline: [scanning(3, 0), ...rows.map(({ n }) => scanning(n, 0))],
    measure,
    claimed: [GOLDEN[measure] / shared(3), ...rows.map((row) => row[measure] / shared(row.n))],
    cause: 'cost-model',
    remark:
      'The thesis synthesised its designs in 65 nm cells. Ours are reconstructed, and mapped with no ' +
      'optimisation.',
  };
}

/** Against the comparator of Bi and Gross, of which the thesis's rival [11] is a later form. */
const overRival = (n: number) =>
  ({ kind: 'relative', design: scanning(n, 0), baseline: `compare/bi:n=${n}`, cause: 'cost-model' }) as const;

function figure(number: string, design: string, [a, b]: number[], [nA, nB]: number[]): Example {
  const outputs = { nA, nB, gt: Number(a > b), lt: Number(a < b), eq: 0, done: 1 };
  return { source: `Fig. ${number}`, design, inputs: { a, b }, outputs };
}

/** The flip-flops that hold whole numbers, counted in such numbers. */
const wideRegisters = (design: Measured): number =>
  design.count('DFF', /(.*\/)?reg-(K[AB]|[AB]M|P|j)/) / (3 * design.parameters.n + 1);

export default {
  examples: [
    figure('5.1', golden(3), [12, 23], [1, 2]),
    figure('5.2', scanning(3, 0), [503, 502], [55, 55]),
    figure('5.3', scanning(3, 2), [2, 3], [0, 0]),
    figure('5.6', scanning(5, 2), [378, 4779], [11, 144]),
    figure('5.7', scanning(5, 3), [378, 4779], [11, 144]),
    figure('5.8', scanning(5, 4), [2549, 567], [77, 17]),
    figure('5.9', scanning(8, 0), [2457, 489_321], [9, 1903]),
    figure('5.10', scanning(8, 2), [2457, 489_321], [9, 1903]),
    figure('5.11', scanning(8, 3), [24, 75_032], [0, 291]),
    figure('5.12', scanning(8, 4), [24, 75_032], [0, 291]),
    {
      source: 'Table 4.11',
      design: scanning(3, 2),
      inputs: { a: 0, b: 0 },
      outputs: {
        'lane1/counter-v1.y': [undefined, undefined, 2, 3, 4],
        'lane1/counter-v2.y': [undefined, undefined, 1, 5, 1],
        'lane3/counter-v1.y': [undefined, undefined, 6, 0, 1],
        'lane3/counter-v2.y': [undefined, undefined, 3, 7, 3],
      },
    },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Chapter 4',
      says: 'Searching for the interval of each operand compares them.',
      design: [golden(3), scanning(3, 0), scanning(3, 2)],
      remark: 'done is checked in every cycle, so this also confirms the latencies below.',
      core: true,
    },
    {
      kind: 'figure',
      source: 'Table 4.4',
      says: 'The golden design has 2 + 2N subtractors, for N intervals.',
      design: golden(3),
      measure: (design) => design.blocks(SUBS),
      claimed: 2 + 2 * 56,
      remark:
        'A hit on candidate 0 sets no bit of the encoder, so its two subtractors feed nothing and are left out.',
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Table 4.4',
      says: 'It has 4 + 2N registers of 3n+1 bits.',
      design: golden(3),
      measure: wideRegisters,
      claimed: 4 + 2 * 56,
      remark: 'Candidate 0 and the third residue of each constant j feed nothing, and are left out.',
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Tables 4.7 and 4.13',
      says: 'With 2^k lanes there are 2 * 2^k subtractors.',
      design: [0, 2, 4].map((k) => scanning(5, k)),
      measure: (design) => design.blocks(SUBS),
      claimed: ({ k = 0 }) => 2 * 2 ** k,
    },
    {
      kind: 'figure',
      source: 'Tables 4.7 and 4.13',
      says: 'There are 4 + 2^k registers of 3n+1 bits.',
      design: [0, 2, 4].map((k) => scanning(5, k)),
      measure: wideRegisters,
      claimed: ({ k = 0 }) => 4 + 2 ** k,
    },
    {
      kind: 'figure',
      source: 'Tables 5.1 to 5.12',
      says: 'The cycles that a comparison takes.',
      design: [golden(3), ...RESULTS.map(({ n, k }) => scanning(n, k))],
      measure: ({ latency }) => latency,
      claimed: [5, ...RESULTS.map(({ cycles }) => cycles)],
      cause: 'our-reconstruction',
      remark:
        'The state diagrams are not in our copy. Our control adds 5 cycles to the scan, and the thesis ' +
        'reports 4, 5 or 6 more.',
    },
    overShared('area'),
    overShared('delay'),
    overShared('power'),
    {
      ...overRival(8),
      source: 'Table 5.14',
      says: 'Area times clock period is 35 for the shared design at n = 8, and 6 for rival [11].',
      measure: ({ area, delay }) => area * delay,
      claimed: 35 / 6,
      remark: "The thesis scales its rivals' published figures to 65 nm. Here both are in one library.",
    },
    {
      kind: 'number',
      source: 'Table 5.14',
      says: 'That 35, in µm²·µs, is the area times the period of Table 5.16.',
      claimed: 35,
      compute: () => (5817.6 * 6.03) / 1000,
      remark: 'As Section 5.2 defines it, this is for one clock period, and a comparison takes many.',
    },
    {
      ...overRival(5),
      source: 'Summary, and Tables 5.14 and 5.15',
      says: 'It takes a tenth of the power of a combinational comparator, or less.',
      measure: 'power',
      claimed: 0.1,
      bound: 'at most',
      remark:
        "The thesis sets its synthesis beside rivals' published figures, at far faster clocks, and switches idle parts " +
        'off. Here both are in one library, each runs at its own full speed, and no clock is gated.',
    },
    {
      ...overRival(5),
      source: 'Summary',
      says: 'Its low power suits it to systems that save energy.',
      measure: 'energy',
      claimed: 'lower',
      remark: 'The thesis reports power, and no energy. This is the energy of one whole comparison.',
      headline:
        'A comparison takes many cycles, so counted by energy it is far dearer than a combinational one.',
    },
    {
      kind: 'unchecked',
      source: 'Fig. 5.4 and Table 5.4',
      says: 'The waveform and the cost of the golden design at n = 5.',
      reason: 'It is too large for a quick audit. `rnsgate report compare/casconi-golden:n=5` measures it.',
      cause: 'our-reconstruction',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Section 4.3.1',
      says: 'For n = 5 and k = 2, the counter modulo 31 wraps above 12.',
      design: `${scanning(5, 2)},printed=true`,
      cause: 'our-reconstruction',
      remark:
        'The counter modulo 31 must wrap from 23 on, as it does in Table 4.12. There the count has then ' +
        'reached 12, which may be what is meant. Testing the counter itself against 12 is our reading.',
    },
    {
      kind: 'equation',
      says: 'For n = 8 and k = 4, the counter modulo 255 adds 33 in place of 32 above 224.',
      over: { v: 255 },
      printed: ({ v }) => ((v + (v > 224n ? 33n : 32n)) % 256n) % 255n,
      right: ({ v }) => (v + 32n) % 255n,
      cause: 'our-reconstruction',
      remark:
        'The thesis adds 32 below 224 and 33 above it, and leaves 224 open. Adding 32 there is our reading. ' +
        'So it is with 240 for k = 3.',
      source: 'Section 5.1.12',
    },
    {
      kind: 'equation',
      source: 'Algorithm 1',
      says: 'A sum is reduced if it is greater than m (tried at m = 7).',
      over: { a: 7, b: 7 },
      printed: ({ a, b }) => (a + b > 7n ? a + b - 7n : a + b),
      right: ({ a, b }) => (a + b) % 7n,
      cause: 'misprint',
      remark: 'Eq. (2.7) is right, and no circuit uses this algorithm.',
    },
    {
      kind: 'circuit',
      source: 'Chapter 6',
      says: 'If both operands hit in one cycle, the third residues decide, in the unfolded design too.',
      design: 'compare/casconi-early-exit:n=3,k=2,printed=true',
      cause: 'our-reconstruction',
      remark:
        'They may have hit in different lanes. The chapter is a sketch of future work, and leaving the ' +
        'lanes out is our reading.',
    },
    {
      kind: 'number',
      source: 'Section 5.1',
      says: 'From the golden design to the shared one, the frequency rises by 45.5% (120.9 to 221.7 MHz).',
      claimed: 45.5,
      compute: () => 100 * (221.7 / 120.9 - 1),
      cause: 'cost-model',
      remark: 'The thesis takes each change as a share of the larger value, and we of the earlier one.',
    },
    {
      kind: 'unchecked',
      source: 'Table 5.17',
      says: 'The figures of the shared and unfolded designs for n = 5.',
      reason: 'They repeat those of Table 5.16, for n = 8. We use Tables 5.5 to 5.8.',
      cause: 'misprint',
    },
  ],
} satisfies Audit;
