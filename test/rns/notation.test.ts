import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { signedDigits } from '../../src/rns/integers.ts';
import { fromResidues } from '../../src/rns/moduli.ts';
import { formatModulus, parseInteger } from '../../src/rns/notation.ts';

test('integers are read in decimal, hex, binary and as powers', () => {
  expect(['255', '0xFF', '0b11111111', '2^8-1', '2**(4*2) - 1', '2_55'].map(parseInteger)).toEqual(
    Array(6).fill(255n),
  );
  expect(['', '1.5', '2^', '(1', '1 2', 'n', '0x'].map(parseInteger)).toEqual(Array(7).fill(undefined));
  expect(parseInteger(formatModulus(2n ** 70n + 1n))).toBe(2n ** 70n + 1n);
  expect(() => parseInteger('2^2^40')).toThrow(/past the limit/);
});

test('signed digits sum to their value', async () => {
  const totalOf = (digits) =>
    digits.reduce((total, { shift, negative }) => total + ((negative ? -1n : 1n) << BigInt(shift)), 0n);
  await fc.assert(
    fc.property(fc.bigInt(), (value) => totalOf(signedDigits(value)) === value),
    { seed: 1 },
  );
  expect(signedDigits(255n)).toHaveLength(2);
});

test("the Chinese remainder theorem solves Sunzi's problem", () => {
  expect(fromResidues([3n, 5n, 7n])([2n, 3n, 2n])).toBe(23n);
});
