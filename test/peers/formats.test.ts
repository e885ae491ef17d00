import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readNetlist } from '../../src/formats/netlist-file.ts';
import { readText } from '../../src/formats/text-file.ts';
import { parseVerilog } from '../../src/formats/verilog/read.ts';
import { loadDesign } from '../../src/load/design.ts';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { loadRival } from '../../src/load/rival.ts';
import { exportDesign } from '../../src/study/export/export.ts';
import { checkDesign } from '../../src/study/measure/check.ts';
import { Random } from '../../src/support/random.ts';
import { folderWith, output } from '../support/cli.ts';
import { randomNetlist, randomVectors, simulate } from '../support/netlists.ts';
import { dataFile, icarus, peer } from './peer.ts';

function write(folder, file, design, format, options = {}) {
  const content = exportDesign(design, format, { name: 'top', ...options });
  writeFileSync(join(folder, file), content instanceof Uint8Array ? content : `${[...content].join('\n')}\n`);
}

const abc = (cwd, script) => peer('berkeley-abc', ['-q', script], { cwd });
const yosys = (cwd, script) => peer('yosys', ['-q', '-p', script], { cwd });
const EQUAL = /Networks are equivalent/;
const random = (seed, clocked) => ({
  name: 'random',
  netlist: randomNetlist(seed, { clocked, fold: seed > 1 }),
});

test.each([
  ['reverse/majd:n=3', undefined],
  ['multiplier/modular:m=29', 'lut6'],
  ['adder/eac:n=9', 'qca'],
  ['forward/standard:moduli=5,7,width=10', 'cmos130'],
])(
  'ABC finds BLIF, AIGER and Yosys JSON of %s in %s equal to what Yosys reads from the Verilog',
  async (text, name) => {
    const [cwd, design] = [folderWith(), await loadDesign(text)];
    const library = name && (await loadLibrary([name]));
    write(cwd, 'a.v', design, 'verilog');
    write(cwd, 'a.blif', design, 'blif', { library });
    write(cwd, 'a.aig', design, 'aiger', { library });
    write(cwd, 'a.json', design, 'yosys-json', { library });
    write(cwd, 'mapped.v', design, 'verilog', { library });
    const cells = library?.process
      ? `read_liberty -ignore_miss_func ${join(import.meta.dirname, '../../libraries/cmos130.lib')};`
      : '';
    for (const [read, file] of [
      ['read_verilog a.v', 'v'],
      [`${cells} read_json a.json`, 'json'],
      [`${cells} read_verilog mapped.v`, 'mapped'],
    ])
      yosys(cwd, `${read}; hierarchy -check -top top; flatten; techmap; opt_clean; write_blif ${file}.blif`);
    for (const file of ['a.blif', 'a.aig', 'json.blif', 'mapped.blif'])
      expect(abc(cwd, `cec v.blif ${file}`)).toMatch(EQUAL);
  },
);

test('ABC reads the registers of BLIF and AIGER, and Yosys those of JSON', async () => {
  const [cwd, design] = [folderWith(), random(3, true)];
  write(cwd, 'a.blif', design, 'blif');
  write(cwd, 'a.aig', design, 'aiger');
  write(cwd, 'a.json', design, 'yosys-json');
  abc(cwd, 'read a.blif; strash; dc2; write_aiger -s b.aig; read a.aig; dc2; write_blif b.blif');
  yosys(cwd, 'read_json a.json; synth; write_json b.json; write_verilog -noexpr b.v; write_blif c.blif');
  const vectors = randomVectors(design.netlist, 50).map((vector) => ({ ...vector, clk: 0n }));
  for (const file of ['b.aig', 'b.blif', 'b.json', 'b.v'])
    expect(simulate(await readNetlist(join(cwd, file)), vectors), file).toEqual(
      simulate(design.netlist, vectors),
    );
});

test.each([
  [1, false],
  [2, true],
  [4, true],
])('GHDL simulates the VHDL of random netlist %i as we do', (seed, clocked) => {
  const [cwd, design] = [folderWith(), random(seed, clocked)];
  write(cwd, 'top.vhd', design, 'vhdl');
  const vectors = randomVectors(design.netlist, 60);
  const width = design.netlist.outputs[0].nets.length;
  const bits = (value, count) => `"${value.toString(2).padStart(count, '0')}"`;
  const steps = simulate(design.netlist, vectors).map(
    ({ y }, i) => `a <= ${bits(vectors[i].a, 5)}; b <= ${bits(vectors[i].b, 3)}; wait for 1 ns;
      assert y = ${bits(y, width)} severity failure; clk <= '1'; wait for 1 ns; clk <= '0';`,
  );
  const bench = `library ieee; use ieee.std_logic_1164.all; entity tb is end; architecture t of tb is
    signal clk : std_logic := '0'; signal a : std_logic_vector(4 downto 0); signal b : std_logic_vector(2 downto 0);
    signal y : std_logic_vector(${width - 1} downto 0);
    begin dut : entity work.top port map (${design.netlist.clocks.length > 0 ? 'clk => clk, ' : ''}a => a, b => b, y => y);
    process begin ${steps.join('\n')} report "all passed"; wait; end process; end;`;
  writeFileSync(join(cwd, 'tb.vhd'), bench);
  peer('ghdl', ['-a', 'top.vhd', 'tb.vhd'], { cwd });
  expect(peer('ghdl', ['--elab-run', 'tb'], { cwd })).toMatch(/all passed/);
});

test('awkward names pass GHDL, Icarus, Yosys and ABC', () => {
  const text = `module \\end; (input signal, A, a, _x, y__z, \\1#\\ , \\"q= , std_logic, input [-1:2] \\wire , output \\out , output [0:0] Top);
    assign \\out = signal ^ A ^ a ^ _x ^ y__z ^ \\1#\\ ^ \\"q= ^ std_logic, Top = &\\wire ; endmodule`;
  const cwd = folderWith({ 'odd.v': text });
  for (const file of ['a.vhd', 'a.v', 'a.json', 'a.blif', 'a.aig'])
    output(['export', 'odd.v', '-o', file], { cwd });
  output('export adder/eac:n=4,stages=2 -l cmos130 -o cells.vhd', { cwd });
  for (const standard of ['93', '08'])
    peer('ghdl', ['-a', `--std=${standard}`, 'a.vhd', 'cells.vhd'], { cwd });
  icarus(cwd, 'a.v');
  yosys(cwd, 'read_json a.json; check -assert');
  expect(abc(cwd, 'cec -n a.blif a.aig')).toMatch(EQUAL);
});

test('random expressions of mixed widths and signs have the values that Icarus gives them', () => {
  const dice = new Random(1);
  const pick = (list) => list[dice.index(list.length)];
  const leaves = ['u', 's', 't', 's', 's[2:1]', 'u[0]', "2'sb10", "4'shf", "3'd5", "1'sb1"];
  const grow = (depth) => {
    if (depth === 0) return pick(leaves);
    const [a, b, c] = [0, 1, 2].map(() => grow(dice.index(depth)));
    const binary = `(${a} ${pick(['&', '|', '^', '~^', '&&', '||'])} ${b})`;
    return pick([
      binary,
      binary,
      `(${pick(['~', '~', '!', '^', '~&'])}${a})`,
      `(${a} ? ${b} : ${c})`,
      `{${a}, {2{${b}}}}`,
    ]);
  };
  const formulas = Array.from({ length: 300 }, (_, i) => `${grow(3)}${i % 10 === 0 ? ' ^ 1' : ''}`);
  const design = `module m(input [3:0] u, input signed [2:0] s, input signed [4:0] t, output [${7 * formulas.length - 1}:0] y);
    ${formulas.map((formula, i) => `assign y[${7 * i + 6}:${7 * i}] = ${formula};`).join('\n')} endmodule`;
  const netlist = parseVerilog(design, 'm.v');
  const vectors = randomVectors(netlist, 12);
  const bench = `module tb; reg [4:0] u, s, t; wire [${7 * formulas.length - 1}:0] y; m dut(u[3:0], s[2:0], t, y); initial begin
    ${vectors.map(({ u, s, t }) => `u = ${u}; s = ${s}; t = ${t}; #1 $display("%h", y);`).join('\n')} end endmodule`;
  const printed = icarus(folderWith({ 'm.v': design, 'tb.v': bench }), 'm.v', 'tb.v')
    .trim()
    .split('\n');
  expect(simulate(netlist, vectors)).toEqual(printed.map((hex) => ({ y: BigInt(`0x${hex}`) })));
});

const LIBRARIES = [
  [/sky130/, ['sky130hd_tt.lib.gz']],
  [/nangate/, ['nangate45_typ.lib.gz']],
  [/asap7/, ['asap7_small.lib.gz']],
  [/tau2015/, ['tau2015_Late.lib.gz']],
];

test('every public netlist loads, but the one whose library is not public', async () => {
  const files = ['netlists', 'pla'].flatMap((folder) =>
    readdirSync(dataFile(folder), { recursive: true }).map((name) => dataFile(folder, name)),
  );
  const libraries = await Promise.all([
    ...LIBRARIES.map(async ([pattern, names]) => [
      pattern,
      await loadLibrary(names.map((name) => dataFile('liberty', name))),
    ]),
    [/osu018/, await loadLibrary(['/usr/share/qflow/tech/osu018/osu018_stdcells.lib'])],
  ]);
  const refused = [];
  const netlists = files.filter((file) => /\.(v|bench|blif|aig|pla)(\.gz)?$/.test(file));
  for (const file of netlists) {
    const cells = libraries.find(([pattern]) => pattern.test(file))?.[1].cells;
    await readNetlist(file, { cells }).catch(({ message }) => refused.push(message));
  }
  expect(netlists.length).toBeGreaterThan(40);
  expect(refused).toEqual([
    expect.stringMatching(/mod15_flip_flop.v:40: there is no module or cell OAI211X1/),
  ]);
});

test.each([
  ['epfl/adder.aig', 'epfl/adder.blif'],
  ['epfl/adder.v', 'epfl/adder.aig'],
  ['epfl/bar.blif', 'epfl/bar.aig'],
  ['epfl/bar.v', 'epfl/bar.blif'],
  ...['c17', 'c432', 'c880', 'c6288'].map((name) => [`iscas85/${name}.v`, `iscas85/${name}.bench`, 'order']),
  ['iscas89/s27.v', 'iscas89/s27.bench'],
])('%s is proved equal to %s', async (first, second, ports) => {
  const design = await loadDesign(dataFile('netlists', first));
  const against = await loadRival(dataFile('netlists', second), design, { ports });
  expect((await checkDesign(design, design.netlist, { against, random: 1000 })).status).toBe('proved');
});

test.each(['rd53', 'xor5', '5xp1', 'misex1', 'alu4', 'mlp4'])('ABC reads %s.pla as we do', async (name) => {
  const cwd = folderWith({ 'a.pla': readText(dataFile('pla', `${name}.pla`)) });
  const design = await loadDesign(join(cwd, 'a.pla'));
  // ABC counts columns from the left, and the lowest bit of our buses is the rightmost.
  const fromLeft = (ports) => ports.map((port) => ({ ...port, nets: port.nets.toReversed() }));
  const netlist = {
    ...design.netlist,
    inputs: fromLeft(design.netlist.inputs),
    outputs: fromLeft(design.netlist.outputs),
  };
  write(cwd, 'a.blif', { name, netlist }, 'blif');
  expect(abc(cwd, 'cec -n a.pla a.blif')).toMatch(EQUAL);
});

test('the EPFL multiplier multiplies, and s5378 survives a trip through ABC', async () => {
  const product = await readNetlist(dataFile('netlists/epfl/multiplier.aig'));
  const pairs = randomVectors(product, 20);
  expect(simulate(product, pairs)).toEqual(pairs.map(({ a, b }) => ({ f: a * b })));
  const cwd = folderWith({ 'a.bench': readFileSync(dataFile('netlists/iscas89/s5378.bench')) });
  write(cwd, 'a.aig', await loadDesign(join(cwd, 'a.bench')), 'aiger');
  expect(abc(cwd, 'read a.bench; strash; init -z; write_aiger b.aig; cec -n a.aig b.aig')).toMatch(EQUAL);
});
