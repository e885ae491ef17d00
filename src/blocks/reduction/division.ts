import type { Builder } from '../../netlist/builder.ts';
import { cat, constant, type Net, resize, type Word } from '../../netlist/words.ts';
import { bitLength, exactLog2, product, widthFor } from '../../rns/integers.ts';
import { type AdderOptions, add } from '../adders/adders.ts';

/** A restoring array, with a row for each bit of the quotient. A power of two takes only wiring. */
export function divideByConstant(
  c: Builder,
  x: Word,
  divisor: bigint,
  { adder }: AdderOptions,
): { readonly quotient: Word; readonly remainder: Word } {
  const width = widthFor(divisor);
  const shift = exactLog2(divisor);
  if (shift !== undefined) return { quotient: x.slice(shift), remainder: resize(x.slice(0, shift), width) };

  // The leading bits are less than the divisor as they stand.
  const rows = Math.max(0, x.length - (bitLength(divisor) - 1));
  let remainder = resize(x.slice(rows), width);
  const quotient: Net[] = [];
  for (const bit of x.slice(0, rows).reverse()) {
    const trial = cat(remainder, bit);
    c.block(`row${quotient.length + 1}`, () => {
      const { sum, carry } = add(c, trial, constant(-divisor, width + 1), { adder });
      remainder = resize(c.mux(carry, sum, trial), width);
      quotient.push(carry);
      return { remainder, fits: carry };
    });
  }
  return { quotient: quotient.reverse(), remainder };
}

/** The digits floor(x / (r1 * ... * r(j-1))) mod rj, lowest first, each from a channel of its own. */
export function radixDigits(c: Builder, x: Word, radices: readonly bigint[], options: AdderOptions): Word[] {
  return radices.map((radix, j) =>
    c.block(`digit${j + 1}`, () => {
      const weight = product(radices.slice(0, j));
      const scaled = j === 0 ? x : c.block('divide', () => divideByConstant(c, x, weight, options)).quotient;
      return c.block('reduce', () => divideByConstant(c, scaled, radix, options)).remainder;
    }),
  );
}
