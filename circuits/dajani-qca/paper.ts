import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'dajani-qca',
  authors: ['Omar Dajani'],
  title: 'Emerging Design Methodology And Its Implementation Through RNS And QCA',
  venue: 'PhD dissertation, Wayne State University',
  year: 2013,
};
