import {
  type Builder,
  cat,
  field,
  ones,
  param,
  pow2,
  repeat,
  resize,
  rotateLeft,
  type Spec,
  specs,
  type Word,
} from 'rnsgate';

export const parameters = {
  n: param.integer({
    about: 'the moduli are 2^(n+k), 2^(2n+1)-1, 2^n+1, 2^n-1',
    min: 2,
    max: 512,
    default: 8,
  }),
  k: param.integer({
    about: 'widens the first modulus',
    min: ({ n }) => 1 - n,
    max: ({ n }) => n,
    default: 0,
  }),
  adder: param.adder(),
};

export function spec({ n, k }: { n: number; k: number }): Spec {
  return specs.reverse([pow2(n + k), pow2(2 * n + 1) - 1n, pow2(n) + 1n, pow2(n) - 1n]);
}

/** The New CRT II operands that both converters use, under the paper's names. */
export function operands(
  c: Builder,
  { x1, x3, x4 }: Readonly<Record<string, Word>>,
  n: number,
  k: number,
): Record<'v3' | 'v4' | 'v5' | 'v8', Word> {
  return c.block('operands', () => ({
    v3: cat(c.nor(x3[n], x3[0]), c.not(field(x3, n - 1, 1))),
    v4: rotateLeft(x4, -1),
    v5: rotateLeft(resize(x3, 2 * n), n - k),
    v8: cat(c.not(x1), ones(n - k)),
  }));
}

/** 2^(n-k) * (2^n+1) * v modulo 2^(2n)-1, for an n-bit v. */
export function doubled(v: Word, k: number): Word {
  return rotateLeft(repeat(v, 2), v.length - k);
}
