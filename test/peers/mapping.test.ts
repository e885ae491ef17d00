import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { verilogLines } from '../../src/formats/verilog/write.ts';
import { loadDesign } from '../../src/load/design.ts';
import { synthesise } from '../../src/load/synthesis.ts';
import { measure } from '../../src/study/measure/measure.ts';
import { folderWith, ROOT } from '../support/cli.ts';
import { cellCounts, randomNetlist, unitGate } from '../support/netlists.ts';
import { LIBERTIES, liberty, unpackLiberty } from './liberties.ts';
import { dataFile, peer } from './peer.ts';

const DESIGNS = [
  'adder/eac:n=32',
  'reverse/majd:n=4',
  'reverse/crt:moduli=5,7,9,adder=ripple',
  'multiplier/modular:m=31',
  'adder/binary:width=8,stages=3',
];
const netlistOf = async (text) => (await loadDesign(text)).netlist;
const verilog = (netlist, name, style) => [...verilogLines(netlist, { name, style }), ''].join('\n');

/** ABC's verdict on each pair. Yosys takes the cells' functions from the Liberty files, not from us. */
function verdicts(library, pairs) {
  const cwd = folderWith();
  const modules = pairs.flatMap(([source, mapped], i) => [
    verilog(source, `a${i}`, 'assign'),
    verilog(mapped, `b${i}`, 'cells'),
  ]);
  writeFileSync(join(cwd, 'all.v'), modules.join(''));
  const script = [
    ...unpackLiberty(library, cwd).map(
      (file) => `read_liberty -ignore_miss_func -ignore_miss_data_latch ${file}`,
    ),
    'read_verilog all.v; proc; select a? b? a?? b??; flatten; techmap; opt_expr; opt_dff -nosdff -nodffe; opt_clean; select -clear',
    'design -save all',
    ...pairs.flatMap((_, i) =>
      ['a', 'b'].map(
        (side) => `design -reset; design -copy-from all ${side}${i}; write_blif ${side}${i}.blif`,
      ),
    ),
  ];
  peer('yosys', ['-q', '-p', script.join('; ')], { cwd });
  return pairs.map(([source], i) => {
    const start = ['a', 'b']
      .map((side) => `read ${side}${i}.blif; strash; zero; write ${side}${i}.blif`)
      .join('; ');
    const check = source.clocks.length > 0 ? `${start}; dsec` : 'cec';
    const log = peer('berkeley-abc', ['-c', `${check} a${i}.blif b${i}.blif`], { cwd });
    return /Networks are (equivalent|NOT EQUIVALENT)/.exec(log)?.[1] ?? log;
  });
}

test.each(LIBERTIES)('ABC proves netlists mapped onto %s equal to their source', async (name) => {
  const library = await liberty(name);
  const sources = [
    ...(await Promise.all(
      [...DESIGNS, dataFile('netlists/iscas85/c880.bench'), dataFile('netlists/iscas89/s298.bench')].map(
        netlistOf,
      ),
    )),
    randomNetlist(1, { fold: false }),
    randomNetlist(2, { clocked: true }),
  ];
  const pairs = sources.map((source) => [source, library.map(source)]);
  for (const source of [sources[1], sources[4]])
    pairs.push([source, library.map(await synthesise(source, library.cells))]);
  const wrong = [await netlistOf('adder/eac:n=4,zero=double'), library.map(await netlistOf('adder/eac:n=4'))];
  expect(verdicts(name, [...pairs, wrong])).toEqual([...pairs.map(() => 'equivalent'), 'NOT EQUIVALENT']);

  const used = pairs.flatMap(([, mapped]) => mapped.types.map((type) => type.name));
  expect(used.filter((cell) => /lpflow|dly|probe|HB\d|ICG|GATE|sdf/i.test(cell))).toEqual([]);
});

test.each(LIBERTIES)(
  'in %s, adders get their cells and a prefix adder is several times faster than a ripple',
  async (name) => {
    const library = await liberty(name);
    const [ripple, prefix] = await Promise.all(
      ['ripple', 'sklansky'].map((adder) => loadDesign(`adder/binary:width=32,adder=${adder}`)),
    );
    const delayOf = async (design) =>
      (await measure(design, library, { sections: ['timing'], operations: 1 })).timing.delay;
    expect((await delayOf(ripple)) / (await delayOf(prefix))).toBeGreaterThan(3);
    const adders = Object.entries(cellCounts(library.map(ripple.netlist))).filter(([cell]) =>
      /(^|_)fa/i.test(cell),
    );
    expect(adders.reduce((total, [, count]) => total + count, 0)).toBe(31);
  },
);

test('without Liberty, Yosys gives plain gates that still meet the specification', async () => {
  const design = await loadDesign('reverse/majd:n=2');
  const netlist = await synthesise(design.netlist, unitGate.cells);
  const { verification, area } = await measure({ ...design, netlist }, unitGate);
  expect([verification.status, area.cells.FA]).toEqual(['proved', undefined]);
});

// The multiplier is one of the few whose energy is off by more than a tenth, which docs/cmos130.md counts.
test.each([
  ...[...DESIGNS, 'reverse/majd:n=16'].map((text) => [text, 0.1]),
  ['multiplier/binary:width=16', 0.15],
])('cmos130 is close to the SkyWater library on %s', async (text, inEnergy) => {
  const design = await loadDesign(text);
  const figuresIn = async (name) => {
    const { area, timing, power } = await measure(design, await liberty(name), {
      sections: ['area', 'timing', 'power'],
      operations: 200,
    });
    return [area.total, timing.delay, power.energy];
  };
  const [fitted, full] = [await figuresIn('cmos130'), await figuresIn('sky130')];
  for (const [i, figure] of fitted.entries())
    expect(Math.abs(figure / full[i] - 1)).toBeLessThan([0.1, 0.1, inEnergy][i]);
});

test('the script writes the bundled cmos130 as it stands', () => {
  const file = join(folderWith(), 'cmos130.lib');
  peer(process.execPath, [
    join(ROOT, 'scripts/fit-cmos130.mjs'),
    dataFile('liberty/sky130hd_tt.lib.gz'),
    file,
  ]);
  expect(readFileSync(file, 'utf8')).toBe(readFileSync(join(ROOT, 'libraries/cmos130.lib'), 'utf8'));
});
