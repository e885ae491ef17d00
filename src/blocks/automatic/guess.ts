import type { UnitCost } from '../../netlist/unit-costs.ts';
import { exactLog2, widthFor } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { sum } from '../../support/lists.ts';
import { Derivation } from './derivation.ts';
import { guessSize } from './plan-search.ts';
import { seedPlans } from './plans.ts';

/** Unit-gate delays of one step, beside those of its adder's prefix rows. */
const STEP_DELAY = { power: 10, special: 16, general: 40 };
const FULL_ADDER_AREA = 7;

/** A rough cost of the reverse converter for some moduli, with no gate built. It serves to rank sets. */
export function guessConverter(moduli: readonly bigint[]): UnitCost {
  const derivation = new Derivation();
  const residues = moduli.map((m, i) => derivation.input(`x${i + 1}`, m));
  const { digits } = derivation.convert(seedPlans(moduli)[0], residues, moduli);
  const stepDelay = (m: bigint): number =>
    STEP_DELAY[exactLog2(m) !== undefined ? 'power' : specialForm(m) ? 'special' : 'general'] +
    2 * Math.log2(widthFor(m));
  // The last sum is wiring if only a power of two lies under the top digit.
  const lower = digits.slice(0, -1).filter(({ radix }) => exactLog2(radix) === undefined);
  const width = sum(moduli.map(widthFor));
  return {
    area: FULL_ADDER_AREA * (guessSize(derivation) + width * lower.length),
    delay:
      sum(derivation.steps.map(({ modulus }) => stepDelay(modulus))) +
      (lower.length > 0 ? stepDelay(1n << BigInt(width)) : 0),
  };
}
