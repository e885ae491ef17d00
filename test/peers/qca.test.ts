import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import dajani from '../../circuits/dajani-qca/audit.ts';
import { buildDesign, loadDesign } from '../../src/load/design.ts';
import { CALIBRATION, TILE_CELLS } from '../../src/mapping/qca/cells.ts';
import { qca } from '../../src/mapping/qca/library.ts';
import { folderWith, output } from '../support/cli.ts';
import { netlistOf } from '../support/netlists.ts';
import { dataFile, peer } from './peer.ts';

const PITCH = 20;

/** The cells of a QCADesigner layout, and the area of their bounding box in square microns. */
function layout(name) {
  const bytes = readFileSync(dataFile('qca', name));
  const text = String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes);
  const cells = [...text.matchAll(/\[TYPE:QCADCell\]\s+\S+\s+x=(\S+)\s+y=(\S+)[\s\S]*?clock=(\d)/g)];
  const [width, height] = [1, 2].map((axis) => {
    const places = cells.map((cell) => Number(cell[axis]));
    return Math.max(...places) - Math.min(...places) + PITCH;
  });
  const inMiddleZone = cells.filter((cell) => cell[3] === '1').length;
  return { cells: cells.length, area: (width * height) / 1e6, inMiddleZone };
}

test('the cells of a tile are those of the layouts', () => {
  const [majority, inverter, delay] = ['MAJ_classic', 'inv', 'wire'].map(
    (name) => layout(`USE_charac_${name}.qca`).inMiddleZone,
  );
  expect({ majority, inverter, delay }).toEqual(TILE_CELLS);
});

test('the calibration is the geometric mean over five layouts, and misses none by more than 3.5 times', async () => {
  const xor = (await loadDesign('qca/dajani-gates:gate=xor')).netlist;
  const fullAdder = netlistOf({ x: 3 }, (c, { x }) => c.fullAdder(...x));
  const pair = buildDesign(dajani.variants[0], new Map([['form', 'compact']])).netlist;
  const layouts = [
    [pair, { cells: 398, area: 0.58 }],
    [(await loadDesign('qca/agrawal-cell')).netlist, { cells: 1004, area: 1.46 }],
    [xor, layout('USE_charac_XOR.qca')],
    [xor, layout('sample.qca')],
    [fullAdder, layout('USE_charac_FullAdder.qca.gz')],
  ].map(([netlist, drawn]) => ({ ...drawn, estimate: qca.figures(qca.map(netlist)).estimatedCells }));
  const mean = (of) => layouts.reduce((product, each) => product * of(each), 1) ** (1 / layouts.length);
  expect(mean(({ cells, estimate }) => cells / estimate)).toBeCloseTo(1, 1);
  expect(mean(({ cells, area }) => area / cells)).toBeCloseTo(CALIBRATION.squareMicronsPerCell, 4);
  for (const { cells, estimate } of layouts)
    expect(Math.max(cells / estimate, estimate / cells)).toBeLessThan(3.5);
});

test.each(['reverse/majd:n=2', 'qca/dajani-pipeline-array:n=3', dataFile('pla', 'rd53.pla')])(
  'ABC proves the majority BLIF and Verilog of %s equal to its source',
  (design) => {
    const cwd = folderWith();
    const save = (name, ...options) => writeFileSync(join(cwd, name), output(['export', design, ...options]));
    save('source.blif', '--to', 'blif');
    save('majority.blif', '--to', 'blif', '-l', 'qca');
    save('majority.v', '--to', 'majority-verilog');
    for (const file of ['majority.blif', 'majority.v'])
      expect(peer('berkeley-abc', ['-c', `cec -n source.blif ${file}`], { cwd })).toMatch(/are equivalent/);
  },
);

test('XOR-AND synthesis gives the function of a PLA file', async () => {
  const file = dataFile('pla', 'misex1.pla');
  const cwd = folderWith();
  output(['export', `qca/dajani-xor-and:values=@${file}`, '--to', 'blif', '-l', 'qca', '-o', 'qca.blif'], {
    cwd,
  });
  // The first column of a PLA file is the top bit of a port.
  const reversed = readFileSync(join(cwd, 'qca.blif'), 'utf8')
    .replaceAll('\\\n', '')
    .replace(
      /^(\.inputs|\.outputs) (.*)$/gm,
      (_, keyword, names) => `${keyword} ${names.split(/\s+/).reverse().join(' ')}`,
    );
  writeFileSync(join(cwd, 'qca.blif'), reversed);
  expect(peer('berkeley-abc', ['-c', `cec -n "${file}" qca.blif`], { cwd })).toMatch(/are equivalent/);
});
