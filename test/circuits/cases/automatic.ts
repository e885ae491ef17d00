const bySet = (extra = '') => ({
  small: [`moduli=3,4,5${extra},effort=0`, `moduli=11,7${extra},effort=0`],
  large: [`moduli=2^16+1,2^20,2^17-1,2^16-1${extra},effort=5`],
  illegal: ['moduli=6,9', 'goal=power'],
});
const signs = ',signed=false,true';
const mac = { small: [`width=2${signs},effort=0`], large: [`width=16${signs}`], illegal: ['width=0'] };
const dot = {
  small: [`taps=2,width=2${signs},effort=0`],
  large: [`taps=5,width=9${signs}`],
  illegal: ['taps=0'],
};
const fir = {
  small: [`taps=3,width=3${signs},effort=0`, 'width=2,h=0,-3,6,0,3,0,effort=0'],
  large: ['taps=24,width=7'],
  illegal: ['h=1.5', 'taps=2,h=1,2,3'],
};

const inRns = ({ small, large, illegal }, moduli) => ({
  small: [...small, `${small[0]},moduli=13,11`],
  large: [`${large[0]},effort=5`, `${large[0]},moduli=${moduli},effort=0`, 'moduli=19,residues=true'],
  illegal: [...illegal, 'moduli=3,5'],
});

const byModulus = (extra = '') => ({
  small: [`m=2..9${extra},effort=0`, `m=17,29${extra},effort=0`],
  large: [`m=2^32-1,2^32,2^32+1,2^61-3,effort=0`],
  illegal: ['m=1', 'finalist=0'],
});

export default {
  'adder/auto': { ...byModulus(), cost: ['m=29,effort=5', 53, 13] },
  'subtractor/auto': { ...byModulus(), cost: ['m=29,effort=5', 51, 11] },
  'multiplier/auto': { ...byModulus(), cost: ['m=29,effort=5', 238, 29] },
  'reducer/auto': { ...byModulus(',width=2,11'), cost: ['m=29,effort=5', 122, 22] },
  'reverse/auto': { ...bySet(signs), cost: ['moduli=255,256,257,effort=5', 304, 16] },
  'compare/auto': { ...bySet(signs), cost: ['moduli=15,16,17,effort=5', 231, 19] },
  'sign/auto': { ...bySet(), cost: ['moduli=15,16,17,effort=5', 76, 14] },
  'scale/auto': { ...bySet(signs), illegal: ['moduli=7,8,m=4'], cost: ['moduli=15,16,17,effort=5', 165, 24] },
  'forward/auto': {
    small: [`moduli=4,5,11,21,width=1,12${signs},effort=0`],
    large: [`moduli=255,257,73,89,width=64${signs},effort=0`],
    illegal: ['moduli=6,9'],
    cost: ['moduli=29,31,32,effort=5', 310, 26],
  },
  'datapath/mac': { ...inRns(mac, '127,128,61,59,53,47'), cost: ['width=4,effort=5', 570, 42] },
  'datapath/mac-binary': { ...mac, cost: ['width=4,effort=5', 145, 15] },
  'datapath/dot': { ...inRns(dot, '64,31,29,33'), cost: ['taps=2,width=4,effort=5', 743, 44] },
  'datapath/dot-binary': { ...dot, cost: ['taps=2,width=4,effort=5', 223, 17] },
  'datapath/fir': { ...inRns(fir, '32,31,17,11,3'), cost: ['taps=4,width=4,effort=5', 676, 19] },
  'datapath/fir-binary': { ...fir, cost: ['taps=4,width=4,effort=5', 297, 11] },
};
