import { param, pow2, type Spec, specs } from 'rnsgate';

export const p = param.bigInteger({
  about: 'the moduli are 2p+1, 2p, 2p-1',
  min: 2n,
  max: pow2(256),
  default: 21n,
});

export const moduliOf = (half: bigint): bigint[] => [2n * half + 1n, 2n * half, 2n * half - 1n];

export const spec = (size: { p: bigint }): Spec => specs.reverse(moduliOf(size.p));
