import { catalogue } from '../../../circuits/index.ts';
import { resolveParameters } from '../../circuit/circuit.ts';
import { gcd, pow2, product, widthFor } from '../../rns/integers.ts';
import { sharedFactor, specialForm } from '../../rns/moduli.ts';
import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';

export type ModuliSet = readonly bigint[];

export interface SetLimits {
  readonly rangeBits: number;
  /** The most moduli in a set, and the most bits of a residue. */
  readonly count: number;
  readonly width: number;
}

/** A modulus of no special form needs tables and corrections, which grow too fast beyond this many bits. */
const GENERAL_BITS = 6;
/** A set may have this many times the range that is asked for. */
const MOST_SPARE_RANGE = 8n;
/** How many sets of one kind the search keeps. */
const BEAM = 16;

const rising = (moduli: ModuliSet): bigint[] => moduli.toSorted((a, b) => (a < b ? -1 : 1));

function isPrimePower(value: number): boolean {
  let [prime, rest] = [2, value];
  while (rest % prime !== 0) prime++;
  while (rest % prime === 0) rest /= prime;
  return rest === 1;
}

/** The moduli that general sets are made of: small prime powers, and 2^a and 2^a±1. The largest comes first. */
export function moduliPool({ width, rangeBits }: SetLimits): bigint[] {
  const general = times(2 ** GENERAL_BITS - 1, (i) => i + 2)
    .filter(isPrimePower)
    .map(BigInt);
  const special = times(width, (i) => pow2(i + 1)).flatMap((power) => [power - 1n, power, power + 1n]);
  const fits = (m: bigint): boolean => m > 1n && widthFor(m) <= width && m < pow2(rangeBits);
  return rising([...new Set([...general, ...special])].filter(fits)).reverse();
}

/** For each moduli family that the catalogue has a converter for, its smallest member with the range. */
export function familySets(rangeBits: number): ModuliSet[] {
  const families = catalogue.filter(({ id, parameters }) => id.startsWith('reverse/') && 'n' in parameters);
  return families.flatMap((circuit) => {
    for (let n = 2; n <= rangeBits + 2; n++) {
      try {
        const { moduli = [] } = circuit.spec(resolveParameters(circuit, new Map([['n', String(n)]])));
        if (product(moduli) >= pow2(rangeBits) && !sharedFactor(moduli)) return [rising(moduli)];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return [];
  });
}

interface Partial {
  readonly moduli: ModuliSet;
  readonly range: bigint;
  readonly cost: number;
}

/**
 * Coprime sets from the pool that cover the range with no modulus to spare. Given the cost of each modulus,
 * it is a beam search: of the sets that are alike in count, range and moduli of no special form, the
 * cheapest for their range go on. Without costs, it gives them all.
 */
export function generalSets(
  pool: readonly bigint[],
  limits: SetLimits,
  costOf?: (m: bigint) => number,
): ModuliSet[] {
  const wanted = pow2(limits.rangeBits);
  const bitsOf = ({ range }: Partial): number => Math.log2(Number(range));
  const narrow = (sets: Partial[]): Partial[] => {
    if (!costOf) {
      checkLimit(
        sets.filter(({ range }) => range >= wanted).length,
        LIMITS.sweepDesigns,
        'moduli sets to build',
      );
      checkLimit(sets.length, 100 * LIMITS.sweepDesigns, 'moduli sets to try');
      return sets;
    }
    const merit = (set: Partial): number => set.cost / Math.min(bitsOf(set), limits.rangeBits);
    const kept = new Map<string, number>();
    return sets
      .sort((a, b) => merit(a) - merit(b))
      .filter((set) => {
        const kind = [
          set.moduli.length,
          Math.floor(bitsOf(set)),
          set.moduli.filter((m) => !specialForm(m)).length,
        ].join();
        kept.set(kind, (kept.get(kind) ?? 0) + 1);
        return (kept.get(kind) as number) <= BEAM;
      });
  };

  let sets: Partial[] = [];
  for (const m of pool) {
    const grown = [{ moduli: [], range: 1n, cost: 0 }, ...sets]
      .filter(({ range }) => range < wanted && range * m < MOST_SPARE_RANGE * wanted && gcd(range, m) === 1n)
      // Later moduli are smaller than this one.
      .filter(
        ({ moduli, range }) =>
          moduli.length < limits.count && range * m ** BigInt(limits.count - moduli.length) >= wanted,
      )
      .map(({ moduli, range, cost }) => ({
        moduli: [m, ...moduli],
        range: range * m,
        cost: cost + (costOf?.(m) ?? 0),
      }));
    sets = narrow([...sets, ...grown]);
  }
  return sets.filter(({ range }) => range >= wanted).map(({ moduli }) => moduli);
}
