// Small random designs in the styles that people write, their slips included.

import { times } from '../../../src/support/lists.ts';

export const INPUTS = { a: 4, b: 3, s: 4, r: 1 };
export const WIDTH = 6;

function writerOf(random) {
  const pick = (...choices) => choices[random.index(choices.length)];
  const number = (bits) => `${bits}'d${random.bits(bits)}`;
  const bit = () => pick(`a[${random.index(4)}]`, `b[${random.index(3)}]`, `s[${random.index(4)}]`);
  const leaf = () =>
    pick('a', 'a', 'b', 'b', 's', 's', 'a[2:1]', bit(), number(3), `-4'sd${1 + random.index(7)}`, 'P', '`K');
  const expression = (depth = 2) => {
    if (depth === 0) return leaf();
    const e = () => expression(depth - 1);
    return pick(
      () => `(${e()} ${pick(...'+ - * & | ^ ~^ + -'.split(' '))} ${e()})`,
      () => `(${e()} ${pick(...'< <= > >= == != && ||'.split(' '))} ${e()})`,
      () => `(${e()} ${pick('<<', '>>', '>>>')} ${pick('b', '1', 'a[1:0]')})`,
      () => `(${e()} ${pick('%', '/')} ${pick(3, 5, 7, "3'd6", "4'sd3")})`,
      () => `(${pick(...'~ - ! & | ^ ~|'.split(' '))}${e().replace(/^-.*/, '($&)')})`,
      () => `(${e()} ? ${e()} : ${e()})`,
      () => `{${pick('a', 'b', 's')}, {2{${bit()}}}}`,
      () => `${pick('$signed', '$unsigned')}(${e()})`,
      () => `(${pick('a', 'b', 's')} ** ${pick(2, 3, "2'd2")})`,
      () => pick('a[b[1:0]]', 'a[b[0] +: 2]', 'a[3 - b[1:0]]'),
    )();
  };
  /** An expression that depends on a and on b, whatever else it holds. */
  const live = () => `({a[2:0], b} ^ ${expression(0)})`;
  const gate = () => pick('and', 'or', 'xor', 'nand', 'nor', 'xnor');
  return { pick, number, bit, expression, live, gate, random };
}

/**
 * Each drives the word `y`. `body` goes in the top module, `own` after it and `beside` in a file of its own.
 * `cause` is what a warning or refusal must name; without one there may be neither.
 */
export const STYLES = {
  assign: ({ expression: e }, y) => ({ body: `assign ${y} = ${e(3)};` }),
  branches: ({ expression: e, bit }, y) => ({
    body: `reg [5:0] ${y}_r, ${y}_t; assign ${y} = ${y}_r;
      always @* begin
        ${y}_t = ${e()};
        if (${bit()}) case (b) 0, 5: ${y}_r = ${e()}; 1: ${y}_r = ${y}_t; default: ${y}_r = ${e(1)}; endcase
        else casez (a) 4'b1??1: ${y}_r = ${e(1)}; 4'b???1: ${y}_r = ${y}_t + 1; 4'b???0: ${y}_r = ${e(1)}; endcase
      end`,
  }),
  functions: ({ expression: e, bit }, y) => ({
    body: `function [5:0] ${y}_f(input [5:0] v); integer i; begin
        ${y}_f = 0; for (i = 0; i < 6; i = i + 1) if (v[i]) ${y}_f = ${y}_f + i * P;
      end endfunction
      reg [5:0] ${y}_r; assign ${y} = ${y}_r;
      always @(a or b, s) if (${bit()}) ${y}_r = ${y}_f(a * b + s); else ${y}_r = ${e(1)};`,
  }),
  registers: ({ expression: e, bit, number, pick }, y) => ({
    body: `reg [5:0] ${y}_p = ${number(6)}, ${y}_q; assign ${y} = ${y}_q;
      always @(posedge clk${pick('', ' or posedge r')}) if (r) ${y}_p <= ${number(6)}; else ${y}_p <= ${y}_p + ${e(1)};
      always @(${pick('posedge', 'negedge')} clk) begin ${y}_q <= ${y}_p; if (${bit()}) ${y}_q[3:1] <= ${e(1)}; end`,
  }),
  gates: ({ gate, bit }, y) => ({
    body: `genvar ${y}_i; wire [5:0] ${y}_w;
      ${gate()} ${y}_row [5:0] (${y}_w, {a, b[1:0]}, ${bit()});
      generate for (${y}_i = 0; ${y}_i < 6; ${y}_i = ${y}_i + 1) ${gate()} #1 (${y}[${y}_i], ${y}_w[${y}_i], s[${y}_i % 4], ${bit()}); endgenerate`,
    cause: /# delays/,
    isExact: true,
  }),
  ownCell: ({ gate, pick }, y, name = pick('FA', 'HA', 'MUX2')) => ({
    body: `${name} ${y}_u [2:0] (.A(a[2:0]), .B(b), .CI(s[1]), .S(${y}[2:0]), .CO(${y}[5:3]));`,
    [pick('own', 'beside')]: `module ${name} (input A, B, CI, output S, CO);
      ${gate()} (S, A, B, CI); assign CO = ${pick('A & B', 'A + B + CI > 1', 'CI ? A : B')}; endmodule`,
  }),
  primitive: ({ random, bit }, y) => ({
    body: times(6, (i) => `${y}_udp (${y}[${i}], ${bit()}, ${bit()}, ${bit()});`).join(' '),
    beside: `primitive ${y}_udp (o, i, j, k); output o; input i, j, k;
      table
      ${times(4, (row) => `${row >> 1} ${row & 1} 0 : ${random.bits(1)};`).join('\n')}
      0 ? 1 : ${random.bits(1)};
      1 b 1 :${random.bits(1)};
      endtable
      endprimitive`,
  }),
  parameters: ({ expression: e, pick, random }, y) => ({
    body: pick(
      `${y}_m #(.P(${random.index(9)})) ${y}_u (a, b, s, ${y});`,
      `${y}_m ${y}_u (.*, .y(${y}));`,
      `${y}_m ${y}_u (.a, .b, .s, .y(${y})); defparam ${y}_u.P = 6;`,
    ),
    beside: `module ${y}_m #(parameter P = 2) (input [3:0] a, input [2:0] b, input signed [3:0] s, output [5:0] y);
      assign y = P + ${e()}; endmodule`,
  }),
  portExpression: ({ gate }, y) => ({
    body: `${y}_m ${y}_u (.code(a), .out(${y}));`,
    own: `module ${y}_m (.code({t[0], t[2:1], e}), .out({o[1:0], o[5:2]})); input [2:0] t; input e; output [5:0] o;
      ${gate()} g[5:0] (o, {t, t}, {e, e, t[1], t}); endmodule`,
  }),
  table: ({ random, expression: e }, y) => ({
    body: `reg [5:0] ${y}_m [0:7]; integer ${y}_i; assign ${y} = ${y}_m[b] + ${e(1)};
      initial for (${y}_i = 0; ${y}_i < 8; ${y}_i = ${y}_i + 1) ${y}_m[${y}_i] = ${y}_i * ${random.index(50)} % 61;`,
  }),

  latch: ({ live }, y) => ({
    body: `reg [5:0] ${y}_r = 0; assign ${y} = ${y}_r; always @* case (b) 0, 2, 7: ${y}_r = ${live()}; 1, 4: ${y}_r = a; endcase`,
    cause: /latch/,
    isExact: true,
  }),
  unknown: ({ live, pick, bit }, y) => ({
    body: pick(
      `assign ${y} = ${bit()} ? ${live()} : 6'bx1;`,
      `assign ${y} = a[b];`,
      `assign ${y} = a[b[1:0] +: 2];`,
      `assign ${y} = a / b;`,
      `reg [5:0] ${y}_m [0:7]; initial ${y}_m[3] = 9; assign ${y} = ${y}_m[b];`,
      `reg [5:0] ${y}_m [0:1]; initial begin ${y}_m[0] = 9; ${y}_m[1] = 5; end assign ${y} = ${y}_m[b];`,
      `function automatic [5:0] ${y}_f(input [2:0] v); case (v) 1: ${y}_f = 3; 2, 6: ${y}_f = 7; endcase endfunction assign ${y} = ${y}_f(b);`,
      `assign ${y} = {a[4:1], b[1:0]} + 1;`,
    ),
    cause: /Simulators then give x|out of bounds/,
  }),
  neverReset: ({ live }, y) => ({
    body: `reg [5:0] ${y}_r; assign ${y} = ${y}_r; always @(posedge clk) ${y}_r <= ${y}_r + ${live()};`,
    cause: /no initial value/,
  }),
  deaf: ({ live, pick }, y) => ({
    body: `reg [5:0] ${y}_r; assign ${y} = ${y}_r; ${pick(
      `always @(a or s) ${y}_r = ${live()};`,
      `always @(a[0], b, s) ${y}_r = ${live()};`,
      `function [5:0] ${y}_f(input [3:0] v); ${y}_f = v + b; endfunction always @* ${y}_r = ${y}_f(a);`,
      `reg [5:0] ${y}_t; always @(a, b, s) begin ${y}_t <= ${live()}; ${y}_r <= ${y}_t; end`,
    )}`,
    cause: /sensitiv/,
  }),
  stale: ({ live }, y) => ({
    body: `reg [5:0] ${y}_r, ${y}_t; assign ${y} = ${y}_r; always @* begin ${y}_r = ${y}_t + 1; ${y}_t = ${live()}; end`,
    cause: /read before the block sets it/,
  }),
  hidden: ({ live, pick }, y) => ({
    body: pick(
      `\n\`ifndef SYNTHESIS\nassign ${y} = ${live()};\n\`else\nassign ${y} = a;\n\`endif\n`,
      `reg [5:0] ${y}_r; assign ${y} = ${y}_r; always @* begin ${y}_r = a;\n// synthesis translate_off\n${y}_r = b;\n// synthesis translate_on\nend`,
    ),
    cause: /SYNTHESIS/,
  }),
  initialiser: ({ live, pick }, y) => ({
    body: `${pick(`reg [5:0] ${y}_r = ${live()};`, `reg [5:0] ${y}_r; initial ${y}_r = ${live()};`)} assign ${y} = ${y}_r;`,
    cause: /only once, at time 0/,
  }),
  twoDrivers: ({ live, pick, bit }, y) => ({
    body: `assign ${y} = ${live()}; ${pick(`assign ${y}[2] = 0;`, `assign ${y}[1] = ${bit()};`, `not (${y}[0], ${bit()});`, `assign ${y} = a + b;`)}`,
    cause: /driven twice/,
  }),
};

/** The files of a design whose outputs y0, y1... are written in these styles, and what each style made. */
export function randomDesign(random, styles, extension) {
  const parts = styles.map((style, i) => STYLES[style](writerOf(random), `y${i}`));
  const files = {
    'defs.vh': `\`define K 3'd${random.bits(3)}\n`,
    [`top${extension}`]: `\`include "defs.vh"
      module top #(parameter P = 3) (input clk, r, input [3:0] a, input [2:0] b, input signed [3:0] s,
        output [5:0] ${parts.map((_, i) => `y${i}`)}, output reg tick = 0);
      always @(posedge clk) tick <= !tick;
      ${parts.map(({ body }) => body).join('\n')}
      endmodule\n${parts.map(({ own = '' }) => own).join('\n')}`,
  };
  for (const [i, { beside }] of parts.entries()) if (beside) files[`part${i}${extension}`] = beside;
  return { files, parts };
}
