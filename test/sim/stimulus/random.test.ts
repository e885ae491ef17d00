import { specs } from 'rnsgate';
import { expect, test } from 'vitest';
import { loadDesign } from '../../../src/load/design.ts';
import { portShapes } from '../../../src/sim/compiled/compiled.ts';
import { countOnes, planRuns, vectorsOfRuns } from '../../../src/sim/compiled/random-run.ts';
import { compiledSimulation } from '../../../src/sim/compiled/simulate.ts';
import { libraryDelays } from '../../../src/sim/delays.ts';
import { TimedRun } from '../../../src/sim/events/timed-run.ts';
import { readVectors } from '../../../src/sim/kernel/transpose.ts';
import { protocolOf, randomSource } from '../../../src/sim/stimulus/random-blocks.ts';
import { anyInputs } from '../../../src/spec/spec.ts';
import { randomNetlist, unitGate } from '../../support/netlists.ts';

function drawn(domain, blocks, seed = 1) {
  const { ports, draw } = randomSource(domain, seed);
  return blocks.flatMap((block) => {
    draw(block, 1024);
    return readVectors(ports, 1024);
  });
}

test.each([[[2n, 3n]], [[5n, 7n]], [[17n, 4n]], [[33n]], [[43n]], [[11n, 6n]], [[1n, 63n]]])(
  'residues for %s are valid, uniform and independent',
  (moduli) => {
    const operand = specs.residues('x', moduli);
    const vectors = drawn({ operands: [operand] }, [...Array(16).keys()]);
    const seen = new Map();
    for (const vector of vectors) {
      const key = Object.values(vector).join();
      seen.set(key, (seen.get(key) ?? 0) + 1);
    }
    const range = Number(operand.range);
    const mean = vectors.length / range;
    const chiSquared = [...seen.values()].reduce((total, often) => total + (often - mean) ** 2 / mean, 0);
    expect(
      vectors.every((vector) => operand.ports.every(({ name, modulus }) => vector[name] < modulus)),
    ).toBe(true);
    expect(seen.size).toBe(range);
    expect(chiSquared).toBeLessThan(range + 4 * Math.sqrt(2 * range));
  },
);

test('a block depends on its number and the seed, and on nothing else', () => {
  const domain = { operands: [specs.binary('a', 3n ** 50n)] };
  const all = [...drawn(domain, [0, 1, 2 ** 32]), ...drawn(domain, [0], 2)];
  expect(new Set(all.map(({ a }) => a)).size).toBe(4096);
  expect(drawn(domain, [1])).toEqual(all.slice(1024, 2048));
});

test('operands that the spec refuses are never drawn', () => {
  const vectors = drawn({ ...specs.add(4), accepts: ({ a, b }) => a > b }, [0]);
  expect(vectors.every(({ a, b }) => a > b)).toBe(true);
});

function onesOf(netlist, plan, simulate) {
  const rows = [];
  for (const batch of vectorsOfRuns(plan)) {
    if (batch === 'reset') simulate.reset();
    else rows.push(...simulate(batch));
  }
  return netlist.outputs.flatMap(({ name, nets }) =>
    nets.map((_, bit) => rows.filter((row) => (row[name] >> BigInt(bit)) & 1n).length),
  );
}

test.each(['reverse/piestrak:n=4', 'forward/capocelli:serial=true'])(
  'the ones counted in %s are those of its rows',
  async (text) => {
    const { netlist, domain } = await loadDesign(text);
    const plan = planRuns(netlist, domain, 1100, 7);
    expect([...(await countOnes(netlist, plan))]).toEqual(onesOf(netlist, plan, compiledSimulation(netlist)));
  },
);

test('runs side by side give what runs one after another give, on either engine', async () => {
  const netlist = unitGate.map(randomNetlist(3, { size: 20, clocked: true }));
  const protocol = protocolOf(anyInputs(portShapes(netlist.inputs)));
  const plan = { protocol, seed: 1, operations: 3 * 1100 + 1, length: 3, runs: 1101 };
  const run = new TimedRun(netlist, libraryDelays(netlist));
  const timed = (vectors) =>
    vectors.map((vector) => {
      run.cycle(vector);
      return run.outputs();
    });
  const ones = [...(await countOnes(netlist, plan))];
  expect(ones).toEqual(onesOf(netlist, plan, compiledSimulation(netlist)));
  expect(ones).toEqual(onesOf(netlist, plan, Object.assign(timed, { reset: () => run.reset() })));
});
