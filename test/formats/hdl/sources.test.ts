import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { hdlNamesIn } from '../../../src/formats/hdl/parameters.ts';
import { openNetlist, readNetlist } from '../../../src/formats/netlist-file.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { filesRead, watchingInputs } from '../../../src/support/inputs.ts';
import { folderWith } from '../../support/cli.ts';
import { simulate, unitGate } from '../../support/netlists.ts';

const top = (body) => `module top (input a, b, output y); ${body} endmodule\n`;
const gate = (name, operator) =>
  `module ${name} (input A, B, output Y); assign Y = A ${operator} B; endmodule\n`;
const PAIRS = [0n, 1n, 2n, 3n].map((code) => ({ a: code & 1n, b: code >> 1n }));
const [AND, OR, XOR] = ['0001', '0111', '0110'];

async function tableOf(files, name, options = () => ({})) {
  const folder = folderWith(files);
  const netlist = await readNetlist(join(folder, name), { cells: unitGate.cells, ...options(folder) });
  return simulate(netlist, PAIRS)
    .map(({ y }) => y)
    .join('');
}

test('a module is defined by its file, then a given library, then the files beside it, then the bundled cells', async () => {
  const use = top('AND2 g (.A(a), .B(b), .Y(y));');
  const stub = 'module AND2 (input A, B, output Y); endmodule';
  const given = () => ({ cells: unitGate.cells.map((cell) => ({ ...cell })) });
  expect(await tableOf({ 't.v': use + gate('AND2', '^'), 'AND2.v': gate('AND2', '|') }, 't.v', given)).toBe(
    XOR,
  );
  expect(await tableOf({ 't.v': use, 'AND2.v': gate('AND2', '|') }, 't.v', given)).toBe(AND);
  expect(await tableOf({ 't.v': use + stub, 'cells.v': gate('AND2', '|') }, 't.v')).toBe(OR);
  expect(await tableOf({ 't.v': use + stub, 'cells.v': stub }, 't.v')).toBe(AND);
});

test('only the files that a design needs are its inputs, and broken ones do no harm', async () => {
  const folder = folderWith({
    't.v': `\`include "inc/a.vh"\n${top('mid m (a, b, y);')}`,
    'inc/a.vh': '',
    'parts.v':
      'module mid (input a, b, output y); leaf l (a, b, y); endmodule module unused (input q); q q q; endmodule',
    'lib/LEAF.v': gate('leaf', '^'),
    'tb.v': 'module tb; initial begin /* never closed',
  });
  const files = await watchingInputs(async () => {
    await readNetlist(join(folder, 't.v'), { search: [join(folder, 'lib')] });
    return filesRead();
  });
  expect(files.map((file) => basename(file)).sort()).toEqual(['LEAF.v', 'a.vh', 'parts.v', 't.v']);
});

test('of several files that define a module, the one with its name counts, or all must agree', async () => {
  const files = { 't.v': top('g u (a, b, y);'), 'one.v': gate('g', '&'), 'two.v': gate('g', '|') };
  await expect(tableOf(files, 't.v')).rejects.toThrow(
    /t.v:1: module g is defined differently in .*one.v and .*two.v/,
  );
  expect(await tableOf({ ...files, 'g.v': gate('g', '^') }, 't.v')).toBe(XOR);
  expect(await tableOf({ ...files, 'two.v': `// a copy\n${gate('g', '&')}` }, 't.v')).toBe(AND);
});

test('two files that each bring their own helper of one name are refused', async () => {
  const files = {
    't.v': top('g u (a, b, t); mid m (t, b, y);') + gate('g', '&'),
    'mid.v': `module mid (input a, b, output y); g u (a, b, y); endmodule ${gate('g', '|')}`,
  };
  await expect(tableOf(files, 't.v')).rejects.toThrow(/module g is defined differently/);
});

test('a folder is searched to any depth for its top', async () => {
  const files = {
    'p/rtl/t.v': top('g u (a, b, y);'),
    'p/lib/x.v': gate('g', '^'),
    'p/sim/tb.v': 'module tb; top t (); endmodule',
  };
  expect(await tableOf(files, 'p')).toBe(XOR);
  await expect(tableOf({ ...files, 'p/more.v': gate('h', '&') }, 'p')).rejects.toThrow(
    /any of h, top may be the top/,
  );
  await expect(tableOf({ 'p/notes.txt': '' }, 'p')).rejects.toThrow(/holds no Verilog or VHDL/);
});

test('a list gives files, folders, macros and other lists, and a macro carries over', async () => {
  const files = {
    'sim/all.f':
      '// the design\r\n+incdir+../inc+../rtl +define+WIDE+OP=^\r\n-f more.f # and the rest\n-y ../lib +libext+.v\n--top-module top',
    'sim/more.f': '../rtl/first.v\n../rtl/my top.v\n',
    'rtl/first.v': `\`include "name.vh"\n${gate('spare', '&')}`,
    'inc/name.vh': '`ifdef WIDE\n`define CELL g\n`endif',
    'rtl/my top.v': top('`CELL u (a, b, y);'),
    'lib/g.v': gate('g', '`OP'),
  };
  expect(await tableOf(files, 'sim/all.f')).toBe(XOR);
  expect(await tableOf(files, 'sim/all.f', () => ({ define: ['OP=|'] }))).toBe(OR);
});

test.each([
  ['t.v\nlost.v', /l.f:2: there is no file or folder lost.v/],
  ['-f l.f', /l.f: this list names itself/],
  ['t.v -x', /l.f:1: the option -x is not known/],
  ['$RNSGATE_NOT_SET/t.v', /l.f:1: the variable RNSGATE_NOT_SET is not set/],
  ['t.v -y', /l.f:1: -y needs a value/],
])('the list %j is refused', async (list, message) => {
  await expect(tableOf({ 'l.f': list, 't.v': top('') }, 'l.f')).rejects.toThrow(message);
});

test('a fault is told in the file that has it', async () => {
  const files = {
    't.v': top('g u (a, b, y);'),
    'g.v': '\n\nmodule g (input A, B, output Y);\nand (Y, A, lost);\nendmodule',
  };
  await expect(tableOf(files, 't.v')).rejects.toThrow(/g.v:4: net u\/lost.* has no driver/);
});

test('the top is the module named like the file, and its parameters are known without Yosys', async () => {
  const folder = folderWith({
    'conv.sv': `module other (input a, output y); assign y = a; endmodule
      module conv import p::*; #(int N = 4, M = 2 ** N, localparam K = 1, parameter type T = logic) (input a, output y);
        parameter [3:0] LATE = 1; localparam X = 2; if (N > 1) begin parameter INNER = 1; end
        assign y = a; endmodule`,
    'v.vhd':
      'entity v is generic (n, m : natural := 3; s : string := ";"); port (a : in bit; y : out bit); end;',
  });
  expect((await openNetlist(join(folder, 'conv.sv'))).parameterNames).toEqual(['N', 'M', 'T', 'LATE']);
  expect((await openNetlist(join(folder, 'v.vhd'))).parameterNames).toEqual(['n', 'm', 's']);
  const read = (parameter) => readNetlist(join(folder, 'conv.sv'), { parameter });
  await expect(read(['K=2'])).rejects.toThrow(/conv has no parameter K that can be set/);
  await expect(read(['N=1); shell'])).rejects.toThrow(/is not a value for a parameter/);
});

test("a name after the colon is the module's, unless it means something there already", () => {
  const given = new Map(['N', 'width', 'top', 'x1', 'k'].map((name) => [name, '1']));
  expect(hdlNamesIn(given, ['N', 'width', 'top', 'K'], ['n', 'width'])).toEqual(['N', 'k']);
  expect(hdlNamesIn(given, ['width'], ['width'], 'add:m=2^width-1')).toEqual(['width']);
});

test('a latency needs a register, and a second clock needs the name of one', async () => {
  const registers = (second) =>
    `module t (input clk, ${second}, a, b, output reg y); reg p, q;
      always @(posedge clk) p <= a; always @(posedge ${second}) q <= b; always @(posedge clk) y <= p ^ q; endmodule`;
  const folder = folderWith({
    'plain.v': top('assign y = a ^ b;'),
    'reset.v': registers('rst'),
    'two.v': registers('clk2'),
  });
  await expect(loadDesign(join(folder, 'plain.v'), { spec: 'add:m=2,latency=1' })).rejects.toThrow(
    /no register/,
  );
  const reset = await readNetlist(join(folder, 'reset.v'));
  expect(() => simulate(reset, PAIRS)).toThrow(/reset.v:2: rst clocks a flip-flop beside the clock clk/);
  const { verify } = await import('../../../src/analysis.ts');
  const warnings = [];
  await verify(join(folder, 'two.v'), { spec: 'add:m=2', onWarning: (message) => warnings.push(message) });
  expect(warnings).toContainEqual(expect.stringMatching(/the clocks clk, clk2 are ticked together/));
});
