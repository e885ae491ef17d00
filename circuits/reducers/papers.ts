import type { Citation } from 'rnsgate';

export const barrettPaper: Citation = {
  key: 'barrett',
  authors: ['P. Barrett'],
  title:
    'Implementing the Rivest Shamir and Adleman Public Key Encryption Algorithm on a Standard Digital Signal Processor',
  venue: 'Advances in Cryptology, CRYPTO',
  year: 1986,
  doi: '10.1007/3-540-47721-7_24',
  algorithmOnly: true,
};

export const montgomeryPaper: Citation = {
  key: 'montgomery',
  authors: ['P. L. Montgomery'],
  title: 'Modular Multiplication Without Trial Division',
  venue: 'Mathematics of Computation',
  year: 1985,
  algorithmOnly: true,
};

export const plantardPaper: Citation = {
  key: 'plantard',
  authors: ['T. Plantard'],
  title: 'Efficient Word Size Modular Arithmetic',
  venue: 'IEEE Transactions on Emerging Topics in Computing',
  year: 2021,
  algorithmOnly: true,
};

export const longaPaper: Citation = {
  key: 'longa-naehrig',
  authors: ['P. Longa', 'M. Naehrig'],
  title: 'Speeding up the Number Theoretic Transform for Faster Ideal Lattice-Based Cryptography',
  venue: 'Cryptology and Network Security, CANS',
  year: 2016,
  doi: '10.1007/978-3-319-48965-0_8',
  algorithmOnly: true,
};
