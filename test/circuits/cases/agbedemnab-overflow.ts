const sizes = { small: ['n=2'], large: ['n=3,5,64'], printed: ['n=2,8'], illegal: ['n=1'] };

export default {
  'sign/agbedemnab': { ...sizes, small: ['n=2,3,4'], cost: ['n=4', 96, 25] },
  'overflow/agbedemnab-detect': { ...sizes, cost: ['n=4', 300, 34] },
  'overflow/agbedemnab-correct': { ...sizes, cost: ['n=4', 427, 42] },
};
