import {
  type AdderStyle,
  type Builder,
  defineCircuit,
  multiply,
  param,
  pow2,
  reduceRestoring,
  specs,
  subtractIfReached,
  type Word,
} from 'rnsgate';
import { paper } from './paper.ts';
import { finalReduction, modulus } from './shared.ts';

const ARRAY = 'The product comes from an array, since Table I gives it linear time.';

const product = (c: Builder, a: Word, b: Word, adder: AdderStyle): Word =>
  c.block('product', () => multiply(c, a, b, { adder, style: 'array' }));

const subtracting = defineCircuit({
  id: 'multiplier/elleithy-subtract',
  title: 'Multiplier I: a product, then subtraction (baseline of multiplier/elleithy)',
  fidelity: ['repaired'],
  paper,
  notes: `Repaired, with n steps of restoring division. printed=true takes m off only once. ${ARRAY}`,
  parameters: { m: modulus, adder: param.adder(), printed: param.printed() },
  spec: ({ m }) => specs.multiplyModulo(m),
  build(c, { a, b }, { m, adder, printed }) {
    const n = a.length;
    const p = product(c, a, b, adder);
    const y = c.block('subtract', () =>
      printed ? subtractIfReached(c, p, m, { adder }) : reduceRestoring(c, p, m * pow2(n), m, { adder }),
    );
    return { y: y.slice(0, n) };
  },
});

const table = defineCircuit({
  id: 'multiplier/elleithy-table',
  title: 'Multiplier II: a product, then a correction ROM (baseline of multiplier/elleithy)',
  fidelity: ['reconstructed'],
  paper,
  notes:
    'Reconstructed. The paper charges for a ROM of 2^n words without saying what addresses it: here, the ' +
    `upper half of the product. ${ARRAY}`,
  parameters: { m: param.modulus({ min: 3n, max: pow2(16), default: 251n }), adder: param.adder() },
  spec: ({ m }) => specs.multiplyModulo(m),
  build(c, { a, b }, { m, adder }) {
    const n = a.length;
    const p = product(c, a, b, adder);
    const correction = c.block('rom', () => c.table(p.slice(n), n, (high) => (high * pow2(n)) % m));
    return { y: finalReduction(c, correction, p.slice(0, n), m, { adder }) };
  },
});

export default [subtracting, table];
