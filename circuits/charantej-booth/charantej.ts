import {
  type AdderStyle,
  add,
  type Builder,
  carrySave,
  carrySaveTree,
  cat,
  constant,
  defineCircuit,
  field,
  type Net,
  ONE,
  param,
  product,
  resize,
  subtract,
  type Word,
  widthFor,
  ZERO,
} from 'rnsgate';
import { boothRowsModulo, sumRows } from './booth8.ts';
import { paper } from './paper.ts';
import { moduliOf, p, spec } from './shared.ts';

/** The multiple of m3 that makes B even and brings B / 2 into 0..m3. */
function correction(c: Builder, B: Word, gt: Net, m3: bigint, adder: AdderStyle, printed: boolean): Word {
  const top = B.length - 1;
  const signOfSum = (k: bigint): Net => add(c, B, constant(k, B.length), { adder }).sum[top];
  const [odd, negative] = [B[0], B[top]];
  const zero = c.not(c.any(B));
  // As printed, an even B is raised when it is positive, and an odd one only below -3 * m3, which it never is.
  const low = printed ? ZERO : c.and(negative, signOfSum(m3));
  const high = c.nor(negative, signOfSum(-m3 - 1n));
  const raise = c.or(printed ? c.nor(negative, zero) : negative, c.and(zero, gt));
  const multiple = (k: bigint): Word => constant(k * m3, top);
  const ifOdd = c.mux(low, multiple(3n), c.mux(high, multiple(-1n), multiple(1n)));
  return c.mux(odd, ifOdd, c.and(multiple(2n), raise));
}

/** A row for each bit of a multiplier: the constant, shifted and gated. */
function arrayRows(c: Builder, bits: Word, factor: bigint, width: number, signed = false): Word[] {
  const sign = (i: number): bigint => (signed && i === bits.length - 1 ? -1n : 1n);
  return bits.map((bit, i) => c.and(constant((sign(i) * factor) << BigInt(i), width), bit));
}

export default defineCircuit({
  id: 'reverse/charantej',
  title: 'Reverse converter for {2p+1, 2p, 2p-1} with no reduction modulo M',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'Figure 1 was not available: the four adders follow the text, and their widths and the selection logic are ' +
    "reconstructed. The correction rules are repaired; printed=true keeps the paper's sign for an even sum " +
    '(OCR may be at fault) and its threshold for an odd one. At p = 2 that turns X = 9 into another number.',
  parameters: {
    p,
    multiplier: param.choice(['booth8', 'array'], { about: 'how adder D forms its two products' }),
    adder: param.adder(),
    printed: param.printed(),
  },
  spec,
  build(c, { x1, x2, x3 }, { p, multiplier, adder, printed }) {
    const [m1, m2, m3] = moduliOf(p);
    const [w, W] = [x1.length, widthFor(product([m1, m2, m3]))];

    const { difference, borrow: gt } = c.block('adder-A', () => subtract(c, x2, x1, { adder }));
    const A = c.label('A', cat(gt, difference));
    const B = c.block('adder-B', () => {
      const { sum, carry } = carrySave(c, x1, x3, c.not(resize(cat(x2, ZERO), w + 2)), 'drop');
      return add(c, sum, carry, { adder, carryIn: ONE }).sum;
    });
    const E = c.block('select', () => correction(c, c.label('B', B), gt, m3, adder, printed));
    const C = c.block('adder-C', () => add(c, field(B, w, 0), E, { adder }).sum);
    const q = c.label('q', field(C, w, 1));

    // x = m2 * A + x2 + m1 * m2 * q
    const x = c.block('adder-D', () => {
      if (multiplier === 'array') {
        const rows = [resize(x2, W), ...arrayRows(c, A, m2, W, true), ...arrayRows(c, q, m1 * m2, W)];
        const { sum, carry } = carrySaveTree(c, rows, 'drop');
        return c.block('cpa', () => add(c, sum, carry, { adder }).sum);
      }
      // M < 2^W-1, so the sum modulo 2^W-1 is exact.
      const boothRows = (name: string, k: bigint, bits: Word, signed: boolean): Word[] =>
        c.block(name, () => boothRowsModulo(c, constant(k, W), constant(3n * k, W), bits, signed));
      const rows = [
        resize(x2, W),
        ...boothRows('booth-A', m2, A, true),
        ...boothRows('booth-q', m1 * m2, q, false),
      ];
      return sumRows(c, rows, adder);
    });
    return { x };
  },
});
