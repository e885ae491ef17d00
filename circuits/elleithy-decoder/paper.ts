import type { Citation } from 'rnsgate';

export const paper: Citation = {
  key: 'elleithy-decoder',
  authors: ['K. M. Elleithy', 'M. A. Bayoumi', 'K. P. Lee'],
  title: 'θ(log N) Architectures for RNS Arithmetic Decoding',
};
