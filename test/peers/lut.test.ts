import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { catalogue } from '../../circuits/index.ts';
import { blifLines } from '../../src/formats/blif/write.ts';
import { loadDesign } from '../../src/load/design.ts';
import { bestInLibrary } from '../../src/load/libraries/finalists.ts';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { folderWith, output } from '../support/cli.ts';
import { randomVectors, simulate } from '../support/netlists.ts';
import { dataFile, icarus, peer } from './peer.ts';

const library = await loadLibrary(['lut6-no-carry']);

/** ABC counts the buffers and constants that it writes for outputs. They take no LUT. */
function mapWithAbc(file, cwd) {
  const script = `read "${file}"; strash; if -K 6; print_stats; write_blif abc.blif`;
  const [, nodes, levels] = peer('berkeley-abc', ['-c', script], { cwd }).match(
    /nd =\s*(\d+).*lev =\s*(\d+)/,
  );
  const wires = readFileSync(join(cwd, 'abc.blif'), 'utf8').match(/^\.names \S+( \S+\n1 1)?$/gm) ?? [];
  return { luts: nodes - wires.length, levels: Number(levels) };
}

function mapAndCheck(netlist) {
  const mapped = library.map(netlist);
  const vectors = randomVectors(netlist, 64);
  expect(simulate(mapped, vectors)).toEqual(simulate(netlist, vectors));
  return library.figures(mapped);
}

test.each(['adder', 'bar', 'sin', 'multiplier', 'sqrt', 'div'])(
  "EPFL %s takes at most 15% more LUTs than ABC's mapping, and no more levels",
  async (name) => {
    const file = dataFile('netlists', 'epfl', `${name}.aig`);
    const [own, abc] = [mapAndCheck((await loadDesign(file)).netlist), mapWithAbc(file, folderWith())];
    expect(own.levels).toBeLessThanOrEqual(abc.levels);
    expect(own.luts).toBeLessThanOrEqual(1.15 * abc.luts);
  },
);

/** These come out with fewer levels than ABC's mapping of their BLIF, and pay for that with more LUTs. */
const SHALLOWER = {
  'multiplier/cardarilli-index': 1.25,
  'multiplier/cardarilli-index:adder=ripple': 1.25,
  'reverse/cardarilli:adder=ripple': 1.25,
};

test.each([...new Set([...catalogue.map(({ id }) => id), ...Object.keys(SHALLOWER)])])(
  '%s does so too',
  async (id) => {
    const { netlist } = await bestInLibrary(id, library, (text) => loadDesign(text));
    const cwd = folderWith({ 'source.blif': `${[...blifLines(netlist)].join('\n')}\n` });
    const [own, abc] = [mapAndCheck(netlist), mapWithAbc('source.blif', cwd)];
    expect(own.levels).toBeLessThanOrEqual(abc.levels - (id in SHALLOWER ? 1 : 0));
    expect(own.luts).toBeLessThanOrEqual((SHALLOWER[id] ?? 1.15) * abc.luts);
  },
);

test.each([
  'filter/cardarilli-rns:width=4,taps=4,adder=ripple',
  'multiplier/cardarilli-index:m=61,adder=ripple',
])('Icarus passes the LUTs and carry stages of %s', (design) => {
  const cwd = folderWith();
  writeFileSync(
    join(cwd, 'luts.v'),
    output(`export ${design} -l lut6 --to verilog --testbench --random 100`),
  );
  expect(icarus(cwd, 'luts.v')).toMatch(/^PASS/m);
});
