import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { readNetlist } from '../../../src/formats/netlist-file.ts';
import { programsNamed } from '../../../src/support/programs.ts';
import { unitGate } from '../../support/netlists.ts';
import { peer } from '../peer.ts';

export const BUILDS = ['debian', 'conda'];

/** Debian's Yosys is the first on the PATH. CONDA_YOSYS names conda-forge's, which has read_slang. */
export function yosysOf(build) {
  const path = build === 'debian' ? programsNamed('yosys')[0] : process.env.CONDA_YOSYS;
  if (!path)
    throw new Error('install yosys, and set CONDA_YOSYS to the yosys of conda-forge. .ci/run does both.');
  return path;
}

/** Has this test read RTL with one build. */
export function useYosys(build) {
  vi.stubEnv('RNSGATE_YOSYS', yosysOf(build));
  onTestFinished(() => vi.unstubAllEnvs());
}

export async function readWithWarnings(file, options = {}) {
  const warnings = [];
  const netlist = await readNetlist(file, {
    cells: unitGate.cells,
    warn: (message) => warnings.push(message),
    ...options,
  });
  return { netlist, warnings };
}

/** A testbench that prints the outputs in binary for each vector, and then ticks the clocks. */
export function testbenchOf({ name, inputs, clocks, outputs }, vectors, instance = `${name} dut`) {
  const declare = (kind, ports) => ports.map(({ name, nets }) => `${kind} [${nets.length - 1}:0] ${name};`);
  const tick = (level) => clocks.map(({ name }) => `${name} = ${level};`).join(' ');
  const print = `$display("${outputs.map(() => '%b').join(' ')}", ${outputs.map(({ name }) => name)});`;
  const rows = vectors.map((vector) => {
    const set = inputs.map(({ name, nets }) => `${name} = ${nets.length}'d${vector[name]};`).join(' ');
    return `${set} #10 ${print} ${tick(1)} #10 ${tick(0)} #10;`;
  });
  return [
    'module tb;',
    ...declare('reg', [...inputs, ...clocks]),
    ...declare('wire', outputs),
    `${instance} (${[...inputs, ...clocks, ...outputs].map(({ name }) => `.${name}(${name})`)});`,
    `initial begin #1 ${tick(0)} #1;`,
    ...rows,
    'end endmodule',
  ].join('\n');
}

/** For each vector, the outputs as Icarus prints them. */
export function icarusRows(cwd, ports, vectors, args) {
  writeFileSync(join(cwd, 'tb.sv'), testbenchOf(ports, vectors));
  peer('iverilog', ['-g2012', '-o', 'sim.vvp', '-s', 'tb', ...args, 'tb.sv'], { cwd });
  return rowsIn(peer('vvp', ['-n', 'sim.vvp'], { cwd }));
}

export const rowsIn = (text) => text.match(/^[01xzXZ ]+$/gm).map((row) => row.split(' '));

/** Our results in the same form. */
export const inBinary = ({ outputs }, results) =>
  results.map((result) =>
    outputs.map(({ name, nets }) => result[name].toString(2).padStart(nets.length, '0')),
  );
