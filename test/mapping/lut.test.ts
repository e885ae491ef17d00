import { expect, test } from 'vitest';
import { add, subtract } from '../../src/blocks/adders/adders.ts';
import { loadDesign } from '../../src/load/design.ts';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { constant } from '../../src/netlist/words.ts';
import { measure } from '../../src/study/measure/measure.ts';
import { Random } from '../../src/support/random.ts';
import { cellCounts, netlistOf, randomNetlist, randomVectors, simulate } from '../support/netlists.ts';

const [lut6, noCarry] = await Promise.all([['lut6'], ['lut6-no-carry']].map((names) => loadLibrary(names)));
const figuresOf = (netlist, library = lut6) => library.figures(library.map(netlist));
const ripple = { adder: 'ripple' };

function expectSameFunction(netlist, mapped, count = 100) {
  const vectors = randomVectors(netlist, count);
  expect(simulate(mapped, vectors)).toEqual(simulate(netlist, vectors));
}

test.each([lut6, noCarry])(
  '$name keeps the function of random netlists, in LUTs of six inputs',
  (library) => {
    for (let seed = 1; seed <= 12; seed++) {
      const netlist = randomNetlist(seed, { size: 80, clocked: seed % 3 === 0, fold: seed % 2 === 0 });
      const mapped = library.map(netlist);
      expectSameFunction(netlist, mapped);
      for (const { name, inputs } of mapped.types)
        expect(inputs.length).toBeLessThan(name === 'LUT6_2' ? 6 : 7);
    }
  },
);

test('an n-bit ripple adder is n LUTs and one level, with a constant or a borrow too', () => {
  const builds = [
    (c, { a, b }) => add(c, a, b, ripple),
    (c, { a, b }) => ({ y: subtract(c, a, b, ripple).difference }),
    (c, { a, b }) => add(c, a, constant(0xa5, 8), { ...ripple, carryIn: b[0] }),
  ];
  for (const build of builds) {
    const netlist = netlistOf({ a: 8, b: 8 }, build);
    expect(figuresOf(netlist)).toEqual({ luts: 8, flipFlops: 0, levels: 1, carryStages: 8 });
    expectSameFunction(netlist, lut6.map(netlist));
    expect(figuresOf(netlist, noCarry).carryStages).toBe(0);
  }
});

test('the gates before an adder go into its LUTs, and a lone adder takes no carry stage', () => {
  const addOrSubtract = netlistOf({ a: 8, b: 8, s: 1 }, (c, { a, b, s }) =>
    add(c, a, c.xor(b, s[0]), { ...ripple, carryIn: s[0] }),
  );
  expect(figuresOf(addOrSubtract)).toMatchObject({ luts: 8, levels: 1 });
  expect(cellCounts(lut6.map(netlistOf({ x: 3 }, (c, { x }) => c.fullAdder(...x))))).toEqual({ LUT3: 2 });
});

test.each([4, 6, 7, 8])('a table of %i address bits and D data bits is D * 2^max(0, A-6) LUTs', (bits) => {
  const random = new Random(bits);
  const netlist = netlistOf({ x: bits }, (c, { x }) => ({ y: c.table(c.not(x), 3, () => random.bits(3)) }));
  const inverters = Math.max(0, bits - 6);
  expect(figuresOf(netlist).luts).toBe(3 * 2 ** inverters + inverters);
  expectSameFunction(netlist, lut6.map(netlist), 1000);
});

test('a parity of 36 bits takes the fewest LUTs and levels that it can', () => {
  const parity = (c, bits) => bits.reduce((a, b) => c.xor(a, b));
  const netlist = netlistOf({ x: 36 }, (c, { x }) => ({
    y: parity(
      c,
      [0, 6, 12, 18, 24, 30].map((low) => parity(c, x.slice(low, low + 6))),
    ),
  }));
  expect(figuresOf(netlist, noCarry)).toMatchObject({ luts: 7, levels: 2 });
});

test('a chain of 15,000 gates maps without recursion', () => {
  const netlist = netlistOf({ x: 15_001 }, (c, { x }) => ({
    y: x.reduce((a, b, i) => (i % 2 ? c.and : c.or)(a, b)),
  }));
  expect(figuresOf(netlist, noCarry)).toMatchObject({ luts: 3000, levels: 3000 });
});

test('a report proves the mapped netlist, times it in levels and keeps its blocks', async () => {
  const report = await measure(await loadDesign('reverse/majd:n=2,adder=ripple'), lut6, { operations: 20 });
  expect(report.verification.status).toBe('proved');
  expect([report.area.total, report.timing.delay]).toEqual([
    report.technology.luts,
    report.technology.levels,
  ]);
  expect(report.area.blocks.map(({ block }) => block)).toEqual(expect.arrayContaining(['cpa2', 'cpa3']));
});

test('a cell with no known function is refused, as it is in QCA', async () => {
  const netlist = netlistOf({ x: 2 }, (c, { x }) => ({ y: c.and(...x) }));
  const types = netlist.types.map((type) => ({ ...type, opaque: 'has a three-state output' }));
  for (const library of [lut6, await loadLibrary(['qca'])])
    expect(() => library.map({ ...netlist, types })).toThrow(/AND2 has a three-state output/);
});
