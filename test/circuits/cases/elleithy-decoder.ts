const sizes = {
  small: ['moduli=2,3', 'moduli=4,5,group=1', 'moduli=3,5,7,group=3', 'moduli=2,3,5,7,roms=1,1,2,1,2,2'],
  large: ['roms=6,7,7,7', 'moduli=2^12-1,2^12,2^12+1,group=4'],
  printed: ['moduli=4,5', 'moduli=7,8,9'],
  illegal: ['moduli=4,6', 'moduli=7', 'roms=6,7,7', 'moduli=3,5,roms=5', 'group=0', 'moduli=2^200,2^200-1'],
};

export default {
  'reverse/elleithy-csa': { ...sizes, cost: ['roms=6,7,7,7', 3787, 61] },
  'reverse/elleithy-mcsa': { ...sizes, cost: ['roms=6,7,7,7', 5959, 94] },
};
