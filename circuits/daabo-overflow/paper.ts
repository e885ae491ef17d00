import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'daabo-overflow',
  authors: ['M. I. Daabo', 'K. A. Gbolagade'],
  title: 'An Over Flow Detection Scheme with a Reverse Converter for the Modulus Set {2^n-1, 2^n, 2^n+1}',
};
