import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'charantej-booth',
  authors: ['P. Charantej', 'R. Dhanabal', 'S. S. Kerur', 'Harish Kittu'],
  title: 'Booth Modified RNS Multiplier in RNS to Binary Code Converator Using {2P+1 2P, 2p-1}',
};
