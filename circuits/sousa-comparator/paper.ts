import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'sousa-comparator',
  authors: ['L. Sousa'],
  title: 'Efficient Method for Magnitude Comparison in RNS Based on Two Pairs of Conjugate Moduli',
};
