const table = { small: ['m=2..9'], large: ['m=29,32'], illegal: ['m=33'] };
const tree = {
  small: ['m=2,5,7,order=best,words,interleaved,links=true,false', 'm=6,registered=true'],
  large: ['m=13'],
  illegal: ['m=17'],
};
const quadratic = { small: ['m=5,13'], large: ['m=25,61'], illegal: ['m=7', 'm=10'] };

export default {
  'multiplier/jullien-constant': {
    small: ['m=2,7,12,k=0,-1,5'],
    large: ['m=64'],
    illegal: ['m=65'],
    cost: ['m=7', 10, 3],
  },
  'adder/jullien-rom': { ...table, cost: ['m=7', 110, 10] },
  'multiplier/jullien-rom': { ...table, cost: ['m=7', 61, 9] },
  'adder/jullien-tree': { ...tree, cost: ['m=7', 105, 10] },
  'multiplier/jullien-tree': { ...tree, cost: ['m=7', 60, 8] },
  'adder/jullien-tree-full-adder': {
    small: ['links=true,false'],
    large: [],
    illegal: ['links=2'],
    cost: ['', 13, 4],
  },
  'filter/jullien-bipsp': {
    small: ['m=2', 'm=7,i=0..2'],
    large: ['m=61,i=5,k=-9'],
    illegal: ['m=7,i=3'],
    cost: ['m=7', 56, 6],
  },
  'filter/jullien-ipsp': {
    small: ['m=2,7,8,k=0,5'],
    large: ['m=61,k=-9'],
    illegal: ['m=65'],
    cost: ['m=7', 170, 8],
  },
  'filter/jullien-systolic': {
    small: ['m=2,7,h=3,0,-5'],
    large: ['m=61,h=1,-2,0,61,17,40'],
    illegal: ['m=65'],
    cost: ['m=7', 285, 8],
  },
  'forward/jullien-qrns': { ...quadratic, cost: ['m=13', 168, 17] },
  'reverse/jullien-qrns': { ...quadratic, cost: ['m=13', 185, 15] },
  'multiplier/jullien-qrns': { ...quadratic, small: ['m=5'], cost: ['m=13', 933, 69] },
  'filter/jullien-qrns': {
    small: ['taps=1,width=2,moduli=5,13'],
    large: ['taps=3,width=5,moduli=13,17,29'],
    illegal: ['width=14', 'moduli=61,59,53'],
    cost: ['taps=1,width=3,moduli=5,13', 1817, 113],
  },
  'forward/jullien-mrrns': {
    small: ['m=3,9', 'beta=2,digits=3,m=5'],
    large: ['beta=3,digits=2,3,m=31'],
    illegal: ['digits=3,m=9'],
    cost: ['', 268, 23],
  },
  'reverse/jullien-mrrns': {
    small: ['digits=2,moduli=3,5'],
    large: ['beta=3,digits=3,2,moduli=31,29'],
    illegal: ['moduli=4,5'],
    cost: ['', 3166, 107],
  },
  'filter/jullien-mrrns': {
    small: ['taps=1,digits=2,moduli=13'],
    large: ['taps=1,digits=2,2,2,moduli=9,7', 'taps=1,beta=2,digits=3,moduli=13,17,complex=Y,T'],
    illegal: ['taps=9', 'complex=Y'],
    cost: ['', 7620, 150],
  },
  'reverse/jullien-899': { small: [''], large: [], printed: [''], illegal: ['adder=x'], cost: ['', 277, 31] },
  'scale/jullien-dct': { small: [], large: [], printed: [''], illegal: ['adder=x'], cost: ['', 172, 17] },
  'filter/jullien-dct': {
    small: [],
    large: [],
    printed: [''],
    illegal: ['h=1,2'],
    cost: ['', 25830, 182],
  },
  'reverse/jullien-105': {
    small: ['form=mixed-radix,table'],
    large: [],
    illegal: ['form=crt'],
    cost: ['', 245, 55],
  },
  'scale/jullien-shift-add': {
    small: ['words=1', 'words=2,s=0,1'],
    large: ['words=31,s=0,15,30'],
    printed: ['words=3,s=1'],
    illegal: ['words=3,s=3'],
    cost: ['', 344, 47],
  },
  'filter/jullien-butterfly': {
    small: ['taps=1,width=2,s=0'],
    large: ['taps=14,width=2'],
    printed: ['taps=14,width=2'],
    illegal: ['width=6'],
    cost: ['taps=1,width=2', 5998, 167],
  },
};
