import { times } from '../../../support/lists.ts';
import type { Budget } from '../budget.ts';

const LOVASZ = 0.75;
const STEPS_FOR_A_PAIR = 200;

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/**
 * Shortens integer vectors in place, by the method of Lenstra, Lenstra and Lovász, with entry i measured in units of
 * `units[i]`. Later entries are carried along. Floating point only chooses the steps. Each is an exact swap, or takes
 * a multiple of one vector from another, so the vectors span the same points however poor the choice.
 */
export function shorten(vectors: bigint[][], units: readonly number[], budget: Budget): void {
  const count = vectors.length;
  const orthogonal = times(count, () => new Float64Array(units.length));
  const lengths = new Float64Array(count);
  const shares = times(count, () => new Float64Array(count));
  /** Sets the part of vector k that is square to those before it. Returns its whole squared length. */
  const project = (k: number): number => {
    const part = orthogonal[k];
    for (let i = 0; i < part.length; i++) part[i] = Number(vectors[k][i]) / units[i];
    const whole = dot(part, part);
    for (let j = 0; j < k; j++) {
      const [earlier, share] = [orthogonal[j], dot(part, orthogonal[j]) / lengths[j]];
      shares[k][j] = share;
      for (let i = 0; i < part.length; i++) part[i] -= share * earlier[i];
    }
    lengths[k] = dot(part, part);
    budget.spend(part.length * (2 + k / 8));
    return whole;
  };
  const reduce = (k: number): boolean => {
    let changed = false;
    for (let j = k - 1; j >= 0; j--) {
      const multiple = Math.round(shares[k][j]);
      if (Math.abs(shares[k][j]) < 0.51 || !Number.isFinite(multiple)) continue;
      const [own, other, exact] = [vectors[k], vectors[j], BigInt(multiple)];
      for (let i = 0; i < own.length; i++) if (other[i] !== 0n) own[i] -= exact * other[i];
      for (let i = 0; i < j; i++) shares[k][i] -= multiple * shares[j][i];
      budget.spend(2 * own.length);
      changed = true;
    }
    return changed;
  };

  for (let k = 0, steps = 0; k < count && steps < STEPS_FOR_A_PAIR * count * count; steps++) {
    for (let length = project(k), before = Infinity; length < before / 2 && reduce(k); )
      [before, length] = [length, project(k)];
    if (
      k > 0 &&
      lengths[k] < (LOVASZ - Math.min(0.25, shares[k][k - 1] * shares[k][k - 1])) * lengths[k - 1]
    ) {
      [vectors[k - 1], vectors[k]] = [vectors[k], vectors[k - 1]];
      k--;
    } else k++;
  }
}
