import type { Audit, Claim, Measured } from 'rnsgate';
import type { Operation } from './tables.ts';

const MODULI = [5, 7, 9, 11, 13];
const SOURCES = { add: 'Table 4', mul: 'Table 5', mac: 'Table 6' };
const OPERATIONS = ['add', 'mul', 'mac'] as const;

/** The paper's areas: for each modulus, its columns 1 to 7. */
const AREAS = {
  add: [
    [270, 240, 217, 172, 217, 225, 195],
    [540, 420, 363, 368, 355, 420, 315],
    [1060, 1220, 736, 673, 804, 900, 980],
    [1580, 1340, 1050, 1172, 1066, 1320, 1280],
    [2200, 1740, 1364, 1443, 1198, 1820, 1480],
  ],
  mul: [
    [225, 135, 202, 170, 157, 165, 165],
    [285, 330, 258, 325, 314, 225, 330],
    [960, 540, 656, 644, 547, 760, 720],
    [1440, 1000, 990, 1046, 884, 1200, 980],
    [1860, 920, 1324, 1448, 886, 1540, 1160],
  ],
  mac: [
    [1428, 1113, 892, 884, 766, 1197, 1029],
    [4284, 2604, 2346, 2133, 1781, 3381, 2667],
    [10696, 5124, 6240, 3838, 3648, 8876, 7224],
    [20636, 17388, 11454, 10748, 10150, 16744, 14728],
    [31892, 32088, 17670, 18415, 17264, 26320, 25228],
  ],
};

/**
 * What search=600 finds for pla/mahesh-coded and for pla/mahesh-symmetric, a hex digit for each word. The
 * searches are too slow for an audit, which is why their results are kept.
 */
const CODE_1 = {
  add: ['70436', '7153420', '5e2d6874a', '01326754cdf', '8e0921d35b7af'],
  mul: ['04675', '5370162', 'e742fd065', 'be780cd196f', 'f703948a6b125'],
  mac: ['25607', '3472056', '5e2d6874a', '01326754cdf', '8e0921d35b7af'],
};
const CODE_2 = {
  add: ['30567', '4207153', '0132675dc', '01326754cdf', '01326754cdfea'],
  mul: ['67053', '6745130', '5da1980bc', 'b3e5d10c492', '7931ebfc8d20a'],
  mac: ['76205', '2417605', '0132675dc', '01326754cdf', '01326754cdfea'],
};

const inBinary =
  (form: string, more = '') =>
  (op: Operation, i: number) =>
    `pla/mahesh-${form}:op=${op},m=${MODULI[i]}${more}`;
const inCode = (form: string, codes: typeof CODE_1) => (op: Operation, i: number) =>
  `${inBinary(form)(op, i)},code=${[...codes[op][i]].map((digit) => Number.parseInt(digit, 16))}`;

/** Our design for each column. */
const COLUMNS = [
  { name: 'one PLA', design: inBinary('plain') },
  { name: 'one PLA in code 1', design: inCode('coded', CODE_1) },
  { name: 'the symmetric form', design: inBinary('symmetric') },
  { name: 'the symmetric form in code 2', design: inCode('symmetric', CODE_2) },
  { name: 'the symmetric form in code 1', design: inCode('symmetric', CODE_1) },
  { name: 'the bit swap', design: inBinary('bit-swap', ',zeroFill=true') },
  { name: 'the bit swap in code 1', design: inCode('bit-swap', CODE_1) },
];

const designs = (op: Operation, column: number): string[] =>
  MODULI.map((_, i) => COLUMNS[column - 1].design(op, i));
const printed = (op: Operation, column: number): number[] => AREAS[op].map((row) => row[column - 1]);

/** The paper does not count multiplexers. */
const plaArea = ({ figures }: Measured): number => figures.tableArea;

const area = (op: Operation, column: number): Claim => ({
  kind: 'figure',
  source: `${SOURCES[op]}, column ${column}`,
  says: `The area of ${op} as ${COLUMNS[column - 1].name}, for m = 5 to 13.`,
  design: designs(op, column),
  library: 'pla',
  measure: plaArea,
  claimed: printed(op, column),
  remark: 'The paper minimises with Espresso, and we with our own minimiser.',
  cause: 'cost-model',
});

function saving(op: Operation, column: number): Claim {
  const ratios = AREAS[op].map((row) => row[column - 1] / row[0]);
  const saves = (_: unknown, i: number): boolean => ratios[i] < 1;
  return {
    kind: 'relative',
    source: `${SOURCES[op]}, column ${column}`,
    says: `The area of ${op} as ${COLUMNS[column - 1].name}, over that of one PLA in binary.`,
    design: designs(op, column).filter(saves),
    baseline: designs(op, 1).filter(saves),
    libraries: ['pla'],
    measure: plaArea,
    claimed: ratios.filter(saves),
    remark:
      'The paper does not print its codes; ours are from our search. Where it shows no saving, none is tried.',
    cause: 'our-reconstruction',
  };
}

export default {
  examples: [
    ...[
      [5, 2, 1, 3],
      [7, 5, 3, 1],
      [11, 3, 9, 1],
    ].map(([m, a, b, y]) => ({
      source: 'Section 2',
      design: `pla/mahesh-plain:op=add,m=${m}`,
      inputs: { a, b },
      outputs: { y },
    })),
    {
      source: 'Table 2',
      design: 'pla/mahesh-symmetric:op=mul,m=3',
      inputs: { a: 2, b: 1 },
      outputs: { 'swap.u': 1, 'swap.v': 2, y: 2 },
    },
    {
      design: 'pla/mahesh-bit-swap:op=mul,m=3',
      inputs: { a: 2, b: 1 },
      outputs: { 'swap.u': 1, 'swap.v': 2, y: 2 },
    },
    {
      design: 'filter/mahesh-mac:m=5',
      inputs: { a: [2, 3, 4, 0, 0], b: [4, 2, 2, 0, 0], clear: [0, 0, 0, 1, 0] },
      outputs: { y: [0, 3, 4, 2, 0] },
    },
  ],
  claims: [
    ...OPERATIONS.flatMap((op) =>
      COLUMNS.map((_, i) => ([1, 3, 6].includes(i + 1) ? area : saving)(op, i + 1)),
    ),
    {
      kind: 'relative',
      source: 'Tables 4 to 6, column 5',
      says: 'The best savings are 45% for add, 52% for mul and 66% for mac.',
      design: [designs('add', 5)[4], designs('mul', 5)[4], designs('mac', 5)[2]],
      baseline: [designs('add', 1)[4], designs('mul', 1)[4], designs('mac', 1)[2]],
      libraries: ['pla'],
      measure: plaArea,
      claimed: [0.55, 0.48, 0.34],
      cause: 'our-reconstruction',
      remark: 'The codes are from our search. As in the paper, the multiplexers are not counted.',
      headline:
        'With codes from our own search, the savings are of about the size claimed, and mostly larger.',
    },
    {
      kind: 'relative',
      source: 'Fig. 5',
      says: 'The symmetric form is slower than the bit swap.',
      design: designs('mul', 3),
      baseline: 'pla/mahesh-bit-swap:op=mul,m=5,7,9,11,13',
      libraries: ['unit-gate'],
      measure: 'delay',
      claimed: 'higher',
    },
    {
      kind: 'circuit',
      source: 'Section 3.2',
      says: 'Swapping the operands leaves the result as it is, and spares part of the table.',
      design: ['symmetric', 'bit-swap'].map((form) => `pla/mahesh-${form}:op=add,mul,mac,m=5`),
      core: true,
    },
  ],
  errata: [
    {
      kind: 'figure',
      source: 'Tables 4 and 5, column 6',
      design: 'pla/mahesh-bit-swap:op=add,mul,m=5,7,9,11,13',
      library: 'pla',
      measure: plaArea,
      claimed: [...printed('add', 6), ...printed('mul', 6)],
      cause: 'our-reconstruction',
      remark:
        "The paper does not say what it put in the unused entries. With don't-cares, as here, we find less. " +
        'Tables that hold 0 there come close to its column.',
      says: 'The areas of add and mul with the bit swap.',
    },
  ],
} satisfies Audit;
