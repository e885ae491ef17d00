import { defineCircuit, param, type Spec, type Word, widthFor } from 'rnsgate';
import { binaryCode, codedOperands, codeParameters, m, refuseCode } from './codes.ts';
import { paper } from './paper.ts';
import { type Operation, operator, type Shape } from './tables.ts';

const op = param.choice(['add', 'mul', 'mac'], { about: 'a + b, a * b or a * b + c' });

const OWN_CODES =
  'The paper prints none of its codes and only outlines its encoder, so the search for a code is our own.';

const portsOf = (op: Operation): string[] => (op === 'mac' ? ['a', 'b', 'c'] : ['a', 'b']);
const wordsOf = (inputs: Readonly<Record<string, Word>>, op: Operation): Word[] =>
  portsOf(op).map((name) => inputs[name]);

function spec({ op, code }: { readonly op: Operation; readonly code: readonly bigint[] }): Spec {
  const formula = { add: 'a + b', mul: 'a * b', mac: 'a * b + c' }[op];
  const isBinary = code.every((word, value) => word === BigInt(value));
  return {
    summary: `y = (${formula}) mod ${code.length}${isBinary ? '' : `, in the code ${code}`}`,
    ...codedOperands(portsOf(op), code),
    reference(words) {
      const [a, b, c = 0] = portsOf(op).map((name) => code.indexOf(words[name]));
      return { y: code[(op === 'add' ? a + b : a * b + c) % code.length] };
    },
  };
}

const plain = defineCircuit({
  id: 'pla/mahesh-plain',
  title: 'Modular add, multiply or MAC as one PLA',
  paper,
  notes: "The paper's baseline. Its covers are from Espresso, and ours from our own minimiser.",
  parameters: { op, m },
  spec: ({ op, m }) => spec({ op, code: binaryCode(m).map(BigInt) }),
  build: (c, inputs, { op, m }) => ({
    y: operator(c, wordsOf(inputs, op), binaryCode(m), { op, form: 'single' }),
  }),
});

const coded = defineCircuit({
  id: 'pla/mahesh-coded',
  title: 'One PLA, in a residue code that makes it small',
  fidelity: ['reconstructed'],
  paper,
  notes: OWN_CODES,
  parameters: { op, m, ...codeParameters(200, ({ op }: Shape) => [{ op, form: 'single' }]) },
  refuse: refuseCode,
  spec,
  build: (c, inputs, { op, code }) => ({
    y: operator(c, wordsOf(inputs, op), code.map(Number), { op, form: 'single' }),
  }),
});

const symmetric = defineCircuit({
  id: 'pla/mahesh-symmetric',
  title: 'A comparing PLA, a swap and half a table',
  fidelity: ['reconstructed'],
  paper,
  notes: `Fig. 5 is reconstructed from the text: L1 finds a > b, and L2 holds only the pairs u <= v. ${OWN_CODES}`,
  parameters: { op, m, ...codeParameters(0, ({ op }: Shape) => [{ op, form: 'symmetric' }]) },
  refuse: refuseCode,
  spec,
  build: (c, inputs, { op, code }) => ({
    y: operator(c, wordsOf(inputs, op), code.map(Number), { op, form: 'symmetric' }),
  }),
});

const bitSwap = defineCircuit({
  id: 'pla/mahesh-bit-swap',
  title: 'A swap on one operand bit, and a smaller table',
  fidelity: ['reconstructed'],
  paper,
  notes:
    "The paper's areas for this form match tables that hold 0 where an entry never occurs, which zeroFill=true " +
    `builds. By default those entries are don't-cares, as in its other forms. ${OWN_CODES}`,
  parameters: {
    op,
    m,
    s: param.integer({
      about: 'the bit of b that swaps',
      min: 0,
      max: ({ m }) => widthFor(m) - 1,
      default: 0,
    }),
    zeroFill: param.flag({ about: "store 0 in the entries that never occur, in place of don't-cares" }),
    ...codeParameters(0, ({ op, s, zeroFill }: Shape) => [{ op, form: 'bit-swap', s, zeroFill }]),
  },
  refuse: refuseCode,
  spec,
  build: (c, inputs, { op, code, s, zeroFill }) => ({
    y: operator(c, wordsOf(inputs, op), code.map(Number), { op, form: 'bit-swap', s, zeroFill }),
  }),
});

export default [plain, coded, symmetric, bitSwap];
