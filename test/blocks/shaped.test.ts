import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { add } from '../../src/blocks/adders/adders.ts';
import { compare } from '../../src/blocks/adders/comparators.ts';
import { addEndAround, addInvertedEndAround } from '../../src/blocks/adders/end-around.ts';
import { ADDER_STYLES } from '../../src/blocks/adders/prefix.ts';
import { multiply } from '../../src/blocks/products/multipliers.ts';
import { unitCost } from '../../src/netlist/unit-costs.ts';
import { cat } from '../../src/netlist/words.ts';
import { times } from '../../src/support/lists.ts';
import { netlistOf, simulate } from '../support/netlists.ts';

/** A net that comes `delay` gates later. `one` is an input that is held at 1. */
const late = (c, net, delay, one) => (delay === 0 ? net : late(c, c.and(net, one), delay - 1, one));

// A bit is a constant, or arrives at some time.
const bit = fc.oneof({ arbitrary: fc.nat(9), weight: 6 }, fc.constantFrom('0', '1'));
const columns = (options) => fc.array(fc.tuple(bit, bit), { ...options, size: 'max' });
const shaping = fc.record({ gatesPerDelay: fc.constantFrom(undefined, 0, 3, 30, 1e4), required: fc.nat(25) });

const KINDS = {
  open: [
    (c, a, b, adder, carryIn) => {
      const { sum, carry } = add(c, a, b, { adder, carryIn });
      return cat(carry, sum);
    },
    (a, b, _, carryIn) => a + b + carryIn,
  ],
  'single zero': [
    (c, a, b, adder) => addEndAround(c, a, b, { adder }),
    (a, b, top) => (a + b >= top - 1n ? a + b - top + 1n : a + b),
  ],
  'double zero': [
    (c, a, b, adder) => addEndAround(c, a, b, { adder, zero: 'double' }),
    (a, b, top) => (a + b >= top ? a + b - top + 1n : a + b),
  ],
  inverted: [
    (c, a, b, adder) => addInvertedEndAround(c, a, b, { adder }),
    (a, b, top) => (a + b + 1n) % (top + 1n),
  ],
  comparing: [
    (c, a, b, adder) => Object.values(compare(c, a, b, { adder })),
    (a, b) => (a > b ? 1n : a === b ? 2n : 0n),
  ],
};

test.each(Object.keys(KINDS))('a shaped adder is right for any arrivals and constants: %s', async (kind) => {
  const [build, expected] = KINDS[kind];
  const check = (bits, adder, draws) => {
    const top = 1n << BigInt(bits.length);
    const netlist = netlistOf({ a: bits.length, b: bits.length, carry: 1, one: 1 }, (c, ports) => {
      const [a, b] = [ports.a, ports.b].map((word, row) =>
        word.map((net, i) =>
          typeof bits[i][row] === 'string' ? Number(bits[i][row]) : late(c, net, bits[i][row], ports.one[0]),
        ),
      );
      return { y: build(c, a, b, adder, ports.carry[0]) };
    });
    const seen = (value, row) =>
      bits.reduce(
        (v, pair, i) =>
          pair[row] === '1' ? v | (1n << BigInt(i)) : pair[row] === '0' ? v & ~(1n << BigInt(i)) : v,
        value,
      );
    // Long carries need b near the complement of a.
    const vectors = draws.flatMap((draw) => {
      const a = seen(draw % top, 0);
      return times(bits.length + 1, (i) => ({
        a,
        b: seen((top - 1n - a) ^ ((1n << BigInt(i)) % top), 1),
        carry: draw & 1n,
        one: 1n,
      })).concat(
        { a, b: seen((draw / 7n) % top, 1), carry: 0n, one: 1n },
        { a, b: seen(a, 1), carry: 1n, one: 1n },
      );
    });
    expect(simulate(netlist, vectors).map(({ y }) => y)).toEqual(
      vectors.map(({ a, b, carry }) => expected(a, b, top, carry)),
    );
  };
  const draws = fc.array(fc.noBias(fc.bigInt(0n, 2n ** 120n)), { minLength: 4, maxLength: 4 });
  await fc.assert(fc.property(columns({ minLength: 1, maxLength: 18 }), shaping, draws, check), {
    seed: 1,
    numRuns: 15,
  });
  await fc.assert(fc.property(columns({ minLength: 97, maxLength: 101 }), shaping, draws, check), {
    seed: 1,
    numRuns: 1,
  });
});

const multiplier = (options) =>
  unitCost(netlistOf({ a: 12, b: 12 }, (c, { a, b }) => ({ y: multiply(c, a, b, options) })));

test('after a tree, a shaped adder beats every fixed style', () => {
  const product = (adder) => multiplier({ adder }).area * multiplier({ adder }).delay;
  expect(product('auto')).toBeLessThan(0.95 * Math.min(...ADDER_STYLES.map(product)));
});

test('a later required time is met with fewer gates', () => {
  const costs = [0, 34, 40].map((required) => multiplier({ adder: { gatesPerDelay: 1e4, required } }));
  expect(costs[1].delay).toBeLessThanOrEqual(34);
  expect(costs[2].delay).toBeLessThanOrEqual(40);
  expect(costs[1].area).toBeLessThan(costs[0].area);
  expect(costs[2].area).toBeLessThan(costs[1].area);
});

test('a timed tree is faster than one of cells, and no larger', () => {
  const [cells, gates] = ['arrival', 'timed'].map((tree) => multiplier({ adder: 'sklansky', tree }));
  expect(gates.delay).toBeLessThan(cells.delay);
  expect(gates.area).toBeLessThanOrEqual(cells.area);
});
