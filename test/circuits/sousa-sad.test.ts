import { expect, test } from 'vitest';
import { loadDesign } from '../../src/load/design.ts';
import { compiledSimulation } from '../../src/sim/compiled/simulate.ts';
import { times } from '../../src/support/lists.ts';
import { Random } from '../../src/support/random.ts';

// The specification holds reset at 0, so this is where it is tried.
test.each([
  ['filter/sousa-sad:n=2,block=4,width=4', 314n, { y1: 3n, y2: 5n, y3: 7n, y4: 9n }],
  ['filter/sousa-sad-binary:block=4,width=4', 255n, { x: 256n }],
])('%s starts afresh after a reset in any cycle', async (design, start, moduli) => {
  const pixel = new Random(1).below(16n);
  const rows = times(600, () => ({
    reset: pixel() === 0n ? 1n : 0n,
    ...Object.fromEntries(times(8, (i) => [`${i < 4 ? 'cur' : 'ref'}${i % 4}`, pixel()])),
  }));
  let [least, differences] = [start, []];
  const expected = rows.map((row) => {
    differences.push(...times(4, (i) => Math.abs(Number(row[`cur${i}`] - row[`ref${i}`]))));
    if (row.reset) [least, differences] = [start, []];
    const sum = differences.length === 16 ? BigInt(differences.splice(0).reduce((a, b) => a + b)) : least;
    const update = sum < least ? 1n : 0n;
    if (update) least = sum;
    return { ...Object.fromEntries(Object.entries(moduli).map(([port, m]) => [port, least % m])), update };
  });
  const outputs = compiledSimulation((await loadDesign(design)).netlist)(rows);
  expect(outputs.slice(2)).toEqual(expected.slice(0, -2));
});
