import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'jullien-dsp',
  authors: ['G. A. Jullien', 'N. M. Wigley', 'J. Reilly'],
  title: 'VLSI Implementations of Number Theoretic Concepts with Applications in Signal Processing',
};

export const FROM_EQUATIONS =
  'The chapter gives the equations but no blocks, so the structure is reconstructed from small tables and adders.';
