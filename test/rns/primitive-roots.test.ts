import { expect, test } from 'vitest';
import { primitivePowers } from '../../src/rns/primitive-roots.ts';

test('the least primitive roots are the known ones', () => {
  const roots = [3n, 7n, 23n, 41n, 191n, 251n].map((m) => primitivePowers(m)[1]);
  expect(roots).toEqual([2n, 3n, 5n, 6n, 19n, 6n]);
  expect(primitivePowers(7n, 5n)).toEqual([1n, 5n, 4n, 6n, 2n, 3n]);
});

test('a composite modulus has none, and a root must be primitive', () => {
  expect([primitivePowers(4n), primitivePowers(25n), primitivePowers(7n, 2n)]).toEqual(
    Array(3).fill(undefined),
  );
});
