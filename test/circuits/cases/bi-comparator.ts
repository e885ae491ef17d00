const sizes = { small: ['n=2'], large: ['n=3,5,64'], illegal: ['n=1'] };

export default {
  'compare/bi': { ...sizes, printed: ['n=2,8'], cost: ['n=4', 325, 29] },
  'compare/piestrak': { ...sizes, cost: ['n=4', 422, 32] },
  'compare/bi-general': {
    small: ['moduli=5,4,3', 'moduli=2,7'],
    large: ['moduli=31,29,23,19,17,13', 'moduli=2^16+1,2^16,2^16-1'],
    illegal: ['moduli=6,9', 'moduli=7'],
    cost: ['moduli=9,8,7', 397, 44],
  },
};
