import type { Builder } from '../../netlist/builder.ts';
import { cat, constant, ONE, resize, type Word } from '../../netlist/words.ts';
import { widthFor } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { carrySave } from '../sums/carry-save.ts';
import { type AdderOptions, add, subtract } from './adders.ts';
import { addEndAround, addInvertedEndAround } from './end-around.ts';

/** (a + b) mod m for a, b < m, in the cheapest form that the modulus allows. */
export function addModulo(c: Builder, a: Word, b: Word, m: bigint, { adder }: AdderOptions): Word {
  const width = widthFor(m);
  const [x, y] = [resize(a, width), resize(b, width)];
  const form = specialForm(m);
  if (form?.offset === 0) return add(c, x, y, { adder }).sum;
  if (form?.offset === -1) return addEndAround(c, x, y, { adder });
  if (form?.offset === 1) {
    // A top bit is worth -1. The complement of their count also cancels the 2 that the adders put in.
    const { n } = form;
    const tops = c.halfAdder(x[n], y[n]);
    const correction = c.not(resize(cat(tops.carry, tops.sum), n));
    return addThreePlusTwo(c, x.slice(0, n), y.slice(0, n), correction, { adder });
  }
  const plain = c.block('sum', () => add(c, x, y, { adder }).sum);
  const reduced = c.block('sum-less-m', () => {
    const saved = carrySave(c, x, y, constant(-m, width), 'keep');
    const { sum, carry } = add(c, saved.sum, saved.carry.slice(0, width), { adder });
    return { sum, reachesM: c.or(carry, saved.carry[width]) };
  });
  return c.block('select', () => c.mux(reduced.reachesM, reduced.sum, plain));
}

/** (a - b) mod m for a, b < m, in the cheapest form that the modulus allows. */
export function subtractModulo(c: Builder, a: Word, b: Word, m: bigint, { adder }: AdderOptions): Word {
  const width = widthFor(m);
  const [x, y] = [resize(a, width), resize(b, width)];
  const form = specialForm(m);
  if (form?.offset === 0) return subtract(c, x, y, { adder }).difference;
  if (form?.offset === -1) return addEndAround(c, x, c.not(y), { adder });
  if (form?.offset === 1) {
    // With low parts xl and yl: x = (xl, or all ones if x[n]) + x[n], and -y = ~yl + 2 + y[n].
    const { n } = form;
    const tops = c.halfAdder(x[n], y[n]);
    const correction = resize(cat(tops.carry, tops.sum), n);
    return addThreePlusTwo(c, c.or(x.slice(0, n), x[n]), c.not(y.slice(0, n)), correction, { adder });
  }
  const plain = c.block('difference', () => subtract(c, x, y, { adder }));
  const raised = c.block('difference-plus-m', () => {
    const saved = carrySave(c, x, c.not(y), constant(m, width), 'drop');
    return add(c, saved.sum, saved.carry.with(0, ONE), { adder }).sum;
  });
  return c.block('select', () => c.mux(plain.borrow, raised, plain.difference));
}

/** x - amount if that is not negative, else x. */
export function subtractIfReached(c: Builder, x: Word, amount: bigint, { adder }: AdderOptions): Word {
  const { sum, carry } = add(c, x, constant(-amount, x.length), { adder });
  return c.mux(carry, sum, x);
}

/** (a + b + d + 2) mod 2^n+1 from three n-bit words. */
function addThreePlusTwo(c: Builder, a: Word, b: Word, d: Word, options: AdderOptions): Word {
  const { sum, carry } = c.block('csa', () => carrySave(c, a, b, d, 'inverted'));
  return c.block('cpa', () => addInvertedEndAround(c, sum, carry, options));
}
