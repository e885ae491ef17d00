import { expect, test } from 'vitest';
import { cellDelays } from '../../../src/analysis/timing/cell-delays.ts';
import { parseVerilog } from '../../../src/formats/verilog/read.ts';
import { ActivityCounter } from '../../../src/sim/activity.ts';
import { counterFor } from '../../../src/sim/timed/wave-counter.ts';
import { readLiberty, SAMPLE_LIBERTY } from '../../support/liberty.ts';

const library = readLiberty(SAMPLE_LIBERTY);

test.each([
  [0n, 40],
  [1n, 60],
])('with its other input at %i, an XOR takes the arc of that state', (b, ps) => {
  const source = 'module top (input a, b, output y); XOR g (.A(a), .B(b), .Y(y)); endmodule';
  const netlist = parseVerilog(source, 'top.v', { cells: library.cells });
  const delays = cellDelays(netlist, library);
  for (const counter of [counterFor(netlist, delays), new ActivityCounter(netlist, delays)]) {
    const { slowest } = counter.add([0n, 1n, 0n].map((a) => ({ a, b }))).take();
    expect(1000 * slowest.time).toBeCloseTo(ps);
  }
});
