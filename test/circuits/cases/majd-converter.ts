const sizes = {
  small: ['n=2,k=-1..2'],
  large: ['n=3,k=-2..3', 'n=64,k=-1,0,5,64'],
  illegal: ['n=1', 'n=4,k=5', 'n=4,k=-4'],
};

export default {
  'reverse/majd': { ...sizes, cost: ['n=8', 985, 48] },
  'reverse/molahosseini-crt2': { ...sizes, cost: ['n=8', 983, 53] },
};
