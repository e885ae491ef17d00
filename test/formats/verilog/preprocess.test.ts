import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Preprocessor } from '../../../src/formats/verilog/directives/preprocess.ts';
import { parseVerilog } from '../../../src/formats/verilog/read.ts';
import { folderWith } from '../../support/cli.ts';

const expand = (text, options, file = 't.v') => new Preprocessor(options).expand(file, text);
const words = (text, options) => expand(text, options).text.replace(/\s+/g, ' ').trim();

test.each([
  ["`define W 8 // bits\n`W'd5 // `W", "8'd5 // `W"],
  [
    '`define MAX(a, b=2) ((a) > (b) ? a : b)\n`MAX(`MAX(x, {y, z}), )',
    '((((x) > ({y, z}) ? x : {y, z})) > (2) ? ((x) > ({y, z}) ? x : {y, z}) : 2)',
  ],
  ['`define N(i) stage``i `"i`" "i"\n`N(3)', 'stage3 "3" "i"'],
  ['`define A\n`ifdef B 1 `elsif A 2 `ifndef A 3 `else 4 `endif `else 5 `endif', '2 4'],
  ['`define A\n`undef A\n`ifdef A `LOST `endif "`A" \\`A ', '"`A" \\`A'],
  ['`celldefine `default_nettype none\nx', 'x'],
])('%j expands', (text, expected) => {
  expect(words(text)).toBe(expected);
});

test('lines keep their numbers past long macros and includes', () => {
  const folder = folderWith({ 'a.vh': '`define TWO wire p; \\\n wire q;\n\n\n', 'bad.vh': '\nwire 3;' });
  const read = (body) => () =>
    parseVerilog(
      `\`include "a.vh"\nmodule t (input a, output y);\n\`TWO\n${body}\nendmodule`,
      join(folder, 't.v'),
    );
  expect(read('not (y, a) x;')).toThrow(/t.v:4: found "x"/);
  expect(read('`include "bad.vh"')).toThrow(/bad.vh:2: found "3"/);
  expect(read('assign y = `LOST;')).toThrow(/t.v:4: the macro `LOST is not defined/);
  expect(read('`include "lost.vh"')).toThrow(/t.v:4: the included file "lost.vh" is not found/);
});

test('a text without end is refused, and a guarded circle is read', () => {
  const guarded = (name, other) =>
    `\`ifndef ${name}\n\`define ${name}\n\`include "${other}"\n${name}\n\`endif`;
  const folder = folderWith({
    a: '`include "b"',
    b: '`include "a"',
    c: guarded('C', 'd'),
    d: guarded('D', 'c'),
  });
  const include = (name) => expand(`\`include "${name}"`, {}, join(folder, 't.v'));
  expect(() => include('a')).toThrow(/files include each other without end: .*a -> .*b -> .*a/);
  expect(include('c').text.match(/^[CD]$/gm)).toEqual(['D', 'C']);
  expect(() => expand('`define A `B\n`define B `A\n`A')).toThrow(/t.v:3: the macro `[AB] expands to itself/);
});

const between = (text) => `// synopsys translate_off\n${text}\n/* synopsys translate_on */`;

test.each([
  ['`ifdef SYNTHESIS assign y = a; `endif', true],
  ['`ifndef SYNTHESIS `define M 5\n `endif', true],
  ['`ifndef SYNTHESIS + 1 `endif', true],
  [between('always @* y = b;'), true],
  [between('patch p (y, a);'), true],
  [
    '`ifndef SYNTHESIS always @(posedge clk) begin : check if (a <= b) $display("y = %d", y); end `endif',
    false,
  ],
  [between('sane: assert property (a |-> b) else $error("no");'), false],
  [between('module tb; reg a = 0; top t (a); endmodule'), false],
  ['`ifdef OTHER `ifdef SYNTHESIS assign y = a; `endif `endif', false],
])('hidden from synthesis, %j needs a caveat: %s', (text, isTold) => {
  expect(expand(text).remarks.map(({ caveat }) => /t.v:1: .*SYNTHESIS/.test(caveat))).toEqual(
    isTold ? [true] : [],
  );
  expect(expand(text, { defines: new Map([['SYNTHESIS', '1']]) }).remarks).toEqual([]);
});
