// Seeded work for each kind of kernel. Every back end must give the same results for it.

import { describe, expect, test } from 'vitest';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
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
import { BACK_ENDS, onEngine, REFERENCE } from './engines.ts';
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
  // Half of the cells with a delay for each pin also get one for each row.
  const ticks = [];
  const start = times(netlist.cellCount, (cell) => {
    const { inputs, outputs, storage } = typeOf(netlist, cell);
    const arcs = rise.slice(arcStart[cell], arcStart[cell] + inputs.length * outputs.length);
    if (!byArc || storage || inputs.length > 6 || arcs.some((delay) => delay < 1) || random.index(2))
      return -1;
    const own = outputs.flatMap((_, output) =>
      times(inputs.length << inputs.length, (i) => {
        const arc = arcStart[cell] + output * inputs.length + (i % inputs.length);
        return 1 + random.index(Math.min(rise[arc], fall[arc]));
      }),
    );
    return ticks.push(...own) - own.length;
  });
  return {
    states: byArc ? { start: Int32Array.from(start), ticks: Int32Array.from(ticks) } : undefined,
    tick: 0.5,
    arcStart: Int32Array.from(arcStart),
    rise: Int32Array.from(rise),
    fall: Int32Array.from(fall),
  };
}

const LUT6 = await loadLibrary(['lut6']);

/** In unit gates, or in tables of up to six inputs, which other kernels serve. */
export const withWideCells = (isWide, netlist) => (isWide ? LUT6 : unitGate).map(netlist);

export function activityOver(seed, size, lanes, byArc) {
  const netlist = withWideCells(seed % 7 < 3, randomNetlist(seed, { size, clocked: seed % 2 === 0 }));
  const delays = randomDelays(netlist, seed, byArc ? 300 : 4, byArc);
  const counter = counterFor(netlist, delays, seed % 4 === 1 ? 'transport' : 'inertial', lanes);
  return counter.add(randomVectors(netlist, lanes + 50, seed)).take();
}

export function expectAsReference(engine, seeds, work) {
  for (let seed = 0; seed < seeds; seed++)
    expect(
      onEngine(engine, () => work(seed)),
      `seed ${seed}`,
    ).toEqual(onEngine(REFERENCE, () => work(seed)));
}

/** Tests of each back end of this machine, on about so many seeds. */
export function compareBackEnds(seeds) {
  describe.each(BACK_ENDS)('%s', (name, engine) => {
    test('computes logic as the interpreter does', () =>
      expectAsReference(engine, 3 * seeds, (seed) =>
        passesOver(seed, [1, 8, 60, 400, 2500][seed % 5], [1, 256, 384, 1024][seed % 4]),
      ));

    test('draws and counts the same blocks', () => expectAsReference(engine, seeds / 4, seriesOver));

    // The timed kernels have no other form in WebAssembly than the reference.
    if (name !== 'WebAssembly')
      test('counts the same transitions', () =>
        expectAsReference(engine, seeds, (seed) =>
          activityOver(seed, 30, [128, 384, 768, 1024, 1024][seed % 5], seed % 3 === 0),
        ));
  });
}
