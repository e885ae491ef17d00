// reports/automatic.md: each derived circuit against the circuits of the catalogue that do the same.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { internals } from '../internals.mjs';

const { ADDER_STYLES, bestInLibrary, loadDesign, loadLibrary, measure, unitCost } = await internals(
  'blocks/adders/prefix',
  'load/design',
  'load/libraries/finalists',
  'load/libraries/libraries',
  'netlist/unit-costs',
  'study/measure/measure',
);

const SIZES = [4, 8, 16];
const BY_N = [
  'piestrak:',
  'daabo:',
  'bi:form=folded,',
  'akama:',
  'majd:',
  'molahosseini-crt2:',
  'safi-first-level:',
  'safi-second-level:',
];
/** 2p has n bits, and no modulus is 2^a or 2^a±1. */
const BY_P = ['charantej', 'gbolagade-2p'].flatMap((name) =>
  SIZES.map((n) => `${name}:p=${2 ** (n - 1) - 2}`),
);
const OWN_SET =
  'bi-general bi-modified-crt cardarilli dajani-crt dajani-diophantine elleithy-csa elleithy-mcsa jullien-105:form=table jullien-899';
const CONVERTERS = [
  ...BY_N.flatMap((text) => SIZES.map((n) => `${text}n=${n}`)),
  ...BY_P,
  ...OWN_SET.split(' '),
];
const MODULI = ['61', '251', '2^16-1', '2^16+1', '3329', '12289', '8380417'];
/** Mapping takes most of the time, so only the styles that are best in unit gates are mapped. */
const MAPPED_STYLES = 2;

const [unitGate, cmos130] = [await loadLibrary([]), await loadLibrary(['cmos130'])];
const productOf = ({ area, delay }) => area * delay;
const byProduct = (a, b) => productOf(a) - productOf(b);
const withAdder = (text, adder) => `${text}${text.includes(':') ? ',' : ':'}adder=${adder}`;

async function costIn(library, design, sections = []) {
  const { area, timing, verification } = await measure(design, library, {
    sections: ['area', 'timing', ...sections],
  });
  if (verification?.status === 'failed') throw new Error(`${design.name} is wrong`);
  return { area: area.total, delay: timing.delay, check: verification?.status };
}

/** A circuit in each fixed adder style, the best in unit gates first. */
async function inEachStyle(text) {
  const styles = [];
  for (const style of ADDER_STYLES) {
    const design = await loadDesign(withAdder(text, style));
    styles.push({ style, design, ...unitCost(design.netlist) });
  }
  return styles.sort(byProduct);
}

const derivedCosts = new Map();
async function derived(text, library) {
  const key = `${text} ${library.name}`;
  if (!derivedCosts.has(key))
    derivedCosts.set(
      key,
      await costIn(library, await bestInLibrary(text, library, loadDesign), ['verification']),
    );
  return derivedCosts.get(key);
}

const figures = ({ area, delay }) =>
  Number.isInteger(area + delay) ? [area, delay] : [area.toFixed(0), delay.toFixed(2)];
const ratio = (ours, theirs) => (productOf(ours) / productOf(theirs)).toFixed(2);
const row = (text, theirs, ours, ...more) =>
  `| ${[`\`${text}\``, theirs.style, ...figures(theirs), ...figures(ours), ours.check, ratio(ours, theirs), ...more].join(' | ')} |`;
const head = (...more) => [
  `| ${['circuit', 'its best adder', 'its area', 'its delay', 'derived area', 'derived delay', 'check', 'ratio', ...more].join(' | ')} |`,
  `|---|---|--:|--:|--:|--:|---|--:|${'--:|'.repeat(more.length)}`,
];

async function unitRow(text, [best], ownText) {
  const ours = await derived(ownText, unitGate);
  return row(text, best, ours, ratio(ours, unitCost((await loadDesign(withAdder(text, 'auto'))).netlist)));
}

export default async function write(folder) {
  const [converters, mapped, operators] = [[], [], []];
  for (const text of CONVERTERS.map((each) => `reverse/${each}`)) {
    const styles = await inEachStyle(text);
    // In one order, so that papers with the same set share a search.
    const moduli = styles[0].design.spec.moduli.toSorted((a, b) => Number(a - b));
    const own = `reverse/auto:moduli=${moduli}${text.includes('jullien-105') ? ',signed=true' : ''}`;
    converters.push(await unitRow(text, styles, own));
    const costs = [];
    for (const { style, design } of styles.slice(0, MAPPED_STYLES))
      costs.push({ style, ...(await costIn(cmos130, design)) });
    mapped.push(row(text, costs.sort(byProduct)[0], await derived(own, cmos130)));
  }
  for (const family of ['adder', 'multiplier']) {
    for (const m of MODULI) {
      const text = `${family}/modular:m=${m}`;
      operators.push(await unitRow(text, await inEachStyle(text), `${family}/auto:m=${m}`));
    }
  }

  const lines = [
    '# Derived circuits against the catalogue',
    '',
    'Each row sets a circuit, in the best of the six fixed adder styles, beside the derived one for the same moduli with',
    'its defaults. The ratio is that of area times delay: below 1, the derived circuit is better. `check` is the verdict',
    'on the derived circuit. `npm run reports -- automatic` writes this page.',
    '',
    '## Reverse converters, in unit gates',
    '',
    "The last column is the ratio once the paper's circuit has `adder=auto` too. What is left then comes from the",
    'decomposition, and from full adders made of gates. A converter for any moduli has its default set.',
    '',
    ...head('with `adder=auto`'),
    ...converters,
    '',
    '`reverse/safi` is its two levels in a row, and `reverse/jullien-qrns` and `reverse/jullien-mrrns` compute other',
    'functions. `reverse/safi-second-level` leaves out the top bit of the number, and `reverse/dajani-diophantine` gives',
    'the mixed-radix digits too.',
    '',
    '## Reverse converters, in cmos130',
    '',
    `Area is in ${cmos130.units.area} and delay in ${cmos130.units.time}. The paper's circuit has the better of the ${MAPPED_STYLES} styles that are best in unit gates,`,
    'and the derived one is the best of its finalists.',
    '',
    ...head(),
    ...mapped,
    '',
    '## Modular adders and multipliers, in unit gates',
    '',
    ...head('with `adder=auto`'),
    ...operators,
  ];
  writeFileSync(join(folder, 'automatic.md'), `${lines.join('\n')}\n`);
}
