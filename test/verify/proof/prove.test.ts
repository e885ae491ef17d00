import { expect, test } from 'vitest';
import { loadDesign } from '../../../src/load/design.ts';
import { gate } from '../../../src/netlist/cells.ts';
import { encode } from '../../../src/spec/spec.ts';
import { stating } from '../../../src/spec/statement.ts';
import { Random } from '../../../src/support/random.ts';
import { verify } from '../../../src/verify/verify.ts';
import { json, rnsgate } from '../../support/cli.ts';
import { expectSound, proveBlind, withCellChanged, withFalseMarks, wrongAt } from '../../support/mutants.ts';

const WIDE = [
  'reverse/piestrak:n=16',
  'multiplier/modular:m=2^20-1',
  'adder/modular:m=2^48-59',
  'reducer/gorodecky:width=64,m=4294967291',
];

test.each(WIDE)('%s is proved, but not with one wrong input, which --prove finds', async (text) => {
  const { netlist, spec } = await loadDesign(text);
  expect(await proveBlind(netlist, spec)).toEqual({ outcome: 'proved', method: 'algebraic' });

  const random = new Random(1);
  const operands = Object.fromEntries(spec.operands.map(({ name, range }) => [name, random.below(range)()]));
  const wrong = wrongAt(netlist, encode(spec, operands), 3);
  for (const given of [wrong, withFalseMarks(wrong, random)])
    expect((await proveBlind(given, spec, { source: given === wrong ? netlist : given })).outcome).toBe(
      'open',
    );
  expect(await verify(wrong, spec, { prove: true })).toMatchObject({
    status: 'failed',
    counterexample: { operands },
  });
});

test.each(['adder/eac:n=5', 'multiplier/modular:m=15', 'sign/auto:moduli=7,8,9'])(
  'no wrong mutant of %s is proved',
  async (text) => expectSound(await loadDesign(text), 30),
);

test('no stuck gate of a final subtractor is proved or passes its tests', async () => {
  const { netlist, spec } = await loadDesign('reducer/gorodecky:width=64,m=4294967291');
  const stuck = (cell) => withCellChanged(netlist, cell, () => ({ type: gate('and'), inputs: [0, 0] }));
  const isAnd = (cell) => netlist.types[netlist.cellTypes[cell]] === gate('and');
  const cells = [...Array(netlist.cellCount).keys()].filter(isAnd).slice(-40);
  const statuses = new Set();
  for (const cell of cells.filter((_, i) => i % 4 === 0))
    statuses.add((await verify(stuck(cell), spec)).status);
  expect([...statuses]).toEqual(['failed']);
});

test('a statement that asks for less than its reference proves nothing', async () => {
  const { netlist, spec } = await loadDesign('adder/modular:m=2^48-59');
  const weak = stating(spec, 'y mod 2 = (a + b) mod m mod 2', { m: spec.moduli[0] });
  expect(await proveBlind(netlist, weak)).toMatchObject({
    outcome: 'open',
    where: expect.stringMatching(/not what its reference/),
  });
});

test('what is not proved says where the prover stopped, and --prove then exits 4', () => {
  const line = 'verify datapath/fir-binary:width=4,effort=0';
  expect(json(line).verification).toMatchObject({
    status: 'tested',
    proofStopped: expect.stringMatching(/several/),
  });
  expect(rnsgate(`${line} --prove`).status).toBe(4);
});
