const odd = {
  small: ['m=3,5,7,9,15,17,29,31,97'],
  large: ['m=12289,8380417,2^61-1'],
  illegal: ['m=2', 'm=12'],
};

export default {
  'reducer/barrett': {
    small: ['m=3..9', 'm=17,29,32,width=6,13'],
    large: ['m=12289,8380417,2^61-1', 'width=64'],
    illegal: ['m=2', 'm=29,width=4'],
    cost: ['', 791, 53],
  },
  'reducer/montgomery': {
    ...odd,
    small: [...odd.small, 'm=13,k=9'],
    illegal: [...odd.illegal, 'k=11'],
    cost: ['', 580, 36],
  },
  'reducer/plantard': {
    ...odd,
    small: [...odd.small, 'm=13,k=9'],
    illegal: [...odd.illegal, 'k=12'],
    cost: ['', 826, 41],
  },
  'reducer/k-red': {
    small: ['m=3,13,17,97,rounds=1,3,lazy=false,true', 'm=41,width=6,13'],
    large: ['m=12289,8380417,2^64-2^32+1,lazy=false,true'],
    illegal: ['m=12', 'm=23', 'rounds=0'],
    cost: ['', 635, 53],
  },
  'datapath/butterfly': {
    small: [
      'm=13,17,reducer=auto,barrett,montgomery,plantard,k-red,form=cooley-tukey,gentleman-sande,effort=0',
    ],
    large: ['m=8380417,reducer=auto,montgomery,effort=0'],
    illegal: ['m=12,reducer=montgomery', 'm=23,reducer=k-red'],
    cost: ['m=97,effort=2', 780, 57],
  },
};
