import { checkPrimeSync } from 'node:crypto';
import { bitLength, pow2, product } from '../rns/integers.ts';
import { times } from '../support/lists.ts';

/** The primes up to this cover some 5,000 bits, which is more than any set may. */
const LARGEST_SMALL_MODULUS = 4096;

const triple = (n: number): bigint[] => [pow2(n) - 1n, pow2(n), pow2(n) + 1n];

/** Whether a set holds 2^n-1, 2^n and 2^n+1 for some n. */
const holdsTriple = (moduli: readonly bigint[]): boolean =>
  moduli.some((m) => triple(bitLength(m) - 1).every((each) => moduli.includes(each)));

export function primeFrom(least: bigint): bigint {
  let candidate = least;
  while (!checkPrimeSync(candidate)) candidate++;
  return candidate;
}

/** The set with the smallest largest modulus that covers `range`, from the moduli that `offered` gives below a bound. */
function smallSet(range: bigint, offered: (bound: number) => number[]): bigint[] {
  let bound = 3;
  while (bound < LARGEST_SMALL_MODULUS && product(offered(bound).map(BigInt)) < range) bound++;
  const pool = offered(bound)
    .sort((a, b) => a - b)
    .map(BigInt);
  const chosen: bigint[] = [];
  while (pool.length > 0 && (chosen.length < 2 || product(chosen) < range)) {
    const enough = pool.findIndex((m) => m * product(chosen) >= range);
    chosen.unshift(...pool.splice(chosen.length > 0 ? enough : -1, 1));
  }
  return chosen;
}

/**
 * Moduli sets that cover `range`, for a circuit that takes any, the most fitting first: {2^n-1, 2^n, 2^n+1} if
 * its `usual` set is of that kind, else small moduli, which keep tables small; then primes, for index arithmetic and halving.
 */
export function generalModuli(range: bigint, usual: readonly bigint[]): bigint[][] {
  let n = 2;
  while (product(triple(n)) < range) n++;
  const primes = times(LARGEST_SMALL_MODULUS, (i) => i + 2).filter((value, _, all) =>
    all.slice(0, Math.floor(Math.sqrt(value)) - 1).every((divisor) => value % divisor !== 0),
  );
  const upTo = (bound: number): number[] => primes.filter((prime) => prime <= bound);
  const highestPower = (prime: number, bound: number): number => {
    let power = prime;
    while (power * prime <= bound) power *= prime;
    return power;
  };
  const small = [
    smallSet(range, (bound) => upTo(bound).map((prime) => highestPower(prime, bound))),
    smallSet(range, (bound) => upTo(bound).slice(1)),
    smallSet(range, (bound) => upTo(bound).filter((prime) => prime % 4 === 1)),
  ];
  const endingInTwo = [...smallSet(range / 2n, (bound) => upTo(bound).slice(1)), 2n];
  return [...(holdsTriple(usual) ? [triple(n), ...small] : [...small, triple(n)]), endingInTwo];
}
