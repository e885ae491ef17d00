import type { Builder } from '../../netlist/builder.ts';
import { cat, resize, type Word } from '../../netlist/words.ts';
import { exactLog2, inverse, product, widthFor } from '../../rns/integers.ts';
import type { AdderOptions } from '../adders/adders.ts';
import { sumOf, type Term } from '../sums/bit-heap.ts';
import { reduceBelow, sumModulo } from './residues.ts';

/** The residues of an unsigned word, a block for each modulus. */
export function toResidues(c: Builder, x: Word, moduli: readonly bigint[], options: AdderOptions): Word[] {
  return moduli.map((m, i) => c.block(`channel${i + 1}`, () => sumModulo(c, [{ word: x }], m, options)));
}

/** The Chinese remainder theorem: X = (sum of Mi * |xi / Mi| mod mi) mod M, where Mi = M / mi. */
export function fromResiduesByCrt(
  c: Builder,
  residues: readonly Word[],
  moduli: readonly bigint[],
  options: AdderOptions,
): Word {
  const range = product(moduli);
  const terms = moduli.map((m, i) => {
    const scaled = { word: residues[i], times: inverse(range / m, m), below: m };
    return {
      word: c.block(`scale${i + 1}`, () => sumModulo(c, [scaled], m, options)),
      times: range / m,
      below: m,
    };
  });
  const total = c.block('sum', () => sumOf(c, terms, { adder: options.adder }));
  const below = terms.reduce((most, term) => most + (term.below - 1n) * term.times, 1n);
  return c.block('reduce', () => reduceBelow(c, total, below, range, options));
}

/** The digits of X = d1 + d2*m1 + d3*m1*m2 + ..., each found from the residue and the digits before it. */
export function mixedRadixDigits(
  c: Builder,
  residues: readonly Word[],
  moduli: readonly bigint[],
  options: AdderOptions,
): Word[] {
  const digits: Word[] = [];
  for (const [i, m] of moduli.entries()) {
    const scale = inverse(product(moduli.slice(0, i)), m);
    const known = weighDigits(digits, moduli).map((term) => ({ ...term, times: -term.times * scale }));
    const terms = [{ word: residues[i], times: scale, below: m }, ...known];
    digits.push(c.block(`digit${i + 1}`, () => sumModulo(c, terms, m, options)));
  }
  return digits;
}

/** Mixed-radix conversion, in the order of the moduli. */
export function fromResiduesByMixedRadix(
  c: Builder,
  residues: readonly Word[],
  moduli: readonly bigint[],
  options: AdderOptions,
): Word {
  const terms = weighDigits(mixedRadixDigits(c, residues, moduli, options), moduli);
  return c.block('sum', () => sumOf(c, terms, { ...options, width: widthFor(product(moduli)) }));
}

/**
 * Wang's New CRT I: X = x1 + m1 * Z, with Z = (k1*(x2 - x1) + k2*m2*(x3 - x2) + ...) mod (M / m1).
 * A power of two among the moduli serves as m1, since the last step is then wiring.
 */
export function fromResiduesByNewCrt(
  c: Builder,
  residues: readonly Word[],
  moduli: readonly bigint[],
  options: AdderOptions,
): Word {
  const first = Math.max(
    0,
    moduli.findIndex((m) => exactLog2(m) !== undefined),
  );
  const order = [first, ...[...moduli.keys()].filter((i) => i !== first)];
  const [m, x] = [order.map((i) => moduli[i]), order.map((i) => residues[i])];
  const rest = product(m.slice(1));
  // weights[j] multiplies x[j] - x[j-1].
  const weights = m.map((_, j) =>
    j === 0 ? 0n : inverse(product(m.slice(0, j)), product(m.slice(j))) * product(m.slice(1, j)),
  );
  const terms = x.map((word, j) => ({ word, times: weights[j] - (weights[j + 1] ?? 0n), below: m[j] }));
  const z = c.block('quotient', () => sumModulo(c, terms, rest, options));
  const width = widthFor(product(moduli));
  if (exactLog2(m[0]) !== undefined) return resize(cat(z, x[0]), width);
  return c.block('sum', () => sumOf(c, [{ word: x[0] }, { word: z, times: m[0] }], { ...options, width }));
}

function weighDigits(digits: readonly Word[], moduli: readonly bigint[]): (Term & { times: bigint })[] {
  return digits.map((word, i) => ({ word, times: product(moduli.slice(0, i)), below: moduli[i] }));
}
