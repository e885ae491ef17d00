import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'casconi-comparison',
  authors: ['M. F. Casconi'],
  title: 'Implementation of the comparison in Residue Numeral System',
  venue: "Master's thesis, Politecnico di Torino",
  year: 2022,
};
