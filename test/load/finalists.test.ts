import { expect, test } from 'vitest';
import { area, timing } from '../../src/analysis.ts';
import { times } from '../../src/support/lists.ts';

const DESIGN = 'multiplier/auto:m=29,goal=area,effort=2';

test('in a library, a derived circuit is the best of its finalists, and its name says which', async () => {
  const library = 'lut6';
  const areas = await Promise.all(
    times(6, async (i) => (await area(`${DESIGN},finalist=${i + 1}`, { library })).area.total),
  );
  const best = await area(DESIGN, { library });
  expect(best.area.total).toBe(Math.min(...areas));
  expect(best.area.total).toBeLessThan(areas[0]);
  expect(best.design).toContain(`finalist=${areas.indexOf(best.area.total) + 1}`);
  expect((await timing(best.design, { library })).design).toBe(best.design);
});

test('in unit gates the first finalist stands', async () => {
  expect((await area(DESIGN)).design).not.toContain('finalist');
});
