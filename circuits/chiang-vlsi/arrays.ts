import {
  type AdderOptions,
  add,
  type Builder,
  cat,
  chunks,
  defineCircuit,
  type Net,
  param,
  pow2,
  reduceRestoring,
  resize,
  specs,
  times,
  type Word,
  widthFor,
  ZERO,
  zeros,
} from 'rnsgate';
import type { Options } from './adder.ts';
import { paper } from './paper.ts';

/** Fig. 10: a carry-save row for each bit of b but the first, and one adder. */
export function binaryArray(c: Builder, a: Word, b: Word, options: AdderOptions): Word {
  const products = c.block('products', () => b.map((bit) => c.and(a, bit)));
  let [S, C] = [products[0], zeros(a.length)];
  const low = [S[0]];
  for (let j = 1; j < b.length; j++) {
    const cells = c.block(`row${j}`, () =>
      products[j].map((bit, i) => c.fullAdder(bit, S[i + 1] ?? ZERO, C[i])),
    );
    [S, C] = [cells.map(({ sum }) => sum), cells.map(({ carry }) => carry)];
    low.push(S[0]);
  }
  return cat(
    c.block('cpa', () => add(c, S.slice(1), C, options).sum),
    low,
  );
}

/** The bits of K = the sum of the weights of the bits that are 1, mod m: a decoder, and an OR for each bit. */
function chosenConstant(c: Builder, bits: Word, weights: readonly bigint[], m: bigint): Word {
  const choices = times(2 ** bits.length, (pattern) => ({
    select: c.all(bits.map((bit, i) => ((pattern >> i) & 1 ? bit : c.not(bit)))),
    K: weights.reduce((K, weight, i) => ((pattern >> i) & 1 ? K + weight : K), 0n) % m,
  }));
  return times(widthFor(m), (i) =>
    c.any(choices.filter(({ K }) => (K >> BigInt(i)) & 1n).map(({ select }) => select)),
  );
}

/** The multiplexed adder cell. It adds its two inputs to both 0 and 1, and the late bit k chooses. */
function multiplexedCell(c: Builder, S: Net, C: Net, k: Net): { sum: Net; carry: Net } {
  if (k === ZERO) return c.halfAdder(S, C);
  const { sum, carry, carryIfOne } = c.block('both', () => ({
    ...c.halfAdder(S, C),
    carryIfOne: c.or(S, C),
  }));
  return { sum: c.mux(k, c.not(sum), sum), carry: c.mux(k, carryIfOne, carry) };
}

export interface Rows extends Options {
  /** How many high bits of x each row takes. Default 1. */
  readonly step?: number;
  readonly rows?: 'carry-save' | 'ripple';
}

/** V = x (mod m), with its bound. A row's top carry t does not widen the word: it joins the next row's constant. */
export function congruent(
  c: Builder,
  x: Word,
  m: bigint,
  { adder, step = 1, rows }: Rows,
): { V: Word; below: bigint } {
  const M = widthFor(m);
  let [S, C, t] = [x.slice(0, M) as Word, zeros(M), ZERO];
  for (const [row, high] of chunks(x.slice(M), step).entries()) {
    const weights = [pow2(M), ...high.map((_, i) => pow2(M + row * step + i))];
    ({ S, C, t } = c.block(`row${row + 1}`, () => {
      const K = c.block('decode', () => chosenConstant(c, [t, ...high], weights, m));
      if (rows === 'ripple') {
        const { sum, carry } = add(c, S, K, { adder: 'ripple' });
        return { S: sum, C, t: carry };
      }
      const cells = K.map((k, i) => c.block(`cell${i}`, () => multiplexedCell(c, S[i], C[i], k)));
      const G = cells.map(({ carry }) => carry);
      return { S: cells.map(({ sum }) => sum), C: cat(G.slice(0, -1), ZERO), t: G[M - 1] };
    }));
  }
  if (rows === 'ripple') return { V: c.label('V', cat(t, S)), below: pow2(M) + m - 1n };
  const V = c.block('cpa', () => {
    const { sum, carry } = add(c, S, C, { adder });
    const top = c.halfAdder(carry, t);
    return cat(top.carry, top.sum, sum);
  });
  return { V: c.label('V', V), below: pow2(M + 1) + m - 3n };
}

/** Fig. 5: x mod m, for an x of twice the width of m. */
function converter(c: Builder, x: Word, m: bigint, options: Rows): Word {
  const M = widthFor(m);
  if (m === pow2(M)) return x.slice(0, M);
  const { V, below } = congruent(c, x, m, options);
  return options.printed
    ? resize(V, M)
    : c.block('last-stage', () => reduceRestoring(c, V, below, m, options));
}

export function arrayMultiplier(c: Builder, a: Word, b: Word, m: bigint, options: Options): Word {
  const x = c.block('array', () => binaryArray(c, a, b, options));
  return c.block('converter', () => converter(c, x, m, options));
}

const LAST_STAGE =
  'The rows leave a number V that is only congruent to the result. The thesis mentions a last stage, but neither ' +
  'describes nor counts it. Ours subtracts 4m, 2m and m where they fit; printed=true leaves it out.';

const m = param.modulus({ max: pow2(128), default: 13n });
const printed = param.printed();
const reduction = ({ m }: { readonly m: bigint }) => specs.reduce(m, 2 * widthFor(m));

const multiplier = defineCircuit({
  id: 'multiplier/chiang-array',
  title: '(a * b) mod any m, by a binary array and an array converter',
  fidelity: ['reconstructed'],
  paper,
  notes: `The wiring is reconstructed from the text. ${LAST_STAGE}`,
  parameters: { m, adder: param.adder(), printed },
  spec: ({ m }) => specs.multiplyModulo(m),
  build: (c, { a, b }, { m, ...options }) => ({ y: arrayMultiplier(c, a, b, m, options) }),
});

const reducer = defineCircuit({
  id: 'reducer/chiang-array',
  title: 'x mod any m, adding a constant for each high bit',
  fidelity: ['reconstructed'],
  paper,
  notes: `The wiring is reconstructed from Sections 3.2.3 and 4.3. ${LAST_STAGE}`,
  parameters: {
    m,
    rows: param.choice(['carry-save', 'ripple'], { about: 'how a row adds' }),
    adder: param.adder(),
    printed,
  },
  spec: reduction,
  build: (c, { x }, { m, ...options }) => ({ y: converter(c, x, m, options) }),
});

const paired = defineCircuit({
  id: 'reducer/chiang-paired',
  title: 'x mod any m, adding a constant for each two high bits',
  fidelity: ['reconstructed'],
  paper,
  notes: `Section 3.2.3 only sketches this form: half the rows, each with eight constants. ${LAST_STAGE}`,
  parameters: { m, adder: param.adder(), printed },
  spec: reduction,
  build: (c, { x }, { m, ...options }) => ({ y: converter(c, x, m, { ...options, step: 2 }) }),
});

const binary = defineCircuit({
  id: 'multiplier/chiang-binary-array',
  title: 'The binary array multiplier that the thesis compares with',
  fidelity: ['reconstructed'],
  paper,
  notes: 'Fig. 10 is reconstructed as the usual carry-save array.',
  parameters: {
    width: param.integer({ about: 'the bits of an operand', min: 2, max: 512, default: 8 }),
    adder: param.adder(),
  },
  spec: ({ width }) => specs.multiply(width),
  build: (c, { a, b }, { adder }) => ({ y: binaryArray(c, a, b, { adder }) }),
});

export default [multiplier, reducer, paired, binary];
