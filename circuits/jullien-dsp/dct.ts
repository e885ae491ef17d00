import {
  type AdderOptions,
  type Builder,
  cat,
  chunks,
  defineCircuit,
  ONE,
  param,
  pow2,
  resize,
  specs,
  subtract,
  sumOf,
  times,
  type Word,
} from 'rnsgate';
import { Channel } from './channel.ts';
import { FROM_EQUATIONS, paper } from './paper.ts';
import { axesOf, evaluate, interpolate } from './polynomials.ts';
import { unpack, unsigned } from './vectors.ts';

const MODULI = [31n, 29n];
const RANGE = 899n;
const POINTS = 12;
const LAYOUT = { beta: 3, digits: [3] };
/** Half a unit, and the mean of the two coefficients that are dropped, in 128ths. */
const ROUNDING = 103n;

/** X = x1 + 31 * g, which is the one subtraction {g, x1} - g. */
function from899(c: Builder, x1: Word, x2: Word, options: AdderOptions): Word {
  const channel = new Channel(c, 29n, options);
  const g = c.block('g', () =>
    channel.sum([channel.lookup(x2, (v) => 15n * v), channel.lookup(x1, (v) => -15n * v)]),
  );
  return c.block('subtract', () => subtract(c, cat(g, x1), g, options).difference);
}

/** As printed, two bits are forced to 1 where a constant should be added. */
function scaled(c: Builder, [w2, w3, w4]: readonly Word[], printed: boolean, { adder }: AdderOptions): Word {
  const words = printed ? [w2.with(4, ONE), w3, w4.with(2, ONE)] : [w2, w3, w4];
  const terms = words.map((word, i) => ({ word, times: 8n ** BigInt(i) }));
  return c.block('scale', () =>
    sumOf(c, terms, { adder, width: 17, plus: printed ? 0n : ROUNDING }).slice(7),
  );
}

const rounded = (w2: bigint, w3: bigint, w4: bigint): bigint => (w2 + 8n * w3 + 64n * w4 + ROUNDING) / 128n;
const SCALER_NOTE =
  'We round by adding a constant. The chapter forces two bits to 1 (printed=true), which as we read it turns ' +
  'Y = 0 into 2. The shift by 7 is not in the text.';

const converter = defineCircuit({
  id: 'reverse/jullien-899',
  title: 'Reverse converter for {31, 29}',
  paper,
  notes:
    'Section 5.1 names the two residues the other way round from section 5.2; printed=true follows it, and fails at 29.',
  parameters: { adder: param.adder(), printed: param.printed() },
  spec: () => specs.reverse(MODULI),
  build: (c, { x1, x2 }, { adder, printed }) => ({
    x: printed ? from899(c, x2, x1, { adder }) : from899(c, x1, x2, { adder }),
  }),
});

const scaler = defineCircuit({
  id: 'scale/jullien-dct',
  title: 'About Y / 2^13, from the top three coefficients of a DCT output',
  fidelity: ['repaired'],
  paper,
  notes: `${SCALER_NOTE} Its error here is against the three coefficients alone, so it shows the bias meant for the other two.`,
  parameters: { adder: param.adder(), printed: param.printed() },
  spec: () => ({
    summary: `y = floor((w2 + 8*w3 + 64*w4 + ${ROUNDING}) / 128)`,
    operands: ['w2', 'w3', 'w4'].map((name) => specs.binary(name, RANGE)),
    outputs: [{ name: 'y', width: 10 }],
    reference: ({ w2, w3, w4 }) => ({ y: rounded(w2, w3, w4) }),
  }),
  errors: ({ w2, w3, w4 }, { y }) => [Number(y) - Number(w2 + 8n * w3 + 64n * w4) / 128],
  build: (c, { w2, w3, w4 }, { adder, printed }) => ({ y: scaled(c, [w2, w3, w4], printed, { adder }) }),
});

const octal = (value: bigint, place: number): bigint =>
  place < 0 || place > 2 ? 0n : (value >> BigInt(3 * place)) % 8n;

const dct = defineCircuit({
  id: 'filter/jullien-dct',
  title: 'One output of a 12-point DCT by modulus replication over {31, 29}',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    `${FROM_EQUATIONS} ${SCALER_NOTE} As in the chapter, a coefficient above 898 wraps; that is part of the definition ` +
    'that is verified, and shows in the error. The chapter does not say how negative kernel values enter; the default adds 256.',
  parameters: {
    h: {
      ...param.integers({
        about: 'the constants; by default row 1 of the kernel',
        min: 0n,
        max: 511n,
        minLength: POINTS,
        maxLength: POINTS,
        default: times(POINTS, (i) =>
          BigInt(256 + Math.round(255 * Math.cos((Math.PI * (2 * i + 1)) / (2 * POINTS)))),
        ),
      }),
      quiet: true,
    },
    adder: param.adder(),
    printed: param.printed(),
  },
  spec: ({ h }) => ({
    summary: 'y = about (h[0] * x[0] + ... + h[11] * x[11]) / 2^13',
    moduli: MODULI,
    operands: [specs.binary('x', pow2(9 * POINTS))],
    outputs: [{ name: 'y', width: 10 }],
    reference({ x }) {
      const samples = unpack(x, POINTS, 9, unsigned);
      const [w2, w3, w4] = [2, 3, 4].map((power) => {
        const terms = samples.flatMap((sample, i) =>
          times(3, (place) => octal(sample, place) * octal(h[i], power - place)),
        );
        return terms.reduce((total, term) => total + term) % RANGE;
      });
      return { y: rounded(w2, w3, w4) };
    },
  }),
  errors: ({ x }, { y }, { h }) => [
    Number(y) -
      Number(unpack(x, POINTS, 9, unsigned).reduce((total, sample, i) => total + sample * h[i], 0n)) /
        2 ** 13,
  ],
  build(c, { x }, { h, adder, printed }) {
    const [mod31, mod29] = MODULI.map((m) =>
      c.block(`mod${m}`, () => {
        const channel = new Channel(c, m, { adder });
        const axes = axesOf(LAYOUT, m);
        const samples = chunks(x, 9).map((word) =>
          evaluate(
            c,
            channel,
            chunks(word, 3).map((digit) => resize(digit, channel.width)),
            axes,
          ),
        );
        const products = axes[0].points.map((r, point) => {
          const constants = h.map((k) => octal(k, 0) + r * octal(k, 1) + r * r * octal(k, 2));
          return c.block('channel', () =>
            channel.combine(
              constants,
              samples.map((values) => values[point]),
            ),
          );
        });
        return interpolate(c, channel, products, axes);
      }),
    );
    const top = [2, 3, 4].map((power) =>
      c.block(`w${power}`, () => from899(c, mod31[power], mod29[power], { adder })),
    );
    return { y: scaled(c, top, printed, { adder }) };
  },
});

export default [converter, scaler, dct];
