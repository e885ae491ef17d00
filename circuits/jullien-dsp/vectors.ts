// What the specifications share. Nothing here builds gates.
import { bitLength, param, pow2, type Spec, specs, times, type Values } from 'rnsgate';

export const taps = (byDefault: number, max = 64) =>
  param.integer({ about: 'terms of the inner product', min: 1, max, default: byDefault });

/** How a word is read. */
export type Code = (word: bigint, width: number) => bigint;
export const unsigned: Code = (word) => word;
export const twosComplement: Code = (word, width) => BigInt.asIntN(width, word);
/** The sign is on top. */
export const signMagnitude: Code = (word, width) =>
  (word >> BigInt(width - 1) ? -1n : 1n) * BigInt.asUintN(width - 1, word);

/** The words of a vector port, from the lowest. */
export function unpack(vector: bigint, count: number, width: number, code: Code): bigint[] {
  return times(count, (i) => code(BigInt.asUintN(width, vector >> BigInt(i * width)), width));
}

/** Two's complement bits for values up to ±most. */
export const signedWidth = (most: bigint): number => bitLength(most) + 1;

export interface VectorShape {
  readonly count: number;
  readonly width: number;
  readonly code: Code;
  readonly complex: boolean;
}

export const vectorPorts = (complex: boolean): string[] =>
  complex ? ['are', 'aim', 'bre', 'bim'] : ['a', 'b'];

/** The exact inner product: y, or yre and yim. */
export function innerProduct(operands: Values, { count, width, code, complex }: VectorShape): Values {
  const dot = (left: string, right: string): bigint => {
    const [a, b] = [left, right].map((name) => unpack(operands[name], count, width, code));
    return a.reduce((total, value, i) => total + value * b[i], 0n);
  };
  if (!complex) return { y: dot('a', 'b') };
  return { yre: dot('are', 'bre') - dot('aim', 'bim'), yim: dot('are', 'bim') + dot('aim', 'bre') };
}

/** An inner product divided by 2^shift and rounded down. Its corners put the largest magnitudes in every term. */
export function innerProductSpec(
  shape: VectorShape,
  moduli: readonly bigint[],
  outputWidth: number,
  shift = 0,
): Spec {
  const { count, width, complex } = shape;
  const names = vectorPorts(complex);
  const extremes = [pow2(width - 1) - 1n, pow2(width - 1), pow2(width) - 1n];
  const filled = (word: bigint): bigint => (word * (pow2(count * width) - 1n)) / (pow2(width) - 1n);
  const corner = (index: number): Values =>
    Object.fromEntries(names.map((name, i) => [name, filled(extremes[Math.floor(index / 3 ** i) % 3])]));
  return {
    summary: `${complex ? 'yre + j*yim' : 'y'} = the inner product of a and b${shift > 0 ? `, over 2^${shift}` : ''}`,
    moduli,
    operands: names.map((name) => specs.binary(name, pow2(count * width))),
    outputs: (complex ? ['yre', 'yim'] : ['y']).map((name) => ({ name, width: outputWidth })),
    reference: (operands) =>
      Object.fromEntries(
        Object.entries(innerProduct(operands, shape)).map(([name, y]) => [name, y >> BigInt(shift)]),
      ),
    corners: times(3 ** names.length, corner),
  };
}
