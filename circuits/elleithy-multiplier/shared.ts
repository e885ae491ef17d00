import { type AdderOptions, add, type Builder, cat, param, pow2, reduceRestoring, type Word } from 'rnsgate';

export const modulus = param.modulus({ min: 3n, max: pow2(256) + 1n, default: 251n });

/** (u + v) mod m for any two n-bit words. Their sum is below 4m, so 2m and m are each taken off at most once. */
export function finalReduction(c: Builder, u: Word, v: Word, m: bigint, options: AdderOptions): Word {
  return c.block('reduce', () => {
    const { sum, carry } = c.block('cpa', () => add(c, u, v, options));
    return reduceRestoring(c, cat(carry, sum), pow2(sum.length + 1) - 1n, m, options);
  });
}
