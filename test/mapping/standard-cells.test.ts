import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyseTiming } from '../../src/analysis/timing/timing.ts';
import { libertyLines } from '../../src/formats/liberty/write.ts';
import { parseVerilog } from '../../src/formats/verilog/read.ts';
import { loadDesign } from '../../src/load/design.ts';
import { withMapper } from '../../src/load/libraries/liberty-libraries.ts';
import { loadLibraries, loadLibrary } from '../../src/load/libraries/libraries.ts';
import { MOST_READERS } from '../../src/mapping/standard-cells/buffering.ts';
import { blockPaths, fanoutOf } from '../../src/netlist/netlist.ts';
import { folderWith, ROOT } from '../support/cli.ts';
import { cellCounts, netlistOf, randomNetlist, randomVectors, simulate } from '../support/netlists.ts';

const cmos130 = await loadLibrary(['cmos130']);
const cellsLike = (pattern) => cmos130.cells.filter(({ name }) => pattern.test(name));
const withCells = (cells) => withMapper({ ...cmos130, cells });
const kinds = (netlist) => [...new Set(netlist.types.map(({ name }) => name.split('_')[0]))].sort();
const libertyOf = (name, pattern, edit = (text) => text) =>
  edit(libertyLines(name, cellsLike(pattern), cmos130.process).join('\n'));

function expectEqual(library, netlist) {
  const mapped = library.map(netlist);
  const vectors = randomVectors(netlist, 40);
  expect(mapped.types.filter((type) => !library.cells.includes(type))).toEqual([]);
  expect(simulate(mapped, vectors)).toEqual(simulate(netlist, vectors));
  return mapped;
}

test.each([
  ['all of cmos130', /./],
  ['NAND alone', /^(nand2_x1|dfxtp_x1)/],
  ['NOR alone and a flip-flop with a reset', /^(nor2_|dfrtp|conb)/],
  ['inverting cells and a flip-flop with a set', /^(inv|buf|nor2b|xnor2|mux2i|o21ai|dfstp)_/],
])('any netlist maps onto %s', (_, pattern) => {
  const library = withCells(cellsLike(pattern));
  for (let seed = 0; seed < 6; seed++)
    expectEqual(library, randomNetlist(seed, { clocked: true, fold: seed % 2 === 0 }));
});

test('adders with inverted outputs and a flip-flop with only QN are used, and registers still start at 0', async () => {
  const inverted = (text) =>
    text
      .replace(/(pin \((?:SUM|COUT)\) \{[^}]*?function : )"([^"]*)"/g, '$1"!($2)"')
      .replace('next_state : "D"', 'next_state : "!D"');
  const folder = folderWith({ 'a.lib': libertyOf('a', /^(inv|nand2|ha|fa|dfxtp)_x1/, inverted) });
  const library = await loadLibrary([join(folder, 'a.lib')]);
  const { netlist } = await loadDesign('adder/binary:width=8,adder=ripple,stages=2');
  expect(cellCounts(expectEqual(library, netlist))).toMatchObject({ fa_x1: 7, ha_x1: 1 });
});

test('adders, multiplexers and majority gates get their cells, and a carry operator one AND-OR', () => {
  const netlist = netlistOf({ a: 3 }, (c, { a }) => ({
    ...c.fullAdder(...a),
    m: c.mux(...a),
    j: c.majority(...a),
    g: c.or(a[0], c.and(a[1], a[2])),
  }));
  expect(kinds(withCells(cellsLike(/^(inv|nand2|fa|mux2|maj3|a21o)_/)).map(netlist))).toEqual([
    'a21o',
    'fa',
    'maj3',
    'mux2',
  ]);
});

test('constants come from a tie cell, where there is one', () => {
  const netlist = netlistOf({ a: 1 }, (_, { a }) => ({ y: [0, 1, ...a] }));
  expect(cellCounts(expectEqual(cmos130, netlist))).toEqual({ conb_x1: 1 });
  expect(expectEqual(withCells(cellsLike(/^inv/)), netlist).cellCount).toBe(0);
});

test('dont_use and special cells are never chosen', async () => {
  const marks = { nand2_x1: 'dont_use', nor2_x1: 'is_isolation_cell', inv_x1: 'always_on' };
  const text = readFileSync(join(ROOT, 'libraries/cmos130.lib'), 'utf8').replace(
    /cell \((\w+)\) \{/g,
    (line, name) => (marks[name] ? `${line} ${marks[name]} : true;` : line),
  );
  const library = await loadLibrary([join(folderWith({ 'a.lib': text }), 'a.lib')]);
  const { netlist } = await loadDesign('adder/eac:n=16');
  const marked = (each) => Object.keys(marks).filter((name) => cellCounts(each.map(netlist))[name]);
  expect([marked(cmos130), marked(library)]).toEqual([Object.keys(marks), []]);
});

test('buffers bound the fan-out, stay in the blocks, and with sizing make a Sklansky adder much faster', async () => {
  const { netlist } = await loadDesign('adder/binary:width=64');
  const mapped = expectEqual(cmos130, netlist);
  const { start } = fanoutOf(mapped);
  expect(Math.max(...start.slice(1).map((end, net) => end - start[net]))).toBeLessThanOrEqual(MOST_READERS);
  const blocks = (each) => new Set(Array.from(each.cellBlocks, (block) => blockPaths(each)[block]));
  expect(blocks(mapped)).toEqual(blocks(netlist));
  const bare = withCells(cellsLike(/^(?!buf).*_x1$/));
  expect(analyseTiming(mapped, cmos130).delay).toBeLessThan(
    0.7 * analyseTiming(bare.map(netlist), bare).delay,
  );
  expect(withCells(cmos130.cells).map(netlist).pins).toEqual(mapped.pins);
});

test("the library's own cells are never resized or buffered, also beside plain gates", () => {
  const readers = Array.from({ length: 40 }, (_, i) => `inv_x8 u${i} (.A(n), .Y(y[${i}]));`).join('\n');
  const read = (more) =>
    parseVerilog(
      `module m(input a, output [39:0] y, output z); wire n; inv_x1 u (.A(a), .Y(n)); ${readers} ${more} endmodule`,
      'm.v',
      { cells: cmos130.cells },
    );
  const own = read('assign z = 0;');
  expect(cmos130.map(own)).toBe(own);
  expect(cellCounts(expectEqual(cmos130, read('nand (z, a, n);')))).toEqual({
    inv_x1: 1,
    inv_x8: 40,
    nand2_x1: 1,
  });
});

test('a named word that mapping dissolves is dropped, and does not read as 0', async () => {
  const { blocks } = cmos130.map((await loadDesign('adder/binary:width=16')).netlist);
  const words = blocks.flatMap(({ outputs, labels }) => [...outputs, ...labels]);
  expect(words.length).toBeGreaterThan(0);
  expect(words.filter(({ nets }) => nets.includes(0))).toEqual([]);
});

test('the parts of a library load as one, and different libraries stay apart', async () => {
  const renamed = (text) => text.replace(/cell \(/g, 'cell (other_');
  const files = {
    'inv.lib': libertyOf('mine_inv', /^inv/),
    'gates.lib': libertyOf('mine_gates', /^nand2_/),
    'whole.lib': libertyOf('whole', /^(inv|nand2)_/, renamed),
    'low.lib': libertyOf('mine_low', /^xor2/, (text) => text.replaceAll('voltage : 1.8', 'voltage : 1.2')),
  };
  const folder = folderWith(files);
  const paths = (...names) => names.map((name) => join(folder, `${name}.lib`));
  const namesOf = async (sources) => (await loadLibraries(sources)).map(({ name }) => name);
  expect(await namesOf([...paths('inv', 'whole', 'gates', 'low'), 'unit-gate'])).toEqual([
    'mine',
    'whole',
    'mine_low',
    'unit-gate',
  ]);
  await expect(loadLibrary(paths('inv', 'whole'))).rejects.toThrow(/mine_inv and whole are two/);
  expect(() => withCells(cellsLike(/^and2/)).map(randomNetlist(1))).toThrow(/lacks an inverter/);
  expect(() => withCells(cellsLike(/^inv/)).map(randomNetlist(1))).toThrow(/lacks a two-input AND/);
});
