import { expect, test } from 'vitest';
import { parseYosysJson } from '../../../src/formats/yosys/read-json.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { unitCost } from '../../../src/netlist/unit-costs.ts';
import { times } from '../../../src/support/lists.ts';
import { cellCounts, randomVectors, simulate } from '../../support/netlists.ts';

const bitsOf = (value, width) => times(width, (i) => String((BigInt(value) >> BigInt(i)) & 1n));

/** A module of word-level cells, as Yosys would hand it over. Each cell stands on a line of its own, from 1. */
function design(widths, build, options = {}) {
  let next = 2;
  const word = (width) => times(width, () => next++);
  const module = { ports: {}, cells: {}, netnames: {} };
  const inputs = Object.fromEntries(Object.entries(widths).map(([name, width]) => [name, word(width)]));
  for (const [name, bits] of Object.entries(inputs)) module.ports[name] = { direction: 'input', bits };
  const cell = (type, A, B, width, { signed = false, name } = {}) => {
    const [Y, line] = [word(width), Object.keys(module.cells).length + 1];
    const parameters = { A_SIGNED: Number(signed) };
    module.cells[`$${line}`] = {
      type: `$${type}`,
      parameters,
      attributes: { src: line.toString() },
      connections: { A, B, Y },
    };
    if (name) module.netnames[name] = { bits: Y };
    return Y;
  };
  module.ports.y = { direction: 'output', bits: build(cell, inputs) };
  const origin = { placeOf: (source) => ({ line: Number(source) || undefined }), modules: new Map() };
  return parseYosysJson(JSON.stringify({ modules: { top: module } }), 'top.v', options, origin);
}

const built = (netlist) => netlist.interpretation.built.map(({ block }) => block);

function expectFunction(netlist, reference) {
  const vectors = randomVectors(netlist, 200);
  const width = netlist.outputs[0].nets.length;
  expect(simulate(netlist, vectors)).toEqual(
    vectors.map((vector) => ({ y: BigInt.asUintN(width, BigInt(reference(vector))) })),
  );
}

const OPERATORS = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  neg: (a) => -a,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
  eqx: (a, b) => a === b,
  nex: (a, b) => a !== b,
};

test.for(Object.keys(OPERATORS))('%s computes what bigint does, on words and on constants', (type) => {
  for (const signed of [false, true]) {
    const value = (bits, width) => (signed ? BigInt.asIntN(width, bits) : bits);
    for (const [left, right, width] of [
      [5, 3, 9],
      [2, 4, 3],
      [1, 1, 2],
    ]) {
      // The lowest bit keeps a divisor from 0.
      const netlist = design({ a: left, b: right }, (cell, { a, b }) =>
        cell(type, a, ['1', ...b], width, { signed }),
      );
      expectFunction(netlist, ({ a, b }) => OPERATORS[type](value(a, left), value(2n * b + 1n, right + 1)));
    }
    for (const constant of type === 'mod' ? [1n, 4n, 25n] : [1n, 4n, 7n, 11n, 27n]) {
      const netlist = design({ a: 7 }, (cell, { a }) => cell(type, a, bitsOf(constant, 5), 8, { signed }), {
        adder: 'ripple',
      });
      expectFunction(netlist, ({ a }) => OPERATORS[type](value(a, 7), value(constant, 5)));
    }
  }
});

test.for([
  ['adder/binary:width=16', { a: 16, b: 16 }, (cell, { a, b }) => cell('add', a, b, 17)],
  ['adder/binary:width=9,adder=ripple', { a: 9, b: 9 }, (cell, { a, b }) => cell('add', a, b, 10)],
  ['subtractor/binary:width=8,adder=kogge-stone', { a: 8, b: 8 }, (cell, { a, b }) => cell('sub', a, b, 9)],
  ['multiplier/binary:width=8', { a: 8, b: 8 }, (cell, { a, b }) => cell('mul', a, b, 16)],
  ['forward/auto:moduli=7,width=6', { x: 6 }, (cell, { x }) => cell('mod', x, bitsOf(7, 32), 3)],
])('an operator costs no more than %s', async ([text, widths, build]) => {
  const { netlist } = await loadDesign(text);
  const [ours, theirs] = [netlist, design(widths, build, { adder: /adder=(.*)/.exec(text)?.[1] })].map(
    unitCost,
  );
  expect(theirs.area).toBeLessThanOrEqual(ours.area);
  expect(theirs.delay).toBeLessThanOrEqual(ours.delay);
});

test('a sum becomes one tree, unless a named word or a lost carry stands between its terms', () => {
  const sum = (width, name) =>
    design({ a: 4, b: 4, c: 4 }, (cell, { a, b, c }) =>
      cell('sub', cell('add', a, b, width, { name }), c, 6),
    );
  expect([sum(5), sum(5, 't'), sum(4)].map(built)).toEqual([
    ['sub@2'],
    ['add@1', 'sub@2'],
    ['add@1', 'sub@2'],
  ]);
  expectFunction(sum(5), ({ a, b, c }) => a + b - c);
  expectFunction(sum(4), ({ a, b, c }) => ((a + b) % 16n) - c);
});

test('a remainder of a product or a wrapped difference is right for every code', () => {
  const reduced = (type, width) =>
    design({ a: 3, b: 3 }, (cell, { a, b }) => cell('mod', cell(type, a, b, width), bitsOf(5, 3), 3), {
      adder: 'ripple',
    });
  expect(built(reduced('mul', 6))).toEqual(['mod@2']);
  expectFunction(reduced('mul', 6), ({ a, b }) => (a * b) % 5n);
  expectFunction(reduced('sub', 32), ({ a, b }) => BigInt.asUintN(32, a - b) % 5n);
});

test('with adder=auto, an adder is shaped to the operator before it', () => {
  const late = (cell, { a, b, c }) => cell('add', cell('mul', a, b, 12, { name: 't' }), c, 13);
  const [shaped, fixed] = ['auto', 'sklansky'].map((adder) => design({ a: 6, b: 6, c: 12 }, late, { adder }));
  expectFunction(shaped, ({ a, b, c }) => a * b + c);
  const [ours, theirs] = [shaped, fixed].map(unitCost);
  expect(ours.area * ours.delay).toBeLessThan(0.92 * theirs.area * theirs.delay);
});

test('a square takes half the partial products', () => {
  const square = design({ a: 8 }, (cell, { a }) => cell('mul', a, a, 16));
  const product = design({ a: 8, b: 8 }, (cell, { a, b }) => cell('mul', a, b, 16));
  expectFunction(square, ({ a }) => a * a);
  expect(unitCost(square).area).toBeLessThan(0.6 * unitCost(product).area);
});

test('three bits make a full adder, whether in one sum or in two', () => {
  const inOne = design({ x: 3 }, (cell, { x }) => cell('add', cell('add', [x[0]], [x[1]], 2), [x[2]], 2));
  const inTwo = design({ x: 3 }, (cell, { x }) => {
    const [p, g] = cell('add', [x[0]], [x[1]], 2, { name: 't' });
    const [s, k] = cell('add', [p], [x[2]], 2, { name: 'u' });
    return [s, ...cell('_OR_', [g], [k], 1)];
  });
  expect([inOne, inTwo].map(cellCounts)).toEqual([{ FA: 1 }, { FA: 1 }]);
});

test('an operator that reaches no output is not built, and the adders of the rest are marked', () => {
  const netlist = design({ a: 4, b: 4 }, (cell, { a, b }) => cell('mul', a, b, 8) && cell('add', a, b, 5));
  expect(built(netlist)).toEqual(['add@2']);
  expect(netlist.marks).toMatchObject([{ sum: netlist.outputs[0].nets.slice(0, 4) }]);
});
