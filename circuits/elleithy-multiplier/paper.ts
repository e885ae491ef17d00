import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'elleithy-multiplier',
  authors: ['K. M. Elleithy', 'M. A. Bayoumi'],
  title: 'A Systolic Architecture for Modulo Multiplication',
};
