import { coprimeParts } from '../rns/coprime-parts.ts';
import { bitLength, gcd, inverse, mod, pow2 } from '../rns/integers.ts';
import { fromResidues } from '../rns/moduli.ts';
import { isValid } from '../sim/stimulus/stimulus.ts';
import type { Operand, Spec, Values } from '../spec/spec.ts';
import { times } from '../support/lists.ts';
import { Random } from '../support/random.ts';

/** Of a wide modulus's bit positions, about this many end a chain. */
const MOST_POSITIONS = 64;
const MOST_MODULI = 8;

/**
 * Numbers that agree with m, or with its neighbours, on a run of low or of high bits. Taking m from one of them sends a
 * borrow along that whole run, and adding one to 0 or 1 a carry.
 */
function near(m: bigint, random: Random): bigint[] {
  const width = bitLength(m);
  const stride = Math.ceil(width / MOST_POSITIONS);
  return times(Math.ceil(width / stride), (i) => i * stride).flatMap((k) => {
    const power = pow2(k);
    const [high, low] = [random.bits(width - k) << BigInt(k), random.bits(k)];
    const ends = [m - 1n, m, m + 1n].flatMap((end) => [end - power, high + (end % power)]);
    return [...ends, m + power, m + power - 1n, m - low, m + low];
  });
}

/**
 * Inputs that drive long carries and borrows in the adders inside a circuit, which random inputs all but never do:
 * each residue, and each sum, difference and product, is put close to its modulus.
 */
export function carryCorners(spec: Spec): Values[] {
  const { operands } = spec;
  const random = new Random(0);
  const own = operands.flatMap(({ range, ports }) =>
    ports.length > 1 ? ports.map(({ modulus }) => modulus) : [range],
  );
  const moduli = [...new Set(spec.moduli ?? own)].slice(0, MOST_MODULI);
  const rows = moduli.flatMap((m) =>
    near(m, random).flatMap((target) => {
      const numbers = numbersFor(operands[0], target, m, random);
      if (operands.length === 1) return numbers.map((number) => [number]);
      const [a, b] = [numbers[0], random.below(operands[1].range)()];
      const factor = gcd(b, m) === 1n ? [[mod(target * inverse(b, m), m), b]] : [];
      return [[a, 1n], [a - b, b], [a + b, b], [b, a], ...factor];
    }),
  );
  return rows
    .map((row) =>
      Object.fromEntries(operands.map(({ name, range }, i) => [name, mod(row[i] ?? row[i % 2], range)])),
    )
    .filter((values) => isValid(spec, values));
}

/** Values of an operand that leave `target` modulo m: with nothing else, with all else at its top, and at random. */
function numbersFor({ range, ports }: Operand, target: bigint, m: bigint, random: Random): bigint[] {
  if (ports.length === 1) {
    const most = range / m;
    return [target, target + m * (most - 1n), target + m * random.below(most + 1n)()];
  }
  const moduli = ports.map(({ modulus }) => modulus);
  const numberWith = fromResidues(coprimeParts(moduli));
  const others = [() => 0n, (each: bigint) => each - 1n, (each: bigint) => random.below(each)()];
  return others.map((other) => numberWith(moduli.map((each) => (each === m ? mod(target, m) : other(each)))));
}
