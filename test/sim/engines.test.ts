import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseVerilog } from '../../src/formats/verilog/read.ts';
import { libraryDelays } from '../../src/sim/delays.ts';
import { CHANGE_SHIFT } from '../../src/sim/events/event-driven.ts';
import { TimedRun } from '../../src/sim/events/timed-run.ts';
import { netlistOf, randomNetlist, randomVectors, simulate, unitGate } from '../support/netlists.ts';

function timedRun(netlist, options) {
  const mapped = unitGate.map(netlist);
  return new TimedRun(mapped, libraryDelays(mapped), options);
}

const fromVerilog = (body) =>
  parseVerilog(`module t(input a, b, output y); ${body} endmodule`, 't.v', { fileDelays: true });

/** The changes of y as `time:value`, counted from the last of some vectors. */
function waveform(body, vectors, mode) {
  const netlist = fromVerilog(body);
  const { tick } = libraryDelays(unitGate.map(netlist));
  const changes = [];
  const [y] = netlist.outputs[0].nets;
  let origin = 0;
  const watcher = (time, log, from, to) => {
    for (const change of log.subarray(from, to))
      if (change >> CHANGE_SHIFT === y) changes.push(`${(time - origin) * tick}:${change & 3}`);
  };
  const run = timedRun(netlist, { mode, watcher });
  for (const [a, b] of vectors) {
    changes.length = 0;
    origin = run.time;
    run.cycle({ a, b });
  }
  return changes;
}

test('the engines agree on random netlists, folded or not', async () => {
  const shape = fc.record({ size: fc.constantFrom(4, 60, 1500), clocked: fc.boolean() });
  const property = fc.property(
    fc.nat(),
    shape,
    fc.boolean(),
    fc.constantFrom('inertial', 'transport'),
    (seed, options, fold, mode) => {
      const netlist = randomNetlist(seed, { ...options, fold });
      const vectors = randomVectors(netlist, 40, seed);
      const run = timedRun(randomNetlist(seed, { ...options, fold: !fold }), { mode });
      const timed = vectors.map((vector) => {
        run.cycle(vector);
        return run.outputs();
      });
      expect(simulate(netlist, vectors)).toEqual(timed);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([1, 31, 32, 33, 64, 65, 200])('a %i-bit word passes through the compiled engine whole', (width) => {
  const netlist = netlistOf({ a: width }, (_, { a }) => ({ a2: a }));
  const vectors = randomVectors(netlist, 1100);
  expect(simulate(netlist, vectors).map(({ a2 }) => a2)).toEqual(vectors.map(({ a }) => a));
});

test('inertial delay swallows a short pulse, and transport delay passes it', () => {
  const pulse = (width) => `not #${width} (n, a); and #3 (y, a, n);`;
  const rise = [
    [0n, 0n],
    [1n, 0n],
  ];
  expect(waveform(pulse(2), rise, 'inertial')).toEqual([]);
  expect(waveform(pulse(2), rise, 'transport')).toEqual(['3:1', '5:0']);
  expect(waveform(pulse(3), rise, 'inertial')).toEqual(['3:1', '6:0']);
  expect(waveform('not (n, a); and (y, a, n);', rise, 'transport')).toEqual([]);
  expect(waveform('buf #(5, 2) (y, a);', rise.toReversed())).toEqual(['2:0']);
});

test('X spreads unless a controlling value stops it', () => {
  const run = timedRun(fromVerilog('and #1 (y, a, b);'));
  run.cycle({ a: 1n });
  expect(run.outputs()).toEqual({});
  run.cycle({ a: 0n });
  expect(run.outputs()).toEqual({ y: 0n });
});

test('a latch of gates holds its value', () => {
  expect(
    waveform('nor #1 (y, a, q), (q, b, y);', [
      [0n, 1n],
      [0n, 0n],
      [1n, 0n],
    ]),
  ).toEqual(['1:0']);
});

test.each(['#1', ''])('a ring with delay "%s" is reported as oscillating', (delay) => {
  expect(() =>
    waveform(`nand ${delay} (y, a, y);`, [
      [0n, 0n],
      [1n, 0n],
    ]),
  ).toThrow('the circuit oscillates after vector 2 (a=1, b=0): net y changed 1000 times');
});
