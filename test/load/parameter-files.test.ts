import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadDesign } from '../../src/load/design.ts';
import { folderWith, refusal } from '../support/cli.ts';

test.each([
  ['a column under a title', 'Low-pass\r\n3\r\n\r\n-1\r\n0\r\n'],
  ['a row', '3; -1; 0\n'],
])('coefficients are read from %s', async (_, content) => {
  const file = join(folderWith({ 'h.csv': content }), 'h.csv');
  const { name, parameters } = await loadDesign(`datapath/fir-binary:h=@${file}`);
  expect(parameters.h).toEqual([3n, -1n, 0n]);
  expect(name).toContain(`h=@${file}`);
});

test.each([
  ['1\n0.25\n', /h.csv:2: 0.25 is not an integer/],
  ['0,5\n1,7\n', /h.csv:2: this makes a table/],
])('a faulty coefficient file is refused at its line: %#', async (content, message) => {
  await expect(
    loadDesign(`datapath/fir-binary:h=@${join(folderWith({ 'h.csv': content }), 'h.csv')}`),
  ).rejects.toThrow(message);
});

test('an output never replaces a file of coefficients', () => {
  const cwd = folderWith({ 'h.csv': '3\n' });
  expect(refusal('area datapath/fir-binary:h=@h.csv -o h.csv', { cwd })).toMatch(/also reads that file/);
});
