import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { minimise } from '../../../src/blocks/tables/minimise.ts';
import { smallCover } from '../../../src/blocks/tables/set-cover.ts';
import { sumOfProducts } from '../../../src/blocks/tables/sum-of-products.ts';
import { times } from '../../../src/support/lists.ts';
import { netlistOf, simulate } from '../../support/netlists.ts';

const valueAt = (cover, row) =>
  cover.reduce((bits, { care, value, outputs }) => ((row & care) === value ? bits | outputs : bits), 0);
const agrees = (cover, rows) =>
  rows.every((entry, row) => entry === undefined || BigInt(valueAt(cover, row)) === entry);
const tableOf = (inputs, entry) => times(2 ** inputs, (row) => BigInt(entry(row)));
const onesIn = (row) => row.toString(2).replaceAll('0', '').length;

const tables = fc
  .tuple(fc.integer({ min: 0, max: 5 }), fc.integer({ min: 1, max: 4 }))
  .chain(([inputs, outputs]) => {
    const entry = fc.option(fc.bigInt(0n, 2n ** BigInt(outputs) - 1n), { nil: undefined });
    const rows = fc.array(entry, { minLength: 2 ** inputs, maxLength: 2 ** inputs });
    return fc.tuple(fc.constant(inputs), fc.constant(outputs), rows);
  });

test('a cover gives its table, and can spare no literal and no output', async () => {
  const property = fc.property(tables, ([inputs, outputs, rows]) => {
    const cover = minimise(inputs, outputs, rows, { effort: 100 });
    expect(agrees(cover, rows)).toBe(true);
    for (const [i, product] of cover.entries()) {
      for (const bit of times(5, (place) => 1 << place)) {
        const wider = { ...product, care: product.care & ~bit, value: product.value & ~bit };
        const fewer = { ...product, outputs: product.outputs & ~bit };
        if (product.care & bit) expect(agrees(cover.with(i, wider), rows)).toBe(false);
        if (product.outputs & bit) expect(agrees(cover.with(i, fewer), rows)).toBe(false);
      }
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

// Benchmark functions whose least covers are known.
test.each([
  ['rd53', 5, 3, onesIn, 31],
  ['rd73', 7, 3, onesIn, 127],
  ['adr4', 8, 5, (row) => (row & 15) + (row >> 4), 75],
  ['mlp4', 8, 8, (row) => (row & 15) * (row >> 4), 121],
  ['sqr6', 6, 12, (row) => row * row, 47],
  ['9sym', 9, 1, (row) => onesIn(row) >= 3 && onesIn(row) <= 6, 84],
])('%s gets its least cover', (_, inputs, outputs, entry, least) => {
  const rows = tableOf(inputs, entry);
  const cover = minimise(inputs, outputs, rows, { effort: 20_000 });
  expect([agrees(cover, rows), cover.length]).toEqual([true, least]);
});

test('local search mends a greedy choice', () => {
  const sets = [[0, 1, 3, 4], [0, 1, 2], [3, 4, 5], [2], [5], [2], [5]];
  expect(smallCover(sets, 6, 50)).toEqual([1, 2]);
});

test('the gates of a sum of products give the table', async () => {
  const property = fc.property(tables, ([inputs, outputs, rows]) => {
    const build = (c, { x }) => ({
      y: sumOfProducts(c, x.slice(0, inputs), outputs, (at) => rows[at], { effort: 0 }),
    });
    const results = simulate(
      netlistOf({ x: 5 }, build),
      rows.map((_, x) => ({ x: BigInt(x) })),
    );
    expect(results.map(({ y }, x) => (rows[x] === undefined ? undefined : y))).toEqual(rows);
  });
  await fc.assert(property, { seed: 2, numRuns: 40 });
});

test('a table that is too large, or an entry that is too wide, is refused', () => {
  expect(() => minimise(15, 1, [])).toThrow('limit of 14');
  expect(() => minimise(2, 32, [])).toThrow('limit of 31');
  expect(() => netlistOf({ x: 2 }, (c, { x }) => ({ y: sumOfProducts(c, x, 1, (at) => at) }))).toThrow(
    'entry 2 at address 2',
  );
});
