import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'dajani-prefix',
  authors: ['Omar Dajani', 'Pepe Siy'],
  title: 'Novel Parallel-Prefix Structure Binary to Residue Number System Conversion Method',
};
