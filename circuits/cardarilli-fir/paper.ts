import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'cardarilli-fir',
  authors: ['G. C. Cardarilli', 'M. Re', 'A. Salsano', 'S. Pontarelli'],
  title: 'Optimization of RNS FIR Filters for 6-inputs LUT based FPGAs',
};
