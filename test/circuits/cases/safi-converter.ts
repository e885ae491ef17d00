const sizes = { small: ['n=2,3'], large: ['n=5,64'], printed: ['n=2,8'], illegal: ['n=1'] };

export default {
  'reverse/safi': { ...sizes, cost: ['n=4', 221, 33] },
  'reverse/safi-first-level': { ...sizes, cost: ['n=4', 179, 20] },
  'reverse/safi-second-level': { ...sizes, cost: ['n=4', 42, 13] },
};
