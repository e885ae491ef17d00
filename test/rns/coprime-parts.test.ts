import { expect, test } from 'vitest';
import { coprimeParts } from '../../src/rns/coprime-parts.ts';
import { fromResidues } from '../../src/rns/moduli.ts';
import { times } from '../../src/support/lists.ts';

test.each([
  [[3n, 5n, 7n, 9n], 315],
  [[7n, 9n, 15n, 17n], 5355],
  [[12n, 18n, 8n, 12n], 72],
])('the residues modulo %s give back each of %i numbers', (moduli, range) => {
  const numberWith = fromResidues(coprimeParts(moduli));
  const numbers = times(range, BigInt);
  expect(numbers.map((x) => numberWith(moduli.map((m) => x % m)))).toEqual(numbers);
});
