import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readVectors } from '../../../src/formats/vectors/read.ts';
import { folderWith } from '../../support/cli.ts';

const PORTS = [
  { name: 'a', width: 8 },
  { name: 'b', width: 70 },
];

async function read(content) {
  const vectors = [];
  for await (const batch of readVectors(join(folderWith({ 'v.csv': content }), 'v.csv'), PORTS))
    vectors.push(...batch);
  return vectors;
}

test.each([
  ['a clean file', 'a,b\n255,2\n3,4\n'],
  ['semicolons, a title and empty rows', 'Vectors for a and b\r\n;\r\nB; A\r\n2;255\r\n;\r\n4;3'],
  ['tabs in UTF-16', Buffer.from('\ufeffa\tb\n255\t2\n3\t4\n', 'utf16le')],
  ['spaces', '  a   b\n255   2\n  3   4\n'],
  ['quotes and other bases', '"a","b",note\n-1,0b10,"x, y"\n"0x03",70\'h4,\n'],
  ['ranges and exact scientific notation', 'A[7:0],b [69:0]\n2.55E+02,2.000e+00\n3,4\n'],
  ['scientific notation with no fraction, or a decimal comma', 'a;b\n2,55E+02;2E+00\n3E+00;4\n'],
  ['gzip', gzipSync('a,b\n255,2\n3,4\n')],
])('%s', async (_, content) => {
  expect(await read(content)).toEqual([
    { a: 255n, b: 2n },
    { a: 3n, b: 4n },
  ]);
});

test.each([
  ['a,b\n1,2\n\n256,1\n', /v.csv:4: column 1: a = 256 does not fit its 8-bit port/],
  ['a,b\n1,1.2E+19\n', /v.csv:2: column 2: b = 1.2E\+19 was rounded by a spreadsheet/],
  ['a;b\n1;1.000\n', /b = 1.000 is not an integer/],
  ['a,b\n1,2,3\n', /v.csv:2: this row has 3 values/],
  ['a,b\n# a comment\n#N/A,1\n', /v.csv:3: column 1: a = #N\/A is not an integer/],
  ['a,b\n1\n', /b = \(empty\)/],
  ['a,bb\n1,2\n', /no column for the input b. Add one. Is it bb\?/],
  ['', /no row names the input ports/],
])('a faulty file is refused with its row: %#', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
