import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare } from '../../../src/analysis.ts';
import { planComparison } from '../../../src/study/compare/plan.ts';
import { withRivals } from '../../../src/study/compare/rivals.ts';
import { folderWith } from '../../support/cli.ts';

async function rivalsOf(...texts) {
  const { designs } = await withRivals(await planComparison(texts));
  return designs.filter(({ contends }) => !contends).map(({ text }) => text);
}

test.each([
  // Another order of the moduli, and another parameter for the same set.
  [
    'reverse/crt:moduli=255,256,257',
    ['reverse/piestrak:n=8', 'reverse/charantej:p=128', 'reverse/auto:moduli=255,256,257,goal=area'],
    /akama|reverse\/bi:|sign\//,
  ],
  [
    'multiplier/modular:m=13,stages=2',
    ['multiplier/auto:m=13,stages=2', 'pla/mahesh-plain:op=mul,m=13,stages=2'],
    /adder\/|multiplier\/modular:/,
  ],
  // Modulo 3329, 13^2 is the inverse of 2^16.
  ['reducer/montgomery:k=16', ['reducer/k-red:m=3329,width=28'], /barrett|auto|plantard/],
  // All ones is an input here, and must be no output there.
  [
    'adder/eac:n=8,zero=double,adder=ripple',
    ['adder/eac:n=8,zero=double'],
    /binary|adder\/auto|adder\/modular/,
  ],
  ['adder/modular:m=255', ['adder/eac:n=8'], /double|subtractor/],
])('the rivals of %s', async (text, wanted, unwanted) => {
  const rivals = await rivalsOf(text);
  expect(rivals).toEqual(expect.arrayContaining(wanted));
  expect(rivals.filter((each) => unwanted.test(each))).toEqual([]);
});

test('designs that do different things, or have no spec, are refused', async () => {
  await expect(rivalsOf('adder/modular:m=251', 'subtractor/modular:m=251')).rejects.toThrow(/do the same/);
  const file = join(folderWith({ 'a.v': 'module a(input x, output y); not (y, x); endmodule' }), 'a.v');
  await expect(rivalsOf(file)).rejects.toThrow(/Add --spec/);
});

test('a design is beaten by just those rivals that are no worse in any cost', async () => {
  const { results } = await compare(['sign/agbedemnab:n=2'], { rivals: true, threads: 1 });
  const own = results.find(({ baseline }) => baseline);
  const costs = ({ area, timing, power }) => [area.total, timing.delay, power.energy];
  const better = results.filter((row) => row !== own && costs(row).every((cost, i) => cost <= costs(own)[i]));
  expect(better).not.toHaveLength(0);
  expect(own.pareto).toBe(false);
  expect(own.beatenBy.map(({ label }) => label).sort()).toEqual(better.map(({ label }) => label).sort());
  const first = results.find(({ label }) => label === own.beatenBy[0].label);
  expect(own.beatenBy[0].ratios.area).toBeCloseTo(first.area.total / own.area.total);
});

test('rivals keep to an assumption that names a port of the file', async () => {
  const cwd = folderWith({
    't.v': 'module t (input [5:0] word, output [2:0] r); assign r = word % 7; endmodule',
  });
  const options = { spec: 'reduce:m=7', assume: ['word < 40'], rivals: true, operations: 20 };
  const { results, unbuilt } = await compare([join(cwd, 't.v')], options);
  expect(unbuilt).toEqual([]);
  expect(results.length).toBeGreaterThan(5);
  expect(new Set(results.map(({ verification }) => verification.vectors))).toEqual(new Set(['40']));
});
