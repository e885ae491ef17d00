import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ADDER_STYLES } from '../../../src/blocks/adders/prefix.ts';
import { GOALS } from '../../../src/blocks/automatic/search.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { unitCost } from '../../../src/netlist/unit-costs.ts';
import { verify } from '../../../src/verify/verify.ts';
import { anyModulus, checkEveryWay } from '../../support/derived.ts';

test('every way through a recipe is right, whether or not a search would take it', async () => {
  await checkEveryWay(40, 1);
});

test.each(['adder', 'subtractor', 'multiplier', 'reducer'])(
  '%s/auto is right for random moduli',
  async (family) => {
    const property = fc.asyncProperty(anyModulus, fc.constantFrom(...GOALS), async (m, goal) => {
      const { name, netlist, spec } = await loadDesign(`${family}/auto:m=${m},goal=${goal},effort=1`);
      expect((await verify(netlist, spec, { random: 500 })).counterexample, name).toBeUndefined();
    });
    await fc.assert(property, { seed: 1, numRuns: 4 });
  },
);

const costOf = async (text) => unitCost((await loadDesign(text)).netlist);
const productOf = ({ area, delay }) => area * delay;

test.each(['adder', 'multiplier'])(
  '%s/auto beats the standard circuit in each adder style',
  async (family) => {
    const standard = await Promise.all(
      ADDER_STYLES.map((adder) => costOf(`${family}/modular:m=101,adder=${adder}`)),
    );
    const derived = await costOf(`${family}/auto:m=101,effort=4`);
    expect(productOf(derived)).toBeLessThan(0.9 * Math.min(...standard.map(productOf)));
  },
);

test.each(['adder/auto:m=101', 'reducer/auto:m=101', 'forward/auto:moduli=11,13'])(
  'each goal of %s gives the best in its own figure',
  async (text) => {
    const [area, delay] = await Promise.all(
      ['area', 'delay'].map((goal) => costOf(`${text},goal=${goal},effort=4`)),
    );
    expect(area.area).toBeLessThan(delay.area);
    expect(delay.delay).toBeLessThan(area.delay);
  },
);
