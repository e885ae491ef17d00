import { expect, test } from 'vitest';
import { analyseTiming } from '../../../src/analysis/timing/timing.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { loadLibrary } from '../../../src/load/libraries/libraries.ts';
import { inStages } from '../../../src/load/stages.ts';
import { explorationDocument } from '../../../src/report/comparison/exploration.ts';
import { renderText } from '../../../src/report/writers/text.ts';
import { gcd, product } from '../../../src/rns/integers.ts';
import { cutToPeriod } from '../../../src/study/compare/depth.ts';
import { BASIC_COSTS, costsOf, isWrong, paretoFront } from '../../../src/study/compare/ranking.ts';
import { assembleExploration, crossoverOf } from '../../../src/study/explore/exploration.ts';
import { familySets, generalSets, moduliPool } from '../../../src/study/explore/moduli-sets.ts';
import { planExploration } from '../../../src/study/explore/plan.ts';
import { parseWorkload } from '../../../src/study/explore/workload.ts';
import { jobRunner } from '../../../src/study/shards/jobs.ts';
import { jobsOfStudy } from '../../../src/study/shards/study.ts';

async function explored(workload, options) {
  const run = jobRunner();
  const plan = await planExploration(workload, options, run);
  return assembleExploration(plan, await run(jobsOfStudy({ kind: 'explore', plan }), ''));
}

test('general sets are all the coprime ones that cover the range with no modulus to spare', () => {
  const limits = { rangeBits: 7, count: 3, width: 4 };
  const pool = moduliPool(limits);
  const subsets = pool.reduce((sets, m) => sets.concat(sets.map((set) => [m, ...set])), [[]]);
  const wanted = subsets.filter(
    (set) =>
      set.length <= 3 &&
      set.every((a, i) => set.slice(i + 1).every((b) => gcd(a, b) === 1n)) &&
      product(set) >= 128n &&
      product(set) < 8n * 128n &&
      product(set.slice(1)) < 128n,
  );
  expect(generalSets(pool, limits).map(String).sort()).toEqual(wanted.map(String).sort());
});

test("the papers' families come at their smallest size", () => {
  expect(familySets(16).map(String)).toEqual(
    expect.arrayContaining(['63,64,65', '15,16,17,511', '7,9,65,4096']),
  );
});

test('a workload gets the widest factors that the range holds, or the range that it needs', () => {
  expect(parseWorkload('dot:taps=4', 18).parameters.get('width')).toBe('8');
  expect(parseWorkload('dot:taps=4,width=8').rangeBits).toBe(18);
  expect(() => parseWorkload('dot:taps=4,width=8', 17)).toThrow(/need 18 bits/);
  expect(() => parseWorkload('fri')).toThrow(/Did you mean fir/);
});

test('on a small range, the pruned front is the unpruned one', async () => {
  const options = { rangeBits: 8, maxModuli: 3 };
  const [pruned, whole] = [
    await explored('mac:effort=5,stages=1', options),
    await explored('mac:effort=5,stages=1', { ...options, prune: false }),
  ];
  // Binary beats every set here, so the front that tests the pruning is that of the sets alone.
  const frontOf = ({ results }) =>
    paretoFront(
      results.filter(({ baseline }) => !baseline),
      (row) => BASIC_COSTS.map((cost) => costsOf(row)[cost]),
    ).map(({ design }) => design);
  expect(pruned.results.length).toBeLessThan(whole.results.length / 3);
  expect(frontOf(pruned)).toEqual(frontOf(whole));
  expect(whole.results.filter(({ verification }) => verification.status === 'failed')).toEqual([]);
  expect(pruned.exploration.contests.every(({ ratio }) => ratio > 1)).toBe(true);
});

test('both number systems are pipelined to meet one clock period, and the verdict says which', async () => {
  const record = await explored('fir:taps=2,effort=0', { rangeBits: 8, maxModuli: 2, keep: 1 });
  const { period, contests, periods } = record.exploration;
  const twin = record.results.find(({ baseline }) => baseline);
  expect([twin.timing.delay, twin.clocking.latency]).toEqual([period, 2]);
  expect(record.results.filter((row) => row.timing.delay > period || isWrong(row))).toEqual([]);
  expect(contests[0].stages).toBeGreaterThan(1);
  expect(contests[0].latency).toBe(contests[0].stages + 1);
  expect(periods.ladder.map(({ binary }) => binary.stages).slice(0, 2)).toEqual([1, 2]);
  for (const rung of periods.ladder) expect(rung.rns.delay).toBeLessThanOrEqual(rung.period);
  expect(renderText(explorationDocument(record))).toContain(`At a clock period of ${period} gate delays,`);
});

test.each([
  ['unit-gate', [1, 0.6, 0.35]],
  ['cmos130', [0.8, 0.6]],
])('in %s a design gets the fewest stages that meet a period', async (name, shares) => {
  const [library, design] = [await loadLibrary([name]), await loadDesign('reverse/akama:n=2')];
  const delayOf = ({ netlist }) => analyseTiming(library.map(netlist), library).delay;
  const delays = [1, 2, 3, 4, 5, 6].map((stages) => delayOf(inStages(design, stages)));
  for (const period of shares.map((share) => share * delays[0])) {
    const cut = cutToPeriod(design, library, period);
    expect(cut.spec.latency ?? 0).toBe(delays.findIndex((delay) => delay <= period));
    expect((await loadDesign(cut.origin.text)).name).toBe(cut.name);
  }
  expect(() => cutToPeriod(design, library, 0.01)).toThrow('does not meet a period');
});

test('a period and a depth cannot both be given', async () => {
  await expect(explored('mac:stages=2', { period: 20 })).rejects.toThrow('Drop it, or drop stages=');
});

test.each([
  [[100, 4], 'interpolated', 17],
  [[400, 4], 'extrapolated', 67],
  [[0, 4], 'measured', 8],
  [[100, 10], 'extrapolated', null],
])('RNS at %j (fixed, per tap) against 10 a tap crosses over: %s, %s', ([fixed, perTap], basis, taps) => {
  const ladder = [8, 16, 32].map((count) => ({
    taps: count,
    rns: { area: fixed + perTap * count },
    binary: { area: 10 * count },
  }));
  expect(crossoverOf(ladder, 'area')).toEqual({ cost: 'area', taps, basis });
});
