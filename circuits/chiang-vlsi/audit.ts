import { type Audit, type Claim, inverse, type Measured, product, widthFor } from 'rnsgate';
import {
  areaOf,
  baseMultiplier,
  delayOf,
  FIG_6,
  FIG_7,
  FIG_8,
  fastestBase,
  primePowers,
  smallestBase,
} from './bases.ts';

/** A prime of each width M from 3 to 8. */
const PRIMES = [7, 13, 31, 61, 127, 251];
const SPARSE =
  'A modulus just below 2^M has constants with few ones, so many cells of the converter fold away.';
type Kind = keyof typeof FIG_6;

const at = (kind: Kind | 'quarter-square', widths = [3, 4, 5, 6, 7, 8], more = ''): string =>
  `multiplier/chiang-${kind}:m=${widths.map((M) => PRIMES[M - 3])}${kind === 'table' ? '' : ',adder=ripple'}${more}`;
const byWidth =
  (formula: (M: number) => number) =>
  ({ m }: Readonly<Record<string, number>>): number =>
    formula(widthFor(BigInt(m)));

/** An adder cell with a constant 1 is an XNOR and an OR. */
const ADDER_CELL = /FA|HA|XNOR2/;
const adderCells = (design: Measured): number =>
  design.count(ADDER_CELL) - design.count(ADDER_CELL, /.*cell\d+/) + design.blocks(/.*cell\d+/);
const tableBits = ({ cells }: Measured): number =>
  cells.reduce((bits, cell) => bits + (cell.isTable ? 2 ** cell.inputs * cell.outputs : 0), 0);

/** The delay as the figures count it: PLAs, 50 tau for an adder cell, and nothing for multiplexers and gates. */
const asInFigures = (alpha: number) => (design: Measured) =>
  design.longestPath(({ type, block, isTable, inputs: I, outputs: O }) => {
    if (isTable) return 0.0055 * alpha * (4 ** I + O ** 2) + 5 * 2 ** I + 2.8 * I + 6.6 * O;
    const isAdder = /cell\d+$/.test(block)
      ? type !== 'INV'
      : ADDER_CELL.test(type) && !block.endsWith('both');
    return isAdder ? 50 : 0;
  });

const delays = (source: string, size: string, alpha: number, figure: typeof FIG_7): Claim[] =>
  (['table', 'index'] as const).map((kind) => ({
    kind: 'figure',
    source,
    says: `The delay of the ${kind} multiplier at ${size}, in tau, for M = 3 to 8.`,
    design: at(kind),
    measure: asInFigures(alpha),
    claimed: figure[kind],
    remark: 'With the coefficients of P and O in eq. (12) exchanged, as the figure has them.',
  }));

/** That `winner` beats both other designs at these widths. */
function wins(
  source: string,
  library: string,
  measure: 'area' | 'delay',
  winner: Kind,
  widths: number[],
): Claim {
  const rivals = (['table', 'index', 'array'] as const).filter((kind) => kind !== winner);
  return {
    kind: 'relative',
    source,
    says: `The ${winner} multiplier is the ${measure === 'area' ? 'smallest' : 'fastest'} for M = ${widths.join(', ')}.`,
    design: rivals.map(() => at(winner, widths)),
    baseline: rivals.map((kind) => at(kind, widths)),
    libraries: [library],
    measure,
    claimed: 'lower',
    remark: `Whole circuits: with multiplexers, zero logic and the last stage of the converter. ${SPARSE}`,
    cause: 'our-reconstruction',
  };
}

const FASTEST = fastestBase(3n * 10n ** 10n);
const SMALLEST = smallestBase(6n * 10n ** 10n);
const PRINTED_FASTEST = [64n, 27n, 7n, 25n, 13n, 11n, 31n, 29n];

/** That the printed base is the one found, modulus for modulus. */
const sameBase = (source: string, says: string, printed: bigint[], found: bigint[]): Claim => ({
  kind: 'equation',
  source,
  says: `${says} is {${printed.join(', ')}}.`,
  over: { m: 65 },
  printed: ({ m }) => BigInt(printed.includes(m)),
  right: ({ m }) => BigInt(found.includes(m)),
  remark: `A value is 1 if m is in the base. With the thesis's costs, the search finds {${found.join(', ')}}.`,
});

const widestBase = (M: number): bigint[] => primePowers(2 ** M).map((powers) => powers[powers.length - 1]);

export default {
  variants: [baseMultiplier],
  examples: [
    ...[
      [4, 2, 3, 1],
      [3, 0, 1, 1],
      [5, 2, 1, 3],
      [11, 3, 2, 5],
    ].map(([m, a, b, y]) => ({
      source: 'Section 2.2',
      design: `adder/chiang:m=${m}`,
      inputs: { a, b },
      outputs: { y },
    })),
    {
      source: 'Section 2.2',
      design: 'multiplier/chiang-base:moduli=4,3,5,11',
      inputs: { a: 25, b: 21 },
      outputs: { y1: 1, y2: 0, y3: 0, y4: 8 },
      remark: 'The statement of the example has 10 for the residue of 21 modulo 3, which is 0.',
    },
    {
      source: 'Section 2.2',
      design: 'reverse/crt:moduli=13,11,7,9',
      inputs: { x1: 4, x2: 2, x3: 4, x4: 7 },
      outputs: { x: 277 },
    },
    {
      design: 'multiplier/chiang-array:m=13',
      inputs: { a: 12, b: 12 },
      outputs: { 'converter/V': 14, y: 1 },
    },
    {
      design: 'multiplier/chiang-array:m=17',
      inputs: { a: 8, b: 15 },
      outputs: { 'converter/V': 35, y: 1 },
      remark: 'V reaches 2m, so one subtraction of m would not do as the last stage.',
    },
  ],
  claims: [
    {
      kind: 'figure',
      source: 'Section 3.1',
      says: 'The adder has 2M one-bit adders and M multiplexers.',
      design: 'adder/chiang:m=13,29,251,adder=ripple',
      measure: (design) => adderCells(design) + design.count('MUX2'),
      claimed: byWidth((M) => 3 * M),
      remark: 'The lowest cell of the second adder has two constant inputs, and is only an inverter.',
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Section 3.1',
      says: 'For M = 5 the adder takes 6 cell delays of 50 tau.',
      design: 'adder/chiang:m=29,adder=ripple',
      measure: asInFigures(1),
      claimed: 300,
    },
    ...(
      [
        ['table', 'M 4^M', (M) => M * 4 ** M],
        ['quarter-square', '4M 2^M', (M) => 4 * M * 2 ** M],
        ['index', '3M 2^M', (M) => 3 * M * 2 ** M],
      ] as [Kind, string, (M: number) => number][]
    ).map(
      ([kind, bits, formula]): Claim => ({
        kind: 'figure',
        source: 'Table 4',
        says: `The ${kind} multiplier stores ${bits} bits.`,
        design: at(kind, [3, 4, 5, 6]),
        measure: tableBits,
        claimed: byWidth(formula),
      }),
    ),
    {
      kind: 'figure',
      source: 'Table 4',
      says: 'The array multiplier has at most 2M^2 adder cells.',
      design: at('array', undefined, ',printed=true'),
      measure: adderCells,
      claimed: byWidth((M) => 2 * M * M),
      bound: 'at most',
      remark: `Without the last stage of the converter. ${SPARSE}`,
    },
    ...delays('Fig. 6', '4 um', 1, FIG_6),
    ...delays('Fig. 7', '0.5 um', 8, FIG_7),
    {
      kind: 'figure',
      source: 'Figs. 6 and 7',
      says: 'The array multiplier takes at most 4M cell delays.',
      design: at('array'),
      measure: asInFigures(1),
      claimed: FIG_6.array,
      bound: 'at most',
      remark: `With our last stage. ${SPARSE}`,
    },
    wins('Fig. 6', 'nmos', 'delay', 'table', [3, 4]),
    wins('Fig. 6', 'nmos', 'delay', 'index', [5, 6, 7]),
    wins('Fig. 6', 'nmos', 'delay', 'array', [8]),
    wins('Fig. 7', 'nmos-500nm', 'delay', 'table', [3]),
    wins('Fig. 7', 'nmos-500nm', 'delay', 'index', [4, 5, 6, 7]),
    wins('Fig. 8', 'nmos', 'area', 'table', [3, 4]),
    wins('Fig. 8', 'nmos', 'area', 'index', [5]),
    wins('Fig. 8', 'nmos', 'area', 'array', [6, 7, 8]),
    {
      kind: 'figure',
      source: 'Fig. 8',
      says: 'The areas of the table, index and array multipliers for M = 5, in 1000 square lambda.',
      design: [at('table', [5]), at('index', [5]), at('array', [5])],
      library: 'nmos',
      measure: ({ area }) => area / 1000,
      claimed: Object.values(FIG_8).map((areas) => areas[5 - 3]),
      remark:
        'The thesis only cites its formula for the area of a PLA. Ours has the crosspoints and no drivers.',
      cause: 'cost-model',
    },
    {
      kind: 'relative',
      source: 'Fig. 9',
      says: 'For ranges of 10, 20 and 48 bits, the residue multiplier is 5.8, 5.1 and 7.8 times as fast as a binary array.',
      design: [3, 4, 5].map((M) => `multiplier/chiang-base:moduli=${widestBase(M)}`),
      baseline: 'multiplier/chiang-binary-array:width=10,20,48,adder=ripple',
      libraries: ['nmos'],
      measure: 'delay',
      claimed: [1 / 5.8, 1 / 5.1, 1 / 7.8],
      cause: 'our-reconstruction',
      remark:
        'Ours are whole circuits, with their multiplexers. The widest base has 25 and 27, which are not ' +
        'prime, and for which we use the slower table multiplier.',
      headline: 'The residue multipliers are faster than binary arrays, by less than the thesis estimates.',
    },
    sameBase(
      'Example 2',
      'The base of least area for a range of 6e10',
      [16n, 7n, 3n, 5n, 13n, 11n, 31n, 29n, 23n, 19n],
      SMALLEST,
    ),
    {
      kind: 'number',
      source: 'Example 2',
      says: 'That base takes 1617 thousand square lambda.',
      claimed: 1617,
      compute: () => SMALLEST.reduce((area, m) => area + areaOf(m), 0),
    },
    {
      kind: 'number',
      source: 'Example 1',
      says: 'The least delay for a range of 3e10 is 618 tau.',
      claimed: 618,
      compute: () => Math.max(...FASTEST.map(delayOf)),
    },
    {
      kind: 'figure',
      source: 'Example 1',
      says: 'A multiplier for that range takes 618 tau.',
      design: `multiplier/chiang-base:moduli=${FASTEST}`,
      measure: asInFigures(1),
      claimed: 618,
      remark: "On the base that the thesis's rule gives.",
    },
    {
      kind: 'unchecked',
      source: 'Section 4.3',
      says: 'The 8-bit chip takes 540 by 1200 lambda, and 250 to 320 ns.',
      reason: 'These are figures of a layout.',
      cause: 'cost-model',
    },
    {
      kind: 'circuit',
      source: 'Section 3.2',
      says: 'The table, quarter-square and array designs multiply modulo m.',
      design: [at('table', [3, 4]), at('quarter-square', [3, 4]), at('array', [3, 4])],
      core: true,
      remark:
        'The thesis says that the array needs a last stage, and does not describe it. Ours subtracts 4m, 2m ' +
        'and m where they fit.',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Section 3.1',
      says: 'The carry of the second adder selects the result.',
      design: 'adder/chiang:m=3,7,17,31,printed=true',
      cause: 'our-copy',
      remark:
        'It fails where a + b overflows the first adder, if that feeds the second. Figure 1, which is not ' +
        'in our copy, may show otherwise.',
      core: true,
    },
    {
      kind: 'circuit',
      source: 'Fig. 4',
      says: 'Three tables and an adder multiply modulo a prime.',
      design: 'multiplier/chiang-index:m=3,13,printed=true',
      cause: 'our-copy',
      remark: 'Zero has no index, and the text does not treat it. Figure 4 is not in our copy.',
      core: true,
    },
    {
      kind: 'figure',
      source: 'Fig. 6 and eq. (12)',
      says: 'The delays of the table multiplier follow from eq. (12).',
      design: at('table'),
      library: 'nmos',
      measure: ({ figures }) => figures.slowestTable,
      claimed: FIG_6.table,
      cause: 'our-reconstruction',
      remark:
        'The equation has 6.6 P + 5.0 O, and we meet the figures with 5.0 P + 6.6 O. It also has a fan-out, ' +
        'which the thesis does not give and we take as 0.',
    },
    {
      ...sameBase(
        'Example 1',
        'By the rule of the largest gain, the fastest base for a range of 3e10',
        PRINTED_FASTEST,
        FASTEST,
      ),
      cause: 'misprint',
      remark: `Line 8 of Algorithm 1 takes 23 where the example takes 27, and finds {${FASTEST.join(', ')}}. Both bases take 618 tau.`,
    },
    {
      kind: 'figure',
      source: 'Example 1 and Fig. 9',
      says: 'Bases with 25 and 27 take the 618 tau of the index multiplier.',
      design: [PRINTED_FASTEST, widestBase(5)].map((base) => `multiplier/chiang-base:moduli=${base}`),
      measure: asInFigures(1),
      claimed: 618,
      cause: 'our-reconstruction',
      remark:
        'The thesis gives the index multiplier for prime moduli, so for these we build the table. Example 1 ' +
        'only assumes its delays.',
    },
    {
      kind: 'figure',
      source: 'Table 4',
      says: 'The quarter-square multiplier has M binary adder cells.',
      design: at('quarter-square', [3, 4, 5, 6]),
      measure: (design) => design.count(ADDER_CELL, /sum|difference/),
      claimed: byWidth((M) => M),
      cause: 'cost-model',
      remark: 'The thesis counts one adder and subtractor. We build a + b and a - b apart.',
    },
    {
      kind: 'equation',
      source: 'Section 2.2',
      says: 'A number is the product of its weighted residues (tried on the moduli 5, 7 and 8).',
      over: { X: 280 },
      printed: ({ X }) =>
        product([5n, 7n, 8n].map((m) => (280n / m) * inverse(280n / m, m) * (X % m))) % 280n,
      right: ({ X }) => X,
      remark: 'It is their sum, as in the worked example. The sign may be an error of OCR.',
      cause: 'our-copy',
    },
    {
      kind: 'number',
      source: 'Tables 2 and 3',
      says: 'The residues of the base {8, 3, 5, 7} take 12 bits.',
      claimed: 12,
      compute: () => widestBase(3).reduce((bits, m) => bits + widthFor(m), 0),
      cause: 'misprint',
      remark: 'They take 11, as the efficiency of 0.91 beside it shows.',
    },
    {
      kind: 'figure',
      source: 'Part 2, eq. (12)',
      says: 'The equation gives the slower edge of a PLA (here I = 6, P = 64, O = 5).',
      design: 'pla/chiang-nmos:I=6,O=5',
      library: 'nmos',
      measure: 'delay',
      claimed: ({ I, O }) => 0.0055 * (4 ** I + O ** 2) + 7.65 * 2 ** I + 0.7 * I + 1.25 * O,
      bound: 'at least',
      remark:
        'The bound is the other edge: eq. (9) with pull-up and pull-down exchanged. Without the figure we cannot tell which edge was meant.',
      cause: 'our-copy',
    },
  ],
} satisfies Audit;
