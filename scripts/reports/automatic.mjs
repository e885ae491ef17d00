// reports/automatic.md: the derived reverse converter against each paper's, on that paper's moduli.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertCircuit } from '../../dist/testing.js';

const PAPERS = [
  'reverse/piestrak',
  'reverse/bi:form=folded',
  'reverse/daabo',
  'reverse/akama',
  'reverse/majd',
  'reverse/safi-first-level',
];
const SIZES = [4, 8, 16];
const ADDERS = ['sklansky', 'ripple'];

async function costOf(design, parameters) {
  const { moduli, area, timing } = await assertCircuit(design, { parameters, random: 10_000 });
  return { moduli, area: area.total, delay: timing.delay };
}

export default async function write(folder) {
  const lines = [
    '# Derived converters against published ones',
    '',
    "`reverse/auto` on each paper's moduli, against that paper's corrected design with the same adder style. Area and",
    'delay are in unit gates, and every design is verified first. A ratio below 1 is a smaller area-delay product.',
  ];
  for (const adder of ADDERS) {
    lines.push(
      '',
      `## adder=${adder}`,
      '',
      '| published | n | its area | its delay | derived area | derived delay | ratio |',
    );
    lines.push('|---|--:|--:|--:|--:|--:|--:|');
    for (const design of PAPERS) {
      for (const n of SIZES) {
        const paper = await costOf(design, { n, adder });
        const auto = await costOf('reverse/auto', { moduli: paper.moduli, adder });
        const ratio = (auto.area * auto.delay) / (paper.area * paper.delay);
        lines.push(
          `| \`${design}\` | ${[n, paper.area, paper.delay, auto.area, auto.delay, ratio.toFixed(2)].join(' | ')} |`,
        );
      }
    }
  }
  writeFileSync(join(folder, 'automatic.md'), `${lines.join('\n')}\n`);
}
