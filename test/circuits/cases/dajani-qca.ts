const sets = {
  small: ['moduli=11,2,7', 'moduli=3,4', 'moduli=9,8,7,5'],
  illegal: ['moduli=4,6', 'moduli=7'],
};
const wide = 'moduli=2^32-1,2^32,2^32+1,1000003';

export default {
  'reverse/dajani-diophantine': {
    ...sets,
    large: [wide],
    printed: ['moduli=3,4'],
    cost: ['moduli=5,7,11', 335, 43],
  },
  'reverse/dajani-crt': {
    ...sets,
    large: ['moduli=63,64,65,61,59'],
    illegal: [...sets.illegal, 'moduli=3,4099'],
    cost: ['moduli=5,7,11', 451, 31],
  },
  'scale/dajani-base-extension': {
    small: ['moduli=11,2,7,extension=3,16,157,direct=false,true'],
    large: [`${wide},extension=65537,251,direct=false,true`],
    illegal: ['extension=1'],
    cost: ['moduli=2,3,5,extension=7,11', 202, 57],
  },
  'scale/dajani-halve': {
    small: ['moduli=3,2', 'moduli=11,9,5,7,2'],
    large: ['moduli=2^32-1,2^32+1,1000003,2'],
    printed: ['moduli=3,5,2'],
    illegal: ['moduli=2,3,5', 'moduli=3,4'],
    cost: ['moduli=3,5,2', 93, 35],
  },
  'adder/dajani-addsub': {
    small: ['n=2,4'],
    large: ['n=64'],
    printed: ['n=4'],
    illegal: ['n=1'],
    cost: ['n=4', 102, 22],
  },
  'qca/dajani-gates': {
    small: ['gate=and,or,nand,nor,xor,xnor'],
    large: [],
    illegal: ['gate=mux'],
    cost: ['gate=xor', 12, 6],
  },
  'qca/dajani-xor-and': {
    small: ['preset=f1,f2', 'values=0,0', 'values=1,1', 'values=1,0', 'values=9,4,7,1,0,15,3,3'],
    large: [`values=${Array.from({ length: 256 }, (_, x) => x ** 3 % 251)}`],
    printed: ['preset=f1,f2'],
    illegal: ['values=1,0,1', 'values=0,1,printed=true', 'preset=f2,printed=literal'],
    cost: ['preset=f1', 52, 18],
  },
  'qca/dajani-arithmetic-cell': {
    small: ['form=gates,compact'],
    large: [],
    printed: ['form=gates'],
    illegal: ['form=compact,printed=true'],
    cost: ['form=gates', 80, 18],
  },
  'qca/dajani-control-cell': { small: [''], large: [], illegal: [], cost: ['', 12, 6] },
  'qca/dajani-pipeline-array': {
    small: [
      'n=2,5,operation=root,square,multiply,divide,form=gates,compact',
      'n=2,form=gates,compact,pipelined=false,true',
    ],
    large: ['n=12,operation=any,root,square,multiply,divide,form=compact,pipelined=true'],
    printed: ['n=3', 'n=5,operation=root'],
    illegal: ['n=1', 'printed=root', 'form=compact,printed=true'],
    cost: ['n=3,pipelined=true', 1366, 80],
  },
  'qca/agrawal-cell': {
    small: [''],
    large: [],
    printed: [''],
    illegal: ['printed=carry'],
    cost: ['', 112, 21],
  },
};
