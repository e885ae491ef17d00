import {
  type AdderOptions,
  add,
  type Builder,
  cat,
  chunks,
  defineCircuit,
  param,
  pow2,
  product,
  signExtend,
  specs,
  sumOf,
  times,
  type Word,
  widthFor,
} from 'rnsgate';
import { Channel, centred, signedCrt } from './channel.ts';
import { FROM_EQUATIONS, paper } from './paper.ts';
import { exponentsOf, replicatedProduct } from './polynomials.ts';
import {
  innerProduct,
  innerProductSpec,
  signMagnitude,
  taps,
  twosComplement,
  unpack,
  type VectorShape,
} from './vectors.ts';

const SMALL_MODULI = [3n, 5n, 7n];
const COEFFICIENT_BITS = 7;

/** Mixed-radix conversion into -52..52. */
function from105(c: Builder, [x1, x2, x3]: readonly Word[], options: AdderOptions): Word {
  const [five, seven] = [5n, 7n].map((m) => new Channel(c, m, options));
  const v2 = c.block('v2', () => five.lookup(cat(x2, x1), (code) => 2n * ((code >> 2n) - (code & 3n))));
  const low = c.block('low', () =>
    sumOf(
      c,
      [
        { word: x1, below: 3n },
        { word: v2, times: 3n, below: 5n },
      ],
      options,
    ),
  );
  const v3 = c.block('v3', () => seven.sum([x3, seven.lookup(low, (v) => -v)]));
  const v = c.block('sum', () =>
    sumOf(c, [{ word: low }, { word: v3, times: 15n }], { ...options, width: COEFFICIENT_BITS }),
  );
  return c.block('sign', () => centred(c, v, 105n, options));
}

/**
 * floor(sum of C[i] * 2^i / 2^shift) by a chain of short adders. Each halves the total so far, and the bits
 * that fall out are the result's. As printed, the halving stops at `shift`.
 */
function shiftAndAdd(
  c: Builder,
  C: readonly Word[],
  shift: number,
  printed: boolean,
  options: AdderOptions,
): Word {
  const width = C[0].length + 1;
  const fallen: number[] = [];
  let total = signExtend(C[0], width);
  for (let i = 1; i < C.length; i++) {
    const halves = !printed || i <= shift;
    if (halves) fallen.push(total[0]);
    const carried = signExtend(halves ? total.slice(1) : total, width);
    total = c.block(`add${i}`, () => add(c, carried, signExtend(C[i], width), options).sum);
  }
  return signExtend(cat(total, fallen.slice(shift)), C.length + width - 1 - shift);
}

const converter = defineCircuit({
  id: 'reverse/jullien-105',
  title: 'Reverse converter for {3, 5, 7} into -52..52',
  fidelity: ['reconstructed'],
  paper,
  notes: FROM_EQUATIONS,
  parameters: {
    form: param.choice(['mixed-radix', 'table'], {
      about: 'small tables and adders, or one table of 8 inputs',
    }),
    adder: param.adder(),
  },
  spec: () => ({
    ...specs.reverse(SMALL_MODULI),
    summary: "x = the number in -52..52 with the residues x1, x2, x3, in two's complement",
    reference: ({ x }) => ({ x: x > 52n ? x - 105n : x }),
  }),
  build(c, { x1, x2, x3 }, { form, adder }) {
    if (form === 'mixed-radix') return { x: from105(c, [x1, x2, x3], { adder }) };
    const rows = new Map(
      times(105, (i) => [BigInt((i % 3) + 4 * (i % 5) + 32 * (i % 7)), BigInt(i > 52 ? i + 23 : i)]),
    );
    return {
      x: c.block('rom', () => c.table(cat(x3, x2, x1), COEFFICIENT_BITS, (address) => rows.get(address))),
    };
  },
});

const weighted = (vector: bigint, words: number): bigint =>
  unpack(vector, words, COEFFICIENT_BITS, twosComplement).reduce(
    (total, word, i) => total + word * pow2(i),
    0n,
  );

const scaler = defineCircuit({
  id: 'scale/jullien-shift-add',
  title: 'Weighted sum of coefficients, scaled by a chain of 8-bit adders',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'Figure 5.2 was not available. Eq. (5.9) stops halving at i = s, so C = (0, 0, 1) with s = 1 gives 1 for 2; ' +
    'the repair halves throughout. It is right for every 7-bit word, not only for -52..52.',
  parameters: {
    words: param.integer({ about: 'coefficients of 7 bits, the first lowest', min: 1, max: 256, default: 7 }),
    s: param.integer({
      about: 'the result is divided by 2^s',
      min: 0,
      max: ({ words }) => words - 1,
      default: ({ words }) => words >> 1,
    }),
    adder: param.adder(),
    printed: param.printed(),
  },
  spec: ({ words, s }) => ({
    summary: `y = floor((C[0] + 2*C[1] + 4*C[2] + ...) / 2^${s})`,
    operands: [specs.binary('c', pow2(COEFFICIENT_BITS * words))],
    outputs: [{ name: 'y', width: words + COEFFICIENT_BITS - s }],
    reference: ({ c }) => ({ y: weighted(c, words) >> BigInt(s) }),
  }),
  errors: ({ c }, { y }, { words, s }) => [
    Number((BigInt.asIntN(words + COEFFICIENT_BITS - s, y) << BigInt(s)) - weighted(c, words)) / 2 ** s,
  ],
  build: (c, inputs, { s, adder, printed }) => ({
    y: shiftAndAdd(c, chunks(inputs.c, COEFFICIENT_BITS), s, printed, { adder }),
  }),
});

interface Size {
  readonly taps: number;
  readonly width: number;
  readonly s: number;
  readonly printed: boolean;
}

const shapeOf = ({ taps, width }: Size): VectorShape => ({
  count: taps,
  width: width + 1,
  code: signMagnitude,
  complex: true,
});
/** A column sums up to 2 * taps * width products of bits. */
const soundModuli = ({ taps, width }: Size): bigint[] =>
  2 * taps * width <= 52 ? SMALL_MODULI : [...SMALL_MODULI, 11n];
const outputWidth = (size: Size): number =>
  2 * size.width - 1 + widthFor(product(soundModuli(size))) - size.s;

const butterfly = defineCircuit({
  id: 'filter/jullien-butterfly',
  title: 'One radix-4 butterfly output by modulus replication over {3, 5, 7}',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    `${FROM_EQUATIONS} The factors 1, -j, -1, j belong in the twiddle operands. Sums of equal weight can leave ` +
    '-52..52, against the claim of section 5.4, so the modulus 11 is added at sizes where they can; printed=true leaves it out.',
  parameters: {
    taps: taps(4, 16),
    width: param.integer({ about: 'bits of a magnitude: 2, 4, 8 or 16', min: 2, max: 16, default: 4 }),
    s: param.integer({
      about: 'the result is divided by 2^s',
      min: 0,
      max: ({ width }) => 2 * width - 2,
      default: ({ width }) => width - 1,
    }),
    adder: param.adder(),
    printed: param.printed(),
  },
  refuse: ({ width }) =>
    Number.isInteger(Math.log2(width)) ? undefined : `width=${width} is not a power of 2. Use 2, 4, 8 or 16.`,
  spec: (size) =>
    innerProductSpec(
      shapeOf(size),
      size.printed ? SMALL_MODULI : soundModuli(size),
      outputWidth(size),
      size.s,
    ),
  errors: (operands, outputs, size) =>
    Object.entries(innerProduct(operands, shapeOf(size))).map(
      ([name, exact]) =>
        Number(BigInt.asIntN(outputWidth(size), outputs[name])) - Number(exact) / 2 ** size.s,
    ),
  build(c, { are, aim, bre, bim }, size) {
    const layout = { beta: 1, digits: times(Math.log2(size.width), () => 2) };
    const exponents = exponentsOf(layout);
    const options = { adder: size.adder };
    const moduli = size.printed ? SMALL_MODULI : soundModuli(size);
    const columns = moduli.map((m) =>
      c.block(`mod${m}`, () => {
        const channel = new Channel(c, m, options);
        const byWeight = (words: Word[]): Word[] =>
          times(2 * size.width - 1, (weight) => channel.sum(words.filter((_, i) => exponents[i] === weight)));
        return replicatedProduct(c, channel, [are, aim], [bre, bim], layout, 'T').map((words) =>
          c.block('columns', () => byWeight(words)),
        );
      }),
    );
    const [yre, yim] = ['yre', 'yim'].map((name, part) =>
      c.block(name, () => {
        const C = columns[0][part].map((_, weight) => {
          const residues = columns.map((parts) => parts[part][weight]);
          return moduli === SMALL_MODULI
            ? c.block('convert', () => from105(c, residues, options))
            : signedCrt(c, residues, moduli, options);
        });
        return signExtend(shiftAndAdd(c, C, size.s, false, options), outputWidth(size));
      }),
    );
    return { yre, yim };
  },
});

export default [converter, scaler, butterfly];
