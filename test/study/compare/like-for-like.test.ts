import { expect, test } from 'vitest';
import { catalogue } from '../../../circuits/index.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { comparisonDocument } from '../../../src/report/comparison/comparison.ts';
import { picturesOf } from '../../../src/report/document.ts';
import { fingerprintOf } from '../../../src/study/compare/fingerprint.ts';
import { planComparison } from '../../../src/study/compare/plan.ts';
import { folderWith } from '../../support/cli.ts';
import { compared, shown } from '../../support/comparison.ts';

const answerOf = (record) => comparisonDocument(record)[1].text;

test('a comparison opens with who wins and by how much, and says that ranges differ', async () => {
  const record = await compared([
    'reverse/akama:n=2',
    'reverse/piestrak:n=3',
    'reverse/akama:n=2,printed=true',
  ]);
  const [akama, piestrak, printed] = record.results;
  const margin = (100 * (1 - piestrak.area.total / akama.area.total)).toFixed(1);
  expect(answerOf(record)).toContain(
    `reverse/piestrak:n=3 has the least area (${margin}% below the next best)`,
  );
  expect(answerOf(record)).toContain('unequal, from 8.97 to 15.99 bits');
  expect(answerOf(record)).toContain('printed=true is wrong');
  expect(akama.perBit.area).toBeCloseTo(akama.area.total / 15.99);
  expect([akama.fidelity, printed.fidelity]).toEqual([
    ['repaired', 'reconstructed'],
    ['as printed', 'reconstructed'],
  ]);
  expect(await shown(record, 'text')).toMatch(/area\/bit.*Unlike +the ranges differ/s);
});

test('equal ranges need no cost for each bit, and one netlist under two names is marked', async () => {
  const record = await compared(['reverse/cardarilli:moduli=3,5,7', 'reverse/dajani-crt:moduli=3,5,7']);
  expect(record.results[0]).toMatchObject({ sameAs: ['reverse/dajani-crt:moduli=3,5,7'], perBit: undefined });
  expect(answerOf(record)).toMatch(/are level in area, delay and energy\.$/);
  expect(await shown(record, 'md')).toContain('stand-in, same netlist');
});

test('a fingerprint heeds wiring, and neither names nor order', async () => {
  const module = (body) => `module m(input a, b, c, output y); wire w, v; ${body} endmodule`;
  const cwd = folderWith({
    'a.v': module('and (w, a, b); or (y, w, c);'),
    'b.v': module('or g1(y, v, c); and g2(v, a, b);'),
    'c.v': module('and (w, a, c); or (y, w, b);'),
  });
  const [a, b, c] = await Promise.all(
    ['a', 'b', 'c'].map(async (name) => fingerprintOf((await loadDesign(`${cwd}/${name}.v`)).netlist)),
  );
  expect(a).toBe(b);
  expect(a).not.toBe(c);
});

test('a datapath and its binary twin are sized to the same work', async () => {
  const { designs } = await planComparison(['datapath'], { rangeBits: [20] });
  const texts = designs.map(({ text }) => text);
  const twins = texts.filter((text) => text.includes('-binary')).map((text) => text.replace('-binary', ''));
  expect(twins).toHaveLength(3);
  expect(texts).toEqual(expect.arrayContaining(twins));
});

test("a paper's circuit whose notes admit a departure is marked in tables", () => {
  const unmarked = catalogue.filter(
    ({ paper, notes = '', fidelity }) => paper && /reconstruct|repair|stand-in/i.test(notes) && !fidelity,
  );
  expect(unmarked.map(({ id }) => id)).toEqual([]);
});

test('ticks read as the sizes that they mark, and a diagram counts the mapped cells', async () => {
  const record = await compared(['adder/eac:n=16,32'], { libraries: ['cmos130'] });
  const svgOf = (ending) =>
    picturesOf(comparisonDocument(record))
      .find(({ name }) => ending.test(name))
      .svg();
  expect(await svgOf(/^area-over/)).toMatch(/>16<.*>32</s);

  const converter = await compared(['reverse/piestrak:n=4'], { libraries: ['cmos130'] });
  const diagram = await picturesOf(comparisonDocument(converter)).at(-1).svg();
  const { cells } = converter.results[0].area.blocks.find(({ block }) => block === 'cpa');
  expect(diagram).toContain(`>${cells} cells`);
});
