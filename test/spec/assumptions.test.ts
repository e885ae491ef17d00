import { expect, test } from 'vitest';
import { cornerOperations } from '../../src/sim/stimulus/corners.ts';
import { everyOperation, randomOperations } from '../../src/sim/stimulus/stimulus.ts';
import { assuming } from '../../src/spec/assumptions/assume.ts';
import { parseAssumptions } from '../../src/spec/expression/parse.ts';
import { anyInputs, residues } from '../../src/spec/spec.ts';
import { inputScope } from '../../src/spec/statement.ts';

const words = (width, ...names) => anyInputs(names.map((name) => ({ name, width })));
const given = (domain, text) => assuming(domain, parseAssumptions(text, inputScope(domain)));
const WIDE = [2n ** 32n - 1n, 2n ** 32n, 2n ** 32n + 1n];

test.each([
  ['a < 100', ({ a }) => a < 100n],
  ['2^60 <= a < 2^60 + 5', ({ a }) => a >= 2n ** 60n && a < 2n ** 60n + 5n],
  ['a = b', ({ a, b }) => a === b],
  ['a + b = 2^64 + 1000', ({ a, b }) => a + b === 2n ** 64n + 1000n],
  ['a[63:8] = 77 and b < a', ({ a, b }) => a >> 8n === 77n && b < a],
  ['-500 < signed(a) < 500', ({ a }) => BigInt.asIntN(64, a) ** 2n < 250_000n],
  ['a mod 8380417 = 5', ({ a }) => a % 8380417n === 5n],
  ['a < 2^32, b = a * a', ({ a, b }) => b === a * a],
  ['b = inverse(a, 2^64)', ({ a, b }) => (a * b) % 2n ** 64n === 1n],
  ['a * b < 10^6', ({ a, b }) => a * b < 10n ** 6n],
])('stimulus for two 64-bit words keeps to %s', (text, meets) => {
  const domain = given(words(64, 'a', 'b'), text);
  const drawn = [...randomOperations(domain, 200, 1)];
  expect([...drawn, ...cornerOperations(domain)].filter((values) => !meets(values))).toEqual([]);
  expect(new Set(drawn.map(({ a, b }) => `${a} ${b}`)).size).toBeGreaterThan(100);
});

test('few valid inputs among very many are listed, each once', () => {
  const listed = [...everyOperation(given(words(64, 'a', 'b'), 'a + b < 20 and a > b'))];
  const due = [...everyOperation(words(5, 'a', 'b'))].filter(({ a, b }) => a + b < 20n && a > b);
  const sorted = (all) => all.map(({ a, b }) => `${a} ${b}`).sort();
  expect(sorted(listed)).toEqual(sorted(due));
});

test('residues can be assumed, and so can the number that they stand for', () => {
  const domain = { operands: [residues('x', WIDE)] };
  const small = [...everyOperation(given(domain, 'x1 < 3, x2 = 7, x3 > 2^32 - 2'))];
  expect(small.map(({ x }) => WIDE.map((m) => x % m).join()).sort()).toEqual(
    [0, 1, 2].flatMap((x1) => [`${x1},7,4294967295`, `${x1},7,4294967296`]),
  );
  expect([...everyOperation(given(domain, 'x < 3'))]).toEqual([{ x: 0n }, { x: 1n }, { x: 2n }]);
});

test('draws are even over the valid inputs', () => {
  const drawn = [...randomOperations(given(words(40, 'a', 'b'), 'a + b < 3'), 3000, 1)];
  // Three of the six pairs have a = 0.
  expect(drawn.filter(({ a }) => a === 0n).length / 3000).toBeCloseTo(0.5, 1);
});

test.each([
  ['a >= 123456789 and a <= 9876543210', ({ a }) => a === 123456789n],
  ['a >= 123456789 and a <= 9876543210', ({ a }) => a === 9876543210n],
  ['-987654 < signed(a) < 12345', ({ a }) => BigInt.asIntN(48, a) === -987653n],
  ['a + b < 10^13', ({ a, b }) => a + b === 10n ** 13n - 1n && a > 1000n && b > 1000n],
  ['a < m and b < m', ({ a, b, m }) => a === m - 1n && b === m - 1n && m > 2n ** 20n],
  ['a != 55555', ({ a }) => a === 55556n],
])('corners lie at the bounds of %s', (text, isAtBound) => {
  expect(cornerOperations(given(words(48, 'a', 'b', 'm'), text)).some(isAtBound)).toBe(true);
});

test.each(['a < 0', 'a > 255', 'a < 5 and a > 9', 'a * a = 2', '1 = 2', 'a < b and b < a'])(
  'nothing meets %s',
  (text) => {
    expect(() => given(words(8, 'a', 'b'), text)).toThrow('no valid input meets');
  },
);

test('an assumption for which no input is found is refused', () => {
  expect(() => given(words(32, 'a'), 'a * a mod 4 = 2 + a / 2^40')).toThrow(
    /no valid input meets|too few inputs/,
  );
});
