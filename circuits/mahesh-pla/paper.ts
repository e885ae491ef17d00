import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'mahesh-pla',
  authors: ['M. N. Mahesh', 'S. Gupta', 'M. Mehendale'],
  title: 'Improving area efficiency of residue number system based implementation of DSP algorithms',
};
