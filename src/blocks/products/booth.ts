import type { Builder } from '../../netlist/builder.ts';
import { type Net, resize, type Word, ZERO } from '../../netlist/words.ts';
import { times } from '../../support/lists.ts';

/** One digit of a Booth-recoded multiplier. */
export interface BoothDigit {
  readonly negative: Net;
  /** `selects[j]` is set when the magnitude is j + 1; none is set for 0. */
  readonly selects: Word;
}

/** The digits of `b` in radix 4 or 8, lowest first. */
export function boothDigits(
  c: Builder,
  b: Word,
  radix: 4 | 8,
  { signed = false }: { readonly signed?: boolean } = {},
): BoothDigit[] {
  const step = Math.log2(radix);
  const count = Math.ceil((signed ? b.length : b.length + 1) / step);
  const bits = [ZERO, ...resize(b, count * step, signed ? b[b.length - 1] : ZERO)];
  return times(count, (i) => {
    const negative = bits[(i + 1) * step];
    // Complementing a negative group leaves the bits of its magnitude.
    const [t0, t1, t2] = c.xor(bits.slice(i * step, (i + 1) * step), negative);
    const odd = c.xor(bits[i * step + 1], bits[i * step]);
    if (radix === 4) return { negative, selects: [odd, c.and(t1, t0)] };
    const selects = [
      c.and(c.not(t2), odd),
      c.and(c.not(odd), c.xor(t2, t1)),
      c.and(t2, odd),
      c.all([t2, t1, t0]),
    ];
    return { negative, selects };
  });
}

/** The multiple that a digit selects, in one's complement if the digit is negative. */
export function boothRow(c: Builder, { negative, selects }: BoothDigit, multiples: readonly Word[]): Word {
  const chosen = multiples[0].map((_, bit) =>
    c.any(selects.map((select, j) => c.and(select, multiples[j][bit]))),
  );
  return c.xor(chosen, negative);
}
