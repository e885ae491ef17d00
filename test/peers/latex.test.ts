import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { catalogue } from '../../circuits/index.ts';
import { bibtex } from '../../src/report/writers/bibtex.ts';
import { folderWith, output } from '../support/cli.ts';
import { AWKWARD_NAMES, awkwardFiles } from '../support/comparison.ts';
import { peer } from './peer.ts';

/** Compiles a file, and gives its log. */
function pdflatex(cwd, name) {
  peer('pdflatex', ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape', name], { cwd });
  return readFileSync(join(cwd, `${name}.log`), 'utf8');
}

const paper = (body) =>
  `\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n${body}\n\\end{document}\n`;

test('a table compiles alone within the page, and in a paper with its citations', () => {
  const cwd = folderWith({
    'paper.tex': paper('\\input{table}\\bibliographystyle{plain}\\bibliography{papers}'),
  });
  output(
    'compare reverse/majd reverse/akama reverse/elleithy-csa --range-bits 32 --baseline reverse/majd --random 100 --bibtex papers.bib -o table.tex',
    { cwd },
  );
  expect(pdflatex(cwd, 'table').match(/.*(Overfull|too large).*/g)).toBeNull();
  pdflatex(cwd, 'paper');
  expect(peer('bibtex', ['paper'], { cwd })).not.toMatch(/Warning|error/);
  pdflatex(cwd, 'paper');
  expect(readFileSync(join(cwd, 'paper.aux'), 'utf8').match(/\\bibcite/g)).toHaveLength(3);
});

test("wide tables stay within a paper's narrow text, with graphicx or without", () => {
  const plain = paper('\\input{table}\\input{block}');
  const cwd = folderWith({
    'plain.tex': plain,
    'scaled.tex': plain.replace('booktabs', 'booktabs,graphicx'),
  });
  output(
    'compare reverse/molahosseini-crt2 reverse/akama reverse/elleithy-mcsa reverse/jullien-105 --range-bits 48 --baseline reverse/akama --random 10 --operations 10 -l cmos130 -o table.tex',
    { cwd },
  );
  output('describe reverse/majd -o block.tex', { cwd });
  const overflow = /Overfull \\hbox \(\d\d+\..*|.*too large.*/g;
  for (const name of ['plain', 'scaled']) expect(pdflatex(cwd, name).match(overflow), name).toBeNull();
});

test('every paper of the catalogue makes a BibTeX entry that compiles', () => {
  const cwd = folderWith({
    'paper.tex': paper('\\nocite{*}\\bibliographystyle{plain}\\bibliography{papers}'),
  });
  const papers = catalogue.flatMap((circuit) => circuit.paper ?? []);
  writeFileSync(join(cwd, 'papers.bib'), bibtex(papers));
  pdflatex(cwd, 'paper');
  peer('bibtex', ['paper'], { cwd });
  pdflatex(cwd, 'paper');
  expect(readFileSync(join(cwd, 'paper.aux'), 'utf8').match(/\\bibcite/g)).toHaveLength(
    new Set(papers.map(({ key }) => key)).size,
  );
});

test('awkward names, formulas and long tables compile', () => {
  const { cwd } = awkwardFiles();
  const files = AWKWARD_NAMES.map((name) => `${name}.v`);
  const commands = [
    ['compare', ...files, 'adder/eac:n=0..5,adder=kogge-stone'],
    ['timing', files[0]],
    ['report', files[2], '-l', 'cmos130'],
    ['list'],
  ];
  for (const command of commands) {
    output([...command, '-o', 'out.tex'], { cwd });
    expect(pdflatex(cwd, 'out'), command[0]).not.toMatch(/Missing character|too large|Overfull \\vbox/);
  }
});
