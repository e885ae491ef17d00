export default {
  'reverse/daabo': {
    small: ['n=2,3'],
    large: ['n=5,64'],
    printed: ['n=3,8'],
    illegal: ['n=1'],
    cost: ['n=4', 188, 32],
  },
  'overflow/daabo': {
    small: ['n=2'],
    large: ['n=3,5,64'],
    printed: ['n=2,8'],
    illegal: ['n=1'],
    cost: ['n=4', 541, 48],
  },
};
