const array = {
  small: ['m=2,3,5,8,17,29'],
  large: ['m=251,2^16+1,2^32-5'],
  printed: ['m=5,13'],
  illegal: ['m=1'],
};

export default {
  'adder/chiang': { ...array, printed: ['m=3,31'], cost: ['m=29,adder=ripple', 59, 21] },
  'multiplier/chiang-table': {
    small: ['m=2,3,8,13', 'm=7,I=1,6'],
    large: ['m=61'],
    illegal: ['m=257', 'm=7,I=7', 'm=251,I=2'],
    cost: ['m=13', 297, 13],
  },
  'multiplier/chiang-quarter-square': {
    small: ['m=2,3,7,8,12'],
    large: ['m=251'],
    illegal: ['m=1', 'm=4097'],
    cost: ['m=29,adder=ripple', 437, 58],
  },
  'multiplier/chiang-index': {
    small: ['m=3,5,17', 'm=7,r=3,5'],
    large: ['m=251,257'],
    printed: ['m=3,13'],
    illegal: ['m=2', 'm=25', 'm=7,r=2'],
    cost: ['m=29,adder=ripple', 307, 37],
  },
  'multiplier/chiang-array': { ...array, cost: ['m=13,adder=ripple', 216, 44] },
  'reducer/chiang-array': {
    ...array,
    small: ['m=2,3,5,17,rows=carry-save,ripple'],
    cost: ['m=13,adder=ripple', 132, 29],
  },
  'reducer/chiang-paired': { ...array, cost: ['m=13,adder=ripple', 138, 29] },
  'multiplier/chiang-binary-array': {
    small: ['width=2,3,5'],
    large: ['width=33'],
    illegal: ['width=1'],
    cost: ['width=8,adder=ripple', 424, 52],
  },
  'pla/chiang-nmos': {
    small: ['I=1,5,O=1,9,minimised=false,true', 'I=3,O=40,values=2^39,0,7,minimised=false,true'],
    large: ['I=8,O=16'],
    illegal: ['I=1,values=1,2,3', 'O=2,values=4'],
    cost: ['I=4,O=8', 51, 5],
  },
};
