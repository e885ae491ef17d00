import type { Builder } from '../../netlist/builder.ts';
import { cat, resize, type Word, ZERO, zeros } from '../../netlist/words.ts';
import { pow2, widthFor } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { add } from '../adders/adders.ts';
import { sumModulo } from '../reduction/residues.ts';
import { type SumOptions, sumOf, type Term } from '../sums/bit-heap.ts';
import { carrySaveChain } from '../sums/carry-save.ts';
import { boothDigits, boothRow } from './booth.ts';

export const MULTIPLIER_STYLES = ['tree', 'array', 'booth4', 'booth8'] as const;
export type MultiplierStyle = (typeof MULTIPLIER_STYLES)[number];

export interface MultiplierOptions extends Omit<SumOptions, 'plus'> {
  /** Default `tree`. */
  readonly style?: MultiplierStyle;
}

/** The whole product of two unsigned words. */
export function multiply(
  c: Builder,
  a: Word,
  b: Word,
  { style = 'tree', ...options }: MultiplierOptions,
): Word {
  const width = a.length + b.length;
  if (style === 'booth4' || style === 'booth8') {
    return sumOf(c, boothTerms(c, a, b, style === 'booth4' ? 4 : 8, options), { ...options, width });
  }
  const terms = partialProducts(c, a, b);
  if (style === 'tree' || terms.length < 2) return sumOf(c, terms, { ...options, width });
  const rows = terms.map(({ word }, i) => resize(cat(word, zeros(i)), width));
  const { sum, carry } = c.block('array', () => carrySaveChain(c, rows, 'drop'));
  return c.block('cpa', () => add(c, sum, carry, options).sum);
}

/** (a * b) mod m for a, b < m. Moduli 2^n and 2^n±1 wrap the partial products; others reduce the product. */
export function multiplyModulo(
  c: Builder,
  a: Word,
  b: Word,
  m: bigint,
  options: Omit<SumOptions, 'plus'>,
): Word {
  const [x, y] = [resize(a, widthFor(m)), resize(b, widthFor(m))];
  if (specialForm(m)) {
    const terms = partialProducts(c, x, y).map((term) => ({ ...term, below: m }));
    return sumModulo(c, terms, m, options);
  }
  const below = (m - 1n) ** 2n + 1n;
  const word = c.block('product', () => resize(multiply(c, x, y, options), widthFor(below)));
  return c.block('reduce', () => sumModulo(c, [{ word, below }], m, options));
}

/** The AND array: terms whose sum is a * b. */
export function partialProducts(c: Builder, a: Word, b: Word): Term[] {
  const rows = c.block('partial-products', () => b.map((bit) => c.and(a, bit)));
  return rows.map((word, i) => ({ word, times: pow2(i) }));
}

function boothTerms(c: Builder, a: Word, b: Word, radix: 4 | 8, options: SumOptions): Term[] {
  const step = Math.log2(radix);
  const multiples = [a, cat(a, ZERO)];
  if (radix === 8) {
    const { sum, carry } = c.block('triple', () => add(c, a.slice(1), a, options));
    multiples.push(cat(carry, sum, a[0]), cat(a, ZERO, ZERO));
  }
  const aligned = multiples.map((multiple) => resize(multiple, a.length + step - 1));
  const digits = c.block('recode', () => boothDigits(c, b, radix));
  const rows = c.block('partial-products', () => digits.map((digit) => boothRow(c, digit, aligned)));
  // A negative row is in one's complement, so its sign also enters as the missing 1.
  return digits.flatMap(({ negative }, i) => [
    { word: cat(negative, rows[i]), times: pow2(i * step), signed: true },
    { word: [negative], times: pow2(i * step) },
  ]);
}
