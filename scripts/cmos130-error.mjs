// The error of the bundled cmos130 against the library that it is fitted to, on the catalogue at its default sizes.
// Usage: node scripts/cmos130-error.mjs SKY130_FD_SC_HD_TT.lib[.gz] [DESIGN...]
import { internals } from './internals.mjs';

/** Both libraries get the same operations, so a few are enough for a ratio. */
const OPERATIONS = 100;
const FIGURES = {
  area: ({ area }) => area.total,
  delay: ({ timing }) => timing.delay,
  energy: ({ power }) => power.energy,
};

const [full, ...given] = process.argv.slice(2);
if (!full) {
  console.error('Give the Liberty file of sky130_fd_sc_hd at the corner tt_025C_1v80.');
  process.exit(2);
}
const { catalogue, loadDesign, loadLibrary, measure } = await internals(
  '../circuits/index',
  'load/design',
  'load/libraries/libraries',
  'study/measure/measure',
);
const libraries = [await loadLibrary(['cmos130']), await loadLibrary([full])];
const [fitted, exact] = [new Map(), new Map()];
for (const text of given.length > 0 ? given : catalogue.map(({ id }) => id)) {
  const design = await loadDesign(text);
  for (const [i, reports] of [fitted, exact].entries())
    reports.set(
      text,
      await measure(design, libraries[i], { sections: ['area', 'timing', 'power'], operations: OPERATIONS }),
    );
}

const percent = (share) => `${(100 * share).toFixed(1)}%`;
console.log('| figure | mean error | mean size of the error | within 10% | worst |\n|---|---|---|---|---|');
for (const [name, of] of Object.entries(FIGURES)) {
  const errors = [...fitted]
    .map(([design, report]) => ({ design, error: of(report) / of(exact.get(design)) - 1 || 0 }))
    .sort((a, b) => Math.abs(b.error) - Math.abs(a.error));
  const mean = (measure) => errors.reduce((total, { error }) => total + measure(error), 0) / errors.length;
  const within = errors.filter(({ error }) => Math.abs(error) <= 0.1).length;
  const worst = errors.slice(0, 3).map(({ design, error }) => `${percent(error)} ${design}`);
  console.log(
    `| ${name} | ${percent(mean(Number))} | ${percent(mean(Math.abs))} | ${within} of ${errors.length} | ${worst.join(', ')} |`,
  );
}
