import { expect, test } from 'vitest';
import { loadDesign } from '../../src/load/design.ts';
import { Random } from '../../src/support/random.ts';
import { judgeMutants, SMALL_CIRCUITS } from '../support/mutants.ts';

test.each(SMALL_CIRCUITS)('no wrong mutant of %s is proved', async (text) => {
  const tally = await judgeMutants(await loadDesign(text), 150, new Random(2));
  console.log(text, JSON.stringify(tally));
  expect(tally.falselyProved).toEqual([]);
  expect(tally.wrong).toBeGreaterThan(60);
});
