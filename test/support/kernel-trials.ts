// Seeded work for each kind of kernel. Every back end must give the same results for it.

import { flatten } from '../../src/netlist/logic/flatten.ts';
import { logicOf } from '../../src/netlist/logic/logic.ts';
import { typeOf } from '../../src/netlist/netlist.ts';
import { BlockSeries } from '../../src/sim/compiled/block-series.ts';
import { NO_ARC } from '../../src/sim/delays.ts';
import { RowTable, someRows } from '../../src/sim/kernel/row-table.ts';
import { uniformBlocks } from '../../src/sim/kernel/uniform.ts';
import { counterFor } from '../../src/sim/timed/wave-counter.ts';
import { times } from '../../src/support/lists.ts';
import { Random } from '../../src/support/random.ts';
import { randomNetlist, randomVectors, unitGate } from './netlists.ts';

export const cellsOf = ({ memory, start, stride, width }) => memory.subarray(start, start + stride * width);

/** Logic whose nodes read from far back, so that values outnumber registers, and whose outputs may be anything. */
export function tangledLogic(seed, size) {
  const random = new Random(seed, 3);
  const inputs = 1 + random.index(40);
  return logicOf(inputs, (logic, literals) => {
    const pool = [0, ...literals];
    const pick = () =>
      pool[pool.length - 1 - random.index(Math.min(pool.length, 4 ** (1 + random.index(4))))] ^
      random.index(2);
    while (pool.length <= inputs + size)
      pool.push(
        logic[['and', 'or', 'xor', 'xor', 'mux', 'majority'][random.index(6)]](pick(), pick(), pick()),
      );
    return times(
      inputs + 8,
      (i) => (i % 2 ? pool[random.index(i % 4 > 1 ? inputs + 1 : pool.length)] : pick()) ^ random.index(2),
    );
  });
}

/** The rows after three passes from random inputs, in which some outputs may feed inputs. */
export function passesOver(seed, size, lanes) {
  const logic = seed % 3 ? tangledLogic(seed, size) : flatten(randomNetlist(seed, { size, clocked: true }));
  const table = new RowTable(logic, lanes);
  const random = new Random(seed);
  const fed = random.index(2) * random.index(1 + Math.min(logic.inputCount, logic.outputs.length));
  cellsOf(table.inputs).set(cellsOf(table.inputs).map(() => random.word()));
  const kernel = table.passes(fed);
  for (let pass = 0; pass < 3; pass++) kernel.run(table.lanes / 8);
  return [table.inputs, someRows(table.outputs, 0, table.outputs.width - fed)].map((rows) =>
    cellsOf(rows).slice(),
  );
}

/** The ones that some blocks give, with every way to draw a number, across a carry in the block's number. */
export function seriesOver(seed) {
  const ranges = [2n ** 5n, 2n ** 4n - 1n, 2n ** 3n + 1n, 11n];
  const table = new RowTable(
    logicOf(17, (logic, inputs) => inputs.map((a, i) => logic.and(a, inputs.at(i - 1) ^ 1))),
  );
  const fields = ranges.map((range, i) => ({
    range,
    rows: someRows(table.inputs, [0, 5, 9, 13][i], i ? 4 : 5),
  }));
  const series = new BlockSeries(table, { counted: table.outputs, draw: uniformBlocks(table, fields, seed) });
  series.run(2 ** 32 - 2, 3);
  series.run(seed, 1, 1 + (seed % 1023));
  return series.totals.slice();
}

/** Every cell gets delays of its own: one for each output, or with `byArc` one for each pin and direction. */
export function randomDelays(netlist, seed, longest, byArc) {
  const random = new Random(seed, 2);
  const [arcStart, rise, fall] = [[], [], []];
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const type = typeOf(netlist, cell);
    arcStart.push(rise.length);
    for (const output of type.outputs.keys()) {
      const common = random.index(longest + 1);
      const delay = () => (byArc && common > 0 && !type.storage ? 1 + random.index(longest) : common);
      for (const pin of type.inputs.keys()) {
        const hasArc = !Number.isNaN(type.rise[output * type.inputs.length + pin]);
        for (const list of [rise, fall]) list.push(hasArc ? delay() : NO_ARC);
      }
    }
  }
  return {
    tick: 0.5,
    arcStart: Int32Array.from(arcStart),
    rise: Int32Array.from(rise),
    fall: Int32Array.from(fall),
  };
}

export function activityOver(seed, size, lanes, byArc) {
  const netlist = unitGate.map(randomNetlist(seed, { size, clocked: seed % 2 === 0 }));
  const delays = randomDelays(netlist, seed, byArc ? 300 : 4, byArc);
  const counter = counterFor(netlist, delays, seed % 4 === 1 ? 'transport' : 'inertial', lanes);
  return counter.add(randomVectors(netlist, lanes + 50, seed)).take();
}
