import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ADDER_STYLES, prefixes, prefixRows } from '../../src/blocks/adders/prefix.ts';
import { multiply } from '../../src/blocks/products/multipliers.ts';
import { sumModulo } from '../../src/blocks/reduction/residues.ts';
import { BitHeap, sumOf } from '../../src/blocks/sums/bit-heap.ts';
import { TREE_STYLES } from '../../src/blocks/sums/compression.ts';
import { mod } from '../../src/rns/integers.ts';
import { times } from '../../src/support/lists.ts';
import { cellCounts, netlistOf, simulate } from '../support/netlists.ts';

test.each(ADDER_STYLES)('%s gives every prefix of a non-commutative operator, at every width', (style) => {
  for (let width = 1; width <= 40; width++) {
    const items = times(width, (i) => `${i}.`);
    expect(prefixes(items, style, (high, low) => low + high)).toEqual(
      times(width, (i) => items.slice(0, i + 1).join('')),
    );
  }
});

// For n = 32, from the closed forms in Harris, "A Taxonomy of Parallel Prefix Networks".
test.each([
  ['ripple', 31, 31],
  ['sklansky', 5, 80],
  ['kogge-stone', 5, 129],
  ['brent-kung', 9, 57],
  ['han-carlson', 6, 80],
  ['ladner-fischer', 6, 63],
])('%s has %i rows and %i cells', (style, rows, cells) => {
  const network = prefixRows(style, 32);
  expect([network.length, network.flat().length]).toEqual([rows, cells]);
});

test('a Dadda tree for n x n bits has n^2 - 4n + 3 full adders and n - 1 half adders', () => {
  const netlist = netlistOf({ a: 8, b: 8 }, (c, { a, b }) => ({
    y: multiply(c, a, b, { adder: 'sklansky', tree: 'dadda' }),
  }));
  expect(cellCounts(netlist)).toMatchObject({ FA: 35, HA: 7 });
});

const term = fc.record({
  width: fc.integer({ min: 1, max: 4 }),
  times: fc.bigInt(-300n, 300n),
  signed: fc.boolean(),
});
const sums = [
  fc.array(term, { minLength: 1, maxLength: 3 }),
  fc.bigInt(-50n, 50n),
  fc.constantFrom(...TREE_STYLES),
  fc.constantFrom(...ADDER_STYLES),
];

/** Builds a sum over slices of one input, and checks it on every value of that input. */
function expectSum(shapes, plus, modulus, build) {
  const starts = shapes.map((_, i) => shapes.slice(0, i).reduce((total, { width }) => total + width, 0));
  const width = starts.at(-1) + shapes.at(-1).width;
  const netlist = netlistOf({ x: width }, (c, { x }) => ({
    y: build(
      c,
      shapes.map((shape, i) => ({ ...shape, word: x.slice(starts[i], starts[i] + shape.width) })),
    ),
  }));
  const totalOf = (x) =>
    shapes.reduce(
      (total, shape, i) =>
        total +
        shape.times * BigInt[shape.signed ? 'asIntN' : 'asUintN'](shape.width, x >> BigInt(starts[i])),
      plus,
    );
  const vectors = times(2 ** width, (x) => ({ x: BigInt(x) }));
  expect(
    simulate(netlist, vectors)
      .map(({ y }) => y)
      .join(),
  ).toBe(vectors.map(({ x }) => mod(totalOf(x), modulus)).join());
}

test('sumModulo equals bigint arithmetic for any terms and modulus', async () => {
  const modulus = fc.oneof(fc.bigInt(2n, 600n), fc.constantFrom(2n, 3n, 5n, 7n, 9n, 15n, 16n, 17n, 31n, 33n));
  const property = fc.property(modulus, ...sums, (m, shapes, plus, tree, adder) => {
    expectSum(shapes, plus, m, (c, terms) => sumModulo(c, terms, m, { adder, tree, plus }));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('sumOf equals bigint arithmetic in any width', async () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 12 }),
    ...sums,
    (width, shapes, plus, tree, adder) => {
      expectSum(shapes, plus, 1n << BigInt(width), (c, terms) =>
        sumOf(c, terms, { adder, tree, plus, width }),
      );
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 100 });
});

test.each(TREE_STYLES)('an end-around heap (%s) gives a single zero when every bit is 1', (tree) => {
  const netlist = netlistOf({ x: 12 }, (c, { x }) => ({
    y: new BitHeap(c, 3, { endAround: true }).add({ word: x }).sum({ adder: 'ripple', tree }),
  }));
  expect(simulate(netlist, [{ x: 4095n }])).toEqual([{ y: 0n }]);
});
