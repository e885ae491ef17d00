import { expect, test } from 'vitest';
import { searchCode } from '../../../src/blocks/tables/code-search.ts';

const binary = [0, 1, 2, 3, 4, 5];
/** The bits that change on a count through all values and back to 0. A Gray cycle has one for each value. */
const changes = (code) =>
  code.reduce((bits, word, i) => bits + (word ^ code.at(i - 1)).toString(2).replaceAll('0', '').length, 0);

test('finds a cyclic Gray code, of distinct words of the least width, and the same one for one seed', () => {
  const found = [1, 1, 2, 3].map((seed) => searchCode([binary], changes, { steps: 300, seed }));
  for (const code of found) {
    expect(changes(code)).toBe(6);
    expect(new Set(code.filter((word) => word >= 0 && word < 8)).size).toBe(6);
  }
  expect(found[1]).toEqual(found[0]);
  expect(new Set(found.map(String)).size).toBeGreaterThan(1);
});

test('without steps it gives the cheapest start', () => {
  const gray = [0, 1, 3, 7, 6, 4];
  expect(searchCode([binary, gray], changes, { steps: 0, seed: 1 })).toEqual(gray);
});
