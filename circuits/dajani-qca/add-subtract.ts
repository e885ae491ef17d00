import { add, defineCircuit, hasSlip, mod, param, pow2, printedSlips, specs } from 'rnsgate';
import { paper } from './paper.ts';

export default defineCircuit({
  id: 'adder/dajani-addsub',
  title: 'Modular adder and subtractor whose modulus is an input',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'Fig. 5.1 was not available and is reconstructed from the prose, which omits two inversions that the ' +
    'figure may have: of the first carry (printed=carry) and of the modulus (printed=modulus).',
  parameters: {
    n: param.integer({ about: 'bits of a, b and the modulus', min: 2, max: 1024, default: 4 }),
    adder: param.adder(),
    printed: printedSlips(['carry', 'modulus']),
  },
  spec: ({ n }) => ({
    summary: 'y = (sub ? a - b : a + b) mod m, for m >= 2 and a, b < m',
    operands: [...['a', 'b', 'm'].map((name) => specs.binary(name, pow2(n))), specs.binary('sub', 2n)],
    outputs: [{ name: 'y', width: n }],
    accepts: ({ a, b, m }) => m >= 2n && a < m && b < m,
    reference: ({ a, b, m, sub }) => ({ y: mod(sub ? a - b : a + b, m) }),
  }),
  build(c, { a, b, m, sub: [sub] }, { adder, printed }) {
    const bb = c.block('mux1', () => c.mux(sub, c.not(b), b));
    const { sum: sa, carry: ca } = c.block('adder1', () => add(c, a, bb, { adder, carryIn: sub }));
    const mm = c.block('mux2', () => c.mux(sub, m, hasSlip(printed, 'modulus') ? m : c.not(m)));
    const { sum: sb, carry: cb } = c.block('adder2', () => add(c, sa, mm, { adder, carryIn: c.not(sub) }));
    const overflows = c.block('or', () => c.or(ca, cb));
    const select = c.block('mux3', () => c.mux(sub, hasSlip(printed, 'carry') ? ca : c.not(ca), overflows));
    return { y: c.block('mux4', () => c.mux(select, sb, sa)) };
  },
});
