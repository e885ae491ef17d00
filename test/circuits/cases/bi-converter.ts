const general = {
  large: ['moduli=2^16,2^16-1,2^16+1', 'moduli=251,241,239,233,229'],
  illegal: ['moduli=6,9', 'moduli=7'],
};

export default {
  'reducer/bi-decomposed': {
    small: ['width=1,4,9,factors=2,3,4,5,form=parallel,serial', 'width=9,factors=6,9'],
    large: ['width=80,factors=255,256,1000,form=parallel,serial'],
    illegal: ['factors=7', 'factors=1,5'],
    cost: ['width=11', 394, 53],
  },
  'reverse/bi-general': {
    ...general,
    small: ['moduli=9,8,7,5,form=parallel,serial', 'moduli=2,3', 'moduli=5,3,2'],
    cost: ['moduli=9,8,7,5', 692, 84],
  },
  'reverse/bi-modified-crt': {
    ...general,
    small: ['moduli=9,8,7,5', 'moduli=3,2'],
    cost: ['moduli=9,8,7,5', 514, 63],
  },
  'reverse/bi': {
    small: ['n=3,4,form=literal,folded'],
    large: ['n=5,64,form=literal,folded'],
    illegal: ['n=2'],
    cost: ['n=4', 291, 46],
  },
};
