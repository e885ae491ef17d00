import { join } from 'node:path';
import { expect, test } from 'vitest';
import { catalogue } from '../../../circuits/index.ts';
import { resolveParameters } from '../../../src/circuit/circuit.ts';
import { parseDesignText } from '../../../src/load/design-text.ts';
import { bitsOf, rangeOf, sizeToRange } from '../../../src/load/sizing.ts';
import { comparisonDocument } from '../../../src/report/comparison/comparison.ts';
import { toJson } from '../../../src/report/writers/json.ts';
import { render } from '../../../src/report/writers/render.ts';
import { assembleComparison } from '../../../src/study/compare/compare.ts';
import { fitFormula } from '../../../src/study/compare/fit.ts';
import { jobsOf, runJob } from '../../../src/study/compare/job.ts';
import { planComparison } from '../../../src/study/compare/plan.ts';
import { folderWith } from '../../support/cli.ts';
import { compared, QUICK, shown } from '../../support/comparison.ts';

const rangeWith = (circuit, parameters) => rangeOf(circuit.spec(resolveParameters(circuit, parameters)));

test('every circuit is sized to cover a range, or says why not', () => {
  const bits = 20;
  const sized = catalogue.flatMap((circuit) => {
    const { parameters, reason } = sizeToRange(circuit, new Map(), bits);
    if (!parameters) expect(reason, circuit.id).toMatch(/\.$/);
    else expect(rangeWith(circuit, parameters) >= 2n ** BigInt(bits), circuit.id).toBe(true);
    return parameters ? [circuit] : [];
  });
  expect(sized.length).toBeGreaterThan(catalogue.length / 2);
});

test('a size is the smallest that covers the range', async () => {
  const { designs } = await planComparison(
    ['reverse/piestrak', 'reverse/majd:k=1', 'reverse/charantej', 'reverse/crt', 'adder/modular'],
    { rangeBits: [24] },
  );
  // 255·256·257 falls just short of 2^24; (2p)^3 - 2p first passes it at p=129; 2^24+43 is prime.
  expect(designs.map(({ text }) => text)).toEqual([
    'reverse/piestrak:n=9',
    'reverse/majd:n=5,k=1',
    'reverse/charantej:p=129',
    'reverse/crt:moduli=511,512,513',
    'adder/modular:m=16777259',
  ]);
  expect(bitsOf(255n * 256n * 257n)).toBe(23.99);
  expect(bitsOf(2n ** 600n - 1n)).toBe(599.99);
});

test("a family's parameters go to the circuits that have them", async () => {
  const { designs } = await planComparison(['reducer:m=9,adder=ripple'], { rangeBits: [12] });
  const { parameters } = parseDesignText(
    designs.find(({ text }) => text.startsWith('reducer/gorodecky:')).text,
  );
  expect(Object.fromEntries(parameters)).toEqual({ width: '12', m: '9', adder: 'ripple' });
  expect(designs).toHaveLength(catalogue.filter(({ id }) => id.startsWith('reducer/')).length);
});

test.each([
  ['reverse/majdd', /Did you mean reverse\/majd\?/],
  ['revrse', /Did you mean reverse\?/],
  ['reverse/majd:nn=4', /no parameter nn/],
  ['reverse/majd:n=four', /not an integer/],
  ['reverse/majd:adder=ripple,sklanski', /Did you mean sklansky/],
  ['reverse:addr=ripple', /Did you mean adder/],
  ['reverse:adder=riple', /Did you mean ripple/],
  ['missing.v', /missing\.v/],
])('%s is refused before anything is built', async (text, message) => {
  await expect(planComparison(['adder/eac', text])).rejects.toThrow(message);
});

test('a design that cannot be built is a row with its reason', async () => {
  const broken = join(folderWith({ 'broken.v': 'module m(a, y); input a; output y; endmodule' }), 'broken.v');
  const comparison = await compared(['reverse/piestrak:n=1..2', 'reverse/crt:moduli=6,9', broken]);
  expect(comparison.results.map(({ label }) => label)).toEqual(['reverse/piestrak:n=2']);
  expect(comparison.unbuilt.map(({ reason }) => reason)).toEqual([
    expect.stringMatching(/n=1 is out of range/),
    expect.stringMatching(/share the factor 3/),
    expect.stringMatching(/no driver/),
  ]);
  expect(await shown(comparison, 'csv')).toMatch(/not built,.*share the factor 3/);
});

test('a circuit that explodes at a range is given up', async () => {
  const { unbuilt } = await compared(['multiplier/binary'], { rangeBits: [1024] });
  expect(unbuilt[0].reason).toMatch(/grows past 100,000 gates/);
});

test('a wrong design is marked, and never ranked', async () => {
  const comparison = await compared(['reverse/akama:n=2,printed=true', 'reverse/crt:moduli=256,17,5,3'], {
    sort: 'area',
    baseline: 'reverse/crt',
  });
  const [right, wrong] = comparison.results;
  expect(wrong.area.total).toBeLessThan(right.area.total);
  expect(wrong).toMatchObject({ verification: { status: 'failed' }, pareto: false, ratios: undefined });
  expect(right).toMatchObject({ pareto: true, ratios: { area: 1 } });
  const line = (await shown(comparison, 'md')).split('\n').find((each) => each.startsWith('| reverse/akama'));
  expect(line.match(/\*\*.*?\*\*/g)).toEqual(['**FAILED**']);
});

test('fronts, ratios and formulas are by size and by library', async () => {
  const { results, fits } = await compared(['adder/binary:width=4,7,16,19,adder=ripple,kogge-stone'], {
    libraries: ['unit-gate', 'full-adder'],
    baseline: 'adder/binary:adder=ripple',
  });
  expect(results).toHaveLength(16);
  const costs = ({ area, timing, power }) => [area.total, timing.delay, power.energy];
  for (const row of results) {
    const [ripple, prefix] = results.filter(
      ({ size, library }) => size.value === row.size.value && library === row.library,
    );
    const rival = row === ripple ? prefix : ripple;
    expect(row.ratios.area).toBeCloseTo(row.area.total / ripple.area.total, 9);
    expect(row.pareto).toBe(costs(row).some((cost, i) => cost < costs(rival)[i]));
  }
  // A half adder of 3 gates, and width-1 full adders of 7.
  expect(fits[0]).toMatchObject({ library: 'unit-gate', cost: 'area', formula: '7 width - 4', exact: true });
});

test('a formula is called exact only if it is', () => {
  const fit = (cost, sizes = [4, 5, 7, 8, 12, 17]) => fitFormula(sizes.map((n) => [n, cost(n)]));
  expect(fit((n) => 45 * n + 16)).toMatchObject({ formula: '45n + 16', exact: true });
  expect(fit((n) => (n + 2) / 10)).toMatchObject({ formula: '0.1n + 0.2', exact: true });
  expect(fit((n) => 3 * n * Math.ceil(Math.log2(n)) + n - 2)).toMatchObject({
    formula: '3n⌈log₂n⌉ + n - 2',
    exact: true,
  });
  expect(fit((n) => 8 * n * n - 11 * n)).toMatchObject({ formula: '8n² - 11n', exact: true });
  const near = fit((n) => 45 * n + 16 + Number(n === 7));
  expect(near.exact).toBe(false);
  expect(near.error).toBeGreaterThan(0);
  expect(near.error).toBeLessThan(0.01);
  expect(fit((n) => n, [4, 8])).toBeUndefined();
});

test('outcomes that passed through JSON give the same bytes', async () => {
  const plan = await planComparison(['reverse/piestrak:n=2', 'reverse/akama:n=2,printed=true'], {
    conditions: QUICK,
  });
  const outcomes = await Promise.all(jobsOf(plan).map((job) => runJob(job)));
  const [direct, saved] = [[plan, outcomes], JSON.parse(toJson([plan, outcomes]))].map((parts) =>
    assembleComparison(...parts),
  );
  for (const format of ['json', 'text', 'csv', 'latex']) {
    const [a, b] = [direct, saved].map((record) =>
      render({ record, document: () => comparisonDocument(record) }, format),
    );
    expect(await b).toBe(await a);
  }
});

test('a wide comparison fits 100 columns and loses no figure', async () => {
  const comparison = await compared(
    ['reverse/majd:adder=ladner-fischer', 'reverse/crt:moduli=5,7,9,11,13,16,17'],
    { rangeBits: [20], baseline: 'reverse/crt' },
  );
  const text = await shown(comparison, 'text');
  expect(Math.max(...text.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(100);
  for (const { products, ratios } of comparison.results) {
    expect(text).toContain(products.areaDelay.toLocaleString('en-US'));
    expect(text).toContain(ratios.energyDelay.toFixed(2));
  }
});
