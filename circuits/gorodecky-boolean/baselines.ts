import { bitLength, chunks, defineCircuit, mod, param, pow2, reduceRestoring, specs, sumOf } from 'rnsgate';
import { paper } from './paper.ts';
import { width } from './shared.ts';

const restoring = defineCircuit({
  id: 'reducer/butler-restoring',
  title: 'x mod any m, by comparing and subtracting (baseline of reducer/gorodecky)',
  fidelity: ['stand-in'],
  paper,
  notes:
    'The method of Section 3.1. The rival that the paper measures is the % operator of Synopsys, whose ' +
    'structure it does not give, and this circuit only stands in for it.',
  parameters: {
    width,
    m: param.modulus({ max: pow2(256) + 1n, default: 47n }),
    pipelined: param.flag({ about: 'end each step with a register' }),
    adder: param.adder(),
  },
  spec: ({ m, width, pipelined }) => ({
    ...specs.reduce(m, width),
    latency: pipelined ? bitLength((pow2(width) - 1n) / m) : 0,
  }),
  build: (c, { x }, { m, pipelined, adder }) => ({
    y: reduceRestoring(c, x, pow2(x.length), m, { adder, pipelined }),
  }),
});

const periodic = defineCircuit({
  id: 'reducer/gorodecky-periodic',
  title: 'x mod an odd m, from the period of 2^i (baseline of reducer/gorodecky)',
  fidelity: ['reconstructed'],
  paper,
  notes:
    'The method of Section 3.2, on half the period where 2^h = -1. The multiple of m that keeps the sum from ' +
    'going negative, and the restoring steps that end it, are our reconstruction.',
  parameters: {
    width,
    m: param.modulus({ min: 3n, max: pow2(256) + 1n, default: 47n }),
    adder: param.adder(),
  },
  refuse: ({ m }) =>
    m % 2n === 0n ? `m=${m} is even, so 2^i mod m has no period. Use an odd m.` : undefined,
  spec: ({ m, width }) => specs.reduce(m, width),
  build(c, { x }, { m, adder }) {
    let h = 1;
    while (h < x.length && ![1n, m - 1n].includes(pow2(h) % m)) h++;
    const alternates = pow2(h) % m === m - 1n;
    const terms = chunks(x, h).map((word, i) => ({ word, times: alternates && i % 2 === 1 ? -1n : 1n }));
    const [gain, loss] = [1n, -1n].map((sign) =>
      terms.reduce((total, { word, times }) => (times === sign ? total + pow2(word.length) - 1n : total), 0n),
    );
    const F = loss + mod(-loss, m);
    const S = c.block('sum', () => c.label('S', sumOf(c, terms, { adder, plus: F })));
    return { y: c.block('restore', () => reduceRestoring(c, S, gain + F + 1n, m, { adder })) };
  },
});

export default [restoring, periodic];
