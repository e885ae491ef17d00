import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'safi-converter',
  authors: ['S. M. Safi', 'M. Rashno', 'P. Abedi', 'M. Kaboli', 'F. S. Safi'],
  title:
    'An Efficient Residue to Binary Converter for the New Two-Level Moduli Set ' +
    '{2^(2n) {2^n, 2^(n+1)-1}, 2^n-1, 2^n+1}',
  venue: 'Research Journal of Recent Sciences 1(7)',
  year: 2012,
};
