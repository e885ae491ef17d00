import { exactLog2, gcd, inverse, product } from './integers.ts';

/** The first two moduli that are not coprime, with their greatest common factor. */
export function sharedFactor(
  moduli: readonly bigint[],
): { a: bigint; b: bigint; factor: bigint } | undefined {
  for (const [i, a] of moduli.entries()) {
    for (const b of moduli.slice(i + 1)) {
      const factor = gcd(a, b);
      if (factor !== 1n) return { a, b, factor };
    }
  }
  return undefined;
}

/** The Chinese remainder theorem: a function from residues to the number that has them. */
export function fromResidues(moduli: readonly bigint[]): (residues: readonly bigint[]) => bigint {
  const range = product(moduli);
  const weights = moduli.map((m) => (range / m) * inverse(range / m, m));
  return (residues) => weights.reduce((total, weight, i) => total + weight * residues[i], 0n) % range;
}

/** A modulus that is 2^n + offset. These have cheap hardware. */
export interface SpecialForm {
  readonly n: number;
  readonly offset: -1 | 0 | 1;
}

/** Recognises 2^n, 2^n-1 and 2^n+1, preferred in that order: 3 is 2^2-1. */
export function specialForm(modulus: bigint): SpecialForm | undefined {
  for (const offset of [0, -1, 1] as const) {
    const n = exactLog2(modulus - BigInt(offset));
    if (n !== undefined) return { n, offset };
  }
  return undefined;
}
