import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'akama-converter',
  authors: ['C. Akama'],
  title:
    'Efficient RNS Reverse Converter using New Chinese Remainder Theorem I and the Moduli Set ' +
    '{2^(4n), 2^(2n)+1, 2^n+1, 2^n-1}',
};
