const sizes = { small: ['width=2,9,m=3,7,13'], large: ['width=64,m=251'], illegal: ['m=2', 'width=1'] };

export default {
  'forward/dajani-prefix': {
    ...sizes,
    small: ['width=2,10,m=7,12,leaf=2,3,fan=2,3', 'm=8,innerMux=false'],
    printed: ['width=2,m=3', 'width=8,m=7'],
    cost: ['width=8,m=7', 139, 25],
  },
  'forward/alia-martinelli': { ...sizes, cost: ['width=8,m=7', 80, 18] },
  'forward/capocelli': {
    ...sizes,
    small: ['width=9,2,m=7,12,serial=true,false'],
    large: ['width=64,m=251,serial=false,true'],
    cost: ['width=8,m=7,serial=true', 333, 22],
  },
  'forward/mohan-periodic': { ...sizes, illegal: ['m=8'], cost: ['width=8,m=7', 59, 24] },
};
