const sizes = { small: ['m=3,4,7,11'], large: ['m=129,2^32-5'], illegal: ['m=2'] };

export default {
  'adder/elleithy-mcsa': {
    small: ['m=3,4,5,7,pipelined=false,true', 'm=9'],
    large: ['m=2050,2^64+1,pipelined=false,true'],
    printed: ['m=5'],
    illegal: ['m=2', 'printed=nothing'],
    cost: ['m=251,pipelined=true', 853, 9],
  },
  'multiplier/elleithy': {
    ...sizes,
    small: [...sizes.small, 'm=5,17,pipelined=true'],
    large: [...sizes.large, 'm=2^13-1,2^11+1,pipelined=true'],
    printed: ['m=3,251'],
    cost: ['m=251', 2465, 134],
  },
  'multiplier/elleithy-fold': { ...sizes, cost: ['m=251', 1328, 106] },
  'multiplier/elleithy-subtract': { ...sizes, printed: ['m=5,251'], cost: ['m=251', 891, 99] },
  'multiplier/elleithy-table': {
    ...sizes,
    large: ['m=129,1021'],
    illegal: ['m=2', 'm=2^16+1'],
    cost: ['m=251', 1189, 68],
  },
};
