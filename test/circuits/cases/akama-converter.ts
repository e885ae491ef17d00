export default {
  'reverse/akama': {
    small: ['n=2'],
    large: ['n=3,5,64'],
    printed: ['n=2,8'],
    illegal: ['n=1'],
    cost: ['n=4', 491, 25],
  },
};
