import { type Audit, type Claim, defineCircuit, inverse, type Measured, mod } from 'rnsgate';
import { arithmeticCell, arithmeticReference, controlCell, form } from './cells.ts';
import { bitsOf, cellSpec, majorityGates } from './majority.ts';
import { paper } from './paper.ts';

/** What Table 7.4 counts. */
const cellPair = defineCircuit({
  id: 'qca/dajani-cell-pair',
  title: 'An arithmetic cell with its control cell',
  paper,
  parameters: { form },
  spec: () =>
    cellSpec('one row of one cell', 'a b c sub p cin', 's cout d e f', (bits) => {
      const f = bits.sub ? arithmeticReference({ ...bits, f: 0n }).cout : bits.p;
      return { ...arithmeticReference({ ...bits, f }), f };
    }),
  build(c, ports, { form }) {
    const [gates, bits, [f]] = [majorityGates(c), bitsOf(ports), c.wire('enable', 1)];
    const cell = c.block('arithmetic', () => arithmeticCell(gates, { ...bits, f }, { form, printed: false }));
    c.drive([f], [c.block('control', () => controlCell(gates, { ...bits, cout: cell.cout }))]);
    return { ...cell, f };
  },
});

const ARRAY = 'qca/dajani-pipeline-array';
const PAIRS = ['gates', 'compact'].map((name) => `qca/dajani-cell-pair:form=${name}`);
const majorityGatesOf = ({ figures }: Measured): number => figures.majorityGates;

const works = (source: string, says: string, design: string | string[], remark?: string): Claim => ({
  kind: 'circuit',
  source,
  says,
  design,
  remark,
});

function inQca(
  says: string,
  design: string | string[],
  measure: (design: Measured) => number,
  claimed: number | number[],
  remark?: string,
): Claim {
  return { kind: 'figure', source: 'Table 7.4', says, design, library: 'qca', measure, claimed, remark };
}

function againstAgrawal(measure: 'area' | 'delay', claimed: number): Claim {
  return {
    kind: 'relative',
    source: 'Table 7.6',
    says: `In CMOS the arithmetic cell has less ${measure} than Agrawal's.`,
    design: 'qca/dajani-arithmetic-cell',
    baseline: 'qca/agrawal-cell',
    measure,
    claimed,
    cause: 'cost-model',
    remark: "The thesis's figures come from its own synthesis and layout.",
  };
}

export default {
  variants: [cellPair],
  examples: [
    {
      source: 'Section 2.3.1',
      design: 'reverse/dajani-crt:moduli=5,7,11',
      inputs: { x1: 4, x2: 5, x3: 7 },
      outputs: { x: 194 },
    },
    {
      source: 'Section 2.3.2',
      design: 'reverse/dajani-diophantine:moduli=2,5,7',
      inputs: { x1: 1, x2: 1, x3: 3 },
      outputs: { d1: 1, d2: 0, d3: 3, x: 31 },
      corrected:
        'The thesis has the digits 1, 2, 1 and the value 15, which are those of the residues 1, 0, 1.',
    },
    {
      source: 'Section 2.4',
      design: 'reverse/dajani-diophantine:moduli=5,3,2',
      inputs: { x1: 3, x2: 2, x3: 1 },
      outputs: { d1: 3, d2: 1, d3: 1, x: 23 },
    },
    {
      source: 'Section 4.4',
      design: 'scale/dajani-base-extension:moduli=2,3,5,extension=7,11',
      inputs: { x1: 0, x2: 1, x3: 1 },
      outputs: { y1: 2, y2: 5 },
    },
    {
      source: 'Section 4.5',
      design: 'reverse/dajani-diophantine:moduli=5,7,11',
      inputs: { x1: 0, x2: 6, x3: 3 },
      outputs: { 'stage1.y1': 4, 'stage1.y2': 5, d1: 0, d2: 4, d3: 8, x: 300 },
    },
    {
      source: 'Theorem 4.2',
      design: 'scale/dajani-halve',
      inputs: { x: 8 },
      outputs: { y1: 1, y2: 4, y3: 0 },
    },
    {
      source: 'Theorem 4.2',
      design: 'scale/dajani-halve',
      inputs: { x: 6 },
      outputs: { y1: 0, y2: 3, y3: 1 },
    },
    {
      source: 'Theorem 4.2',
      design: 'scale/dajani-halve',
      inputs: { x1: 2, x2: 0, x3: 1 },
      outputs: { y1: 0, y2: 3, y3: 1 },
      corrected: 'The thesis has 3 for the residue of 5 modulo 2.',
    },
    {
      design: ARRAY,
      inputs: { a: 1023, b: 31, c: 32, p: 0, sub: 1 },
      outputs: { s: 62, f: 31 },
      remark: 'The root of 1023.',
    },
    {
      design: ARRAY,
      inputs: { a: 0, b: 31, c: 32, p: 31, sub: 0 },
      outputs: { s: 961, f: 31 },
      remark: 'The square of 31.',
    },
    {
      design: ARRAY,
      inputs: { a: 0, b: 112, c: 112, p: 5, sub: 0 },
      outputs: { s: 560, f: 5 },
      remark: '7 times 5.',
    },
    {
      design: `${ARRAY}:pipelined=true`,
      inputs: { a: 800, b: 72, c: 72, p: 0, sub: 1 },
      outputs: { s: 8, f: 11 },
      remark: '100 divided by 9.',
    },
  ],
  claims: [
    {
      kind: 'relative',
      source: 'Section 4.6',
      says: 'The Diophantine method takes less hardware than the CRT.',
      design: ['reverse/dajani-diophantine:moduli=5,7,11', 'reverse/dajani-diophantine:moduli=32,31,29,27'],
      baseline: ['reverse/dajani-crt:moduli=5,7,11', 'reverse/dajani-crt:moduli=32,31,29,27'],
      measure: 'area',
      claimed: 'lower',
      remark: 'The thesis compares algorithms and gives no figure. Both circuits are our reconstructions.',
    },
    {
      kind: 'figure',
      source: 'Section 5.2',
      says: 'The adder and subtractor has two adders, four multiplexers and an OR gate.',
      design: 'adder/dajani-addsub:n=4',
      measure: (design) => design.blocks(/adder\d|mux\d|or/),
      claimed: 7,
    },
    {
      kind: 'figure',
      source: 'Table 5.2',
      says: 'At 4 bits it has 17 pins.',
      design: 'adder/dajani-addsub:n=4',
      measure: (design) => ['a', 'b', 'm', 'sub', 'y'].reduce((pins, port) => pins + design.width(port), 0),
      claimed: 17,
    },
    {
      kind: 'figure',
      source: 'Table 7.1',
      says: 'AND, OR, NAND and NOR take one majority gate, and XOR and XNOR three.',
      design: 'qca/dajani-gates:gate=and,or,nand,nor,xor,xnor',
      library: 'qca',
      measure: majorityGatesOf,
      claimed: [1, 1, 1, 1, 3, 3],
    },
    {
      ...works('Chapter 6', 'The XOR-AND method gives f1 and f2.', 'qca/dajani-xor-and:preset=f1,f2'),
      core: true,
    },
    {
      ...works(
        'Section 7.2',
        'The array takes roots, squares, multiplies and divides, one operation in each cycle.',
        `${ARRAY}:operation=root,square,multiply,divide,pipelined=true`,
        'With the repairs and within the limits of the errata.',
      ),
      core: true,
    },
    {
      kind: 'figure',
      source: 'Section 7.2',
      says: 'It has n(n+2) arithmetic cells.',
      design: `${ARRAY}:n=2,5,8`,
      measure: (design) => design.blocks(/row\d+\/cell\d+/),
      claimed: ({ n }) => n * (n + 2),
    },
    {
      kind: 'figure',
      source: 'Section 7.2',
      says: 'It has n control cells.',
      design: `${ARRAY}:n=2,5,8`,
      measure: (design) => design.blocks(/row\d+\/control/),
      claimed: ({ n }) => n,
    },
    {
      ...inQca('An arithmetic cell and a control cell take 15 majority gates.', PAIRS, majorityGatesOf, 15),
      cause: 'our-copy',
      remark:
        'The equations (gates) need more. The count is that of Fig. 7.8, which is not in our copy, and our ' +
        'compact form shows that it can be met.',
    },
    {
      ...inQca('They take 5 inverters.', PAIRS, ({ figures }) => figures.inverters, 5),
      cause: 'our-copy',
      remark: 'Fig. 7.8 is not in our copy.',
    },
    inQca("Agrawal's cell takes 28 majority gates.", 'qca/agrawal-cell', majorityGatesOf, 28),
    {
      ...inQca(
        "Agrawal's cell takes 10 inverters.",
        'qca/agrawal-cell',
        ({ figures }) => figures.inverters,
        10,
        'The thesis counts two for each XOR. The mapper shares them, and saves more with dual gates.',
      ),
      cause: 'cost-model',
    },
    {
      kind: 'relative',
      source: 'Table 7.4',
      says: "In QCA they take 0.58 µm², where Agrawal's cell takes 1.46.",
      design: PAIRS,
      baseline: ['qca/agrawal-cell', 'qca/agrawal-cell'],
      libraries: ['qca'],
      measure: 'area',
      claimed: 0.58 / 1.46,
      remark: "Our areas are estimates from gates and delay elements, and the thesis's come from layouts.",
      cause: 'cost-model',
    },
    againstAgrawal('area', 2592 / 5400),
    againstAgrawal('delay', 0.785 / 0.911),
    {
      kind: 'unchecked',
      source: 'Tables 5.1, 5.2 and 7.7',
      says: 'Pin-to-pin delays, gate counts and areas in a 5 V CMOS library.',
      reason:
        'The cells and the synthesis are not given. The delays are labelled ps, and are very likely ns.',
      cause: 'cost-model',
    },
    {
      kind: 'unchecked',
      source: 'Table 3.2',
      says: "The delay of the forward converter, against Parhami's and Alia's.",
      reason: 'That converter has a paper of its own, and is audited there as dajani-prefix.',
      cause: 'our-reconstruction',
    },
    {
      kind: 'unchecked',
      source: 'Section 6.4',
      says: 'The XOR-AND method lowers the count of majority gates.',
      reason: 'The thesis names no baseline, and one of ours would decide the verdict.',
      cause: 'our-reconstruction',
    },
  ],
  errata: [
    {
      kind: 'equation',
      source: 'Section 2.3.1',
      says: 'Each term of the CRT has the factor mi (tried on 5, 7, 11).',
      over: { x: 385 },
      printed: ({ x }) =>
        [5n, 7n, 11n].reduce((sum, m) => sum + m * (385n / m) * inverse(385n / m, m) * (x % m), 0n) % 385n,
      right: ({ x }) => x,
      cause: 'our-copy',
      remark: "The thesis's example does without it, and the formula is garbled in our copy.",
    },
    {
      kind: 'equation',
      source: 'Fig. 4.3',
      says: 'A digit needs reducing only if it is negative or above its modulus (tried on 5, 3).',
      over: { x: 15 },
      printed({ x }) {
        const digit = (x % 5n) - (x % 3n);
        return (x % 5n) + 5n * (digit < 0n || digit > 3n ? mod(digit, 3n) : digit);
      },
      right: ({ x }) => x,
      cause: 'misprint',
      remark:
        "A digit equal to its modulus needs it too. The code's own comment gives its last case as less than " +
        'the modulus.',
    },
    {
      ...works(
        'Fig. 4.1',
        "Fermat's theorem gives the constants for any moduli.",
        'reverse/dajani-diophantine:moduli=3,4,printed=true',
      ),
      cause: 'our-reconstruction',
      remark:
        'It does for primes, which are all that the thesis tries. Using it on 4 is our reading, and ' +
        "Euclid's algorithm, in Fig. 4.2, does for all.",
    },
    {
      kind: 'figure',
      source: 'Section 4.6',
      says: 'Unlike mixed-radix conversion, the method needs no modular operation.',
      design: 'reverse/dajani-diophantine:moduli=5,7,11',
      measure: (design) => design.blocks(/stage\d+\/cell\d+/),
      claimed: 0,
      bound: 'at most',
      cause: 'our-reconstruction',
      remark:
        'The thesis reduces each digit by adding or subtracting the modulus in a loop. Counted are our ' +
        'cells for that, each a modular subtraction and product.',
    },
    {
      ...works(
        'Theorem 4.2',
        'For an odd X, (X+1)/2 is odd.',
        'scale/dajani-halve:moduli=3,5,2,printed=true',
      ),
      cause: 'paper',
      core: true,
      byHand:
        'Case B says that the residue modulo 2 of the result is always 1. For X = 3 and the moduli 3, 5, 2, ' +
        'the result is 2, whose residues are 2, 2, 0. The theorem gives 2, 2, 1, which is 17.',
      headline: 'Theorem 4.2 takes the half of every odd number to be odd: 3 / 2 comes out as 17, not 2.',
    },
    {
      ...works(
        'Section 5.2',
        'The first carry goes to the third multiplexer, and the modulus to the second adder, as they are.',
        'adder/dajani-addsub:n=4,printed=carry,modulus',
        'Each needs an inverter. The figure, which was not available, may have them.',
      ),
      cause: 'our-copy',
    },
    {
      ...works(
        'Chapter 6, step 7',
        'The majority expression gives f1.',
        'qca/dajani-xor-and:preset=f1,printed=true,complement,literal,constant',
        'It has a wrong complement of ~b & c (OCR may be at fault), c for ~c, and the constant 1 for 0.',
      ),
      cause: 'our-copy',
    },
    {
      ...works('Chapter 6', 'The majority expression gives f2.', 'qca/dajani-xor-and:preset=f2,printed=true'),
      cause: 'misprint',
      remark:
        'With a bar restored that our copy may have lost, it still lacks the term ~a & b & c, which the ' +
        'line before it has.',
    },
    {
      ...works(
        'Section 7.2',
        "The majority form of the arithmetic cell's carry is right.",
        'qca/dajani-arithmetic-cell:printed=true',
      ),
      cause: 'misprint',
      remark: 'It has n2 for n1. The Boolean equation above it is right.',
    },
    {
      ...works(
        'Section 7.2',
        "The majority forms of Agrawal's cell are right.",
        'qca/agrawal-cell:printed=true,bar,enable,lookahead',
      ),
      cause: 'our-reconstruction',
      remark:
        'The thesis does not say what this cell computes. That it is a controlled adder with r active high ' +
        'is our reading, and our copy may have lost a bar.',
    },
    {
      ...works(
        'Section 7.2',
        'Six pairs of inputs B and C set five rows up for a root.',
        `${ARRAY}:operation=root,printed=root`,
        'They need seven. The figure may supply the last.',
      ),
      cause: 'our-copy',
    },
    {
      ...works(
        'Section 7.2',
        'Five rows multiply 3 bits by 5, and divide 7 bits by any 4.',
        [`${ARRAY}:operation=multiply,printed=product`, `${ARRAY}:operation=divide,printed=divisor`],
        "In our reconstruction the product loses its top bit, and the divisor's top bit must be set.",
      ),
      cause: 'our-reconstruction',
    },
    {
      kind: 'figure',
      source: 'Section 7.2',
      says: 'The longest path of a stage crosses n arithmetic cells.',
      design: `${ARRAY}:n=5,8,pipelined=true`,
      measure: (design) => design.blocksInSeries(/row\d+\/cell\d+/),
      claimed: ({ n }) => n,
      bound: 'at most',
      cause: 'our-reconstruction',
      remark:
        'The thesis quotes this from its reference [91]. In our wiring the carry crosses all 2n+1 cells of ' +
        'the last row, and f then returns to one of them.',
    },
  ],
} satisfies Audit;
