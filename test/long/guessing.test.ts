import { expect, test } from 'vitest';
import { catalogue } from '../../circuits/index.ts';
import { loadDesign } from '../../src/load/design.ts';
import { specRequest } from '../../src/load/fitting/request.ts';
import { holdToGuess } from '../../src/load/guessing/auto.ts';
import { guessSpec } from '../../src/load/guessing/guess.ts';
import { logicOf } from '../../src/netlist/logic/logic.ts';
import { storageCells, typeOf } from '../../src/netlist/netlist.ts';
import { InputError } from '../../src/support/errors.ts';
import { Random } from '../../src/support/random.ts';
import { verify } from '../../src/verify/verify.ts';
import { disguised, fileOf } from '../support/disguise.ts';
import { netlistOf, randomNetlist, withCell } from '../support/netlists.ts';

const FAMILIES = /^(reverse|forward|reducer|adder|subtractor|multiplier|compare|sign)\//;

const MODE = 'an input chooses between two functions';
const SHARED_FACTOR = 'its moduli share a factor';
const OTHER = 'it is filed here, but computes something else';
/** The combinational circuits of those families that are not identified, and why. */
const EXCEPTIONS = {
  'adder/dajani-addsub': MODE,
  'reverse/elleithy-csa': MODE,
  'reverse/elleithy-mcsa': MODE,
  'compare/sousa': SHARED_FACTOR,
  'compare/sousa-absdiff': `${OTHER}: the residues of |a - b|`,
  'compare/sousa-parity': `${OTHER}: a parity`,
  'compare/sousa-parity-short': `${OTHER}: a parity`,
  'adder/elleithy-mcsa': 'each number is a pair of words in carry-save form',
  'adder/jullien-tree-full-adder': 'one full adder is too small to tell from chance',
  'forward/jullien-qrns': `${OTHER}: a map of complex residues`,
  'reverse/jullien-qrns': `${OTHER}: a map of complex residues`,
  'multiplier/jullien-qrns': `${OTHER}: a complex product`,
  'forward/jullien-mrrns': `${OTHER}: the values of a polynomial`,
  'reverse/jullien-mrrns': `${OTHER}: a polynomial from its values`,
  'reverse/safi': 'its residues are those of two levels',
  'reverse/safi-second-level': 'its result is cut to fewer bits than its range has',
};

const sorted = (moduli = []) => moduli.map(String).sort();

test.each(catalogue.map(({ id }) => id).filter((id) => FAMILIES.test(id) && !(id in EXCEPTIONS)))(
  '%s, exported with its ports renamed and shuffled, is identified if it is combinational',
  async (id) => {
    const original = await loadDesign(id);
    if (storageCells(original.netlist).length > 0) return;
    const { netlist, spec } = await loadDesign(fileOf(disguised(original.netlist)), { spec: 'auto' });
    const outputs = netlist.outputs.slice(0, spec.outputs.length);
    expect((await verify({ ...netlist, outputs }, spec, { random: 1000 })).status).toBe('tested');
    if (original.spec.moduli) expect(sorted(spec.moduli)).toEqual(sorted(original.spec.moduli));
  },
);

test.each(Object.keys(EXCEPTIONS))('%s is an exception', async (id) => {
  expect(guessSpec(disguised((await loadDesign(id)).netlist))?.isExact ?? false).toBe(false);
});

test('random gates and random tables are identified as nothing', () => {
  const random = new Random(7);
  const tableOf = (widths, width) =>
    netlistOf(widths, (c, inputs) => ({
      y: c.table(Object.values(inputs).flat(), width, () => random.bits(width)),
    }));
  const shapes = [{ a: 2, b: 2 }, { a: 3, b: 3 }, { a: 4, b: 4 }, { x: 4 }, { x: 8 }, { p: 2, q: 2, r: 3 }];
  const netlists = [
    ...Array.from({ length: 60 }, (_, seed) => randomNetlist(seed, { size: 4 + 2 * seed })),
    ...shapes.flatMap((widths) => [1, 2, 2, 3, 3, 4, 7].map((width) => tableOf(widths, width))),
  ];
  expect(netlists.flatMap((netlist) => guessSpec(netlist)?.spec ?? [])).toEqual([]);
});

test.each([
  'adder/modular:m=61',
  'subtractor/modular:m=251',
  'multiplier/modular:m=29',
  'reducer/gorodecky:m=47,width=14',
  'reverse/piestrak:n=4',
  'forward/standard:moduli=7,11,13,width=10',
])('a stuck gate in %s is never proved away by another guess', async (text) => {
  const { netlist, spec } = await loadDesign(text);
  const random = new Random(3);
  const outcomes = { right: 0, told: 0, unknown: 0, hidden: [] };
  for (let round = 0; round < 20; round++) {
    const cell = random.index(netlist.cellCount);
    const [type, level] = [typeOf(netlist, cell), random.index(2)];
    const logic = logicOf(type.inputs.length, (builder, inputs) =>
      builder.inline(type.logic, inputs).with(0, level),
    );
    const mutant = withCell(netlist, cell, { ...type, logic });
    if ((await verify(mutant, spec)).status === 'proved') {
      outcomes.right++;
      continue;
    }
    try {
      const held = await holdToGuess(disguised(mutant), await specRequest('auto'), new Map(), {});
      const outputs = held.netlist.outputs.slice(0, held.spec.outputs.length);
      const { status } = await verify({ ...held.netlist, outputs }, held.spec);
      if (status !== 'failed') outcomes.hidden.push(held.premises.spec);
      else if (String(sorted(held.spec.moduli)) === String(sorted(spec.moduli))) outcomes.told++;
      else outcomes.unknown++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.unknown++;
    }
  }
  // With its correction stuck off, a modular subtractor is a plain one, and is called so.
  expect(outcomes.hidden.filter((guess) => guess !== 'subtract:m=256')).toEqual([]);
  expect(outcomes.told).toBeGreaterThan(outcomes.unknown);
});
