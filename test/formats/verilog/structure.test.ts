import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyseTiming } from '../../../src/analysis/timing/timing.ts';
import { readNetlist } from '../../../src/formats/netlist-file.ts';
import { parseVerilog } from '../../../src/formats/verilog/read.ts';
import { isPipeline } from '../../../src/netlist/endpoints.ts';
import { times } from '../../../src/support/lists.ts';
import { folderWith } from '../../support/cli.ts';
import { simulate, unitGate } from '../../support/netlists.ts';

const read = (text, options) => parseVerilog(text, 't.v', { cells: unitGate.cells, ...options });
const tableOf = (text, count) =>
  simulate(
    read(text),
    times(count, (a) => ({ a: BigInt(a) })),
  )
    .map(({ y }) => y)
    .join(' ');

test("a module with a library cell's name runs as it is written, whatever its pins", () => {
  const own = (ports) => `module FA (${ports}); assign S = A ^ B ^ CI, CO = A & B; endmodule
    module t (input [2:0] a, output [1:0] y); FA f (.A(a[0]), .B(a[1]), .CI(a[2]), .S(y[0]), .CO(y[1])); endmodule`;
  const text = own('input A, B, CI, output S, CO');
  for (const each of [text, text.replaceAll('CI', 'cin')]) expect(tableOf(each, 8)).toBe('0 1 1 2 1 0 0 3');
});

test('a port may be made of parts of wires, with or without a name', () => {
  const text = `module m (.in({t[0], t[2:1]}), {p, q[1]}); input [2:0] t; output p; output [1:0] q; assign {p, q} = t; endmodule
    module t (input [2:0] a, output [1:0] y); m u (a, y); endmodule`;
  expect(tableOf(text, 8)).toBe('0 1 2 3 0 1 2 3');
});

const primitive = (
  rows,
  kind = '',
) => `primitive p (o, i, j); output o; ${kind} input i, j; table ${rows} endtable endprimitive
  module t (input [1:0] a, output y); p #1 (y, a[0], a[1]); endmodule`;

test('a user-defined primitive is one cell, and its table must be whole', () => {
  expect(tableOf(primitive('10:1; 0? : 0; b 1 : 0; x x : x;'), 4)).toBe('0 1 0 0');
  expect(read(primitive('10:1; 0?:0; 11:0;')).cellCount).toBe(1);
  expect(() => read(primitive('1 0 : 1; 0 ? : 0;'))).toThrow(/t.v:1: primitive p gives x for i=1 j=1/);
  expect(() => read(primitive('1 ? : 1; ? 0 : 0; 0 1 : 0;'))).toThrow(/gives two values for i=1 j=0/);
  expect(() => read(primitive('r 0 : ? : 0;', 'reg o;'))).toThrow(/primitive p is sequential/);
});

test("a given library's flip-flop stands in for a model that is a sequential table, with a caveat", async () => {
  const folder = folderWith({
    't.v': `primitive edged (q, d, c); output q; reg q; input d, c; table 1 r : ? : 1; endtable endprimitive
      module DFF (CLK, D, Q); input CLK, D; output Q; edged (Q, D, CLK); endmodule
      module t (input clk, a, output y); DFF f (clk, a, y); endmodule`,
  });
  const netlist = await readNetlist(join(folder, 't.v'), {
    cells: unitGate.cells.map((cell) => ({ ...cell })),
  });
  expect(netlist.hdl.caveats).toEqual([
    expect.stringMatching(/t.v:2: module DFF is built on a sequential primitive/),
  ]);
  expect(simulate(netlist, [{ a: 1n }, { a: 0n }])).toEqual([{ y: 0n }, { y: 1n }]);
});

test('a second assignment in a clocked block is left to Yosys, and no second driver', () => {
  const block = (body) =>
    `module t (input clk, a, output reg [1:0] y); always @(posedge clk) begin ${body} end endmodule`;
  expect(read(block('y[0] <= a; y[1] <= ~a;')).clocks).toHaveLength(1);
  expect(() => read(block('y <= 0; y[1] <= a;'))).toThrow(
    /a second assignment in one block is not structural/,
  );
});

test.each([
  ['clk', true],
  ['(~clk)', false],
  ['(clk & a)', false],
])('a register on posedge %s makes a pipeline: %s', (clock, expected) => {
  const netlist = read(`module t (input clk, a, output reg y); always @(posedge ${clock}) y <= a; endmodule`);
  expect(isPipeline(netlist, 1)).toBe(expected);
});

const delayOf = (text) => analyseTiming(unitGate.map(read(text, { fileDelays: true })), unitGate).delay;

test("each delay is in its module's unit, and rounded to its precision", () => {
  const text = `\`timescale 10ps/10ps
    module fast (input a, output y); not #12.4 (y, a); endmodule
    \`timescale 1 us / 1 ns
    module t (input a, output y); fast f (a, n); assign #0.002 y = n; endmodule`;
  expect(delayOf(text)).toBeCloseTo(2.12);
});

test('path delays hold for each pin and bit', () => {
  const cell = (paths) => `\`timescale 1ns/1ps
    module c (input [1:0] a, input s, output [1:0] y); assign y = a & {s, a[0]}; specify specparam T = 1:7:9; ${paths} endspecify endmodule`;
  const through = (pins) =>
    ` module t (input i, output [1:0] y); buf #10 (late, i); c u (${pins}, y); endmodule`;
  const paths = '(a => y) = (2, 3); if (a[1]) (s *> y) = T; (s +=> y[1]) = 4; $width(posedge s, 1);';
  expect(delayOf(cell(paths) + through('{i, late}, i'))).toBe(13);
  expect(delayOf(cell(paths) + through('{i, i}, late'))).toBe(17);
  expect(() => delayOf(cell('(s *> y) = T + 1;') + through('{i, i}, late'))).toThrow(
    /t.v:2: the path delay T \+ 1 is no number/,
  );
});
