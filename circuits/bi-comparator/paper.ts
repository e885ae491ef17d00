import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'bi-comparator',
  authors: ['S. Bi', 'W. J. Gross'],
  title: 'Efficient Residue Comparison Algorithm for General Moduli Sets',
  year: 2005,
};
