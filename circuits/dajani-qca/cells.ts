import { defineCircuit, hasSlip, type Net, ONE, param, printedSlips, type Values, ZERO } from 'rnsgate';
import { bitsOf, cellSpec, type MajorityGates, majorityGates } from './majority.ts';
import { paper } from './paper.ts';

type Bits = Readonly<Record<string, Net>>;

export const form = param.choice(['gates', 'compact'], {
  about: "the thesis's equations, or our form with the gate count of Table 7.4",
});

/** Section 7.2. As printed, the carry reads n2 where it needs n1. */
export function arithmeticCell(
  { M, not, AND, OR, XOR }: MajorityGates,
  { a, b, c, sub, f, cin }: Bits,
  { form, printed }: { readonly form: 'gates' | 'compact'; readonly printed: boolean },
): Record<'s' | 'cout' | 'd' | 'e', Net> {
  const n1 = XOR(b, sub);
  const select = (n3: Net): Net => OR(AND(n3, f), AND(a, not(f)));
  if (form === 'compact') {
    const cout = M(a, n1, cin);
    const t = M(b, c, f);
    return { s: select(M(not(cout), cin, M(a, n1, not(cin)))), cout, d: AND(c, t), e: OR(b, t) };
  }
  const n2 = XOR(a, cin);
  const t = OR(b, f);
  const cout = OR(AND(OR(a, cin), printed ? n2 : n1), AND(a, cin));
  return { s: select(XOR(n1, n2)), cout, d: AND(c, t), e: AND(OR(b, c), t) };
}

export function controlCell({ not, AND, OR }: MajorityGates, { sub, cout, p }: Bits): Net {
  return OR(AND(cout, sub), AND(p, not(sub)));
}

export function arithmeticReference({ a, b, c, sub, f, cin }: Values): Values {
  const total = a + (sub ? 1n - b : b) + cin;
  return { s: f ? total % 2n : a, cout: total / 2n, d: c & (b | f), e: b | (c & f) };
}

export const refuseCompactAsPrinted = 'form=compact is ours, so it has no printed carry. Use form=gates.';

/** The output of each gate for the count of inputs that are 1. */
const GATES = {
  and: [0n, 0n, 1n],
  or: [0n, 1n, 1n],
  nand: [1n, 1n, 0n],
  nor: [1n, 0n, 0n],
  xor: [0n, 1n, 0n],
  xnor: [1n, 0n, 1n],
};

const gates = defineCircuit({
  id: 'qca/dajani-gates',
  title: 'A two-input gate from majority gates and inverters',
  paper,
  parameters: {
    gate: param.choice(['and', 'or', 'nand', 'nor', 'xor', 'xnor'], { about: 'the gate', default: 'xor' }),
  },
  spec: ({ gate }) =>
    cellSpec(`y = a ${gate} b`, 'a b', 'y', ({ a, b }) => ({ y: GATES[gate][Number(a + b)] })),
  build(c, { a: [a], b: [b] }, { gate }) {
    const { not, AND, OR, XOR } = majorityGates(c);
    const forms = {
      and: () => AND(a, b),
      or: () => OR(a, b),
      nand: () => OR(not(a), not(b)),
      nor: () => AND(not(a), not(b)),
      xor: () => XOR(a, b),
      xnor: () => OR(AND(a, b), AND(not(a), not(b))),
    };
    return { y: forms[gate]() };
  },
});

const arithmetic = defineCircuit({
  id: 'qca/dajani-arithmetic-cell',
  title: 'Controlled add and subtract cell of the pipeline array, in majority gates',
  fidelity: ['repaired'],
  paper,
  notes:
    'Repaired: the printed majority form of the carry has n2 for n1, which makes it a | cin. form=compact ' +
    'is not in the thesis.',
  parameters: { form, printed: param.printed() },
  refuse: ({ form, printed }) => (printed && form === 'compact' ? refuseCompactAsPrinted : undefined),
  spec: () =>
    cellSpec(
      '{cout, s} = a + (b ^ sub) + cin, but s = a unless f; d = c & (b | f), e = b | c & f',
      'a b c sub f cin',
      's cout d e',
      arithmeticReference,
    ),
  build: (c, ports, parameters) => arithmeticCell(majorityGates(c), bitsOf(ports), parameters),
});

const control = defineCircuit({
  id: 'qca/dajani-control-cell',
  title: 'Control cell of the pipeline array, in majority gates',
  paper,
  parameters: {},
  spec: () =>
    cellSpec('f = sub ? cout : p', 'sub cout p', 'f', ({ sub, cout, p }) => ({ f: sub ? cout : p })),
  build: (c, ports) => ({ f: controlCell(majorityGates(c), bitsOf(ports)) }),
});

const agrawal = defineCircuit({
  id: 'qca/agrawal-cell',
  title: "Agrawal's carry-save cell with look-ahead outputs, in majority gates",
  fidelity: ['repaired'],
  paper,
  notes:
    'Repaired in three places, on the reading that the cell is a controlled adder with r active high: a lost ' +
    'bar in n1 (printed=bar, probably OCR), an OR for the AND in n2 (printed=enable), and n6 for n4 in eout ' +
    '(printed=lookahead).',
  parameters: { printed: printedSlips(['bar', 'enable', 'lookahead']) },
  spec: () =>
    cellSpec(
      '{cout, s} = a + c + r * (b ^ sub), with the carry and its look-ahead terms for r = 1',
      'a b c d e sub r',
      's cout eout gen prop g h',
      ({ a, b, c, d, e, sub, r }) => {
        const [total, expected] = [r, 1n].map((enabled) => a + c + enabled * (b ^ sub));
        const [gen, prop] = [(expected % 2n) & e, (expected % 2n) | e];
        return {
          s: total % 2n,
          cout: total / 2n,
          eout: expected / 2n,
          gen,
          prop,
          g: (r | b) & d,
          h: (r & d) | b,
        };
      },
    ),
  build(builder, ports, { printed }) {
    const { M, not, AND, OR, XOR } = majorityGates(builder);
    const { a, b, c, d, e, sub, r } = bitsOf(ports);
    const n1 = OR(AND(b, not(sub)), AND(hasSlip(printed, 'bar') ? b : not(b), sub));
    const n2 = M(r, n1, hasSlip(printed, 'enable') ? ONE : ZERO);
    const [n4, n6, n9] = [OR(a, c), AND(a, c), XOR(a, XOR(c, n1))];
    return {
      s: XOR(a, XOR(c, n2)),
      cout: OR(n6, AND(n4, n2)),
      eout: OR(n6, AND(hasSlip(printed, 'lookahead') ? n6 : n4, n1)),
      gen: AND(n9, e),
      prop: OR(n9, e),
      g: AND(OR(r, b), d),
      h: OR(AND(r, d), b),
    };
  },
});

export default [gates, arithmetic, control, agrawal];
