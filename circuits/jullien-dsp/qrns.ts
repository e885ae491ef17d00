import {
  type Builder,
  chunks,
  defineCircuit,
  inverse,
  mod,
  param,
  pow2,
  product,
  type Spec,
  signExtend,
  specs,
  sumModulo,
  type Word,
} from 'rnsgate';
import { Channel, refuseUnlessQuadratic, rootOfMinusOne, signedCrt } from './channel.ts';
import { FROM_EQUATIONS, paper } from './paper.ts';
import { innerProductSpec, signedWidth, taps, twosComplement } from './vectors.ts';

const root = (m: bigint): bigint => rootOfMinusOne(m) as bigint;

/** re ± J * im. */
function toPair(c: Builder, channel: Channel, re: Word, im: Word): Word[] {
  return c.block('forward', () => {
    const scaled = channel.combine([root(channel.m)], [im]);
    return [1n, -1n].map((sign) => channel.combine([1n, sign], [re, scaled]));
  });
}

/** re = (x1 + x2) / 2 and im = (x1 - x2) / 2J. */
function fromPair(c: Builder, channel: Channel, pair: readonly Word[]): Word[] {
  const { m } = channel;
  const part = (sign: bigint, divisor: bigint): Word =>
    channel.combine([inverse(divisor, m)], [channel.combine([1n, sign], pair)]);
  return c.block('reverse', () => [part(1n, 2n), part(-1n, 2n * root(m))]);
}

const oneModulus = {
  paper,
  notes: FROM_EQUATIONS,
  parameters: { m: param.modulus({ min: 5n, max: 1024n, default: 13n }), adder: param.adder() },
  refuse: ({ m }: { m: bigint }) => refuseUnlessQuadratic([m]),
};

function channelSpec(
  m: bigint,
  summary: string,
  inputs: string[],
  outputs: string[],
  reference: Spec['reference'],
): Spec {
  const operands = inputs.map((name) => specs.binary(name, m));
  return {
    summary: `${summary}, mod ${m}`,
    moduli: [m],
    operands,
    outputs: outputs.map((name) => specs.port(name, m)),
    reference,
  };
}

const forward = defineCircuit({
  id: 'forward/jullien-qrns',
  title: 'A complex residue to its quadratic-RNS pair',
  fidelity: ['reconstructed'],
  ...oneModulus,
  spec: ({ m }) =>
    channelSpec(m, `x1, x2 = re ± ${root(m)} * im`, ['re', 'im'], ['x1', 'x2'], ({ re, im }) => ({
      x1: mod(re + root(m) * im, m),
      x2: mod(re - root(m) * im, m),
    })),
  build(c, { re, im }, { m, adder }) {
    const [x1, x2] = toPair(c, new Channel(c, m, { adder }), re, im);
    return { x1, x2 };
  },
});

const reverse = defineCircuit({
  id: 'reverse/jullien-qrns',
  title: 'A quadratic-RNS pair to its complex residue',
  fidelity: ['reconstructed'],
  ...oneModulus,
  spec: ({ m }) =>
    channelSpec(m, `re ± ${root(m)} * im = x1, x2`, ['x1', 'x2'], ['re', 'im'], ({ x1, x2 }) => {
      const re = ((x1 + x2 + ((x1 + x2) % 2n) * m) / 2n) % m;
      return { re, im: mod(root(m) * (re - x1), m) };
    }),
  build(c, { x1, x2 }, { m, adder }) {
    const [re, im] = fromPair(c, new Channel(c, m, { adder }), [x1, x2]);
    return { re, im };
  },
});

const multiplier = defineCircuit({
  id: 'multiplier/jullien-qrns',
  title: 'Complex modular multiplier with two real multipliers',
  fidelity: ['reconstructed'],
  ...oneModulus,
  spec: ({ m }) =>
    channelSpec(
      m,
      'yre + j*yim = a * b',
      ['are', 'aim', 'bre', 'bim'],
      ['yre', 'yim'],
      ({ are, aim, bre, bim }) => ({
        yre: mod(are * bre - aim * bim, m),
        yim: mod(are * bim + aim * bre, m),
      }),
    ),
  build(c, { are, aim, bre, bim }, { m, adder }) {
    const channel = new Channel(c, m, { adder });
    const [a, b] = [toPair(c, channel, are, aim), toPair(c, channel, bre, bim)];
    const [yre, yim] = fromPair(
      c,
      channel,
      a.map((word, i) => channel.innerProduct([word], [b[i]])),
    );
    return { yre, yim };
  },
});

const largest = ({ taps, width }: { taps: number; width: number }): bigint =>
  BigInt(2 * taps) * pow2(2 * width - 2);

const filter = defineCircuit({
  id: 'filter/jullien-qrns',
  title: 'Complex inner product in quadratic RNS (baseline of filter/jullien-mrrns)',
  fidelity: ['reconstructed'],
  paper,
  notes: `${FROM_EQUATIONS} A vector port holds its words in two's complement, the first lowest.`,
  parameters: {
    taps: taps(2),
    width: param.integer({ about: 'bits of each part, with its sign', min: 2, max: 32, default: 8 }),
    moduli: param.moduli({ minLength: 1, min: 5n, max: 1024n, default: [61n, 53n, 41n, 37n, 29n] }),
    adder: param.adder(),
  },
  refuse: (size) =>
    refuseUnlessQuadratic(size.moduli) ??
    (product(size.moduli) > 2n * largest(size)
      ? undefined
      : `the moduli need a range above ${2n * largest(size)}. Add one, or lower the width.`),
  spec: (size) =>
    innerProductSpec(
      { count: size.taps, width: size.width, code: twosComplement, complex: true },
      size.moduli,
      signedWidth(largest(size)),
    ),
  build(c, inputs, size) {
    const { width, moduli, adder } = size;
    const results = moduli.map((m) =>
      c.block(`mod${m}`, () => {
        const channel = new Channel(c, m, { adder });
        const residues = (port: string): Word[] =>
          c.block('residues', () =>
            chunks(inputs[port], width).map((word) => sumModulo(c, [{ word, signed: true }], m, { adder })),
          );
        const [a, b] = ['a', 'b'].map((name) => {
          const [re, im] = [residues(`${name}re`), residues(`${name}im`)];
          return re.map((word, i) => toPair(c, channel, word, im[i]));
        });
        const side = (pairs: Word[][], half: number): Word[] => pairs.map((pair) => pair[half]);
        return fromPair(
          c,
          channel,
          [0, 1].map((half) => channel.innerProduct(side(a, half), side(b, half))),
        );
      }),
    );
    const [yre, yim] = [0, 1].map((part) =>
      signExtend(
        signedCrt(
          c,
          results.map((parts) => parts[part]),
          moduli,
          { adder },
        ),
        signedWidth(largest(size)),
      ),
    );
    return { yre, yim };
  },
});

export default [forward, reverse, multiplier, filter];
