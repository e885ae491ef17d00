import { expect, test } from 'vitest';
import { blockInputs } from '../../src/netlist/hierarchy/block-words.ts';
import { blockPaths } from '../../src/netlist/netlist.ts';
import { cellOrder } from '../../src/netlist/order.ts';
import { cat, field, ONE, rotateLeft, ZERO } from '../../src/netlist/words.ts';
import { cellCounts, netlistOf, simulate } from '../support/netlists.ts';

const adderWith = (carry, options) =>
  netlistOf({ a: 2 }, (c, { a }) => c.fullAdder(a[0], carry, a[1]), options);

test('a full adder with a constant input folds as the papers fold it, unless folding is off', () => {
  expect(cellCounts(adderWith(ZERO))).toEqual({ HA: 1 });
  expect(cellCounts(adderWith(ONE))).toEqual({ XNOR2: 1, OR2: 1 });
  expect(cellCounts(adderWith(ONE, { fold: false }))).toEqual({ FA: 1 });
});

test('cells that reach no output go, and equal gates are not merged', () => {
  const netlist = netlistOf({ a: 2 }, (c, { a }) => {
    c.xor(a[0], a[1]);
    return { y: [c.and(a[0], a[1]), c.and(a[0], a[1])] };
  });
  expect(cellCounts(netlist)).toEqual({ AND2: 2 });
});

test('words are written most significant part first', () => {
  const netlist = netlistOf({ a: 4 }, (_, { a }) => ({
    y: cat(field(a, 1, 0), ONE, field(a, 3, 2)),
    z: rotateLeft(a, -1),
  }));
  expect(simulate(netlist, [{ a: 0b1001n }])).toEqual([{ y: 0b01110n, z: 0b1100n }]);
});

test('a block knows its path and its words', () => {
  const netlist = netlistOf({ a: 3, b: 3 }, (c, { a, b }) => {
    const { p } = c.block('first', () => ({ p: c.block('row', () => c.xor(a, b)) }));
    return { y: c.block('first', () => c.and(p, b[0])) };
  });
  expect(blockPaths(netlist)).toEqual(['', 'first', 'first/row', 'first_2']);
  expect(blockInputs(netlist, 3).map(({ name, nets }) => [name, nets.length])).toEqual([
    ['b', 1],
    ['first.p', 3],
  ]);
});

test('registers start at 0, and outputs are sampled before the edge', () => {
  const counter = netlistOf({ up: 1 }, (c, { up }) => {
    const n = c.wire('n', 2);
    c.drive(n, c.register([c.xor(n[0], up[0]), c.xor(n[1], c.and(n[0], up[0]))]));
    return { n };
  });
  const vectors = [1n, 1n, 0n, 1n, 1n, 0n].map((up) => ({ up }));
  expect(simulate(counter, vectors).map(({ n }) => n)).toEqual([0n, 1n, 2n, 2n, 3n, 0n]);
});

const driven =
  (...makers) =>
  (c, { a }) => {
    const carry = c.wire('carry', 1);
    for (const make of makers) c.drive(carry, [make(c, a, carry[0])]);
    return { y: c.xor(carry, a[0]) };
  };

test.each([
  ['an undriven net', driven(), /net carry, read by XOR2, has no driver/],
  [
    'two drivers',
    driven(
      (c, a) => c.and(a[0], a[1]),
      (c, a) => c.or(a[0], a[1]),
    ),
    /net carry is driven twice, by AND2 and by OR2/,
  ],
  ['a loop', driven((c, a, carry) => c.and(a[0], carry)), /combinational loop carry -> carry/],
  [
    'a bit past the width',
    (c, { a }) => ({ y: c.block('sum', () => c.and(a[0], a[2])) }),
    /in block sum, but undefined/,
  ],
  ['words of two widths', (c, { a }) => ({ y: c.and(a, [a[0]]) }), /words of 2 and 1 bits/],
])('%s is named', (_, build, message) => {
  expect(() => cellOrder(netlistOf({ a: 2 }, build))).toThrow(message);
});
