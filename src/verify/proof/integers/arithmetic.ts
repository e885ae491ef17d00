import { mod } from '../../../rns/integers.ts';
import { divideDown, magnitude } from '../../../spec/expression/evaluate.ts';

export { divideDown, magnitude };

export const divideUp = (a: bigint, b: bigint): bigint => -divideDown(-a, b);
export const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/** The residue that is nearest to 0. */
export function centred(value: bigint, modulus: bigint): bigint {
  const residue = mod(value, modulus);
  return 2n * residue > modulus ? residue - modulus : residue;
}

/** Never negative, and 0 only if all the values are. */
export function commonDivisor(values: Iterable<bigint>): bigint {
  let divisor = 0n;
  for (let value of values) {
    while (divisor !== 0n) [value, divisor] = [divisor, value % divisor];
    divisor = magnitude(value);
    if (divisor === 1n) break;
  }
  return divisor;
}
