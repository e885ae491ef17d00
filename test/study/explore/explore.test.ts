import { expect, test } from 'vitest';
import { gcd, product } from '../../../src/rns/integers.ts';
import { BASIC_COSTS, costsOf, paretoFront } from '../../../src/study/compare/ranking.ts';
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
    await explored('mac:effort=5', options),
    await explored('mac:effort=5', { ...options, prune: false }),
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
