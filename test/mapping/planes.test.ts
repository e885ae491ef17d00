import { expect, test } from 'vitest';
import { analyseArea } from '../../src/analysis/area.ts';
import { analyseTiming } from '../../src/analysis/timing/timing.ts';
import { styledTable, TABLE_STYLES } from '../../src/blocks/tables/table-styles.ts';
import { loadDesign } from '../../src/load/design.ts';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { Random } from '../../src/support/random.ts';
import { verify } from '../../src/verify/verify.ts';
import { cellCounts, netlistOf, randomNetlist, randomVectors, simulate } from '../support/netlists.ts';

const [pla, nmos, scaled] = await Promise.all(
  ['pla', 'nmos', 'nmos-500nm'].map((name) => loadLibrary([name])),
);
const mapped = async (text, library) => library.map((await loadDesign(text)).netlist);
const tableOf = (inputs, width, entry, style) =>
  netlistOf({ x: inputs }, (c, { x }) => ({ y: styledTable(c, x, width, entry, style) }));

test.each([pla, nmos])('$name keeps the function of any netlist', async (library) => {
  for (const seed of [1, 2, 3, 4]) {
    const netlist = randomNetlist(seed, { clocked: seed > 2 });
    const vectors = randomVectors(netlist, 100);
    expect(simulate(library.map(netlist), vectors)).toEqual(simulate(netlist, vectors));
  }
  for (const text of ['reverse/majd:n=2', 'table/lookup:values=3,1,4,1,5']) {
    const { netlist, spec } = await loadDesign(text);
    expect((await verify(library.map(netlist), spec)).status).toBe('proved');
  }
});

test.each(TABLE_STYLES)("the style %s holds a wide table with don't-cares", (style) => {
  const random = new Random(1);
  const rows = Array.from({ length: 29 }, (_, at) => (at % 5 === 2 ? undefined : random.bits(70)));
  const vectors = rows.flatMap((row, x) => (row === undefined ? [] : [{ x: BigInt(x) }]));
  const netlist = tableOf(5, 70, (at) => rows[Number(at)], style);
  expect(simulate(netlist, vectors)).toEqual(vectors.map(({ x }) => ({ y: rows[Number(x)] })));
});

test('a PLA of more inputs than one piece tells its pages apart', () => {
  const entry = (x) => ((x >> 11n) + (x & 1n)) % 4n;
  const netlist = tableOf(13, 2, entry, 'pla');
  const vectors = randomVectors(netlist, 200);
  expect(simulate(netlist, vectors)).toEqual(vectors.map(({ x }) => ({ y: entry(x) })));
});

test('pla prices rows times columns: all rows of a ROM, and the least of a PLA', () => {
  const majority = (x) => (0b11101000n >> x) & 1n;
  const areas = ['rom', 'pla', 'cell'].map(
    (style) => analyseArea(pla.map(tableOf(3, 1, majority, style)), pla).total,
  );
  expect(areas).toEqual([8 * 7, 3 * 7, 3 * 7]);
  expect(pla.cells.find(({ name }) => name === 'FA').area).toBe(7 * 8);
});

test.each([
  ['add', [270, 540, 1060, 1580, 2200]],
  ['mul', [225, 285, 960, 1440, 1860]],
  ['mac', [1428, 4284, 10696, 20636, 31892]],
])("plain PLAs for %s are within 10%% of Mahesh's areas", async (op, areas) => {
  for (const [i, m] of [5, 7, 9, 11, 13].entries()) {
    const { total } = analyseArea(await mapped(`pla/mahesh-plain:op=${op},m=${m}`, pla), pla);
    expect(Math.abs(total / areas[i] - 1)).toBeLessThan(0.1);
  }
});

test("nmos follows Chiang's eq. (12), and folds a plain table as the thesis does", async () => {
  const delay = (netlist, library) => Math.round(analyseTiming(library.map(netlist), library).delay);
  const rom = tableOf(6, 80, (x) => x ** 13n, 'rom');
  const unfolded = tableOf(10, 5, (x) => ((x >> 5n) * (x & 31n)) % 31n, 'cell');
  expect(cellCounts(rom)).toEqual({ ROM6x64x80: 1 });
  expect([rom, unfolded].map((netlist) => [delay(netlist, nmos), delay(netlist, scaled)])).toEqual([
    [897, 1301],
    [897, 1301],
  ]);
  expect(analyseArea(nmos.map(unfolded), nmos).total).toBe(49 * 64 * 92);
  expect(nmos.cells.find(({ name }) => name === 'FA')).toMatchObject({ area: 4000, rise: Array(6).fill(50) });
});
