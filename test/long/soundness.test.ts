import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadDesign } from '../../src/load/design.ts';
import { Random } from '../../src/support/random.ts';
import { folderWith } from '../support/cli.ts';
import { judgeMutants, SMALL_CIRCUITS } from '../support/mutants.ts';

const MUTANTS = 78;

async function expectSound(design) {
  const { falselyProved, wrong } = await judgeMutants(design, MUTANTS, new Random(2));
  expect(falselyProved).toEqual([]);
  expect(wrong).toBeGreaterThan(MUTANTS / 2);
}

test.each(SMALL_CIRCUITS)('no wrong mutant of %s is proved', async (text) =>
  expectSound(await loadDesign(text)),
);

test.each([
  ['a remainder', 'wire [7:0] p = a * b; assign y = p % 13;', 'y = a * b mod 13'],
  [
    'two remainders',
    'wire [3:0] r = (a * 5 + b) % 11; assign y = (r * b) % 11;',
    'y = (5 * a + b) * b mod 11',
  ],
  ['a modulus on a port', 'assign y = a >= b ? a - b : a;', 'y = a mod b where a < 2 * b'],
])('no wrong mutant of RTL with %s is proved', async (_, body, spec) => {
  const cwd = folderWith({ 't.v': `module t (input [3:0] a, b, output [3:0] y); ${body} endmodule` });
  await expectSound(await loadDesign(join(cwd, 't.v'), { spec }));
});
