const binary = { small: ['width=1..5'], large: ['width=7,13,64'], illegal: ['width=0', 'adder=fast'] };
const byN = { small: ['n=1..6'], large: ['n=11,12,64'], illegal: ['n=0'] };
const endAround = { ...byN, small: ['n=1..6,zero=single,double'] };
const modular = { small: ['m=2..9', 'm=17,29'], large: ['m=2^32-1,2^32,2^32+1,2^61-3'], illegal: ['m=1'] };
const reverse = {
  small: ['moduli=2,3', 'moduli=7,8,9', 'moduli=11,5,13', 'moduli=3,5,4,7', 'moduli=25,6'],
  large: ['moduli=255,256,257', 'moduli=2^16+1,2^17-1,2^16-1,2^20', 'moduli=61,59,53,47,43,41'],
  illegal: ['moduli=6,9', 'moduli=7', 'moduli=1,2'],
};

const TABLE_STYLES = 'style=cell,rom,pla,tree';

export default {
  'adder/binary': { ...binary, cost: ['width=16,adder=ripple', 108, 61] },
  'subtractor/binary': { ...binary, cost: ['width=16', 159, 12] },
  'compare/binary': { ...binary, cost: ['width=16', 93, 10] },
  'adder/csa-tree': {
    small: [
      'width=1,3,operands=1,2,4,eac=false,true',
      'width=2,operands=6,tree=wallace,dadda,eac=false,true',
    ],
    large: ['width=17,operands=13,tree=arrival,wallace,dadda,eac=false,true'],
    illegal: ['operands=0'],
    cost: ['width=8,operands=6', 286, 23],
  },
  'adder/eac': { ...endAround, cost: ['n=8,zero=double,adder=kogge-stone', 104, 10] },
  'subtractor/eac': { ...endAround, cost: ['n=8', 91, 13] },
  'adder/diminished-one': { ...byN, cost: ['n=8', 95, 13] },
  'subtractor/diminished-one': { ...byN, cost: ['n=8', 103, 14] },
  'adder/modular': { ...modular, cost: ['m=29', 89, 12] },
  'subtractor/modular': { ...modular, cost: ['m=257', 133, 18] },
  'multiplier/binary': {
    small: ['width=1..4,style=tree,array,booth4,booth8'],
    large: ['width=17,style=tree,array,booth4,booth8', 'width=32,tree=wallace,dadda'],
    illegal: ['style=booth16'],
    cost: ['width=8,tree=dadda', 466, 28],
  },
  'multiplier/modular': { ...modular, cost: ['m=255', 491, 30] },
  'multiplier/constant': {
    small: ['width=1,5,k=0,1,3,7,8,45'],
    large: ['width=40,k=3^40'],
    illegal: ['k=-1'],
    cost: ['width=8,k=45', 181, 19],
  },
  'multiplier/modular-constant': {
    small: ['m=15,16,17,19,251,k=0,-1,45'],
    large: ['m=2^31-1,2^32+1,10^12+39,k=3^17'],
    illegal: ['m=0'],
    cost: ['m=251,k=45', 282, 32],
  },
  'table/lookup': {
    small: ['values=5', 'values=0,0', 'values=1,2,3', 'values=1,3,9,10,13,5,15,11,16,14,8'].map(
      (values) => `${values},${TABLE_STYLES}`,
    ),
    large: [`values=2^70,1,2^69+5,${TABLE_STYLES}`],
    illegal: ['values=-1', 'style=ram'],
    cost: ['', 30, 6],
  },
  'forward/standard': {
    small: ['moduli=2,3,5,7,11,width=1,6,12', 'moduli=15,16,17'],
    large: ['moduli=255,256,257,width=24,200', 'moduli=4051,997,width=100'],
    illegal: ['moduli=4,6'],
    cost: ['moduli=255,256,257', 316, 18],
  },
  'reverse/crt': { ...reverse, cost: ['moduli=7,8,9', 209, 33] },
  'reverse/mrc': { ...reverse, cost: ['moduli=7,8,9', 177, 32] },
  'reverse/new-crt': { ...reverse, cost: ['moduli=7,8,9', 120, 21] },
  'reverse/piestrak': { small: ['n=2..4'], large: ['n=7,64'], illegal: ['n=1'], cost: ['n=8', 372, 24] },
};
