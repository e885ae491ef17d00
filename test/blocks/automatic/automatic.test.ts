import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyseArea } from '../../../src/analysis/area.ts';
import { analyseTiming } from '../../../src/analysis/timing/timing.ts';
import { ADDER_CHOICES } from '../../../src/blocks/adders/prefix.ts';
import { GOALS } from '../../../src/blocks/automatic/search.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { unitCost } from '../../../src/netlist/unit-costs.ts';
import { gcd } from '../../../src/rns/integers.ts';
import { verify } from '../../../src/verify/verify.ts';
import { unitGate } from '../../support/netlists.ts';

const special = fc
  .tuple(fc.integer({ min: 2, max: 9 }), fc.bigInt(-1n, 1n))
  .map(([n, offset]) => 2n ** BigInt(n) + offset);
const coprimeSet = fc
  .array(fc.oneof(special, special, fc.bigInt(2n, 70n)), { minLength: 2, maxLength: 6 })
  .map((drawn) => drawn.filter((m, i) => drawn.slice(0, i).every((other) => gcd(m, other) === 1n)))
  .filter((set) => set.length >= 2);

const costOf = async (text) => unitCost((await loadDesign(text)).netlist);

test.each(['reverse', 'forward', 'compare', 'sign', 'scale'])(
  '%s/auto is right on random coprime sets',
  async (family) => {
    const choices = [
      coprimeSet,
      fc.constantFrom(...GOALS),
      fc.constantFrom(...ADDER_CHOICES),
      fc.boolean(),
      fc.nat(),
    ];
    const property = fc.asyncProperty(...choices, async (moduli, goal, adder, signed, pick) => {
      const extras = [
        family !== 'sign' && `signed=${signed}`,
        'effort=2',
        family === 'scale' && `m=${moduli[pick % moduli.length]}`,
      ];
      const { name, netlist, spec } = await loadDesign(
        `${family}/auto:moduli=${moduli},goal=${goal},adder=${adder},${extras.filter(Boolean)}`,
      );
      expect((await verify(netlist, spec, { random: 500 })).counterexample, name).toBeUndefined();
    });
    await fc.assert(property, { seed: 1, numRuns: 10 });
  },
);

test('each goal gives the best in its own figure', async () => {
  const [area, delay] = await Promise.all(
    ['area', 'delay'].map((goal) => costOf(`reverse/auto:moduli=11,13,16,goal=${goal},effort=5`)),
  );
  expect(area.area).toBeLessThan(delay.area);
  expect(delay.delay).toBeLessThan(area.delay);
});

test.each(['reverse/majd:n=3', 'reverse/crt:moduli=11,13', 'datapath/fir-binary:effort=0'])(
  "the search's costs of %s are the unit-gate library's",
  async (text) => {
    const { netlist } = await loadDesign(text);
    const mapped = unitGate.map(netlist);
    expect(unitCost(netlist)).toEqual({
      area: analyseArea(mapped, unitGate).total,
      delay: analyseTiming(mapped, unitGate).delay,
    });
  },
);
