import { expect, test } from 'vitest';
import { analyseTiming } from '../../src/analysis/timing/timing.ts';
import { loadDesign } from '../../src/load/design.ts';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { ActivityCounter } from '../../src/sim/activity.ts';
import { libraryDelays } from '../../src/sim/delays.ts';
import { measure } from '../../src/study/measure/measure.ts';
import { simulateSwitching } from '../../src/study/measure/switching.ts';
import { sum } from '../../src/support/lists.ts';
import { netlistOf, unitGate } from '../support/netlists.ts';

const measured = async (text, options, library = unitGate) =>
  measure(await loadDesign(text), library, options);

test("Akama's printed converter has the 9n full adders of the paper", async () => {
  const { area } = await measured('reverse/akama:n=4,adder=ripple,printed=true', { sections: ['area'] });
  const inCsas = area.blocks.filter(({ block }) => block.startsWith('csa')).map((row) => row.area);
  // n FA + 3n HA, then twice 2n FA + 2n HA.
  expect(inCsas).toEqual([4 * 7 + 12 * 3, 8 * 7 + 8 * 3, 8 * 7 + 8 * 3]);
  // The adder's lowest column has no carry in, so it is a half adder.
  expect(area.cells.FA).toBe(9 * 4 - 1);
});

test('a ripple adder costs one full adder a bit, less half of one', async () => {
  const { area, timing } = await measured(
    'adder/binary:width=8,adder=ripple',
    {},
    await loadLibrary(['full-adder']),
  );
  expect([area.total, timing.delay, timing.simulated.delay]).toEqual([7.5, 7.5, 7.5]);
});

test('blocks add up to the whole, and the pair of vectors gives the settling time', async () => {
  const design = await loadDesign('reverse/majd:n=3');
  const { area, power, timing } = await measure(design, unitGate, { operations: 100 });
  const outermost = (rows, key) => sum(rows.filter(({ depth }) => depth === 1).map((row) => row[key]));
  expect(outermost(area.blocks, 'area')).toBe(area.total);
  expect(outermost(power.blocks, 'energy')).toBeCloseTo(power.energy);
  expect(sum(timing.paths[0].blocks.map(({ delay }) => delay))).toBe(timing.delay);
  const mapped = unitGate.map(design.netlist);
  const replay = new ActivityCounter(mapped, libraryDelays(mapped)).add([
    timing.simulated.from,
    timing.simulated.to,
  ]);
  expect(replay.take().slowest.time).toBe(timing.simulated.delay);
  expect(timing.simulated.delay).toBeLessThanOrEqual(timing.delay);
});

test('the worst paths come in order, with required times and slack', () => {
  const netlist = netlistOf({ a: 3 }, (c, { a }) => {
    const slow = c.xor(a[0], a[1]);
    return { y: c.and(slow, a[2]), z: c.register(c.xor(slow, c.register(a[2]))) };
  });
  const { delay, slack, paths, endpoints } = analyseTiming(unitGate.map(netlist), unitGate, {
    period: 3.5,
    paths: 20,
  });
  expect([delay, slack]).toEqual([4, -0.5]);
  expect(paths.map((path) => path.delay)).toEqual([4, 4, 4, 3, 3, 2, 1, 0]);
  expect(paths[3].cells.map(({ arrival, required }) => [arrival, required])).toEqual([
    [2, 1.5],
    [3, 3.5],
  ]);
  expect(endpoints[0]).toEqual({ name: 'y', arrival: 3, required: 3.5, slack: 0.5 });
});

test('a hazard counts as two glitch toggles', async () => {
  // When a rises, the AND sees it two delays before it sees the XOR fall.
  const netlist = netlistOf({ a: 1, b: 1 }, (c, { a, b }) => ({ y: c.and(a, c.xor(a, b)) }));
  const vectors = [
    [
      { a: 0n, b: 1n },
      { a: 1n, b: 1n },
    ],
  ];
  const { power } = await simulateSwitching(unitGate.map(netlist), unitGate, { operands: [] }, { vectors });
  expect(power).toMatchObject({ toggles: 3, glitchToggles: 2, usefulToggles: 1, energy: 4, margin: null });
});

test('the confidence interval covers the true mean about 19 times in 20', async () => {
  // A half adder's sum toggles with probability 1/2, and its carry with 3/8.
  const design = await loadDesign('adder/binary:width=1,adder=ripple');
  let covered = 0;
  for (let seed = 0; seed < 100; seed++) {
    const { power } = await measure(design, unitGate, { sections: ['power'], operations: 400, seed });
    if (Math.abs(power.toggles - 7 / 8) <= power.margin.toggles) covered++;
  }
  expect(covered).toBeGreaterThanOrEqual(88);
  expect(covered).toBeLessThan(100);
});
