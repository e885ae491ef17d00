import { expect, test } from 'vitest';
import { loadDesign } from '../../../src/load/design.ts';
import { reportDocument } from '../../../src/report/sections/report.ts';
import { renderText } from '../../../src/report/writers/text.ts';
import { measure } from '../../../src/study/measure/measure.ts';
import { unitGate } from '../../support/netlists.ts';

const measured = async (text) => measure(await loadDesign(text), unitGate, { random: 10, operations: 40 });

test('a clocked design gives its period, its latency as a time, and the cost of a whole block', async () => {
  const report = await measured('filter/sousa-sad-binary:block=2,width=3');
  const { delay } = report.timing;
  expect(report.task.energy).toBeCloseTo(2 * report.power.energy);
  const text = renderText(reportDocument(report));
  expect(text).toContain(`clock period ${delay} gate delays; latency ${2 * delay} gate delays`);
  expect(text).toContain(`a block takes 2 operations, ${2 * delay} gate delays`);
});

test('an approximate circuit gives its error: dropping one bit loses half a unit, half of the time', async () => {
  const report = await measured('scale/jullien-shift-add:words=3,s=1');
  expect(report.accuracy).toMatchObject({ least: -0.5, most: 0, mean: expect.closeTo(-0.25, 1) });
  expect(renderText(reportDocument(report))).toMatch(/Error +against the ideal value: mean -0\.2/);
});
