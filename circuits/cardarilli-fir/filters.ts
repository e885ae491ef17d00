import {
  bitLength,
  cat,
  defineCircuit,
  param,
  pow2,
  product,
  resize,
  type Spec,
  signExtend,
  specs,
  times,
  widthFor,
  ZERO,
} from 'rnsgate';
import { forwardConverter, LARGEST_POWER, reverseConverter } from './converters.ts';
import { paper } from './paper.ts';
import { isOddPrime, isPowerOfTwo } from './shared.ts';
import { binaryChannel, convolution, foldedChannel } from './taps.ts';

interface Filter {
  readonly width: number;
  readonly signed: boolean;
  readonly taps: number;
  readonly h: readonly bigint[];
}

const DEFAULT_TAPS = 16;
const MOST_TAPS = 4096;
/** In the order in which Table 2 takes them, and then the primes of six bits. */
const PRIMES = [31n, 29n, 23n, 19n, 17n, 13n, 61n, 59n, 53n, 47n, 43n];
/** Table 2 takes one more prime rather than go past 2^9. */
const WIDEST_POWER = 9;

const outputWidth = (width: number, taps: number): number => 2 * width + bitLength(BigInt(taps - 1));

/** The paper gives no coefficients. These are spread evenly over all codes, by Knuth's 64-bit generator. */
function sampleCoefficients(width: number, taps: number, signed: boolean): bigint[] {
  let state = 1n;
  return times(taps, () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return (signed ? BigInt.asIntN(64, state) : state) >> BigInt(64 - width);
  });
}

/** The rule that gives all ten sets of Table 2. */
function moduliFor(bits: number): bigint[] {
  for (let count = 1; ; count++) {
    const primes = PRIMES.slice(0, count);
    const k = Math.max(1, bits + 1 - bitLength(product(primes)));
    if (k <= WIDEST_POWER) return [pow2(k), ...primes];
  }
}

const sizes = {
  width: param.integer({ about: 'bits of a sample and of a coefficient', min: 2, max: 24, default: 8 }),
  signed: param.flag({ about: "x and y are in two's complement", default: true }),
  taps: {
    ...param.integer({
      about: 'how many coefficients to make up if h is not given',
      min: 1,
      max: MOST_TAPS,
      default: DEFAULT_TAPS,
    }),
    quiet: true,
  },
  h: {
    ...param.integers({
      about: 'the coefficients, from that of the newest sample',
      min: ({ width, signed }) => (signed ? 1n - pow2(width) : 0n),
      max: ({ width }) => pow2(width) - 1n,
      maxLength: MOST_TAPS,
      default: ({ width, taps, signed }) => sampleCoefficients(width, taps, signed),
    }),
    quiet: true,
  },
};

function refuseTaps({ taps, h }: Filter): string | undefined {
  if (taps === DEFAULT_TAPS || taps === h.length) return undefined;
  return `taps=${taps}, but h has ${h.length} values. Give only one of the two.`;
}

/** The least M that tells all outputs of a filter apart. */
function rangeNeeded({ width, signed, h }: Filter): bigint {
  const [least, most] = signed ? [-pow2(width - 1), pow2(width - 1) - 1n] : [0n, pow2(width) - 1n];
  const highest = h.reduce((total, weight) => total + weight * (weight < 0n ? least : most), 0n);
  const lowest = h.reduce((total, weight) => total + weight * (weight < 0n ? most : least), 0n);
  if (!signed) return highest + 1n;
  return highest >= -lowest ? 2n * highest + 1n : -2n * lowest;
}

function spec({ width, signed, h }: Filter): Spec {
  const bits = outputWidth(width, h.length);
  const sample = ({ x }: Readonly<Record<string, bigint>>): bigint => (signed ? BigInt.asIntN(width, x) : x);
  return {
    summary: `y = sum of h[k] * x[t-k] over ${h.length} taps${signed ? ", in two's complement" : ''}`,
    operands: [specs.binary('x', pow2(width))],
    outputs: [{ name: 'y', width: bits }],
    reference: (now, earlier) => ({ y: BigInt.asUintN(bits, convolution(h, sample, now, earlier)) }),
    latency: 1,
    memory: h.length - 1,
  };
}

const rns = defineCircuit({
  id: 'filter/cardarilli-rns',
  title: 'Exact FIR filter in RNS, from forward converter to reverse',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'The odd channels are filter/cardarilli-folded with its repair; printed=true leaves that out. The ' +
    'converters and the channel 2^k are stand-ins of ours, since the paper describes neither, and the ' +
    'converters have no registers. The default moduli are those of Table 2.',
  parameters: {
    ...sizes,
    moduli: param.moduli({
      about: 'the moduli: a power of two and primes from 3 to 61',
      max: LARGEST_POWER,
      maxLength: 18,
      default: ({ width, h }) => moduliFor(outputWidth(width, h.length)),
    }),
    adder: param.adder(),
    printed: param.printed(),
  },
  refuse(filter) {
    const unfit = filter.moduli.find((m) => !isPowerOfTwo(m) && !isOddPrime(m));
    if (unfit) return `modulus ${unfit} does not fit a channel. Use a power of two and primes from 3 to 61.`;
    const [range, needed] = [product(filter.moduli), rangeNeeded(filter)];
    if (range >= needed) return refuseTaps(filter);
    return `the moduli have the range ${range}, but the outputs need ${needed}. Add a modulus, or leave moduli out.`;
  },
  spec: (filter) => ({ ...spec(filter), moduli: filter.moduli }),
  build(c, { x }, { width, signed, h, moduli, adder, printed }) {
    const residues = c.block('forward', () => forwardConverter(c, x, moduli, { adder, signed }));
    const channels = moduli.map((m, i) =>
      c.block(`channel${m}`, () =>
        isPowerOfTwo(m)
          ? binaryChannel(c, residues[i], h, widthFor(m), { adder })
          : foldedChannel(c, residues[i], h, m, { adder, printed }),
      ),
    );
    const y = c.block('reverse', () => reverseConverter(c, channels, moduli, { adder, signed }));
    return { y: (signed ? signExtend : resize)(y, outputWidth(width, h.length)) };
  },
});

const binary = defineCircuit({
  id: 'filter/cardarilli-binary',
  title: "Exact FIR filter in two's complement",
  fidelity: ['stand-in'],
  paper,
  notes:
    'The paper gives no design for its baseline. Ours has the same transposed form, a multiplier of signed ' +
    'digits in each tap, and sums as wide as the output.',
  parameters: { ...sizes, adder: param.adder() },
  refuse: refuseTaps,
  spec,
  build: (c, { x }, { width, signed, h, adder }) => ({
    y: c.block('filter', () =>
      binaryChannel(c, signed ? x : cat(ZERO, x), h, outputWidth(width, h.length), { adder }),
    ),
  }),
});

export default [rns, binary];
