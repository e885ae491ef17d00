import {
  type AdderOptions,
  add,
  type Builder,
  carrySave,
  cat,
  constant,
  mod,
  type Parameter,
  param,
  pow2,
  primitivePowers,
  type Word,
  widthFor,
} from 'rnsgate';

export const LARGEST_MODULUS = 64n;
export const smallModulus: Parameter<bigint> = param.modulus({ max: LARGEST_MODULUS, default: 19n });
export const primeModulus: Parameter<bigint> = param.modulus({
  about: 'the modulus, a prime',
  min: 3n,
  max: 61n,
  default: 19n,
});

export const isPowerOfTwo = (m: bigint): boolean => (m & (m - 1n)) === 0n;

export const isOddPrime = (m: bigint): boolean =>
  m > 2n && m <= LARGEST_MODULUS && primitivePowers(m) !== undefined;

export function refuseComposite({ m }: { readonly m: bigint }): string | undefined {
  return isOddPrime(m) ? undefined : `m=${m} is not prime. Use a prime from 3 to 61.`;
}

/** A plain sum, one bit wider than its operands. */
export function plainSum(c: Builder, a: Word, b: Word, options: AdderOptions): Word {
  const { sum, carry } = c.block('adder', () => add(c, a, b, options));
  return cat(carry, sum);
}

/** A ROM of `factor * address mod m`, for addresses under `below`. */
export function moduloRom(
  c: Builder,
  address: Word,
  m: bigint,
  { factor = 1n, below = pow2(address.length) }: { readonly factor?: bigint; readonly below?: bigint } = {},
): Word {
  return c.block('rom', () =>
    c.table(address, widthFor(m), (s) => (s < below ? mod(factor * s, m) : undefined)),
  );
}

/** Fig. 1: a + b and a + b - m side by side. The carry out of the second chooses. */
export function parallelAdder(c: Builder, a: Word, b: Word, m: bigint, options: AdderOptions): Word {
  const n = widthFor(m);
  const S1 = c.block('S1', () => add(c, a, b, options).sum);
  const { S2, carryOut } = c.block('S2', () => {
    const saved = carrySave(c, a, b, constant(pow2(n) - m, n), 'keep');
    const { sum, carry } = add(c, saved.sum, saved.carry.slice(0, n), options);
    return { S2: sum, carryOut: c.or(carry, saved.carry[n]) };
  });
  return c.block('mux', () => c.mux(carryOut, S2, S1));
}

/** Fig. 2. */
export function romAdder(c: Builder, a: Word, b: Word, m: bigint, options: AdderOptions): Word {
  return moduloRom(c, plainSum(c, a, b, options), m);
}

/** The index of a residue to the least primitive root. That of 0 is stored as 0. */
export function logRom(c: Builder, a: Word, m: bigint): Word {
  const powers = primitivePowers(m) as bigint[];
  const index = (value: bigint): bigint | undefined =>
    value < m ? BigInt(Math.max(0, powers.indexOf(value))) : undefined;
  return c.block('log', () => c.table(a, widthFor(m - 1n), index));
}

/** The primitive root to the power of an index, or of a sum of two, that is under `below`. */
export function powerRom(c: Builder, index: Word, m: bigint, below: bigint): Word {
  const powers = primitivePowers(m) as bigint[];
  const power = (s: bigint): bigint | undefined => (s < below ? powers[Number(s % (m - 1n))] : undefined);
  return c.block('exp', () => c.table(index, widthFor(m), power));
}
