import { join } from 'node:path';
import { simulate, verify } from 'rnsgate/analysis';
import { expect, test } from 'vitest';
import { Random } from '../../../src/support/random.ts';
import { folderWith } from '../../support/cli.ts';

const fileWith = (text, name = 'd.blif') => join(folderWith({ [name]: text }), name);

test('a comment may begin in the middle of a word', async () => {
  const file = fileWith('.inputs p q#both\n.outputs r#one\n.names p q r#or\n00 0#row\n');
  expect(
    await simulate(file, [
      { p: 0, q: 0 },
      { p: 0, q: 1 },
    ]),
  ).toEqual([{ r: 0n }, { r: 1n }]);
});

test("--against passes over the reference's don't cares, output by output", async () => {
  const model = (sum, carry) => `.inputs p q\n.outputs s c p\n.names p q s\n${sum}\n.names p q c\n${carry}\n`;
  const against = fileWith(
    `${model('01 1\n10 1', '11 1')}.exdc\n.inputs p q\n.outputs s\n.names p q s\n11 1\n`,
  );
  const status = async (...covers) =>
    (await verify(fileWith(model(...covers)), { against })).verification.status;
  expect(await status('00 0', '11 1')).toBe('proved');
  expect(await status('00 0', '')).toBe('failed');
  expect(await status('1- 1', '11 1')).toBe('failed');
});

test.each([
  ['DFFE_PN', (q, { D, E }) => (E ? q : D)],
  ['SDFF_PN1', (_, { D, R }) => (R ? D : 1)],
  ['SDFFE_PP0P', (q, { D, E, R }) => (R ? 0 : E ? D : q)],
  ['SDFFCE_PP1P', (q, { D, E, R }) => (E ? R | D : q)],
  ['DFF_PN0', (_, { D, R }) => R & D, (q, { R }) => R & q],
  ['DFFE_PP1P', (q, { D, E, R }) => R | (E ? D : q), (q, { R }) => R | q],
])("Yosys's $_%s_ is read", async (type, next, shown = (q) => q) => {
  const pins = ['C', 'D', 'Q', ...(/E_/.test(type) ? 'E' : ''), ...(/[01]/.test(type) ? 'R' : '')];
  const file = fileWith(
    `.inputs C D E R\n.outputs Q\n.subckt $_${type}_ ${pins.map((pin) => `${pin}=${pin}`).join(' ')}\n`,
  );
  const random = new Random(1);
  const vectors = Array.from({ length: 80 }, () =>
    Object.fromEntries([...'DER'].map((pin) => [pin, random.index(2)])),
  );
  let stored = 0;
  const expected = vectors.map((vector) => {
    const Q = BigInt(shown(stored, vector));
    stored = next(stored, vector);
    return { Q };
  });
  expect(await simulate(file, vectors)).toEqual(expected);
});

test('a bad-state property of AIGER keeps its name', async () => {
  const file = fileWith('aag 1 1 0 1 0 1\n2\n2\n3\ni0 p\nb0 low\no0 high\n', 'd.aag');
  expect(await simulate(file, [{ p: 1 }])).toEqual([{ high: 1n, low: 0n }]);
});
