import { expect, test } from 'vitest';
import { BUF, DFF, gate, INV } from '../../src/netlist/cells.ts';
import { Draft } from '../../src/netlist/draft.ts';
import { logicOf } from '../../src/netlist/logic.ts';
import { ActivityCounter } from '../../src/sim/activity.ts';
import { TimedRun } from '../../src/sim/timed-run.ts';
import { listEngine } from '../../src/sim/waves/list-engine.ts';
import { scheduleOf } from '../../src/sim/waves/schedule.ts';
import { WaveCounter } from '../../src/sim/waves/wave-counter.ts';
import { wordEngine } from '../../src/sim/waves/word-engine.ts';
import { randomVectors, simulate } from '../support/netlists.ts';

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
  '%o takes a clock tree, and counts as the event-driven engine does',
  (engineOf) => {
    const { netlist, delays } = twoStages(STAGES.direct, STAGES['twice inverted']);
    const vectors = randomVectors(netlist, 200);
    const schedule = scheduleOf(netlist, delays);
    expect(new WaveCounter(schedule, engineOf(schedule, 'inertial')).add(vectors).take()).toEqual(
      new ActivityCounter(netlist, delays).add(vectors).take(),
    );
  },
);
