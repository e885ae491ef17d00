export default {
  'compare/casconi-golden': { small: ['n=2'], large: [], illegal: ['n=1', 'n=8'], cost: ['n=3', 19306, 34] },
  'compare/casconi-shared': { small: ['n=2'], large: [], illegal: ['n=1'], cost: ['n=3', 1206, 23] },
  'compare/casconi-unfolded': {
    small: ['n=2,k=1'],
    large: ['n=3,k=3', 'n=5,k=4'],
    printed: ['n=5,k=2'],
    illegal: ['k=0', 'n=3,k=4'],
    cost: ['n=3,k=2', 2429, 25],
  },
  'compare/casconi-early-exit': {
    small: ['n=2,k=2'],
    large: ['n=3,k=0', 'n=4,k=3'],
    printed: ['n=3,k=2'],
    illegal: ['n=1', 'n=3,k=4'],
    cost: ['n=3,k=2', 1981, 29],
  },
  'adder/casconi-subtractor': {
    small: ['m=2,7,8,9'],
    large: ['m=2^64-1,2^64,2^64+1'],
    illegal: ['m=1'],
    cost: ['m=257', 107, 16],
  },
};
