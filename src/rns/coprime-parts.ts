import { gcd } from './integers.ts';

/**
 * A divisor of each modulus, pairwise coprime and with the same least common multiple.
 * So the Chinese remainder theorem on these serves moduli that share factors.
 */
export function coprimeParts(moduli: readonly bigint[]): bigint[] {
  const parts = [...moduli];
  for (let i = 0; i < parts.length; i++) {
    for (let j = i + 1; j < parts.length; j++) {
      parts[j] /= gcd(parts[i], parts[j]);
      // A prime that the two still share had its higher power in the later one, which takes it back.
      for (let shared = gcd(parts[i], parts[j]); shared > 1n; shared = gcd(parts[i], parts[j])) {
        parts[i] /= shared;
        parts[j] *= shared;
      }
    }
  }
  return parts;
}
