import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cellOrder } from '../../../src/netlist/order.ts';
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
  const files = [...filesIn('elau'), ...filesIn('adams-bridge')].sort(
    (a, b) => modulesIn(a).length - modulesIn(b).length,
  );
  const benches = [];
  const expected = [];
  for (const file of files) {
    for (const [i, name] of modulesIn(file).entries()) {
      const read = (build) => {
        useYosys(build);
        return readWithWarnings(file, i === 0 ? {} : { top: name });
      };
      const { netlist, warnings } = await read('conda');
      // Its source computes S from S, so it has no value to compare.
      if (name === 'behavioural_AddMod2Np1') {
        expect(() => cellOrder(netlist)).toThrow(/combinational loop/);
        continue;
      }
      expect(netlist.name).toBe(name);
      // Verilator, like us, takes an output that nothing drives for 0.
      expect(warnings.filter((each) => !/is x or z/.test(each))).toEqual([]);
      const vectors = randomVectors(netlist, 40);
      // Without slang, a module reads the same, or the message names what to install.
      const older = await read('debian').catch((error) => error);
      if (older instanceof Error)
        expect([i > 0, older.message]).toEqual([true, expect.stringMatching(/conda install/)]);
      else expect(simulate(older.netlist, vectors), name).toEqual(simulate(netlist, vectors));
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
