// Filters in transposed form. Tap j takes c[j] = h[N-1-j] and owns the register r[j]; the last is the output.
import {
  type AdderOptions,
  add,
  type Builder,
  cat,
  inverse,
  mod,
  signExtend,
  signedDigits,
  subtract,
  type Values,
  type Word,
  zeros,
} from 'rnsgate';
import { moduloRom, plainSum } from './shared.ts';

/** The sum of h[k] times the sample of k operations ago. */
export function convolution(
  h: readonly bigint[],
  sample: (operands: Values) => bigint,
  now: Values,
  earlier: (ago: number) => Values,
): bigint {
  return h.reduce((total, weight, k) => total + weight * sample(k === 0 ? now : earlier(k)), 0n);
}

/** A block for each tap. `next` gives what its register takes, from the register before it. */
export function chainOfTaps<T>(
  c: Builder,
  taps: readonly T[],
  width: number,
  next: (tap: T, previous: Word, j: number) => Word,
): Word {
  return taps.reduce<Word>(
    (previous, tap, j) => c.block(`tap${j}`, () => c.register(next(tap, previous, j))),
    zeros(width),
  );
}

/** Fig. 7: each ROM scales the sum by c[j] over the next coefficient, so that no tap multiplies x. */
export function foldedChannel(
  c: Builder,
  x: Word,
  h: readonly bigint[],
  m: bigint,
  { printed, ...options }: AdderOptions & { readonly printed: boolean },
): Word {
  const coefficients = h.toReversed().map((each) => mod(each, m));
  return chainOfTaps(c, coefficients, x.length, (coefficient, previous, j) => {
    if (coefficient === 0n && !printed) return previous;
    // Eq. (7) divides by the very next coefficient, even if that is 0.
    const next = coefficients.find((each, i) => i > j && (printed || each !== 0n)) ?? 1n;
    const factor = next === 0n ? 0n : coefficient * inverse(next, m);
    return moduloRom(c, plainSum(c, x, previous, options), m, { factor, below: 2n * m - 1n });
  });
}

/** previous + coefficient * x in the width of `previous`, by shifts and adds. x is in two's complement. */
function shiftAndAdd(c: Builder, x: Word, coefficient: bigint, previous: Word, options: AdderOptions): Word {
  const width = previous.length;
  const [first, ...rest] = signedDigits(coefficient).filter(({ shift }) => shift < width);
  if (!first) return previous;
  const combine = (a: Word, b: Word, subtracts: boolean): Word => {
    const operand = signExtend(b, a.length);
    return subtracts ? subtract(c, a, operand, options).difference : add(c, a, operand, options).sum;
  };
  // The product takes the sign that makes its first digit positive, so that nothing is negated.
  const product = c.block('multiplier', () =>
    rest.reduce(
      (partial, { shift, negative }) => {
        const wide = signExtend(partial, Math.min(width, shift + x.length + 1));
        return cat(combine(wide.slice(shift), x, negative !== first.negative), wide.slice(0, shift));
      },
      cat(x, zeros(first.shift)),
    ),
  );
  return c.block('adder', () => combine(previous, product, first.negative));
}

/** The filter modulo 2^width, for x in two's complement. */
export function binaryChannel(
  c: Builder,
  x: Word,
  h: readonly bigint[],
  width: number,
  options: AdderOptions,
): Word {
  return chainOfTaps(c, h.toReversed(), width, (coefficient, previous) =>
    shiftAndAdd(c, x, coefficient, previous, options),
  );
}
