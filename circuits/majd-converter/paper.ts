import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'majd-converter',
  authors: ['K. Mozaffari Majd', 'A. Sabbagh Molahosseini'],
  title: 'Energy-Efficient Residue-to-Binary Conversion Based on a Modulo-Adder-Free Architecture',
  venue: '30th International Conference on Electrical Engineering (ICEE)',
  year: 2022,
  doi: '10.1109/ICEE55646.2022.9827392',
};
