import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/cli.ts';
import { randomVectors, simulate } from '../../support/netlists.ts';
import { dataFile, peer } from '../peer.ts';
import { BUILDS, icarusRows, inBinary, readWithWarnings, rowsIn, testbenchOf, useYosys } from './tools.ts';

const filesIn = (folder) =>
  readdirSync(dataFile('designs', folder))
    .sort()
    .map((name) => dataFile('designs', folder, name));
const modulesIn = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/^\s*module\s+(\w+)/gm)].map(([, name]) => name);

test.each(BUILDS)('each Kyber module loads from its one file, and agrees with Icarus: %s', async (build) => {
  useYosys(build);
  const files = filesIn('kyber-polmul');
  expect(files.length).toBeGreaterThan(10);
  for (const file of files) {
    // With its default of 0 stages, the shift register's output is a word that nothing sets.
    const isShift = file.endsWith('shiftreg.v');
    const { netlist, warnings } = await readWithWarnings(file, { parameter: isShift ? ['SHIFT=3'] : [] });
    expect(warnings.filter((each) => !/is connected to/.test(each))).toEqual([]);
    const resets = netlist.inputs.filter(({ name }) => /^re?se?t$/.test(name)).map(({ name }) => name);
    const vectors = randomVectors(netlist, 100).map((vector, i) => ({
      ...vector,
      ...Object.fromEntries(resets.map((name) => [name, BigInt(i % 37 === 0)])),
    }));
    const ports = { ...netlist, name: isShift ? 'shiftreg #(3)' : netlist.name };
    expect(inBinary(netlist, simulate(netlist, vectors)), file).toEqual(
      icarusRows(folderWith(), ports, vectors, files),
    );
  }
});

test('each SystemVerilog module loads from its one file, and agrees with Verilator', async () => {
  useYosys('conda');
  const files = [...filesIn('elau'), ...filesIn('adams-bridge')].sort(
    (a, b) => modulesIn(a).length - modulesIn(b).length,
  );
  const benches = [];
  const expected = [];
  for (const file of files) {
    for (const [i, name] of modulesIn(file).entries()) {
      const { netlist, warnings } = await readWithWarnings(file, i === 0 ? {} : { top: name });
      expect(netlist.name).toBe(name);
      // Verilator, like us, takes an output that nothing drives for 0.
      expect(warnings.filter((each) => !/is x or z/.test(each))).toEqual([]);
      const vectors = randomVectors(netlist, 40);
      const bench = testbenchOf(netlist, vectors).replace('module tb;', `module tb${benches.length};`);
      benches.push(bench.replace('initial begin #1', `initial begin #${1 + 2000 * benches.length}`));
      expected.push(...inBinary(netlist, simulate(netlist, vectors)));
    }
  }
  expect(benches.length).toBeGreaterThan(20);
  const cwd = folderWith();
  const all = `module tb; ${benches.map((_, i) => `tb${i} b${i} ();`).join(' ')} initial #1000000 $finish; endmodule`;
  writeFileSync(join(cwd, 'tb.sv'), [...benches, all].join('\n'));
  const quickly = ['-MAKEFLAGS', 'OPT_FAST=-O0 OPT_SLOW=-O0 OPT_GLOBAL=-O0'];
  peer(
    'verilator',
    [
      '--binary',
      '--top-module',
      'tb',
      '-Wno-fatal',
      '-Wno-lint',
      '-Wno-style',
      ...quickly,
      ...files,
      'tb.sv',
    ],
    { cwd },
  );
  expect(expected).toEqual(rowsIn(peer(join(cwd, 'obj_dir/Vtb'), [], { cwd })));
});

test('a Yosys with no slang names what to install', async () => {
  useYosys('debian');
  await expect(readWithWarnings(dataFile('designs/elau/AddMod2Nm1.sv'))).rejects.toThrow(
    /\.sv:\d+: .*conda install -c conda-forge yosys/,
  );
});
