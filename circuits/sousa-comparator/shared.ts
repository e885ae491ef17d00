import { param, pow2, product, type Spec, specs } from 'rnsgate';

export const n = param.integer({
  about: 'the moduli are 2^n-1, 2^n+1, 2^(n+1)-1, 2^(n+1)+1',
  min: 2,
  max: 256,
  default: 4,
});

export const moduliOf = (size: number): bigint[] =>
  [size, size + 1].flatMap((k) => [pow2(k) - 1n, pow2(k) + 1n]);

/** Two of the moduli share the factor 3. */
export const rangeOf = (size: number): bigint => product(moduliOf(size)) / 3n;

/** A number on all four channels, or if `short` on the last two. */
export function operand(name: string, size: number, short = false): Spec['operands'][number] {
  const { ports } = specs.residues(name, moduliOf(size));
  return short
    ? { name, range: pow2(2 * size + 2) - 1n, ports: ports.slice(2) }
    : { name, range: rangeOf(size), ports };
}

/** The outputs name1 to name4. */
export function residuePorts(name: string, size: number): Spec['outputs'] {
  return moduliOf(size).map((m, i) => specs.port(`${name}${i + 1}`, m));
}

/** Four things, one for each channel, under the names name1 to name4. */
export function byChannel<T>(name: string, items: readonly T[]): Record<string, T> {
  return Object.fromEntries(items.map((item, i) => [`${name}${i + 1}`, item]));
}

export const residuesOf = (name: string, x: bigint, size: number): Record<string, bigint> =>
  byChannel(
    name,
    moduliOf(size).map((m) => x % m),
  );
