// The thesis's choice of moduli for a range, from its own costs of a multiplier for each modulus.
import { defineCircuit, param, primitivePowers, product, specs, times, widthFor } from 'rnsgate';
import { arrayMultiplier } from './arrays.ts';
import { indexMultiplier, tableMultiplier } from './tables.ts';

/** For M = 3 to 8: delays in tau at 4 um (Fig. 6) and at 0.5 um (Fig. 7), and areas in 1000 square lambda (Fig. 8). */
export const FIG_6 = {
  table: [173, 396, 923, 2220, 5724, 16553],
  index: [331, 454, 618, 858, 1137, 1602],
  array: [600, 800, 1000, 1200, 1400, 1600],
};
export const FIG_7 = { table: [188, 475, 1327, 4270, 15974, 67015], index: [335, 464, 646, 922, 1277, 1997] };
export const FIG_8 = {
  table: [45, 147, 524, 1970, 8000, 32000],
  index: [95, 168, 282, 543, 1007, 2177],
  array: [115, 207, 297, 407, 591, 664],
};

/** The moduli that have figures of their own. Any other takes the best figure for its width. */
const OWN_DELAY: Record<string, number> = { 2: 20, 3: 63, 4: 50, 8: 90, 16: 185, 32: 330, 64: 570 };
const OWN_AREA: Record<string, number> = { 2: 10, 3: 25, 4: 20, 8: 35, 16: 80, 32: 160, 64: 320 };

const best = (figure: typeof FIG_6, m: bigint): number =>
  Math.min(...Object.values(figure).map((figures) => figures[widthFor(m) - 3]));
export const delayOf = (m: bigint): number => OWN_DELAY[`${m}`] ?? best(FIG_6, m);
export const areaOf = (m: bigint): number => OWN_AREA[`${m}`] ?? best(FIG_8, m);

/** For each prime, its powers up to `most`. */
export function primePowers(most: number): bigint[][] {
  const primes = times(most - 1, (i) => BigInt(i + 2)).filter((p) => primitivePowers(p));
  return primes.map((p) =>
    times(Math.log2(most), (i) => p ** BigInt(i + 1)).filter((power) => power <= most),
  );
}

const LARGEST = 64;

/** Takes the fastest modulus that adds range, and among equals the one that adds most, until the range is met. */
export function fastestBase(range: bigint): bigint[] {
  const families = primePowers(LARGEST);
  const base = families.map(() => 1n);
  while (product(base) < range) {
    const [next] = families
      .flatMap((powers, i) => powers.map((m) => ({ i, m, gain: Number(m / base[i]) })))
      .filter(({ gain }) => gain > 1)
      .sort((a, b) => delayOf(a.m) - delayOf(b.m) || b.gain - a.gain);
    base[next.i] = next.m;
  }
  return base.filter((m) => m > 1n);
}

/** The base of least area, exactly. Prime by prime, it keeps the bases that no smaller one outranges. */
export function smallestBase(range: bigint): bigint[] {
  let bases = [{ moduli: [] as bigint[], area: 0, reach: 1n }];
  for (const powers of primePowers(LARGEST)) {
    const grown = bases.flatMap(({ moduli, area, reach }) =>
      powers.map((m) => ({ moduli: [...moduli, m], area: area + areaOf(m), reach: reach * m })),
    );
    const all = [...bases, ...grown].sort((a, b) => a.area - b.area || Number(b.reach - a.reach));
    bases = [];
    for (const base of all) if (base.reach > (bases.at(-1)?.reach ?? 0n)) bases.push(base);
  }
  return bases.filter(({ reach }) => reach >= range)[0].moduli;
}

/** A multiplier for a whole base. Each channel has the fastest design of Fig. 6 that its modulus allows. */
export const baseMultiplier = defineCircuit({
  id: 'multiplier/chiang-base',
  title: 'a * b in every channel of a base',
  parameters: { moduli: param.moduli({ max: BigInt(LARGEST), default: [8n, 7n, 5n, 3n] }) },
  spec: ({ moduli }) => ({
    summary: 'y1, y2... = the residues of a * b',
    moduli,
    operands: [specs.residues('a', moduli), specs.residues('b', moduli)],
    outputs: moduli.map((m, i) => specs.port(`y${i + 1}`, m)),
    reference: ({ a, b }) => Object.fromEntries(moduli.map((m, i) => [`y${i + 1}`, (a * b) % m])),
  }),
  build(c, inputs, { moduli }) {
    const channel = (m: bigint, i: number) => {
      const [a, b] = [inputs[`a${i + 1}`], inputs[`b${i + 1}`]];
      if ((m & (m - 1n)) === 0n) return arrayMultiplier(c, a, b, m, { adder: 'ripple' });
      const powers = m > 16n && primitivePowers(m);
      return powers ? indexMultiplier(c, a, b, powers, { adder: 'ripple' }) : tableMultiplier(c, a, b, m);
    };
    return Object.fromEntries(moduli.map((m, i) => [`y${i + 1}`, c.block(`mod${m}`, () => channel(m, i))]));
  },
});
