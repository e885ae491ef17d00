import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { chooseFormat } from '../../../src/cli/output.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { loadLibrary } from '../../../src/load/libraries/libraries.ts';
import { facts, heading, table } from '../../../src/report/document.ts';
import { drawDesign } from '../../../src/report/drawing.ts';
import { moduliCell } from '../../../src/report/moduli.ts';
import { drawingSvg } from '../../../src/report/pictures/graphviz.ts';
import { placeLabels } from '../../../src/report/pictures/labels.ts';
import { reportDocument } from '../../../src/report/sections/report.ts';
import { bibtex } from '../../../src/report/writers/bibtex.ts';
import { latexText } from '../../../src/report/writers/latex-text.ts';
import { FORMATS, render } from '../../../src/report/writers/render.ts';
import { measure } from '../../../src/study/measure/measure.ts';
import { AWKWARD_NAMES, awkwardFiles, compared, shown } from '../../support/comparison.ts';

const WRITTEN = {
  text: AWKWARD_NAMES,
  csv: ['<script>', "'=1+1", 'a_b%&'],
  md: ['&lt;script>', '=1+1', 'a_b%&'],
  latex: ['\\textless{}script\\textgreater{}', '=1+1', 'a\\_b\\%\\&'],
  html: ['>&lt;script&gt;<', '>=1+1<', '>a_b%&amp;<'],
};

test.each(Object.keys(WRITTEN))('a name is plain text wherever it stands in %s', async (format) => {
  for (const [i, name] of AWKWARD_NAMES.entries()) {
    const document = [heading(name), facts([name, name]), table([name], { [name]: String })];
    const text = await render({ record: {}, document: () => document }, format);
    // CSV has no heading, and HTML repeats it as the title.
    expect(text.split(WRITTEN[format][i]).length - 1, text).toBe({ csv: 4, html: 6 }[format] ?? 5);
  }
});

test("a netlist's names are plain text in its report, its charts and its drawings", async () => {
  const library = await loadLibrary();
  for (const [i, file] of awkwardFiles().files.entries()) {
    const design = await loadDesign(file);
    const record = await measure(design, library, { operations: 20 });
    const page = await render({ record, document: () => reportDocument(record, 2, design.netlist) }, 'html');
    const drawings = ['blocks', 'gates'].map(async (view) =>
      drawingSvg(await drawDesign(design, library, { view })),
    );
    const pictures = [...page.match(/<svg.*?<\/svg>/gs), ...(await Promise.all(drawings))];
    expect(pictures).toHaveLength(6);
    for (const svg of pictures) expect(svg).toContain(WRITTEN.html[i].slice(0, -1));
    expect([page, ...pictures].join()).not.toMatch(/<script>|%&(?!amp;)/);
  }
});

test('a CSV comparison is one rectangle of unrounded figures', async () => {
  const comparison = await compared(['reverse/majd:n=7', 'reverse/majd:n=1']);
  const [built, unbuilt] = parse(await shown(comparison, 'csv'), { columns: true });
  const [{ power, products }] = comparison.results;
  expect(built).toMatchObject({
    moduli: '128 32767 129 127',
    energy: String(power.energy),
    area_delay: String(products.areaDelay),
  });
  expect(unbuilt).toMatchObject({ design: 'reverse/majd:n=1', check: 'not built', area: '' });
});

test('LaTeX has moduli in maths, the best in bold, and citations on request', async () => {
  const comparison = await compared(['reverse/majd:n=4', 'reverse/crt:moduli=16,511,17,15']);
  const latex = await shown(comparison, 'latex', { cites: true });
  expect(latex).toContain('$\\{2^{4},2^{9}{-}1,2^{4}{+}1,2^{4}{-}1\\}$');
  expect(latex).toContain(`\\textbf{${comparison.results[0].area.total}}`);
  expect(latex).toContain('\\cite{majd-converter}');
  expect(await shown(comparison, 'latex')).not.toContain('\\cite');
  expect(bibtex([comparison.results[0].paper])).toMatch(
    /^@inproceedings\{majd-converter,\n {2}author = \{.* and .*\},/,
  );
  expect(moduliCell([7n, 11n]).maths).toBe('\\{7,11\\}');
  expect(latexText('Sousa, Antão 中')).toBe('Sousa, Ant{\\~{a}}o {[}U+4E2D{]}');
});

test('the name of the output implies its format', () => {
  const formats = ['a.tex', 'a.MD', 'a.htm', 'a.csv', 'a.json', 'a.txt'].map((output) =>
    chooseFormat(FORMATS, { output }),
  );
  expect(formats).toEqual(['latex', 'md', 'html', 'csv', 'json', 'text']);
});

test('labels of points that crowd together do not overlap', () => {
  const points = [0, 1, 2, 3, 4, 5].map((i) => ({ x: 200 + i, y: 150, text: 'twelve chars' }));
  const labels = placeLabels(points, [400, 300]);
  expect(labels).toHaveLength(6);
  const middle = ({ x, align }) => x + { left: 33, center: 0, right: -33 }[align];
  for (const [i, a] of labels.entries())
    for (const b of labels.slice(0, i))
      expect(Math.abs(a.y - b.y) >= 11 || Math.abs(middle(a) - middle(b)) >= 66).toBe(true);
});
