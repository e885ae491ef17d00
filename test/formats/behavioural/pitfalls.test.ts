import { expect, test } from 'vitest';
import { outlineOf } from '../../../src/formats/behavioural/outline.ts';
import { pitfallsOf } from '../../../src/formats/behavioural/pitfalls.ts';
import { tokensBetween } from '../../../src/formats/verilog/tokens.ts';

function pitfalls(body) {
  const text = `module t #(parameter N = 2) (input clk, input [3:0] a, b, output reg [3:0] y, z); reg [3:0] t; integer i;\n${body}\nendmodule`;
  return pitfallsOf(outlineOf(tokensBetween(text, { file: 't.v', line: 1, start: 0 }, text.length)));
}

test.each([
  'always @(a or b) begin t = a; {y, z} = t + b * N; end',
  'always @(a) begin y = a; if (a <= 3) $display("%d", b); end',
  'always @(a[3:0], b[1]) for (i = 0; i < N; i = i + 1) y[i] = a[i] & b[1];',
  'always @* if (a) y = 1; else if (b) y = 2; else case (a) 0: y = b; default: begin y = 0; end endcase',
  'reg [3:0] rom [0:3]; initial for (i = 0; i < 4; i = i + 1) rom[i] = i * N; always @(a) y = rom[a];',
  'function [3:0] f; input [3:0] a; f = a + N; endfunction always @(b) y = f(b);',
  'function [3:0] f(input [3:0] v); f = v + b; endfunction always_comb y = f(a);',
  'task add(input [3:0] p, output [3:0] q); q = p + 1; endtask always @(a) add(a, y);',
  'always @(posedge clk) begin t = a; y <= t; end always @(posedge clk) z <= y;',
  'reg [3:0] k = N + 1; wire [3:0] w = a + b; initial if (a) $finish;',
  'if (N > 1) begin : g always @(a) y = a; end else always @(b) y = b;',
])('%s has no pitfall', (body) => {
  expect(pitfalls(body)).toEqual([]);
});

test.each([
  ['always @(a) y = a + b;', /sensitivity list lacks b/],
  ['always @(a) if (a) y = 0; else y[b] = 1;', /sensitivity list lacks b/],
  ['always @(a[0]) y = a[1];', /sensitivity list lacks a/],
  ['always @(a) begin t <= a; y <= t; end', /sensitivity list lacks t/],
  ['for (genvar g = 0; g < N; g++) begin : each always @(a) y[g] = b[g]; end', /sensitivity list lacks b/],
  ['function [3:0] f(input [3:0] v); f = v + b; endfunction wire [3:0] w = f(a);', /not sensitive to b/],
  ['always @* y = N;', /sensitive to nothing/],
  ['always_comb begin y = t; t = a; end', /t is read before the block sets it/],
  ['always @(posedge clk) t = a; always @(posedge clk) y <= t;', /t is set with = .* race/],
])('%s gets a caveat', (body, message) => {
  expect(pitfalls(body)).toEqual([expect.stringMatching(new RegExp(`^t.v:2: .*${message.source}`))]);
});

test.each([
  ['logic [4:0] sum = a + b;', /the initial value of sum reads a/],
  ['word_t w = {b, 1};', /the initial value of w reads b/],
  ['initial begin y = 0; z = a; end', /this initial block reads a/],
  ['initial begin y = 0; #5 y = 1; end', /waits or runs by itself/],
  ['always #5 y = ~y;', /waits or runs by itself/],
])('%s is refused', (body, message) => {
  expect(() => pitfalls(body)).toThrow(new RegExp(`^t.v:2: .*${message.source}`));
});
