import { type Builder, cat, chunks, inverse, mod, times, type Word } from 'rnsgate';
import { type Channel, rootOfMinusOne } from './channel.ts';

/** A word cut into digits of `beta` bits, `digits[i]` of them along indeterminate i, the fastest first. */
export interface Layout {
  readonly beta: number;
  readonly digits: readonly number[];
}

/** How the complex unit is carried: not at all, at the points ±J, or at -1, 0 and 1. */
export type ComplexForm = 'none' | 'Y' | 'T';

/** An indeterminate: how many coefficients a factor has along it, and where it is evaluated. */
interface Axis {
  readonly coefficients: number;
  readonly points: readonly bigint[];
}

const productOf = (counts: readonly number[]): number => counts.reduce((total, count) => total * count, 1);
export const magnitudeBits = ({ beta, digits }: Layout): number => beta * productOf(digits);
export const channelCount = ({ digits }: Layout): number => productOf(digits.map((k) => 2 * k - 1));

export function axesOf({ digits }: Layout, m: bigint, form: ComplexForm = 'none'): Axis[] {
  const centred = (k: number): Axis => ({
    coefficients: k,
    points: times(2 * k - 1, (i) => BigInt(i - k + 1)),
  });
  const J = rootOfMinusOne(m) ?? 0n;
  return [
    ...digits.map(centred),
    ...{ none: [], Y: [{ coefficients: 2, points: [J, -J] }], T: [centred(2)] }[form],
  ];
}

/** The power of 2 that each coefficient of a product stands for. */
export function exponentsOf({ beta, digits }: Layout): number[] {
  return digits.reduce(
    (lower, k, axis) =>
      times(2 * k - 1, (power) =>
        lower.map((exponent) => exponent + power * beta * productOf(digits.slice(0, axis))),
      ).flat(),
    [0],
  );
}

/** The digits of a sign-and-magnitude word, as residues. A negative word has them all negated. */
export function signedDigitsOf(channel: Channel, word: Word, beta: number): Word[] {
  const sign = word[word.length - 1];
  const value = (code: bigint): bigint => (code >> BigInt(beta) ? -1n : 1n) * BigInt.asUintN(beta, code);
  return chunks(word.slice(0, -1), beta).map((digit) => channel.lookup(cat(sign, digit), value));
}

/** Multiplies by a matrix along each axis in turn. The first axis is the fastest in `values`. */
function transform(
  channel: Channel,
  values: readonly Word[],
  matrices: readonly (readonly bigint[])[][],
): Word[] {
  // Each pass leaves its axis the slowest, so that the next one is the fastest.
  return matrices.reduce<Word[]>(
    (words, rows) =>
      rows.flatMap((row) => chunks(words, row.length).map((line) => channel.combine(row, line))),
    [...values],
  );
}

/** A polynomial's values at all points, from its coefficients. */
export function evaluate(
  c: Builder,
  channel: Channel,
  coefficients: readonly Word[],
  axes: readonly Axis[],
): Word[] {
  const matrices = axes.map((axis) =>
    axis.points.map((point) => times(axis.coefficients, (power) => point ** BigInt(power))),
  );
  return c.block('forward', () => transform(channel, coefficients, matrices));
}

/** A polynomial's coefficients, from its values at all points. */
export function interpolate(
  c: Builder,
  channel: Channel,
  values: readonly Word[],
  axes: readonly Axis[],
): Word[] {
  return c.block('inverse', () =>
    transform(
      channel,
      values,
      axes.map(({ points }) => lagrangeRows(points, channel.m)),
    ),
  );
}

/** Row p holds the coefficient of r^p in the Lagrange polynomial of each point. */
function lagrangeRows(points: readonly bigint[], m: bigint): bigint[][] {
  const polynomials = points.map((point) =>
    points
      .filter((other) => other !== point)
      .reduce(
        (terms, other) =>
          times(terms.length + 1, (p) =>
            mod(((terms[p - 1] ?? 0n) - other * (terms[p] ?? 0n)) * inverse(point - other, m), m),
          ),
        [1n],
      ),
  );
  return points.map((_, power) => polynomials.map((terms) => terms[power]));
}

/**
 * The inner product of two vectors of sign-and-magnitude words, with a channel for each point. A vector is one
 * port, or its real and imaginary ones. Gives the coefficients of the result's one or two parts.
 */
export function replicatedProduct(
  c: Builder,
  channel: Channel,
  a: readonly Word[],
  b: readonly Word[],
  layout: Layout,
  form: ComplexForm,
): Word[][] {
  const axes = axesOf(layout, channel.m, form);
  const [left, right] = [a, b].map((ports) => {
    const parts = ports.map((port) => chunks(port, magnitudeBits(layout) + 1));
    const digitsAt = (i: number): Word[] =>
      c.block('digits', () => parts.flatMap((words) => signedDigitsOf(channel, words[i], layout.beta)));
    return parts[0].map((_, i) => evaluate(c, channel, digitsAt(i), axes));
  });
  const products = c.block('channels', () =>
    left[0].map((_, point) =>
      channel.innerProduct(
        left.map((values) => values[point]),
        right.map((values) => values[point]),
      ),
    ),
  );
  const parts = chunks(interpolate(c, channel, products, axes), channelCount(layout));
  if (form !== 'T') return parts;
  // T^2 = -1.
  return [
    c.block('real-part', () => parts[0].map((word, i) => channel.combine([1n, -1n], [word, parts[2][i]]))),
    parts[1],
  ];
}
