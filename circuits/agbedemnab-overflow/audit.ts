import { type Audit, type Claim, type Measured, mod, type Values } from 'rnsgate';

type Formula = (n: number, L: number) => number;

const SIZES = 'n=2,4,8,16,32';
const [SIGN, DETECT, CORRECT] = [
  'sign/agbedemnab',
  'overflow/agbedemnab-detect',
  'overflow/agbedemnab-correct',
];

/** The paper prices its adders as Sklansky's, which is the default style. */
function cost(
  source: string,
  says: string,
  id: string,
  measure: (design: Measured) => number,
  formula: Formula,
  remark?: string,
): Claim {
  return {
    kind: 'figure',
    source,
    says,
    design: `${id}:${SIZES}`,
    measure,
    claimed: ({ n }) => formula(n, Math.log2(n)),
    remark,
  };
}

const area = (design: Measured): number => design.area;
const delay = (design: Measured): number => design.delay;

const UNIT_DELAYS: Readonly<Record<string, number>> = { INV: 0, XOR2: 2, XNOR2: 2, MUX2: 2, HA: 2, FA: 4 };
const delayIn = (blocks: RegExp) => (design: Measured) =>
  design.longestPath(({ type, block }) => (blocks.test(block) ? (UNIT_DELAYS[type] ?? 1) : 0));

/** A rule for overflow at n = 2, where M = 60, given a right sign test. */
function rule(source: string, says: string, detects: (operands: Values) => boolean, remark?: string): Claim {
  return {
    kind: 'equation',
    source,
    says: `${says} (tried at n = 2).`,
    over: { a: 60, b: 60 },
    printed: (operands) => (detects(operands) ? 1n : 0n),
    right: ({ a, b }) => (a + b >= 60n ? 1n : 0n),
    remark,
  };
}

const lowCarry = ({ a, b }: Values): boolean => (a % 5n) + (b % 5n) >= 5n;

export default {
  examples: [
    {
      source: 'First example',
      design: `${CORRECT}:n=2`,
      inputs: { a1: 4, a2: 1, a3: 1, b1: 1, b2: 1, b3: 0 },
      outputs: {
        'pcp-a.e2': 1,
        'pcp-a.e3': 2,
        'pcp-b.e2': 0,
        'pcp-b.e3': 1,
        'mep-a.y': 1,
        'mep-b.y': 0,
        overflow: 1,
        x: 70,
      },
    },
    {
      source: 'Second example',
      design: `${CORRECT}:n=2`,
      inputs: { a: 10, b: 11 },
      outputs: { 'pcp-a.e2': 2, 'pcp-a.e3': 0, 'pcp-b.e2': 2, 'pcp-b.e3': 0, overflow: 0, x: 21 },
      remark: 'The paper lists the residues of 49 here, and then works with 10.',
    },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Eq. (14)',
      says: 'The sums of the mixed-radix digits give the true sum.',
      design: `${CORRECT}:n=2,8`,
      remark: 'Built with every carry kept, as in the examples.',
    },
    {
      ...cost(
        'Table 1',
        'Scheme I has the area 46n + 15 log2 n + 10.',
        DETECT,
        area,
        (n, L) => 46 * n + 15 * L + 10,
      ),
      cause: 'our-reconstruction',
      remark:
        'Measured on our repair, with our adders, so it says little about the printed scheme. Our detector ' +
        'needs ADD4 to ADD6, which the formula does not count.',
    },
    {
      ...cost('Table 1', 'Scheme I has the delay 4 log2 n + 7.', DETECT, delay, (_, L) => 4 * L + 7),
      cause: 'our-reconstruction',
      remark: 'Measured on our repair, with our adders, so it says little about the printed scheme.',
    },
    {
      ...cost(
        'Table 1',
        'Scheme II has the area 109n + 15 log2 n + 24.',
        CORRECT,
        area,
        (n, L) => 109 * n + 15 * L + 24,
      ),
      cause: 'our-reconstruction',
      remark: 'Measured on our repair, with our adders, so it says little about the printed scheme.',
    },
    {
      ...cost('Table 1', 'Scheme II has the delay 4 log2 n + 16.', CORRECT, delay, (_, L) => 4 * L + 16),
      cause: 'our-reconstruction',
      remark: 'Measured on our repair, with our adders, so it says little about the printed scheme.',
    },
    cost(
      'Section 4',
      'The ODP has two gates.',
      DETECT,
      (design) => design.areaOf('odp'),
      () => 2,
    ),
    {
      ...cost(
        'Section 4',
        'The OCP has the area 63n + 14.',
        CORRECT,
        (design) => design.areaOf(/sums\/add\d|ocp/),
        (n) => 63 * n + 14,
      ),
      cause: 'our-reconstruction',
      remark: 'ADD4 to ADD8 are counted, at the widths of our repair.',
    },
    {
      kind: 'unchecked',
      source: 'Table 2',
      says: 'The schemes are up to 51% smaller and 35% faster than that of Rouhifar et al., and far faster than that of Younes and Steffan.',
      cause: 'our-reconstruction',
      reason: 'Those schemes are only cited, and we did not build them.',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Eqs. (9) to (13)',
      says: 'The signs, and the carry out of the lowest digits, reveal every overflow.',
      design: `${DETECT}:n=2,3,8,printed=true`,
      cause: 'paper',
      core: true,
      headline: 'Eq. (13) misses overflows: modulo 60 it reports none for 5 + 55.',
      byHand:
        'At n = 2, M = 60. The number 55 has e3 = 2, so its sign bit is 1, and that of 5 is 0. Both have x1 ' +
        '= 0, so eq. (12) gives 0, and eq. (13) reports no overflow for 5 + 55 = 60.',
    },
    {
      kind: 'circuit',
      source: 'Theorem 1',
      says: 'X is in the upper half when its digits equal those of a bound.',
      design: `${SIGN}:n=2,3,4,printed=true`,
      cause: 'misprint',
      remark:
        'Both tests must be for "at least". The two gates that Section 4 gives the MEP test just that at n ' +
        '= 2.',
    },
    {
      kind: 'circuit',
      source: 'Eqs. (29) to (35)',
      says: 'Digit sums of n+1, n and n bits, with that detector, give the flag and the true sum.',
      design: `${CORRECT}:n=2,8,printed=true`,
      cause: 'misprint',
      remark:
        'At these widths the carries out of the sums are lost. Eq. (14) and the examples keep them. The ' +
        'count includes the misses of the detector.',
    },
    {
      ...rule(
        'Eqs. (12) and (13)',
        'When the signs differ, the carry out of the lowest digits decides',
        ({ a, b }) => (a >= 30n === b >= 30n ? a >= 30n : lowCarry({ a, b })),
        'The signs are taken as right here, so this fault stands alone.',
      ),
      cause: 'paper',
      byHand:
        '34 is in the upper half and 1 is not. Their residues modulo 5 add up to 4 + 1 = 5, so eq. (12) ' +
        'reports an overflow, though 35 is below 60.',
    },
    {
      ...rule(
        'Section 4',
        'The ODP is the AND of the signs, ORed with that carry',
        ({ a, b }) => (a >= 30n && b >= 30n) || lowCarry({ a, b }),
      ),
      cause: 'our-copy',
      remark:
        'The prose alone drops the condition that the signs differ. It refers to eq. (13), and to Figure 3, ' +
        'which our copy lacks.',
    },
    {
      ...rule(
        'First example',
        'When the signs differ, there is overflow if the top digits add up to more than 2^n-2',
        ({ a, b }) => (a >= 30n === b >= 30n ? a >= 30n : a / 20n + b / 20n > 2n),
      ),
      cause: 'our-reconstruction',
      remark:
        'The example makes this test on one pair, in place of eq. (12). Reading it as a rule is our guess.',
    },
    {
      kind: 'equation',
      source: 'Eq. (20)',
      says: 'The complement of x1 negates it modulo 2^n (tried at n = 2).',
      over: { X: 60 },
      printed: ({ X }) => mod((X % 4n) + ~(X % 5n), 4n),
      right: ({ X }) => (X / 5n) % 4n,
      remark: 'ADD1 needs a carry in, as in the examples.',
      cause: 'misprint',
    },
    {
      ...cost(
        'Section 4',
        'The MEP has two gates.',
        SIGN,
        (design) => design.areaOf('mep'),
        () => 2,
      ),
      cause: 'our-reconstruction',
      remark:
        'Our MEP tests n bits with one AND, which takes n-1 gates of two inputs. Figure 2 is not in our copy.',
    },
    {
      ...cost(
        'Section 4',
        'The PCP has the area 23n + 7.5 log2 n + 3.',
        SIGN,
        (design) => design.areaOf('pcp'),
        (n, L) => 23 * n + 7.5 * L + 3,
      ),
      cause: 'our-reconstruction',
      remark: 'Figure 1 is not in our copy, and the adders are ours.',
    },
    {
      ...cost('Section 4', 'The PCP has the delay 4 log2 n + 5.', SIGN, delayIn(/^pcp/), (_, L) => 4 * L + 5),
      cause: 'cost-model',
      remark:
        'The paper takes its adder delays from a formula. Ours are whole paths, through the multiplexer and ' +
        'the carry-save row.',
    },
    {
      ...cost('Section 4', 'The OCP has the delay 9.', CORRECT, delayIn(/^(sums\/add|ocp)/), () => 9),
      cause: 'our-reconstruction',
      remark:
        'As we read the prose, its path crosses two carry-propagate adders. Figure 4 is not in our copy.',
    },
    {
      kind: 'number',
      source: 'Table 2',
      says: 'The area 37n+18 of Younes and Steffan is 330 at n = 8.',
      claimed: 330,
      compute: () => 37 * 8 + 18,
      cause: 'misprint',
      remark: 'The column follows 39n+18, so one of the two tables has a slip.',
    },
    {
      kind: 'number',
      source: 'Section 4',
      says: 'Its adders add up to 23n + 7.5 log2 n + 3 for the PCP, which is 209.5 at n = 8.',
      claimed: 209.5,
      compute: () => 5 * 8 + 1.5 * 8 * 3 + 2 * (12 * 8 + 3 * 8 * (3 - 1)) + 3,
      cause: 'paper',
      byHand:
        'The section gives 5n + 1.5 n log2 n for ADD1, and 12n + 3n(log2 n - 1) each for ADD2 and ADD3. ' +
        'With 3 for the MUX, that is 23n + 7.5 n log2 n + 3. The printed sum lacks a factor n, and Table 2 ' +
        'is computed from it.',
      headline: 'The area formula of Section 4, on which Table 2 rests, drops a factor n.',
    },
  ],
} satisfies Audit;
