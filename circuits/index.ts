import type { Circuit } from 'rnsgate';
import akamaConverter from './akama-converter/index.ts';
import charantejBooth from './charantej-booth/index.ts';
import dajaniPrefix from './dajani-prefix/index.ts';
import majdConverter from './majd-converter/index.ts';
import standard from './standard/index.ts';

/** Every bundled circuit. */
export const catalogue: readonly Circuit[] = [
  ...standard,
  ...akamaConverter,
  ...charantejBooth,
  ...dajaniPrefix,
  ...majdConverter,
];
