import { auto, bitLength, defineCircuit, param, type Spec, specs, TREE_STYLES, widthFor } from 'rnsgate';
import { barrettPaper, longaPaper, montgomeryPaper, plantardPaper } from './papers.ts';
import {
  barrett,
  kRed,
  montgomery,
  needsOdd,
  needsProth,
  plantard,
  plantardBits,
  type Reduction,
} from './reductions.ts';

const m = param.modulus({ default: 3329n, min: 3n });
const width = param.integer({
  about: 'bits of x',
  min: ({ m }) => bitLength(m),
  max: 4096,
  default: ({ m }) => 2 * widthFor(m),
});
const style = {
  tree: param.choice(TREE_STYLES, { about: 'how the products by constants are compressed' }),
  adder: param.adder(),
};
const notes =
  'The paper gives an algorithm. Here each of its products by a constant is a tree of signed digits and an adder.';

function specOf(modulus: bigint, { range, factorText }: Reduction, domain = ''): Spec {
  if (factorText === '') return specs.reduce(modulus, widthFor(range));
  const holds = `y = x * ${factorText} mod ${modulus}`;
  return specs.stated({
    summary: holds + domain,
    moduli: [modulus],
    operands: [specs.binary('x', range)],
    outputs: [specs.port('y', modulus)],
    holds,
  });
}

const byBarrett = defineCircuit({
  id: 'reducer/barrett',
  title: 'x mod any m, from a quotient that a reciprocal estimates',
  paper: barrettPaper,
  notes,
  parameters: { m, width, ...style },
  spec: ({ m, width }) => specOf(m, barrett(m, width)),
  equations: ({ m, width }) => barrett(m, width).equations,
  build: (c, { x }, { m, width, ...options }) => ({ y: barrett(m, width).build(c, x, options) }),
});

const byMontgomery = defineCircuit({
  id: 'reducer/montgomery',
  title: 'x / 2^k mod an odd m, by adding the multiple of m that clears k bits',
  paper: montgomeryPaper,
  notes,
  parameters: {
    m,
    k: param.integer({
      about: 'R is 2^k, and x is below m*R',
      min: ({ m }) => bitLength(m),
      max: 2048,
      default: ({ m }) => bitLength(m),
    }),
    ...style,
  },
  refuse: ({ m }) => needsOdd(m),
  spec: ({ m, k }) => specOf(m, montgomery(m, k), `, for x < ${m} * 2^${k}`),
  equations: ({ m, k }) => montgomery(m, k).equations,
  build: (c, { x }, { m, k, ...options }) => ({ y: montgomery(m, k).build(c, x, options) }),
});

const byPlantard = defineCircuit({
  id: 'reducer/plantard',
  title: '-x / 2^(2k) mod an odd m, by two products and no correction',
  paper: plantardPaper,
  notes: `${notes} This is the unsigned form.`,
  parameters: {
    m,
    k: param.integer({
      about: 'bits of a word; m must be below 2^k over the golden ratio',
      min: ({ m }) => plantardBits(m),
      max: 2048,
      default: ({ m }) => plantardBits(m),
    }),
    ...style,
  },
  refuse: ({ m }) => needsOdd(m),
  spec: ({ m, k }) => specOf(m, plantard(m, k), `, for x <= ${m}^2`),
  equations: ({ m, k }) => plantard(m, k).equations,
  build: (c, { x }, { m, k, ...options }) => ({ y: plantard(m, k).build(c, x, options) }),
});

const byKRed = defineCircuit({
  id: 'reducer/k-red',
  title: 'k*x mod k*2^s+1, as k times the low bits less the high bits',
  paper: longaPaper,
  notes: `${notes} The paper's K-RED is rounds=1,lazy=true; the last correction is ours.`,
  parameters: {
    m,
    width,
    rounds: param.integer({
      about: 'how often K-RED is applied; each multiplies by k',
      min: 1,
      max: 64,
      default: 2,
    }),
    lazy: param.flag({ about: 'leave y as a signed number that is only congruent' }),
    ...style,
  },
  refuse: ({ m }) => needsProth(m),
  spec({ m, width, rounds, lazy }) {
    const reduction = kRed(m, width, rounds);
    if (!lazy) return specOf(m, reduction);
    const { bounds, factorText, range } = reduction;
    return specs.stated({
      moduli: [m],
      operands: [specs.binary('x', range)],
      outputs: [{ name: 'y', width: auto.widthOf({ min: bounds.min || -1n, max: bounds.max }) }],
      holds: `signed(y) mod ${m} = x${factorText && ` * ${factorText}`} mod ${m}`,
    });
  },
  equations: ({ m, width, rounds, lazy }) => [
    ...kRed(m, width, rounds).equations,
    `y = c${rounds}${lazy ? '' : ' mod m'}`,
  ],
  build: (c, { x }, { m, width, rounds, lazy, ...options }) => ({
    y: kRed(m, width, rounds)[lazy ? 'partly' : 'build'](c, x, options),
  }),
});

export default [byBarrett, byMontgomery, byPlantard, byKRed];
