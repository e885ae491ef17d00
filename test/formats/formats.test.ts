import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseAiger } from '../../src/formats/aiger/read.ts';
import { parseBlif } from '../../src/formats/blif/read.ts';
import { readNetlist } from '../../src/formats/netlist-file.ts';
import { parsePla, plaNetlist, plaTable } from '../../src/formats/pla/read.ts';
import { parseVerilog } from '../../src/formats/verilog/read.ts';
import { verilogLines } from '../../src/formats/verilog/write.ts';
import { yosysName } from '../../src/formats/yosys/run.ts';
import { loadDesign } from '../../src/load/design.ts';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { logicOf } from '../../src/netlist/logic/logic.ts';
import { exportDesign } from '../../src/study/export/export.ts';
import { folderWith } from '../support/cli.ts';
import { cellCounts, randomNetlist, randomVectors, simulate, unitGate } from '../support/netlists.ts';
import { NETLISTS, PAIRS, PLACED, SUMS } from './samples.ts';

const read = (name, content, options = { cells: unitGate.cells }) =>
  readNetlist(join(folderWith({ [name]: content }), name), options);
const contentOf = (written) => (written instanceof Uint8Array ? written : [...written].join('\n'));
const outputsOf = (netlist, values, input, output) =>
  simulate(
    netlist,
    values.map((value) => ({ [input]: BigInt(value) })),
  ).map((row) => Number(row[output]));

test.each(Object.entries(NETLISTS))('%s adds, however it is saved', async (name, text) => {
  const crlf = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  for (const [file, content] of [
    [name, text],
    [name.toUpperCase(), crlf],
    [name, Buffer.from(crlf, 'utf16le')],
    [name, Buffer.from(text, 'latin1')],
    [`${name}.gz`, gzipSync(text)],
  ])
    expect(simulate(await read(file, content), PAIRS)).toEqual(SUMS);
});

test('power ports go, and cells with no logic get one line', () => {
  const warnings = [];
  const netlist = parseVerilog(PLACED, 'p.v', { cells: unitGate.cells, warn: (text) => warnings.push(text) });
  expect(netlist.inputs.map(({ name }) => name)).toEqual(['a', 'b']);
  expect(cellCounts(netlist)).toEqual({ HA: 1, FA: 1, NAND2: 1 });
  expect(warnings).toEqual([
    expect.stringMatching(/left out: 2 tap_1, 1 diode_2\.$/),
    expect.stringMatching(/p.v:15: open inputs .* unused\/B/),
  ]);
});

test.each([
  ['FA high', 'FX high', /p.v:14: there is no module or cell FX/],
  ['.CI(carry), ', '', /p.v:14: net high\/CI, read by FA high on line 14, has no driver/],
  ['.CI(carry)', '.CX(carry)', /p.v:14: FA has no port CX/],
  ['.B(b[0])', '.B(b)', /p.v:14: a pin of FA is connected to 2 bits/],
])('a mapped netlist with %s as "%s" is refused', (right, wrong, message) => {
  expect(() => parseVerilog(PLACED.replace(right, wrong), 'p.v', { cells: unitGate.cells })).toThrow(message);
});

test('the buses of a library cell are read and written in their declared order', () => {
  const swap = {
    name: 'SWAP',
    inputs: ['d[0]', 'd[1]'],
    outputs: ['q[1]', 'q[0]'],
    logic: logicOf(2, (_, [left, right]) => [left, right ^ 1]),
  };
  const text = 'module t(input [1:0] a, inout [1:0] y); SWAP s(.d(a), .q(y)); endmodule';
  const netlist = parseVerilog(text, 't.v', { cells: [swap] });
  const again = parseVerilog([...verilogLines(netlist, { style: 'cells' })].join('\n'), 't.v', {
    cells: [swap],
  });
  for (const each of [netlist, again]) expect(outputsOf(each, [0, 1, 2, 3], 'a', 'y')).toEqual([1, 0, 3, 2]);
});

test('a testbench and behavioural modules that the design does not use are passed over', async () => {
  const design = await loadDesign('adder/binary:width=2');
  const text = `${contentOf(exportDesign(design, 'verilog', { testbench: true }))}
    module NAND2 #(parameter D = 1) (input A, B, output reg Y); always @* Y = !(A && B); endmodule`;
  expect(simulate(parseVerilog(text, 't.v', { cells: unitGate.cells }), PAIRS)).toEqual(SUMS);
});

test.each([
  ['blif', 'a.blif'],
  ['aiger', 'a.aig'],
  ['aag', 'a.aag'],
  ['yosys-json', 'a.json'],
  ['verilog', 'a.v'],
])('%s reads back the same, mapped or not', async (format, file) => {
  for (const [seed, library] of [undefined, undefined, 'qca', 'lut6'].entries()) {
    const netlist = randomNetlist(seed, { size: 40, clocked: seed % 2 === 1, fold: seed > 0 });
    const options = { library: library && (await loadLibrary([library])), name: 'a; "b" \\' };
    const back = await read(file, contentOf(exportDesign({ name: 'x\ny', netlist }, format, options)), {});
    const vectors = randomVectors(netlist, 40);
    expect(simulate(back, vectors)).toEqual(simulate(netlist, vectors));
  }
});

test.each([
  ['lut6', 6],
  ['qca', 3],
])('in BLIF each cell output of %s is one .names', async (name, most) => {
  const [design, library] = [await loadDesign('multiplier/modular:m=13'), await loadLibrary([name])];
  const gates = contentOf(exportDesign(design, 'blif', { library })).match(/^\.names .* .*/gm);
  expect(gates.length).toBe(library.map(design.netlist).drivers.filter((cell) => cell >= 0).length);
  expect(Math.max(...gates.map((line) => line.split(' ').length - 2))).toBe(most);
});

test('a register that starts at 1 does so', () => {
  const blif = parseBlif('.inputs t\n.outputs q\n.latch d q 1\n.names t q d\n10 1\n01 1', 't.blif', 't');
  const aag = parseAiger(Buffer.from('aag 2 1 1 1 0\n2\n4 2 1\n4\n'), 't.aag', 't');
  expect(outputsOf(blif, [0, 1, 0, 1], 't', 'q')).toEqual([1, 1, 0, 0]);
  expect(outputsOf(aag, [0, 0, 1, 0], 'i0', 'o0')).toEqual([1, 0, 0, 1]);
});

test.each([
  ['fd', [0n, 2n, undefined, 0n]],
  ['f', [0n, 2n, 0n, 0n]],
  ['fr', [undefined, 2n, undefined, 0n]],
  ['r', [3n, 2n, 3n, 0n]],
])('a PLA of the type %s gives its table, and gates that agree with it', (type, rows) => {
  const pla = parsePla(`.i 2\n.o 2\n.type ${type}\n01 10\n10 --\n11 00`, 't.pla');
  expect(plaTable(pla)).toEqual(rows);
  expect(outputsOf(plaNetlist(pla, 't.pla', 't'), [0, 1, 2, 3], 'x', 'y')).toEqual(
    rows.map((row) => Number(row ?? 0n)),
  );
});

test.each([
  ['t.blif', '.inputs a\n.outputs y\n.names a y\n11 1', /t.blif:4: cannot read this row/],
  ['t.blif', '.inputs a\n.outputs y\n.names a y\n1 1\n0 0', /t.blif:5: this cover mixes/],
  ['t.blif', '.inputs a\n.outputs y\n.names a b y\n11 1', /t.blif:3: net b, .* has no driver/],
  ['t.aag', 'aag 3 2 0 1 1\n2\n4\n6\n6 2 9', /t.aag:5: there is no literal 9/],
  ['t.aig', 'aig 3 2 0 1 1\n6\n\x02', /t.aig:2: the binary gates are damaged or cut short/],
  ['t.aig', 'aig 4000000000 2 0 1 1\n', /t.aig:1: 4,000,000,000 variables is past the limit/],
  ['t.pla', '.i 2\n.o 1\n01 1\n011 1', /t.pla:4: this term has 4 columns/],
  ['t.pla', '.i 2\n.o 1\n.p 3\n01 1', /t.pla:3: .p counts 3 terms, and there are 1/],
  ['t.pla', '.i 1000000000\n.o 1\n01 1', /t.pla:1: .* past the limit/],
  ['t.json', '{\n"modules": {]', /t.json:2: this is not valid JSON/],
  ['t.json', '{"version": 1}', /t.json: there are no "modules"/],
])('%s is refused with its cause: %#', async (name, text, message) => {
  await expect(read(name, text)).rejects.toThrow(message);
});

test('a hierarchy that doubles at each level is refused before it is built', () => {
  const level = (i) => `module m${i + 1}(input a, output y); m${i} u(a, t), v(t, y); endmodule`;
  const text = `module m0(input a, output y); not (y, a); endmodule ${Array.from({ length: 60 }, (_, i) => level(i)).join('\n')}`;
  expect(() => parseVerilog(text, 't.v')).toThrow(/instances and assignments is past the limit/);
});

test('no name can start another command in a Yosys script', () => {
  expect(yosysName('top_1$')).toBe('top_1$');
  for (const name of ['a; shell', 'a b', '-top', 'a\n!ls', '"'])
    expect(() => yosysName(name)).toThrow(/cannot be given/);
});
