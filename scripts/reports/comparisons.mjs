// Writes the standing comparisons: a page for each kind of circuit, and an index.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { internals } from '../internals.mjs';

const rnsgate = await internals(
  'cli/presentation',
  'report/comparison/comparison',
  'report/document',
  'report/writers/markdown',
  'study/compare/compare',
  'study/compare/job',
  'study/compare/plan',
  'study/shards/jobs',
);

const LIBRARIES = ['unit-gate', 'cmos130'];
const CONDITIONS = { operations: 200 };
const has = (name) => (text) => new RegExp(`[:,]${name}=`).test(text);
const PRIMES = 'm=13,61,251';

/** `keep` chooses, from a family, the circuits that do the same work. `at` is the size of the charts. */
const STUDIES = [
  {
    name: 'reverse',
    title: 'Reverse converters',
    about: 'Each converter has the smallest moduli set of its own kind that covers the range.',
    designs: ['reverse'],
    rangeBits: [8, 16, 32],
    // The two halves of reverse/safi, and converters that exist at one size only.
    keep: (text) => !/safi-\w+-level|jullien/.test(text),
    at: 32,
  },
  {
    name: 'forward',
    title: 'Forward converters',
    about: 'A binary number to all its residues.',
    designs: ['forward'],
    rangeBits: [8, 16, 32],
    keep: (text) => !has('m')(text) && !/jullien/.test(text),
    at: 32,
  },
  {
    name: 'reducers',
    title: 'Reducers',
    about: 'A binary number to one residue, modulo 17, which every one of these circuits takes.',
    designs: ['reducer', 'forward'],
    rangeBits: [16, 32, 64],
    keep: (text) => /[:,]m=17\b/.test(text),
    at: 32,
  },
  {
    name: 'comparators',
    title: 'Comparators',
    about: 'Two numbers in residues to greater and equal.',
    designs: ['compare'],
    rangeBits: [8, 11, 32],
    keep: (text) => !/binary|parity|absdiff/.test(text),
    at: 11,
  },
  {
    name: 'end-around-adders',
    title: 'Adders modulo 2^n-1',
    about: 'The end-around-carry adder in each style, and the one with cells of four inputs.',
    designs: [
      'adder/eac:n=4,8,16,32,adder=ripple,sklansky,kogge-stone,brent-kung,han-carlson',
      'adder/beaumont-smith-modular:n=4,8,16,32',
    ],
    at: 16,
  },
  {
    name: 'adders',
    title: 'Adders modulo a prime',
    about: 'One channel of an RNS adder.',
    designs: [`adder:${PRIMES}`],
    // The others subtract, or keep their sum in carry-save form.
    keep: (text) => has('m')(text) && !/subtractor|mcsa/.test(text),
    at: 61,
  },
  {
    name: 'multipliers',
    title: 'Multipliers modulo a prime',
    about: 'One channel of an RNS multiplier.',
    designs: [`multiplier:${PRIMES}`],
    keep: (text) => has('m')(text) && !/constant|qrns/.test(text),
    at: 61,
  },
];

async function writeStudy(folder, { name, title, about, designs, rangeBits, keep = () => true, at }) {
  const { heading, paragraph, code } = rnsgate;
  const options = {
    libraries: LIBRARIES,
    conditions: CONDITIONS,
    rangeBits,
    sort: rangeBits && 'area-delay',
  };
  const whole = await rnsgate.planComparison(designs, options);
  const kept = whole.designs.filter(({ text }) => keep(text)).sort((a, b) => a.size.value - b.size.value);
  const plan = { ...whole, designs: kept };
  const outcomes = await rnsgate.jobRunner({ threads: availableParallelism() })(rnsgate.jobsOf(plan), title);
  const comparison = rnsgate.assembleComparison(plan, outcomes);
  const broken = [
    ...comparison.results.filter(({ verification }) => verification.status === 'failed'),
    ...comparison.unbuilt.filter(({ reason }) => reason.startsWith('internal error')),
  ];
  if (broken.length > 0) throw new Error(`${title}: ${broken.map(({ label }) => label).join(', ')} failed`);

  // A page keeps one chart for each library, and only the formulas that are exact.
  const fits = comparison.fits.filter(({ exact, sizes }) => exact && sizes.length > 3);
  const [, ...parts] = rnsgate.comparisonDocument({ ...comparison, fits });
  const charts = parts
    .filter((part) => part.kind === 'picture' && new RegExp(`^area-delay-.*-${at}$`).test(part.name))
    .map((part) => ({ ...part, name: `${name}-${part.name}` }));
  await rnsgate.writeCharts(charts, folder);
  const command = [
    `rnsgate compare ${designs.join(' ')}`,
    ...(rangeBits ? [`--range-bits ${rangeBits}`] : []),
    ...LIBRARIES.map((library) => `-l ${library}`),
    ...Object.entries(CONDITIONS).map(([flag, value]) => `--${flag} ${value}`),
  ];
  const others = kept.length < whole.designs.length ? ', and those of circuits that do other work' : '';
  const page = [
    heading(title),
    paragraph(`${about} Bold marks the best of a size. This command gives these rows${others}:`),
    code(command.join(' ')),
    ...rnsgate.withLinks(charts, ''),
    ...parts,
  ];
  writeFileSync(join(folder, `${name}.md`), rnsgate.renderMarkdown(page));
}

export default async (reports) => {
  const { heading, paragraph, table, link } = rnsgate;
  const folder = join(reports, 'comparisons');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const study of STUDIES) await writeStudy(folder, study);
  const index = [
    heading('Standing comparisons'),
    paragraph(
      `Every design is verified, then measured in ${LIBRARIES.join(' and ')}. "npm run reports" writes these pages.`,
    ),
    table(STUDIES, { page: ({ name, title }) => link(title, `${name}.md`), compares: ({ about }) => about }),
  ];
  writeFileSync(join(folder, 'README.md'), rnsgate.renderMarkdown(index));
};
