const illegal = ['m=2', 'm=17', 'm=3,code=0,1', 'm=3,code=0,1,1', 'm=3,code=0,1,4'];
const operator = {
  small: ['op=add,mul,mac,m=3,4,search=0', 'op=add,mul,mac,m=5,code=7,2,0,5,4'],
  large: ['op=mul,m=13,search=5'],
  illegal,
};
const filter = {
  small: ['m=3,style=single,symmetric,bit-swap,code=3,0,2', 'm=4'],
  large: ['m=5,search=5'],
  illegal,
};

export default {
  'pla/mahesh-plain': {
    small: ['op=add,mul,mac,m=3,4,5'],
    large: ['op=add,mul,m=16'],
    illegal: ['m=2', 'm=17', 'op=div'],
    cost: ['op=mul,m=7', 58, 6],
  },
  'pla/mahesh-coded': { ...operator, cost: ['op=mul,m=7', 26, 5] },
  'pla/mahesh-symmetric': { ...operator, cost: ['op=mul,m=7', 72, 14] },
  'pla/mahesh-bit-swap': {
    ...operator,
    small: [...operator.small, 'm=5,s=1,2,zeroFill=false,true'],
    illegal: [...illegal, 'm=7,s=3'],
    cost: ['op=mul,m=7', 66, 8],
  },
  'filter/mahesh-two-lut': { ...filter, cost: ['m=5', 113, 13] },
  'filter/mahesh-mac': { ...filter, cost: ['m=5', 232, 12] },
};
