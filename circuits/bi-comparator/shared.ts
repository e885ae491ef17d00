import {
  type AdderOptions,
  type Builder,
  compare,
  type Net,
  param,
  pow2,
  type Spec,
  specs,
  type Word,
} from 'rnsgate';

export const n = param.integer({ about: 'the moduli are 2^n+1, 2^n, 2^n-1', min: 2, max: 512, default: 8 });

export const spec = (size: { n: number }): Spec =>
  specs.compare([pow2(size.n) + 1n, pow2(size.n), pow2(size.n) - 1n]);

export type Flags = Readonly<Record<'gt' | 'eq', Net>>;

/** A binary comparator for each digit that `digitsOf` makes of an operand, the most significant first. */
export function compareDigits(
  c: Builder,
  inputs: Readonly<Record<string, Word>>,
  digitsOf: (residues: readonly Word[]) => readonly Word[],
  options: AdderOptions,
): Flags[] {
  const [a, b] = ['a', 'b'].map((name) => {
    const residues = Object.keys(inputs).filter((port) => port.startsWith(name));
    return c.block(`digits-${name}`, () => digitsOf(residues.map((port) => inputs[port])));
  });
  return a.map((digit, i) => c.block(`comparator${i + 1}`, () => compare(c, digit, b[i], options)));
}

/** The first digit that differs decides. */
export function decide(c: Builder, digits: readonly Flags[]): Flags {
  return c.block('decide', () => ({
    gt: digits
      .slice(0, -1)
      .reduceRight((lower, { gt, eq }) => c.mux(eq, lower, gt), digits[digits.length - 1].gt),
    eq: c.all(digits.map(({ eq }) => eq)),
  }));
}
