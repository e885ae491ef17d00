import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'sivakumar-xmodm',
  authors: ['R. Sivakumar', 'N. J. Dimopoulos'],
  title: 'VLSI architectures for computing X mod m',
  venue: 'IEE Proceedings - Circuits, Devices and Systems, vol. 142, no. 5',
  year: 1995,
};
