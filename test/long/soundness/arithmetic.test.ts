import { join } from 'node:path';
import { test } from 'vitest';
import { loadDesign } from '../../../src/load/design.ts';
import { folderWith } from '../../support/cli.ts';
import { expectSound } from '../../support/mutants.ts';

test.each([
  'adder/eac:n=5',
  'adder/diminished-one:n=4',
  'adder/modular:m=29',
  'adder/auto:m=61',
  'subtractor/modular:m=17',
  'multiplier/modular:m=15',
  'multiplier/modular:m=17',
  'multiplier/modular:m=13',
  'multiplier/auto:m=19',
  'multiplier/auto:m=29',
  'multiplier/charantej-booth8:n=6',
  'reducer/gorodecky:width=10,m=13',
  'reducer/butler-restoring:width=8,m=11',
  'reducer/barrett:width=9,m=23',
  'reducer/montgomery:m=13',
  'multiplier/binary:width=5,style=booth4',
])('no wrong mutant of %s is proved', async (text) => expectSound(await loadDesign(text)));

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
