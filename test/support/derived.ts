import * as fc from 'fast-check';
import { expect } from 'vitest';
import { recipeFor, widthOf } from '../../src/blocks/automatic/operators/operators.ts';
import { Journal, Workshop } from '../../src/blocks/automatic/workshop.ts';
import { mod, widthFor } from '../../src/rns/integers.ts';
import { times } from '../../src/support/lists.ts';
import { netlistOf, simulate } from './netlists.ts';

const nearPower = fc
  .tuple(fc.integer({ min: 2, max: 14 }), fc.bigInt(-2n, 2n))
  .map(([n, by]) => 2n ** BigInt(n) + by);
const evenly = (min, max) => fc.noBias(fc.bigInt(min, max));
export const anyModulus = fc.oneof(
  nearPower,
  evenly(2n, 40n),
  evenly(2n, 5000n),
  fc.constantFrom(5n, 7n, 13n, 37n),
);

const word = fc
  .tuple(fc.noBias(fc.integer({ min: 1, max: 22 })), fc.boolean())
  .map(([bits, signed]) =>
    signed
      ? { min: -(2n ** BigInt(bits - 1)), max: 2n ** BigInt(bits - 1) - 1n }
      : { min: 0n, max: 2n ** BigInt(bits) - 1n },
  );

const formulas = anyModulus.chain((m) => {
  const residue = { min: 0n, max: m - 1n };
  const number = fc.oneof(word, fc.constant(residue));
  const multiple = fc.tuple(number, fc.oneof(fc.constantFrom(1n, -1n), evenly(-9000n, 9000n)));
  return fc
    .oneof(
      fc.constant({ products: [[residue, residue]] }),
      fc.constantFrom(1n, -1n).map((sign) => ({
        multiples: [
          [residue, 1n],
          [residue, sign],
        ],
      })),
      word.map((x) => ({ multiples: [[x, 1n]] })),
      fc.record({
        products: fc.array(fc.tuple(number, number), { maxLength: 1 }),
        multiples: fc.array(multiple, { minLength: 1, maxLength: 3 }),
      }),
    )
    .map((formula) => ({ m, formula }));
});

const tools = fc.record({
  adder: fc.constantFrom('sklansky', 'ripple', 'brent-kung', { gatesPerDelay: 0 }, { gatesPerDelay: 8 }),
  tree: fc.constantFrom('timed', 'timed', 'arrival'),
  goal: fc.constantFrom('area-delay', 'area'),
});

/** Builds random formulas with random answers to their choices, checks each on integers, and gives the answers taken. */
export async function checkEveryWay(numRuns, seed) {
  const taken = new Set();
  const property = fc.property(
    formulas,
    tools,
    fc.noShrink(fc.noBias(fc.nat())),
    ({ m, formula }, chosenTools, start) => {
      let state = BigInt(start);
      const draw = (range) => {
        state = BigInt.asUintN(96, state * 6364136223846793005n + 1442695040888963407n);
        return (state >> 32n) % range;
      };
      const journal = new Journal();
      // Answers lead to more choices, so it is built again until none is new.
      const choices = {};
      const { products = [], multiples = [] } = formula;
      const shapes = [...products.flat(), ...multiples.map(([bounds]) => bounds)];
      let netlist = null;
      for (let asked = -1; asked < Object.keys(choices).length; ) {
        asked = Object.keys(choices).length;
        journal.offered.clear();
        netlist = netlistOf(
          Object.fromEntries(shapes.map((shape, i) => [`x${i}`, widthOf(shape)])),
          (c, inputs) => ({
            y: recipeFor(formula, m)(
              new Workshop(c, chosenTools, choices, journal),
              Object.values(inputs),
            )[0],
          }),
        );
        for (const [name, options] of journal.offered)
          choices[name] ??= options[Number(draw(BigInt(options.length)))];
      }
      for (const name of journal.offered.keys()) taken.add(journal.taken[name]);

      const drawWithin = ({ min, max }) =>
        [min, max, max - draw(max - min + 1n) / 16n][Number(draw(8n))] ?? min + draw(max - min + 1n);
      const rows = times(200, () => shapes.map(drawWithin));
      const vectors = rows.map((row) =>
        Object.fromEntries(row.map((value, i) => [`x${i}`, BigInt.asUintN(widthOf(shapes[i]), value)])),
      );
      const expected = (row) =>
        products.reduce((total, _, i) => total + row[2 * i] * row[2 * i + 1], 0n) +
        multiples.reduce((total, [, factor], i) => total + factor * row[2 * products.length + i], 0n);
      expect(netlist.outputs[0].nets).toHaveLength(widthFor(m));
      expect(
        simulate(netlist, vectors)
          .map(({ y }) => y)
          .join(),
        JSON.stringify(journal.taken),
      ).toBe(rows.map((row) => mod(expected(row), m)).join());
    },
  );
  await fc.assert(property, { seed, numRuns, endOnFailure: true });
  return taken;
}
