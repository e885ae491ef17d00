const sizes = { small: ['n=2,3'], large: ['n=5,64'], illegal: ['n=1'] };
const pairs = { ...sizes, small: ['n=2'], large: ['n=3,64'] };

export default {
  'compare/sousa-parity': { ...sizes, cost: ['n=4', 261, 44] },
  'compare/sousa-parity-short': { ...sizes, cost: ['n=4', 35, 15] },
  'compare/sousa': { ...pairs, printed: ['n=2,8'], cost: ['n=4', 1039, 65] },
  'compare/sousa-short': { ...pairs, printed: ['n=2,8'], cost: ['n=4', 248, 36] },
  'forward/sousa': { ...sizes, printed: ['n=2,8'], cost: ['n=4', 420, 29] },
  'compare/sousa-absdiff': { ...sizes, cost: ['n=4', 959, 50] },
  'filter/sousa-sad': {
    small: ['n=2,block=2,width=1,2'],
    large: ['n=2,block=4,width=4', 'n=9,block=2,width=17'],
    printed: ['n=2,block=2'],
    illegal: ['block=12', 'block=32', 'n=4,width=9'],
    cost: ['n=2,block=4', 3068, 87],
  },
  'filter/sousa-sad-binary': {
    small: ['block=2,width=1,2'],
    large: ['block=4,width=17'],
    illegal: ['block=12', 'width=0'],
    cost: ['block=4,width=4', 582, 31],
  },
};
