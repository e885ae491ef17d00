import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'chiang-vlsi',
  authors: ['C.-L. Chiang'],
  title: 'Towards concurrent arithmetic: residue arithmetic and VLSI',
  venue: 'M.S. thesis, California Institute of Technology, report 5135:TR:84',
};
