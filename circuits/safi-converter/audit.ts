import { type Audit, type Claim, type Measured, mod, type Values } from 'rnsgate';

const RIPPLE = 'reverse/safi:n=4,8,16,adder=ripple';

/** The paper charges an end-around adder its cells once and its delay twice, so our second row is left out. */
const SECOND_PASS = /cpa\d\/increment/;
const counted = (design: Measured, type: string | RegExp): number =>
  design.count(type) - design.count(type, SECOND_PASS);

function row(
  says: string,
  measure: (design: Measured) => number,
  claimed: (n: number) => number,
  remark?: string,
): Claim {
  return {
    kind: 'figure',
    source: 'Table 1',
    says,
    design: RIPPLE,
    measure,
    claimed: ({ n }) => claimed(n),
    remark,
  };
}

/** What the converter gives at n = 2, from the inner residues and a number with the outer ones. */
function convert(x1: bigint, x2: bigint, w: bigint): bigint {
  const r = (x1 + 4n * mod(2n * (x2 - x1), 7n)) % 16n;
  return r + 16n * mod(w - r, 15n);
}

const below240 = { over: { X: 240 }, right: ({ X }: Values): bigint => X };

export default {
  examples: [
    {
      design: 'reverse/safi:n=2',
      inputs: { x1: 0, x2: 4, x3: 1, x4: 0 },
      outputs: { 'operands1.s1': 7, 'operands1.s2': 1, r: 4, Y: 6, x: 100 },
    },
    {
      design: 'reverse/safi:n=3',
      inputs: { x1: 4, x2: 13, x3: 3, x4: 5 },
      outputs: {
        'operands2.S3': 35,
        'operands2.S4': 45,
        'operands2.S51': 34,
        'operands2.S52': 43,
        Y: 31,
        x: 2012,
      },
    },
    {
      design: 'reverse/safi:n=2',
      inputs: { x1: 0, x2: 6, x3: 1, x4: 0 },
      outputs: { r: 4, x: 100 },
      remark: 'x1 and x2 are the residues of 20, whose top bit is dropped.',
    },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Eqs. (9) to (32)',
      says: 'The bit vectors give X.',
      design: 'reverse/safi:n=2,3',
      remark: 'With single-zero adders.',
      core: true,
    },
    {
      ...row(
        'There are 5n+3 full adders.',
        (design) => counted(design, 'FA'),
        (n) => 5 * n + 3,
        'With no loop, the lowest columns of the two adders have no carry in and shrink. The row that adds the end-around carry is not counted.',
      ),
      cause: 'cost-model',
    },
    {
      ...row(
        'There are 4n+1 inverters.',
        (design) => design.count('INV', /operands\d/),
        (n) => 4 * n + 1,
        'Both levels complement x1, and share those n inverters here.',
      ),
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Table 1',
      says: 'The area is 47n+30 unit gates.',
      design: RIPPLE,
      measure: (design) => design.area + design.count('INV'),
      claimed: ({ n }) => 47 * n + 30,
      remark:
        'An inverter counts 1, as in the paper. Ours includes the end-around row and the test for the second zero.',
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Table 1',
      says: 'The delay is 6n+4 full adders.',
      design: RIPPLE,
      library: 'full-adder',
      measure: 'delay',
      claimed: ({ n }) => 6 * n + 4,
      remark: 'The second pass of each adder goes through half adders here.',
      cause: 'cost-model',
    },
    {
      kind: 'figure',
      source: 'Table 1',
      says: 'The delay is 24n unit gates.',
      design: RIPPLE,
      measure: 'delay',
      claimed: ({ n }) => 24 * n,
      cause: 'cost-model',
      remark:
        'The paper charges each end-around adder two passes of four gates a bit. Our carries take two gates ' +
        'a bit.',
    },
    {
      kind: 'unchecked',
      source: 'Table 1',
      says: 'It is smaller and faster than the converters of references [5] and [7].',
      reason: 'They appear only as formulas, and convert a true four-moduli set of about twice the range.',
      cause: 'our-reconstruction',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Figure 1',
      says: 'Plain end-around adders will do.',
      design: ['reverse/safi:n=2,printed=true', 'reverse/safi-first-level:n=2,printed=true'],
      cause: 'our-reconstruction',
      remark:
        'The paper asks for adders with end-around carry, and calls them modulo adders. Only if we take ' +
        'them as the plainest kind do they give all ones for zero.',
      core: true,
    },
    {
      kind: 'equation',
      source: 'Introduction',
      says: 'The set can stand in for {2^n-1, 2^n, 2^n+1, 2^(n+1)-1} (tried at n = 2).',
      ...below240,
      printed: ({ X }) => convert(X % 4n, X % 7n, X),
      cause: 'our-reconstruction',
      remark:
        'x2 must be the residue of X mod 2^(2n). Feeding the converter the residues of X itself is our ' +
        "reading. The paper's own eq. (19) gives the range 2^(2n) * (2^(2n)-1), about half that of the four " +
        'moduli.',
      headline: 'Its range is about half that of the four-moduli sets that it is compared with.',
    },
    ...(['addition', 'multiplication'] as const).map((operation): Claim => {
      const operate = ({ a, b }: Values): bigint => (operation === 'addition' ? a + b : a * b);
      return {
        kind: 'equation',
        says: `The second level can carry out the ${operation} of its channel (tried at n = 2).`,
        over: { a: 16, b: 16 },
        printed: (pair) => convert(operate(pair) % 4n, operate(pair) % 7n, operate(pair)),
        right: operate,
        cause: 'paper',
        remark:
          'The converter is not at fault. The paper has the arithmetic done on the second-level residues, and ' +
          'asks only that their range be at least the modulus above them.',
        source: 'Material and Methods',
        byHand: `At n = 2, {4, 7} stands for the modulus 16, and the range is 240. Then ${operation === 'addition' ? '15 + 13' : '14 * 2'} = 28 has the residues 0 and 0, so eq. (6) gives 0, but 28 mod 16 is 12.`,
        headline:
          operation === 'multiplication'
            ? 'Second-level arithmetic overflows within the range: eq. (6) gives 0 for 14 * 2 modulo 16.'
            : undefined,
      };
    }),
    {
      ...row(
        'There are n+1 XNOR and OR pairs.',
        (design) => design.count('XNOR2', /csa\d/),
        (n) => n + 1,
        "The operands leave n-1, as the paper's own count of full adders implies. So it is with its XOR and AND pairs.",
      ),
      cause: 'misprint',
    },
    {
      kind: 'number',
      source: 'Table 1',
      says: 'The listed cells come to 47n+30 unit gates, so 406 at n = 8.',
      claimed: 406,
      compute: () => 7 * (5 * 8 + 3) + (2 + 1 + 2 + 1) * (8 + 1) + (4 * 8 + 1),
      cause: 'misprint',
      remark:
        "By the paper's own model they come to 45n+28, which is in its favour. The printed total follows if " +
        'AND and OR gates count 2.',
    },
  ],
} satisfies Audit;
