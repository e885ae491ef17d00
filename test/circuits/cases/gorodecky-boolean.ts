const sizes = { small: ['width=1,4,10,m=3,13,33'], illegal: ['m=2', 'width=0'] };

export default {
  'reducer/gorodecky': {
    ...sizes,
    small: [...sizes.small, 'width=9,m=4,12'],
    large: ['width=500,m=19,4051', 'm=2049,2^32-5'],
    printed: ['width=10,m=47'],
    cost: ['width=100,m=47', 1651, 87],
  },
  'reducer/gorodecky-sop': {
    ...sizes,
    small: ['width=1,10,m=3,4,13'],
    large: ['width=500,m=19', 'width=20,m=997'],
    printed: ['width=12,m=13'],
    illegal: [...sizes.illegal, 'm=4097'],
    cost: ['width=100,m=47', 3240, 68],
  },
  'multiplier/gorodecky': {
    small: ['m=33'],
    large: ['m=4051', 'm=64,q=4', 'm=257,q=2'],
    printed: ['m=33,47'],
    illegal: ['m=32', 'm=4097', 'q=5'],
    cost: ['m=47', 666, 43],
  },
  'reducer/butler-restoring': {
    small: ['width=1,4,9,m=2,8,21,pipelined=false,true'],
    large: ['width=500,m=4051', 'width=64,pipelined=true'],
    illegal: ['m=1', 'width=0'],
    cost: ['width=100,m=47', 3892, 619],
  },
  'reducer/gorodecky-periodic': {
    ...sizes,
    small: [...sizes.small, 'width=10,m=7,17'],
    large: ['width=500,m=19,241,4051'],
    illegal: [...sizes.illegal, 'm=12'],
    cost: ['width=100,m=47', 1488, 156],
  },
};
