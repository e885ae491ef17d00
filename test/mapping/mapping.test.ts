import { expect, test } from 'vitest';
import { parseLibraryJson } from '../../src/formats/json/library.ts';
import { cellCounts, netlistOf, randomNetlist, randomVectors, simulate } from '../support/netlists.ts';

const cell = (inputs, outputs) => ({ inputs: [...inputs], outputs, area: 1, delay: 1 });
const flipFlop = { flipFlop: { data: 'd', clock: 'ck', output: 'q' }, area: 1, delay: 1 };
const libraryOf = (cells) => parseLibraryJson(JSON.stringify({ version: 1, cells }, null, 1), 'mine.json');

test.each([
  ['NAND alone', { n: cell('ab', { y: '!(a & b)' }) }],
  ['NOR alone', { n: cell('ab', { y: '~(a | b)' }) }],
  [
    'inverting cells',
    {
      i: cell('a', { y: '~a' }),
      o: cell('ab', { y: 'a | b' }),
      x: cell('ab', { y: '~(a ^ b)' }),
      m: cell('sab', { y: '~(s ? a : b)' }),
    },
  ],
])('any netlist maps onto %s', (_, cells) => {
  const library = libraryOf({ ...cells, flipFlop });
  for (let seed = 0; seed < 10; seed++) {
    const netlist = randomNetlist(seed, { clocked: true, fold: seed % 2 === 0 });
    const mapped = library.map(netlist);
    const vectors = randomVectors(netlist, 50);
    expect(library.cells).toEqual(expect.arrayContaining(mapped.types));
    expect(simulate(mapped, vectors)).toEqual(simulate(netlist, vectors));
  }
});

test('cells are matched by function, whatever their names and the order of their pins', () => {
  const library = libraryOf({
    FA: cell('sba', { y: 's ? a : b' }),
    MUX2: cell('xyz', { k: 'x&y | y&z | x&z', s: 'x^y^z' }),
  });
  const netlist = netlistOf({ a: 3 }, (c, { a }) => ({
    ...c.fullAdder(...a),
    y: [c.mux(...a), c.mux(a[1], a[0], a[2])],
  }));
  const vectors = randomVectors(netlist, 50);
  expect(cellCounts(library.map(netlist))).toEqual({ MUX2: 1, FA: 2 });
  expect(simulate(library.map(netlist), vectors)).toEqual(simulate(netlist, vectors));
});

test.each([
  [
    { g: cell('a', { y: 'a & b' }) },
    /mine.json:9: the function "a & b" has b where it needs one of the inputs a/,
  ],
  [{ g: { ...cell('a', { y: 'a' }), area: -1 } }, /mine.json:11: cells.g.area must be a number/],
  [
    { g: { ...cell('a', { y: 'a' }), dealy: 1 } },
    /mine.json:13: cells.g.dealy is not a key here.*Did you mean delay/,
  ],
  [{ g: cell('a', { y: 'process.exit()' }) }, /has process where/],
])('a faulty library is refused at its line', (cells, message) => {
  expect(() => libraryOf(cells)).toThrow(message);
});

test('a library of a later version, or without a needed cell, says so', () => {
  expect(() => parseLibraryJson('{"version": 2, "more": 1}', 'new.json')).toThrow(/Upgrade rnsgate/);
  expect(() => libraryOf({}).map(randomNetlist(1))).toThrow(/library mine lacks/);
});
