import { expect, test } from 'vitest';
import { TWO_ZEROS } from '../formats/samples.ts';
import { folderWith, json, output, refusal, rnsgate } from '../support/cli.ts';

/** With nothing on the PATH, the optional packages stand in for yosys and cadical. */
const TOOLS = [
  ['programs', process.env],
  ['packages', { ...process.env, PATH: '' }],
];

test.each(TOOLS)('a behavioural converter with two zeros is caught, with the %s', (_, env) => {
  const cwd = folderWith({ 'my; design.v': TWO_ZEROS });
  const { status, stdout } = rnsgate(
    ['verify', 'my; design.v', '--spec', 'reverse:moduli=7,8,9', '--format', 'json'],
    { cwd, env },
  );
  expect(status).toBe(1);
  expect(JSON.parse(stdout).verification).toMatchObject({
    status: 'failed',
    failures: '8',
    counterexample: { inputs: { x1: '0', x2: '0', x3: '0' }, expected: { x: '0' }, actual: { x: '504' } },
  });
});

test('the mended converter is proved, and stands in a comparison', () => {
  const cwd = folderWith({ 'mine.v': TWO_ZEROS.replace('{high, x2}', "{&high ? 6'd0 : high, x2}") });
  const { results } = json('compare mine.v reverse/crt:moduli=7,8,9 --spec reverse:moduli=7,8,9', { cwd });
  expect(results.map(({ verification }) => verification.status)).toEqual(['proved', 'proved']);
});

test('RTL may include files, load memories, reset, and lie beside its testbench', () => {
  const cwd = folderWith({
    'rtl/top.v': `\`include "sizes.vh"
      module top(input clk, rst, input [\`W-1:0] x, output logic [1:0] y);
        reg [1:0] rom [0:7]; initial $readmemh("rom.hex", rom);
        always_ff @(posedge clk or posedge rst) if (rst) y <= 3; else y <= rom[x];
      endmodule
      module tb; reg clk = 0; initial forever #5 clk = ~clk; top dut(.clk(clk)); endmodule`,
    'rtl/sizes.vh': Buffer.from('\ufeff`define W 3\r\n', 'utf16le'),
    'rtl/rom.hex': '0 1 2 0 1 2 0 1\n',
  });
  expect(json('verify rtl/top.v --spec reduce:m=3 --ports rst=0', { cwd }).verification).toMatchObject({
    status: 'proved',
    vectors: '8',
  });
  expect(output('sim rtl/top.v --set x=1 --set rst=1 --format csv', { cwd })).toBe('y\n3\n');
});

test.each([
  ['always @* y = a + ;', /bad.v:2: Yosys cannot read this: (syntax error|expected expression)/],
  ['lost #(2) u(.y(t)); always @* y = a + t;', /bad.v:2: there is no module or cell lost/],
])('RTL with "%s" is refused at its line', (body, message) => {
  const cwd = folderWith({ 'bad.v': `module bad(input a, b, output reg y);\n${body}\nendmodule` });
  expect(refusal('area bad.v', { cwd })).toMatch(message);
});

test('quotients and remainders by unsized constants keep their values', () => {
  const cwd = folderWith({
    'd.v':
      "module d(input [5:0] x, output [31:0] q, r, output [5:0] s); assign q = x / 7, r = x % 100, s = $signed(x) % 4'sd5 + 4'sd4; endmodule",
  });
  expect(output('sim d.v --set x=61 --format csv', { cwd })).toBe('q,r,s\n8,61,1\n');
});

const adder = (flaw) =>
  `module top(input [31:0] a, b, output [32:0] y); assign y = a + b + (${flaw}); endmodule`;

test.each(TOOLS)('SAT proves an adder, and finds the one wrong input of 2^64, with the %s', (_, env) => {
  const cwd = folderWith({
    'right.v': adder('0'),
    'wrong.v': adder("a == 32'h1234abcd && b == 32'h0f1e2d3c"),
  });
  for (const name of ['right', 'wrong']) output(`export ${name}.v -o ${name}.aig`, { cwd });
  // As a file it has no spec, which would settle the matter by algebra.
  output('export adder/binary:width=32,adder=ripple -o ripple.aig', { cwd });
  const verdict = (file) =>
    JSON.parse(
      rnsgate(`verify ${file} --against ripple.aig --random 100 --format json`, {
        cwd,
        env,
      }).stdout,
    ).verification;
  expect(verdict('right.aig')).toMatchObject({ status: 'proved', method: 'SAT' });
  expect(verdict('wrong.aig')).toMatchObject({
    status: 'failed',
    method: 'SAT',
    counterexample: {
      inputs: { a: String(0x1234abcd), b: String(0x0f1e2d3c) },
      expected: { y: String(0x1234abcd + 0x0f1e2d3c) },
    },
  });
});

test('SAT keeps to the valid residues', () => {
  const line = 'verify adder/eac:n=24 --against adder/modular:m=2^24-1 --random 100';
  expect(json(line).verification).toMatchObject({ status: 'proved', method: 'SAT' });
});

test.each(TOOLS)('out of time is tested, unless a shared spec settles it, with the %s', (_, env) => {
  const cwd = folderWith({
    'product.v': 'module top(input [19:0] a, b, output [39:0] y); assign y = b * a; endmodule',
  });
  output('export product.v -o product.aig', { cwd });
  output('export multiplier/binary:width=20 -o other.aig', { cwd });
  const verdict = (rival) =>
    json(`verify product.aig --against ${rival} --random 100 --sat-seconds 1`, { cwd, env }).verification;
  expect(verdict('other.aig')).toMatchObject({ status: 'tested', unproved: 'out of time' });
  expect(verdict('multiplier/binary:width=20')).toMatchObject({ status: 'proved', method: 'algebraic' });
});
