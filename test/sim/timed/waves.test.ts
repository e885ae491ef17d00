import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseVerilog } from '../../../src/formats/verilog/read.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { ActivityCounter, addActivities } from '../../../src/sim/activity.ts';
import { planRuns, vectorsOfRuns } from '../../../src/sim/compiled/random-run.ts';
import { libraryDelays } from '../../../src/sim/delays.ts';
import { readVectors } from '../../../src/sim/kernel/transpose.ts';
import { randomActivity } from '../../../src/sim/random-activity.ts';
import { walkOf } from '../../../src/sim/random-walk.ts';
import { inCycles, protocolOf, randomSource } from '../../../src/sim/stimulus/random-blocks.ts';
import { listEngine } from '../../../src/sim/timed/list-engine.ts';
import { scheduleOf } from '../../../src/sim/timed/schedule.ts';
import { WaveCounter } from '../../../src/sim/timed/wave-counter.ts';
import { wordEngine } from '../../../src/sim/timed/word-engine.ts';
import { times } from '../../../src/support/lists.ts';
import { randomDelays, withWideCells } from '../../support/kernel-trials.ts';
import { randomNetlist, randomVectors, unitGate } from '../../support/netlists.ts';

/** The activity of each of two parts of some vectors, and that of the first part again after a reset. */
function activities(counter, vectors, cut) {
  const parts = [vectors.slice(0, cut), vectors.slice(cut)].map((part) => counter.add(part).take());
  counter.reset();
  return [...parts, counter.add(vectors.slice(0, 9)).take()];
}

test.each([
  ['bit-parallel', wordEngine, false, [1, 2, 4, 16]],
  ['list', listEngine, true, [1, 3, 300]],
])('the %s engine counts and settles as the event-driven one does', async (_, engineOf, byArc, longest) => {
  const property = fc.property(
    fc.nat(),
    fc.record({ size: fc.constantFrom(3, 20, 80), clocked: fc.boolean(), fold: fc.boolean() }),
    fc.constantFrom(...longest),
    fc.constantFrom('inertial', 'inertial', 'transport'),
    fc.integer({ min: 1, max: 140 }),
    fc.constantFrom(128, 128, 256, 384, 1024),
    (seed, shape, most, mode, cut, lanes) => {
      const netlist = withWideCells(seed % 3 === 0, randomNetlist(seed, shape));
      const delays = randomDelays(netlist, seed, most, byArc);
      const vectors = randomVectors(netlist, lanes + 150, seed);
      const schedule = scheduleOf(netlist, delays);
      expect(activities(new WaveCounter(schedule, engineOf(schedule, mode, lanes)), vectors, cut)).toEqual(
        activities(new ActivityCounter(netlist, delays, mode), vectors, cut),
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test.each(['multiplier/modular:m=17', 'forward/capocelli:width=4,m=3,serial=true'])(
  'random operations on %s, in pieces, count as the vectors of sim do in one go',
  async (text) => {
    const { netlist: built, domain } = await loadDesign(text);
    const netlist = unitGate.map(built);
    const delays = libraryDelays(netlist);
    const cycles = [];
    const activity = await randomActivity(
      { netlist, delays, protocol: protocolOf(domain), seed: 5 },
      { operations: 1100, batch: 600 },
      (total) => cycles.push(total.cycles / (domain.interval ?? 1)),
    );
    const plan = { ...planRuns(netlist, domain, 1101, 5), length: 1, runs: 1101 };
    const vectors = [...vectorsOfRuns(plan)].flat();
    const counter = new ActivityCounter(netlist, delays);
    counter.add(vectors.splice(0, domain.interval ?? 1)).take();
    expect(activity).toEqual(counter.add(vectors).take());
    expect(cycles).toEqual([600, 1100]);
  },
);

test.each([
  ['forward/capocelli:width=4,m=3,serial=true', 130_000, 128],
  ['reverse/majd:n=3,stages=3', 400_000, 384],
])('runs of %s side by side count as each does alone', async (text, operations, runs) => {
  const { netlist: built, domain } = await loadDesign(text);
  const netlist = unitGate.map(built);
  const given = { netlist, delays: libraryDelays(netlist), protocol: protocolOf(domain), seed: 5 };
  const { ports, draw } = randomSource(given.protocol, given.seed);
  // Both designs forget within four operations, so of the 10,000 that warm up only the last matter.
  const steps = times(10, (step) => {
    draw(10_000 - 4 + step, runs);
    return readVectors(ports, runs).map((held) => inCycles(given.protocol, held));
  });
  // Steps 2 to 5 of those that count, the last of them in 50 runs only.
  const counter = new ActivityCounter(netlist, given.delays);
  const { slowest, ...expected } = times(runs, (run) => {
    const vectors = (from, to) => steps.slice(from, to).flatMap((step) => step[run]);
    counter.add(vectors(0, 6)).take();
    return counter.add(vectors(6, run < 50 ? 10 : 9)).take();
  }).reduce(addActivities);

  const walk = walkOf(given, { operations, batch: operations });
  expect(walk.runs).toBe(runs);
  for (const earlier of [runs, 9 * runs]) {
    walk.count(0, earlier);
    const activity = walk.count(2 * runs, 5 * runs + 50);
    expect(activity).toMatchObject(expected);
    expect(activity.slowest.time).toBe(slowest.time);
  }
});

test.each([2e4, 2e5])('%i operations see what a design does long after its reset', async (operations) => {
  // A count of 13 bits, which stops at 4096 and only then lets `a` through.
  const ones = times(13, (bit) => ['~q[12]', ...times(bit, (low) => `q[${low}]`)].join(' & '));
  const source = `module late(input clk, a, output y); reg [12:0] q; assign y = q[12] & a;
    ${ones.map((carry, bit) => `always @(posedge clk) q[${bit}] <= q[${bit}] ^ (${carry});`).join('')} endmodule`;
  const netlist = unitGate.map(parseVerilog(source, 'late.v'));
  const operands = [{ name: 'a', range: 2n, ports: [{ name: 'a', width: 1, modulus: 2n }] }];
  const given = { netlist, delays: libraryDelays(netlist), protocol: protocolOf({ operands }), seed: 1 };
  const { toggles, cycles } = await randomActivity(given, { operations, batch: operations / 20 }, () => {});
  expect(cycles).toBe(operations);
  expect(toggles[netlist.outputs[0].nets[0]] / cycles).toBeCloseTo(0.5, 1.5);
});

test('a thread that takes up a long clocked run counts as one that followed it from the start', async () => {
  const { netlist: built, domain } = await loadDesign('forward/capocelli:width=4,m=3,serial=true');
  const netlist = unitGate.map(built);
  const given = { netlist, delays: libraryDelays(netlist), protocol: protocolOf(domain), seed: 5 };
  const [whole, late] = times(2, () => walkOf(given, { operations: 20_000, batch: 1000 }));
  const pieces = times(4, (piece) => whole.count(300 * piece, 300 * (piece + 1)));
  for (const piece of [1, 3, 0]) expect(late.count(300 * piece, 300 * (piece + 1))).toEqual(pieces[piece]);
});
