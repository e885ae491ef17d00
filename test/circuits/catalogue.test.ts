import { describe, expect, test } from 'vitest';
import { catalogue } from '../../circuits/index.ts';
import { analyseArea } from '../../src/analysis/area.ts';
import { analyseTiming } from '../../src/analysis/timing/timing.ts';
import { ADDER_STYLES } from '../../src/blocks/adders/prefix.ts';
import { loadDesign } from '../../src/load/design.ts';
import { expandSweep } from '../../src/load/sweep.ts';
import { InputError } from '../../src/support/errors.ts';
import { verify } from '../../src/verify/verify.ts';
import { unitGate } from '../support/netlists.ts';
import { cases, designText } from './cases/index.ts';

async function* designs(id, texts, extra = '') {
  for (const text of texts)
    for (const each of await expandSweep(designText(id, text, extra))) yield loadDesign(each);
}

test('every circuit has its cases, and a unique id', () => {
  expect(catalogue.map(({ id }) => id).sort()).toEqual(Object.keys(cases).sort());
});

describe.each(catalogue.map((circuit) => [circuit.id, circuit]))('%s', (id, { parameters }) => {
  const { small, large, printed = [], illegal, cost } = cases[id] ?? {};

  if (small?.length !== 0)
    test('is right on every input at small sizes, in each adder style', async () => {
      for await (const { name, netlist, spec } of designs(
        id,
        small,
        parameters.adder && `adder=${ADDER_STYLES}`,
      )) {
        const { method, counterexample } = await verify(netlist, spec, { exhaustive: true });
        expect({ method, counterexample }, name).toEqual({ method: 'exhaustive' });
      }
    });

  test('is right on corners and random inputs at its default and at large sizes', async () => {
    let turn = 0;
    for (const text of ['', ...large]) {
      for (const each of await expandSweep(designText(id, text))) {
        const style =
          parameters.adder && `${text ? ',' : ':'}adder=${ADDER_STYLES[turn++ % ADDER_STYLES.length]}`;
        const { name, netlist, spec } = await loadDesign(each + (style ?? ''));
        const { status, counterexample } = await verify(netlist, spec, { random: 300 });
        expect({ status, counterexample }, name).toEqual({ status: 'tested' });
      }
    }
  });

  if (parameters.printed)
    test('fails as printed', async () => {
      expect(printed).not.toHaveLength(0);
      for await (const { name, netlist, spec } of designs(id, printed, 'printed=true')) {
        expect((await verify(netlist, spec, { random: 2000 })).status, name).toBe('failed');
      }
    });

  test('refuses illegal parameters', async () => {
    for (const text of [...illegal, 'nonsense=1'])
      await expect(loadDesign(designText(id, text)), text).rejects.toThrow(InputError);
  });

  test('keeps its cost', async () => {
    const mapped = unitGate.map((await loadDesign(designText(id, cost[0]))).netlist);
    expect([cost[0], analyseArea(mapped, unitGate).total, analyseTiming(mapped, unitGate).delay]).toEqual(
      cost,
    );
  });
});
