import { expect, test } from 'vitest';
import { ADDER_STYLES } from '../../src/blocks/adders/prefix.ts';
import { loadDesign } from '../../src/load/design.ts';
import { unitCost } from '../../src/netlist/unit-costs.ts';
import { verify } from '../../src/verify/verify.ts';
import { checkEveryWay } from '../support/derived.ts';

test('every way through a recipe is right, whether or not a search would take it', async () => {
  const ways =
    'booth indices table period barrett raw saved quotient wide parallel toggled masked steps ring';
  expect([...(await checkEveryWay(500, 2))]).toEqual(expect.arrayContaining(ways.split(' ')));
});

function productOf({ netlist }) {
  const { area, delay } = unitCost(netlist);
  return area * delay;
}

async function expectBetter(rivalText, textFor, ratio) {
  const rivals = await Promise.all(ADDER_STYLES.map((adder) => loadDesign(`${rivalText},adder=${adder}`)));
  const derived = await loadDesign(textFor(rivals[0].spec));
  expect(productOf(derived), derived.name).toBeLessThanOrEqual(ratio * Math.min(...rivals.map(productOf)));
  expect((await verify(derived.netlist, derived.spec)).status, derived.name).toBe('proved');
}

test.each(['piestrak:', 'bi:form=folded,', 'akama:', 'majd:', 'safi-first-level:', 'safi-second-level:'])(
  'reverse/auto is proved, and beats reverse/%s in its best adder style',
  async (paper) => {
    for (const n of [4, 8, 16])
      await expectBetter(`reverse/${paper}n=${n}`, ({ moduli }) => `reverse/auto:moduli=${moduli}`, 0.9);
  },
);

test.each(['adder', 'multiplier'])('%s/auto is proved, and beats the standard circuit', async (family) => {
  for (const m of ['61', '251', '2^16-1', '2^16+1', '3329', '12289', '8380417'])
    await expectBetter(`${family}/modular:m=${m}`, () => `${family}/auto:m=${m}`, 0.9);
});
