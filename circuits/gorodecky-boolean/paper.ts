import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'gorodecky-boolean',
  authors: ['D. Gorodecky', 'T. Villa'],
  title: 'Efficient hardware operations for the residue number system by Boolean minimization',
};
