const index = { small: ['m=3,17,19'], large: ['m=41,61'], illegal: ['m=2', 'm=9', 'm=67'] };
const converter = { illegal: ['moduli=67,31', 'moduli=6,9'] };
const filter = {
  small: ['width=2,h=1', 'width=3,signed=false,h=7,0,7', 'width=4,h=-8,0,15,-15,7'],
  large: ['width=12,taps=16', 'width=24,signed=false,taps=3'],
};

export default {
  'adder/cardarilli-parallel': {
    small: ['m=2,16,19,63'],
    large: ['m=2^64+13'],
    illegal: ['m=1'],
    cost: ['m=19,adder=ripple', 86, 19],
  },
  'adder/cardarilli-rom': {
    small: ['m=2,16,35'],
    large: ['m=64'],
    illegal: ['m=65'],
    cost: ['m=19,adder=ripple', 144, 21],
  },
  'multiplier/cardarilli-constant': {
    small: ['m=2,19,k=-3,0,7'],
    large: ['m=64,k=2^40+5'],
    illegal: ['m=65'],
    cost: ['m=19,k=7', 59, 8],
  },
  'multiplier/cardarilli-index-parallel': { ...index, cost: ['m=19,adder=ripple', 260, 34] },
  'multiplier/cardarilli-index': { ...index, cost: ['m=19,adder=ripple', 250, 28] },
  'filter/cardarilli-plain': {
    small: ['m=2,h=1', 'm=12,h=5,0,-1,form=rom,parallel'],
    large: ['m=64,h=1000,-3,0,64,17,form=rom,parallel'],
    printed: ['h=1,2'],
    illegal: ['m=65', 'h=1.5'],
    cost: ['m=19,h=3,5,7,adder=ripple', 545, 28],
  },
  'filter/cardarilli-folded': {
    small: ['m=3,h=0', 'm=7,h=0,0,-2,7,14,3,0'],
    large: ['m=61,h=1000,-3,0,61,17,122'],
    printed: ['m=17,h=0,1'],
    illegal: ['m=21'],
    cost: ['m=19,h=3,5,7,adder=ripple', 449, 23],
  },
  'filter/cardarilli-variable': {
    small: ['m=3,taps=1', 'm=5,taps=3,retimed=false,true'],
    large: ['m=17,61,taps=5,retimed=false,true'],
    illegal: ['m=15', 'taps=0'],
    cost: ['m=19,taps=2,adder=ripple', 629, 49],
  },
  'forward/cardarilli': {
    ...converter,
    small: ['width=1,8,moduli=512,31,signed=true,false', 'width=7,moduli=6,5'],
    large: ['width=40,moduli=64,61,17,signed=true'],
    cost: ['width=8,moduli=64,31,29,23,adder=ripple', 647, 31],
  },
  'reverse/cardarilli': {
    ...converter,
    small: ['moduli=5,3,signed=true,false', 'moduli=8,7,5,signed=true'],
    large: ['moduli=512,31,29,23,19,17,signed=true,false'],
    cost: ['moduli=64,31,29,23,adder=ripple', 1754, 125],
  },
  'filter/cardarilli-rns': {
    ...filter,
    large: [...filter.large, 'width=4,h=7,-8,moduli=17,19'],
    printed: ['h=5,31,3'],
    illegal: ['moduli=64,31', 'moduli=512,31,29,25', 'h=256', 'signed=false,h=-1', 'taps=3,h=1,2'],
    cost: ['width=4,taps=4,adder=ripple', 1189, 37],
  },
  'filter/cardarilli-binary': {
    ...filter,
    illegal: ['h=-256', 'taps=3,h=1,2'],
    cost: ['width=4,taps=4,adder=ripple', 472, 35],
  },
};
