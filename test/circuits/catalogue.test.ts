import { describe, expect, test } from 'vitest';
import { catalogue } from '../../circuits/index.ts';
import { analyseArea } from '../../src/analysis/area.ts';
import { analyseTiming } from '../../src/analysis/timing/timing.ts';
import { loadDesign } from '../../src/load/design.ts';
import { InputError } from '../../src/support/errors.ts';
import { verify } from '../../src/verify/verify.ts';
import { unitGate } from '../support/netlists.ts';
import { designs } from './cases/designs.ts';
import { cases, designText } from './cases/index.ts';

test('every circuit has its cases, and a unique id', () => {
  expect(catalogue.map(({ id }) => id).sort()).toEqual(Object.keys(cases).sort());
});

describe.each(catalogue.map((circuit) => [circuit.id, circuit]))('%s', (id, { parameters }) => {
  const { small, printed = [], illegal, cost } = cases[id] ?? {};

  // test/long/catalogue.test.ts has each adder style, and the large sizes.
  if (small?.length !== 0)
    test('is right on every input at small sizes', async () => {
      for await (const { name, netlist, spec } of designs(id, small)) {
        const { method, counterexample } = await verify(netlist, spec, { exhaustive: true });
        expect({ method, counterexample }, name).toEqual({ method: 'exhaustive' });
      }
    });

  test('is right on corners and random inputs at its default size', async () => {
    const { netlist, spec } = await loadDesign(designText(id, parameters.effort && 'effort=0'));
    const { status, counterexample } = await verify(netlist, spec, { random: 300 });
    expect({ status, counterexample }).toEqual({ status: 'tested' });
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
