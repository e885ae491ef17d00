export default {
  'reverse/charantej': {
    small: ['p=2..5,multiplier=array,booth8'],
    large: ['p=16,1000,2^40+1,multiplier=array,booth8'],
    printed: ['p=2,21'],
    illegal: ['p=1'],
    cost: ['p=21', 1471, 64],
  },
  'reverse/gbolagade-2p': {
    small: ['p=2..5'],
    large: ['p=16,1000,2^40+1'],
    illegal: ['p=1'],
    cost: ['p=21', 1046, 70],
  },
  'multiplier/charantej-booth8': {
    small: ['n=3..6'],
    large: ['n=8,13,64'],
    illegal: ['n=2'],
    cost: ['n=8', 627, 31],
  },
  'adder/beaumont-smith': {
    small: ['width=2,5,6,stride=1..4'],
    large: ['width=32,stride=4,valency=2,4', 'width=13,64,valency=3'],
    illegal: ['stride=5', 'valency=5'],
    cost: ['width=16', 302, 11],
  },
  'adder/beaumont-smith-modular': {
    small: ['n=6,stride=1..3', 'n=2,5', 'n=4,stride=4'],
    large: ['n=32,stride=4,valency=2,4', 'n=13,64'],
    illegal: ['n=7,stride=2'],
    cost: ['n=8', 168, 11],
  },
};
