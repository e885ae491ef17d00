// The parts of rnsgate that the bench writes the peers' inputs with. Only the built command line is timed.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { CACHE, ROOT } from './tools.mjs';

const MODULES = [
  'analysis/cell-delays',
  'design/design',
  'design/libraries',
  'formats/verilog/write',
  'netlist/evaluate',
  'netlist/flatten',
  'netlist/logic',
  'netlist/netlist',
  'sim/compile',
  'sim/random-run',
  'sim/simulate',
];

const outfile = join(CACHE, 'internals.mjs');
await build({
  stdin: {
    contents: MODULES.map((path) => `export * from './src/${path}.ts';`).join('\n'),
    resolveDir: ROOT,
  },
  absWorkingDir: ROOT,
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  alias: { rnsgate: './src/index.ts' },
});

export const internals = await import(pathToFileURL(outfile));

/** The first vectors of `sim --random`, or of `power --random`, which never cuts them into runs. */
export function firstVectors({ netlist, domain }, count, command) {
  const plan = internals.planRuns(netlist, domain, count, 1);
  return [...internals.vectorsOfRuns(command === 'sim' ? plan : { ...plan, length: 1, runs: count })].flat();
}
