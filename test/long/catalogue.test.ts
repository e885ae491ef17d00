import { describe, expect, test } from 'vitest';
import { catalogue } from '../../circuits/index.ts';
import { ADDER_CHOICES } from '../../src/blocks/adders/prefix.ts';
import { loadDesign } from '../../src/load/design.ts';
import { expandSweep } from '../../src/load/sweep.ts';
import { verify } from '../../src/verify/verify.ts';
import { designs } from '../circuits/cases/designs.ts';
import { cases, designText } from '../circuits/cases/index.ts';

describe.each(catalogue.map((circuit) => [circuit.id, circuit]))('%s', (id, { parameters }) => {
  const { small, large } = cases[id];

  if (small?.length !== 0)
    test('is right on every input at small sizes, in each adder style', async () => {
      for await (const { name, netlist, spec } of designs(
        id,
        small,
        parameters.adder && `adder=${ADDER_CHOICES}`,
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
          parameters.adder && `${text ? ',' : ':'}adder=${ADDER_CHOICES[turn++ % ADDER_CHOICES.length]}`;
        const { name, netlist, spec } = await loadDesign(each + (style ?? ''));
        const { status, counterexample } = await verify(netlist, spec, { random: 300 });
        expect({ status, counterexample }, name).toEqual({ status: 'tested' });
      }
    }
  });
});
