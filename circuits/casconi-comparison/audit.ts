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
type Quantity = Extract<Claim, { kind: 'relative' }>['measure'];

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
  };
}

/** Against the comparator of Bi and Gross, one of the thesis's rivals. */
function overRival(source: string, says: string, remark: string, measure: Quantity, claimed: number): Claim {
  const [design, baseline] = [scanning(5, 0), 'compare/bi:n=5'];
  return { kind: 'relative', source, says, design, baseline, measure, claimed, remark };
}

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
    },
    {
      kind: 'figure',
      source: 'Table 4.4',
      says: 'It has 4 + 2N registers of 3n+1 bits.',
      design: golden(3),
      measure: wideRegisters,
      claimed: 4 + 2 * 56,
      remark: 'Candidate 0 and the third residue of each constant j feed nothing, and are left out.',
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
      remark:
        'Our control adds 5 cycles to the scan. The tables add 4, 5 or 6, although the controller that the ' +
        'thesis describes does not depend on the size.',
    },
    overShared('area'),
    overShared('delay'),
    overShared('power'),
    overRival(
      'Tables 5.14 and 5.15',
      'Its area times clock period is about 100 times that of a combinational comparator.',
      "The thesis scales its rivals' published figures to 65 nm. Here both are in one library.",
      ({ area, delay }) => area * delay,
      100,
    ),
    overRival(
      'Tables 5.16 and 5.17',
      'It takes a tenth of the power of a combinational comparator, or less.',
      'Each runs at its own full speed, and no clock is gated.',
      'power',
      0.1,
    ),
    {
      kind: 'unchecked',
      source: 'Fig. 5.4 and Table 5.4',
      says: 'The waveform and the cost of the golden design at n = 5.',
      reason: 'It is too large for a quick audit. `rnsgate report compare/casconi-golden:n=5` measures it.',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Section 4.3.1',
      says: 'For n = 5 and k = 2, the counter modulo 31 wraps above 12.',
      design: `${scanning(5, 2)},printed=true`,
      remark: 'It must wrap from 23 on, as Table 4.12 does.',
    },
    {
      kind: 'equation',
      source: 'Section 4.3.1',
      says: 'For n = 8 and k = 4, the counter modulo 255 adds 33 in place of 32 above 224.',
      over: { v: 255 },
      printed: ({ v }) => ((v + (v > 224n ? 33n : 32n)) % 256n) % 255n,
      right: ({ v }) => (v + 32n) % 255n,
      remark:
        'It must do so from 223 on. The threshold for k = 3, 240, is one too high as well; printed=true builds both.',
    },
    {
      kind: 'equation',
      source: 'Algorithm 1',
      says: 'A sum is reduced if it is greater than m (tried at m = 7).',
      over: { a: 7, b: 7 },
      printed: ({ a, b }) => (a + b > 7n ? a + b - 7n : a + b),
      right: ({ a, b }) => (a + b) % 7n,
      remark: 'No circuit uses it. Algorithm 2, for subtraction, is right.',
    },
    {
      kind: 'circuit',
      source: 'Chapter 6',
      says: 'If both operands hit in one cycle, the third residues decide, in the unfolded design too.',
      design: 'compare/casconi-early-exit:n=3,k=2,printed=true',
      remark: 'They may have hit in different lanes.',
    },
    {
      kind: 'number',
      source: 'Table 5.14',
      says: 'Area times time is 35 µm²·µs for the shared design at n = 8.',
      claimed: 35,
      compute: () => 5817.6 * 393.67,
      remark:
        "That is for one clock period, beside the rivals' whole comparisons. A comparison takes 393.67 µs.",
    },
    overRival(
      'Tables 5.16 and 5.17',
      'Its low power is an advantage over a combinational comparator.',
      'The tables set one cycle of this design against a whole comparison. This is the energy of a comparison.',
      'energy',
      0.1,
    ),
    {
      kind: 'number',
      source: 'Section 5.1',
      says: 'From the golden design to the shared one, the frequency rises by 45.5% (120.9 to 221.7 MHz).',
      claimed: 45.5,
      compute: () => 100 * (221.7 / 120.9 - 1),
      remark: 'The thesis divides its increases by the larger value.',
    },
    {
      kind: 'unchecked',
      source: 'Table 5.17',
      says: 'The figures of the shared and unfolded designs for n = 5.',
      reason: 'They repeat those of Table 5.16, for n = 8. We use Tables 5.5 to 5.8.',
    },
  ],
} satisfies Audit;
