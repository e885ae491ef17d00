import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'agbedemnab-overflow',
  authors: ['P. A. Agbedemnab', 'S. Akobre', 'E. K. Bankas'],
  title: 'An Efficient Overflow Detection and Correction Scheme in RNS Addition through Magnitude Evaluation',
  venue: 'Journal of Computer and Communications 6',
  year: 2018,
  doi: '10.4236/jcc.2018.610002',
};
