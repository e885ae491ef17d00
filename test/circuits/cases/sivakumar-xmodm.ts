export default {
  'reducer/sivakumar-recursive': {
    small: ['width=1,3,4,9,m=3,5,9,signed=true', 'width=10,m=5,7'],
    large: ['width=500,m=3,5,2^31-1,2^16+1', 'width=65,m=2^64+1,signed=true'],
    printed: ['width=4,8,m=5'],
    illegal: ['m=11', 'm=8', 'm=2', 'width=0'],
    cost: ['width=16,m=5', 147, 35],
  },
  'reducer/sivakumar-partition': {
    small: ['width=2,9,m=3,5,s=2,4,6', 'width=7,m=7,9,s=3,9,signed=true'],
    large: ['width=500,m=255,257,s=8,24,64'],
    printed: ['width=4,m=5,s=2'],
    illegal: ['m=11', 'm=7,s=4', 'width=0'],
    cost: ['width=16,m=5,s=8', 185, 38],
  },
  'reducer/sivakumar-crt': {
    small: ['width=1,8,moduli=2,3', 'width=9,moduli=4,7', 'width=9,moduli=2,3,5'],
    large: ['width=128,moduli=7,8,9'],
    illegal: ['moduli=2,11', 'moduli=3,9', 'moduli=255,256,257'],
    cost: ['width=16,moduli=2,5', 164, 41],
  },
  'reducer/sivakumar-chip': {
    small: [''],
    large: [],
    printed: [''],
    illegal: ['width=8'],
    cost: ['', 670, 44],
  },
};
