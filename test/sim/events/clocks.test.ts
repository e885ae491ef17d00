import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUF, DFF, gate, INV } from '../../../src/netlist/cells.ts';
import { Draft } from '../../../src/netlist/draft.ts';
import { invert, logicOf } from '../../../src/netlist/logic/logic.ts';
import { ONE } from '../../../src/netlist/words.ts';
import { ActivityCounter } from '../../../src/sim/activity.ts';
import { NO_ARC } from '../../../src/sim/delays.ts';
import { TimedRun } from '../../../src/sim/events/timed-run.ts';
import { listEngine } from '../../../src/sim/timed/list-engine.ts';
import { scheduleOf } from '../../../src/sim/timed/schedule.ts';
import { WaveCounter } from '../../../src/sim/timed/wave-counter.ts';
import { wordEngine } from '../../../src/sim/timed/word-engine.ts';
import { times } from '../../../src/support/lists.ts';
import { Random } from '../../../src/support/random.ts';
import { randomVectors, simulate } from '../../support/netlists.ts';

const CLEARED = {
  ...DFF,
  inputs: ['D', 'CLK', 'RN'],
  logic: logicOf(4, (logic, [d, clock, keep, stored]) => [stored, d, clock, logic.and(stored, keep)]),
};
const LATCH = {
  ...DFF,
  storage: 'latch',
  logic: logicOf(3, (logic, [d, open, stored]) => [stored, d, open, logic.mux(open, d, stored)]),
};

/** `y` is `second(first(a) ^ b) ^ a`. A gate takes 1 tick, and a storage cell 4. */
function twoStages(first, second) {
  const draft = new Draft('t');
  const [clk, a, b] = [draft.addNet(), draft.addNet(), draft.addNet()];
  const cell = (type, ...inputs) => {
    const net = draft.addNet();
    draft.addCell(type, [...inputs, net]);
    return net;
  };
  const xor = (x, y) => cell(gate('xor'), x, y);
  const y = xor(second(cell, xor(first(cell, a, clk, b), b), clk, b), a);
  const port = (name, net) => ({ name, nets: [net] });
  Object.assign(draft, {
    clocks: [port('clk', clk)],
    inputs: [port('a', a), port('b', b)],
    outputs: [port('y', y)],
  });
  const netlist = draft.finish();
  const arcs = Int32Array.of(1, 1, 1, 4, 4, 4);
  const arcStart = netlist.cellTypes.map((type) => (netlist.types[type].storage ? 3 : 0));
  return { netlist, delays: { tick: 1, arcStart, rise: arcs, fall: arcs } };
}

const STAGES = {
  direct: (cell, d, clk) => cell(DFF, d, clk),
  buffered: (cell, d, clk) => cell(DFF, d, cell(BUF, clk)),
  'twice inverted': (cell, d, clk) => cell(DFF, d, cell(INV, cell(INV, clk))),
  falling: (cell, d, clk) => cell(DFF, d, cell(INV, clk)),
  gated: (cell, d, clk, b) => cell(DFF, d, cell(gate('and'), clk, b)),
  cleared: (cell, d, clk, b) => cell(CLEARED, d, clk, b),
  latched: (cell, d, clk) => cell(LATCH, d, clk),
};

test.each(Object.keys(STAGES))('a %s register gives the same with delays as without', (name) => {
  const { netlist, delays } = twoStages(STAGES[name], STAGES.buffered);
  const vectors = randomVectors(netlist, 60);
  const run = new TimedRun(netlist, delays);
  const timed = vectors.map((vector) => {
    run.cycle(vector);
    return run.outputs();
  });
  expect(timed).toEqual(simulate(netlist, vectors));
});

test.each([wordEngine, listEngine])(
  '%o takes a clock tree and a clear, and counts as the event-driven engine does',
  (engineOf) => {
    const { netlist, delays } = twoStages(STAGES.cleared, STAGES['twice inverted']);
    const vectors = randomVectors(netlist, 200);
    const schedule = scheduleOf(netlist, delays);
    expect(new WaveCounter(schedule, engineOf(schedule, 'inertial')).add(vectors).take()).toEqual(
      new ActivityCounter(netlist, delays).add(vectors).take(),
    );
  },
);

/** Clear wins, and both outputs are low while both act. */
const SET_AND_CLEARED = {
  ...DFF,
  inputs: ['D', 'CLK', 'RN', 'SN'],
  outputs: ['Q', 'QN'],
  logic: logicOf(5, (logic, [d, clock, rn, sn, stored]) => {
    const forced = (value) => logic.and(rn, logic.or(invert(sn), value));
    return [stored, logic.and(logic.or(rn, sn), invert(stored)), forced(d), clock, forced(stored)];
  }),
};

/** Flip-flops with feedback. Clears and presets come from ports through up to two gates, or are tied off. */
function withResets(seed) {
  const random = new Random(seed);
  const draft = new Draft('t');
  const [clk, ...inputs] = times(4, () => draft.addNet());
  const pick = (list) => list[random.index(list.length)];
  const cell = (type, ...operands) => {
    const net = draft.addNet();
    draft.addCell(type, [...operands, net]);
    return net;
  };
  const stored = times(4, () => [draft.addNet(), draft.addNet()]);
  const nets = [...inputs, ...stored.flat()];
  for (let i = 0; i < 12; i++) nets.push(cell(gate(pick(['xor', 'nand'])), pick(nets), pick(nets)));
  for (const outputs of stored) {
    const reset = times(random.index(3), () => pick([BUF, INV])).reduce(
      (net, type) => cell(type, net),
      pick(inputs),
    );
    const tied = pick([ONE, cell(BUF, ONE), cell(INV, ONE)]);
    const forcing = random.index(2) ? [reset, tied] : [tied, reset];
    draft.addCell(SET_AND_CLEARED, [pick(nets), clk, ...forcing, ...outputs]);
  }
  const port = (name, nets) => ({ name, nets });
  Object.assign(draft, {
    clocks: [port('clk', [clk])],
    inputs: [port('a', inputs)],
    outputs: [port('y', nets.slice(3))],
  });
  const netlist = draft.finish();

  const [arcStart, rise, fall] = [[], [], []];
  for (const { inputs, outputs } of Array.from(netlist.cellTypes, (type) => netlist.types[type])) {
    arcStart.push(rise.length);
    for (const pin of outputs.flatMap(() => inputs)) {
      const isMissing = () => pin === 'D' || (pin.endsWith('N') && random.index(3) === 0);
      for (const list of [rise, fall]) list.push(isMissing() ? NO_ARC : 1 + random.index(6));
    }
  }
  const [starts, rises, falls] = [arcStart, rise, fall].map((list) => Int32Array.from(list));
  return { netlist, delays: { tick: 1, arcStart: starts, rise: rises, fall: falls } };
}

test('the list engine takes clears and presets from ports, and counts as the event-driven engine does', async () => {
  const property = fc.property(fc.nat(), fc.constantFrom('inertial', 'transport'), (seed, mode) => {
    const { netlist, delays } = withResets(seed);
    const vectors = randomVectors(netlist, 200, seed);
    const schedule = scheduleOf(netlist, delays);
    expect(new WaveCounter(schedule, listEngine(schedule, mode)).add(vectors).take()).toEqual(
      new ActivityCounter(netlist, delays, mode).add(vectors).take(),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([
  ['a gate that can glitch', (cell, d, clk, b) => cell(CLEARED, d, clk, cell(gate('xor'), d, b))],
  ['a flip-flop', (cell, d, clk, b) => cell(CLEARED, d, clk, cell(DFF, b, clk))],
])('a clear from %s is left to the event-driven engine', (_, stage) => {
  const { netlist, delays } = twoStages(stage, STAGES.direct);
  expect(scheduleOf(netlist, delays)).toBeUndefined();
});
