/** root^0, root^1... modulo m, up to the last before they repeat. A primitive root of a prime has m-1, none 0. */
function powersOf(root: bigint, m: bigint): bigint[] {
  const powers = new Set<bigint>();
  for (let power = 1n; power !== 0n && !powers.has(power); power = (power * root) % m) powers.add(power);
  return [...powers];
}

/**
 * The powers 0 to m-2 of a primitive root of a small prime m, by default of the least. They are every residue
 * but 0. Undefined if m is not prime, or if the given root is not primitive.
 */
export function primitivePowers(m: bigint, root?: bigint): bigint[] | undefined {
  for (let factor = 2n; factor * factor <= m; factor++) if (m % factor === 0n) return undefined;
  for (let tried = root ?? 1n; tried <= (root ?? m); tried++) {
    const powers = powersOf(tried, m);
    if (BigInt(powers.length) === m - 1n) return powers;
  }
  return undefined;
}
