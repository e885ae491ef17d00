import {
  add,
  type Builder,
  cat,
  chunks,
  constant,
  hasSlip,
  reduceTree,
  resize,
  subtract,
  subtractIfReached,
  type Word,
  widthFor,
  ZERO,
} from 'rnsgate';
import { type Form, type Options, reduceRecursively, secondZeroCleared } from './folding.ts';

/** Modulo 2^k-1: two k-bit adders and a zero decoder. Either input may be all ones. */
function addAround(c: Builder, a: Word, b: Word, { adder }: Options): Word {
  const t = c.block('adder', () => add(c, a, b, { adder }));
  return secondZeroCleared(
    c,
    c.block('adder', () => add(c, t.sum, [t.carry], { adder }).sum),
  );
}

/** The block `madd`: (a + b) mod m. */
export function modularAdder(
  c: Builder,
  a: Word,
  b: Word,
  { m, k, alternates }: Form,
  options: Options,
): Word {
  const [x, y] = [a, b].map((word) => resize(word, widthFor(m)));
  return c.block('madd', () => {
    if (!alternates) return addAround(c, x, y, options);
    const t = c.block('adder', () => add(c, x, y, options));
    return c.block('adder', () => subtractIfReached(c, cat(t.carry, t.sum), m, options)).slice(0, k + 1);
  });
}

/** The block `msub`: (a - b) mod 2^k+1. */
function modularSubtractor(c: Builder, a: Word, b: Word, { m, k }: Form, options: Options): Word {
  return c.block('msub', () => {
    if (hasSlip(options.printed ?? false, 'ones-complement'))
      return cat(ZERO, addAround(c, resize(a, k), c.not(resize(b, k)), options));
    const t = c.block('adder', () => subtract(c, resize(a, k + 1), b, options));
    return c.block('adder', () => add(c, t.difference, c.and(constant(m, k + 1), t.borrow), options).sum);
  });
}

/** Reduces each block of s bits, and joins the residues in a tree. */
export function reduceByPartition(c: Builder, x: Word, s: number, form: Form, options: Options): Word {
  const V = chunks(x, s);
  const r = V.map((v, j) =>
    s === form.k && V.length > 1
      ? v
      : c.block(`block${j + 1}`, () => reduceRecursively(c, { sign: ZERO, v }, form, options)),
  );
  // Modulo 2^k+1, blocks of an odd number of digits alternate in sign, which the first level sees to.
  const first = form.alternates && (s / form.k) % 2 === 1 ? modularSubtractor : modularAdder;
  const y = c.block('tree', () => {
    const pairs = chunks(r, 2).map(([a, b]) => (b ? first(c, a, b, form, options) : a));
    return reduceTree(pairs, (a, b) => modularAdder(c, a, b, form, options));
  });
  return resize(y, widthFor(form.m));
}
