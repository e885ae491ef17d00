import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'bi-converter',
  authors: ['S. Bi', 'W. Wang', 'A. Al-Khalili'],
  title: 'New Modulo Decomposed Residue-to-Binary Algorithm for General Moduli Sets',
};
