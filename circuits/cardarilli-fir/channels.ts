import { defineCircuit, mod, param, pow2, type Spec, specs, times, type Word } from 'rnsgate';
import { paper } from './paper.ts';
import {
  logRom,
  moduloRom,
  parallelAdder,
  plainSum,
  powerRom,
  primeModulus,
  refuseComposite,
  romAdder,
  smallModulus,
} from './shared.ts';
import { chainOfTaps, convolution, foldedChannel } from './taps.ts';

const h = param.integers({
  about: 'the coefficients, from that of the newest sample',
  min: -pow2(64),
  max: pow2(64),
  maxLength: 4096,
  default: [3n, 5n, 7n],
});

function spec({ m, h }: { readonly m: bigint; readonly h: readonly bigint[] }): Spec {
  return {
    summary: `y = (sum of h[k] * x[t-k]) mod ${m}`,
    moduli: [m],
    operands: [specs.binary('x', m)],
    outputs: [specs.port('y', m)],
    reference: (now, earlier) => ({
      y: mod(
        convolution(h, ({ x }) => x, now, earlier),
        m,
      ),
    }),
    latency: 1,
    memory: h.length - 1,
  };
}

const plain = defineCircuit({
  id: 'filter/cardarilli-plain',
  title: 'One channel of an FIR filter, with a ROM and a modular adder in each tap',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'Reconstructed from the prose on Fig. 6. printed=true numbers the coefficients along the chain, as ' +
    'eq. (5) does, which reverses the impulse response.',
  parameters: {
    m: smallModulus,
    h,
    form: param.choice(['rom', 'parallel'], { about: 'the modular adder: that of Fig. 2, or of Fig. 1' }),
    adder: param.adder(),
    printed: param.printed(),
  },
  spec,
  build: (c, { x }, { m, h, form, adder, printed }) => ({
    y: chainOfTaps(c, printed ? h : h.toReversed(), x.length, (factor, previous, j) => {
      const product = c.block('multiplier', () => moduloRom(c, x, m, { factor, below: m }));
      if (j === 0) return product;
      return (form === 'rom' ? romAdder : parallelAdder)(c, product, previous, m, { adder });
    }),
  }),
});

const folded = defineCircuit({
  id: 'filter/cardarilli-folded',
  title: 'One channel of an FIR filter, with one plain adder and one ROM in each tap',
  fidelity: ['repaired'],
  paper,
  notes:
    'Repaired: eqs. (6) and (7) divide by each coefficient, so they fail if one is 0 modulo m. Such a tap is ' +
    'here a bare register, and the tap before it divides by the next that is not 0. printed=true takes the ' +
    'missing inverse as 0.',
  parameters: { m: primeModulus, h, adder: param.adder(), printed: param.printed() },
  refuse: refuseComposite,
  spec,
  build: (c, { x }, { m, h, adder, printed }) => ({ y: foldedChannel(c, x, h, m, { adder, printed }) }),
});

const variable = defineCircuit({
  id: 'filter/cardarilli-variable',
  title: 'One channel of an FIR filter whose coefficients are inputs, with index multipliers',
  fidelity: ['reconstructed'],
  paper,
  notes:
    'Reconstructed from the prose on Fig. 8; the gating for zero operands is ours. A sample is multiplied ' +
    'by the coefficients of the cycle in which it enters.',
  parameters: {
    m: primeModulus,
    taps: param.integer({ about: 'the number of coefficients', min: 1, max: 1024, default: 4 }),
    retimed: param.flag({ about: "move each tap's last ROM behind its register" }),
    adder: param.adder(),
  },
  refuse: refuseComposite,
  spec: ({ m, taps }) => ({
    summary: `y = (sum of hk[t-k] * x[t-k]) mod ${m}`,
    moduli: [m],
    operands: ['x', ...times(taps, (k) => `h${k}`)].map((name) => specs.binary(name, m)),
    outputs: [specs.port('y', m)],
    reference: (now, earlier) => {
      const moments = times(taps, (k) => (k === 0 ? now : earlier(k)));
      return { y: moments.reduce((total, moment, k) => total + moment[`h${k}`] * moment.x, 0n) % m };
    },
    latency: 1,
    memory: taps - 1,
  }),
  build(c, inputs, { m, taps, retimed, adder }) {
    const { x } = inputs;
    const [logX, xIsNotZero] = [logRom(c, x, m), c.block('zero', () => c.any(x))];
    const reduce = (sum: Word): Word => moduloRom(c, sum, m, { below: 2n * m - 1n });
    const coefficients = times(taps, (k) => inputs[`h${k}`]).reverse();
    const last = chainOfTaps(c, coefficients, x.length, (coefficient, previous) => {
      const power = powerRom(c, plainSum(c, logX, logRom(c, coefficient, m), { adder }), m, 2n * m - 3n);
      const p = c.block('zero', () => c.and(power, c.and(xIsNotZero, c.any(coefficient))));
      return retimed
        ? plainSum(c, p, reduce(previous), { adder })
        : reduce(plainSum(c, p, previous, { adder }));
    });
    return { y: retimed ? reduce(last) : last };
  },
});

export default [plain, folded, variable];
