const bySet = (extra = '') => ({
  small: [`moduli=3,4,5${extra},effort=1`, `moduli=11,7${extra},effort=1`],
  large: [`moduli=2^16+1,2^20,2^17-1,2^16-1${extra},effort=5`],
  illegal: ['moduli=6,9', 'goal=power'],
});
const signs = ',signed=false,true';
const mac = { small: [`width=2${signs}`], large: [`width=16${signs}`], illegal: ['width=0'] };
const dot = { small: [`taps=2,width=2${signs}`], large: [`taps=5,width=9${signs}`], illegal: ['taps=0'] };
const fir = {
  small: [`taps=3,width=3${signs}`, 'width=2,h=0,-3,6,0,3,0'],
  large: ['taps=24,width=7'],
  illegal: ['h=1.5', 'taps=2,h=1,2,3'],
};

const inRns = ({ small, large, illegal }, moduli) => ({
  small: [...small.map((text) => `${text},effort=1`), `${small[0]},moduli=13,11,effort=1`],
  large: [`${large[0]},effort=1`, `${large[0]},moduli=${moduli},effort=1`, 'moduli=19,residues=true'],
  illegal: [...illegal, 'moduli=3,5'],
});

export default {
  'reverse/auto': { ...bySet(signs), cost: ['moduli=255,256,257', 327, 20] },
  'compare/auto': { ...bySet(signs), cost: ['moduli=15,16,17', 245, 25] },
  'sign/auto': { ...bySet(), cost: ['moduli=15,16,17', 79, 19] },
  'scale/auto': { ...bySet(signs), illegal: ['moduli=7,8,m=4'], cost: ['moduli=15,16,17', 153, 28] },
  'forward/auto': {
    small: [`moduli=4,5,11,21,width=1,12${signs}`],
    large: [`moduli=255,257,73,89,width=64${signs}`],
    illegal: ['moduli=6,9'],
    cost: ['moduli=29,31,32', 335, 32],
  },
  'datapath/mac': { ...inRns(mac, '127,128,61,59,53,47'), cost: ['width=4', 553, 58] },
  'datapath/mac-binary': { ...mac, cost: ['width=4', 151, 19] },
  'datapath/dot': { ...inRns(dot, '64,31,29,33'), cost: ['taps=2,width=4', 724, 60] },
  'datapath/dot-binary': { ...dot, cost: ['taps=2,width=4', 223, 24] },
  'datapath/fir': { ...inRns(fir, '32,31,17,11,3'), cost: ['taps=4,width=4', 663, 25] },
  'datapath/fir-binary': { ...fir, cost: ['taps=4,width=4', 316, 13] },
};
