/** 2^exponent. */
export function pow2(exponent: number): bigint {
  return 1n << BigInt(exponent);
}

/** How many bits a non-negative value takes; 0 takes none. */
export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

/** The width of a word that holds 0..range-1, and at least one bit. */
export function widthFor(range: bigint): number {
  return Math.max(1, bitLength(range - 1n));
}

/** n if the value is 2^n. */
export function exactLog2(value: bigint): number | undefined {
  return value > 0n && (value & (value - 1n)) === 0n ? bitLength(value) - 1 : undefined;
}

/** The residue in 0..modulus-1, of negative values too. */
export function mod(value: bigint, modulus: bigint): bigint {
  const remainder = value % modulus;
  return remainder < 0n ? remainder + modulus : remainder;
}

export function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? a : extendedGcd(a, b).divisor;
}

/** The y in 0..modulus-1 with value * y = 1 (mod modulus). Throws if the two share a factor. */
export function inverse(value: bigint, modulus: bigint): bigint {
  const { divisor, factor } = extendedGcd(mod(value, modulus), modulus);
  if (divisor !== 1n) throw new RangeError(`${value} has no inverse modulo ${modulus}`);
  return mod(factor, modulus);
}

export function product(factors: readonly bigint[]): bigint {
  return factors.reduce((total, factor) => total * factor, 1n);
}

/** One non-zero digit of a signed-digit number. */
export interface SignedDigit {
  readonly shift: number;
  readonly negative: boolean;
}

/** The canonical signed digits of a value, lowest first: no form has fewer. */
export function signedDigits(value: bigint): SignedDigit[] {
  const digits: SignedDigit[] = [];
  for (let rest = value, shift = 0; rest !== 0n; rest >>= 1n, shift++) {
    if ((rest & 1n) === 0n) continue;
    // 3 is left as 2 + 1: as short as 4 - 1, and it needs no complement.
    const negative = (rest & 3n) === 3n && rest !== 3n;
    digits.push({ shift, negative });
    rest += negative ? 1n : -1n;
  }
  return digits;
}

/** divisor = factor * a (mod b). */
function extendedGcd(a: bigint, b: bigint): { divisor: bigint; factor: bigint } {
  let [divisor, next, factor, nextFactor] = [a, b, 1n, 0n];
  while (next !== 0n) {
    const quotient = divisor / next;
    [divisor, next] = [next, divisor - quotient * next];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  return { divisor, factor };
}

export const larger = (a: bigint, b: bigint): bigint => (a - b < 0n ? b : a);
export const smaller = (a: bigint, b: bigint): bigint => (a - b > 0n ? b : a);
