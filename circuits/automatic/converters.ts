import { auto, defineCircuit, mod, param, pow2, product, type Spec, specs, widthFor } from 'rnsgate';
import { numbered, searchParameters, signedValue } from './shared.ts';

const moduli = param.moduli({ default: [255n, 256n, 257n] });
const signed = param.flag({
  about: "the upper half of the range is negative, and binary is two's complement",
});

/** The same spec with its operands read as signed numbers. */
function withSignedOperands(spec: Spec, reference: Spec['reference']): Spec {
  return {
    ...spec,
    summary: `${spec.summary}, signed`,
    reference: (codes, earlier) =>
      reference(
        Object.fromEntries(spec.operands.map(({ name, range }) => [name, signedValue(codes[name], range)])),
        earlier,
      ),
  };
}

const signedText = (name: string): string => `(2 * ${name} >= M ? ${name} - M : ${name})`;

const residuesOf = (letter: string, value: bigint, set: readonly bigint[]): Record<string, bigint> =>
  Object.fromEntries(set.map((m, i) => [`${letter}${i + 1}`, mod(value, m)]));

const reverse = defineCircuit({
  id: 'reverse/auto',
  title: 'Reverse converter derived for any moduli',
  parameters: { moduli, signed, ...searchParameters },
  spec: ({ moduli, signed }) =>
    signed
      ? specs.stating(
          withSignedOperands(specs.reverse(moduli), ({ x }) => ({ x })),
          'signed(x) mod M = X, -(M / 2) <= signed(x) < M - M / 2',
          { M: product(moduli) },
        )
      : specs.reverse(moduli),
  equations: (size) => auto.reverse(size.moduli, size).equations,
  build: (c, inputs, size) => ({ x: auto.reverse(size.moduli, size).build(c, Object.values(inputs))[0] }),
});

const forward = defineCircuit({
  id: 'forward/auto',
  title: 'Forward converter derived for any moduli',
  parameters: {
    moduli: param.moduli({ default: [255n, 256n, 257n], minLength: 1 }),
    width: param.integer({
      about: 'bits of x',
      min: 1,
      max: 4096,
      default: ({ moduli }) => widthFor(product(moduli)),
    }),
    signed,
    ...searchParameters,
  },
  spec({ moduli, width, signed }) {
    const spec = specs.forward(moduli, width);
    if (!signed) return spec;
    return specs.stating(
      withSignedOperands(spec, ({ x }) => residuesOf('x', x, moduli)),
      moduli.map((m, i) => `x${i + 1} = signed(x) mod ${m}`),
    );
  },
  equations: (size) => auto.forward(size.moduli, size.width, size).equations,
  build: (c, { x }, size) => numbered('x', auto.forward(size.moduli, size.width, size).build(c, [x])),
});

const compare = defineCircuit({
  id: 'compare/auto',
  title: 'Residue comparator derived for any moduli',
  parameters: { moduli, signed, ...searchParameters },
  spec({ moduli, signed }) {
    const spec = specs.compare(moduli);
    if (!signed) return spec;
    return specs.stating(
      withSignedOperands(spec, spec.reference),
      `gt = ${signedText('a')} > ${signedText('b')}, eq = (a = b)`,
      {
        M: product(moduli),
      },
    );
  },
  equations: (size) => auto.compare(size.moduli, size).equations,
  build(c, inputs, size) {
    const [gt, eq] = auto.compare(size.moduli, size).build(c, Object.values(inputs));
    return { gt, eq };
  },
});

const sign = defineCircuit({
  id: 'sign/auto',
  title: 'Sign detector derived for any moduli',
  parameters: { moduli, ...searchParameters },
  spec: ({ moduli }) => specs.sign(moduli),
  equations: (size) => auto.sign(size.moduli, size).equations,
  build: (c, inputs, size) => ({ negative: auto.sign(size.moduli, size).build(c, Object.values(inputs))[0] }),
});

const scale = defineCircuit({
  id: 'scale/auto',
  title: 'Division by one of the moduli, rounded down, derived for any moduli',
  parameters: {
    moduli,
    m: param.modulus({
      about: 'the divisor: one of the moduli, by default an even one',
      max: pow2(1024) + 1n,
      default: ({ moduli }) => moduli.find((each: bigint) => each % 2n === 0n) ?? moduli[0],
    }),
    signed,
    ...searchParameters,
  },
  refuse: ({ moduli, m }) =>
    moduli.includes(m) ? undefined : `m=${m} is not among the moduli. Use one of ${moduli.join(', ')}.`,
  spec({ moduli, m, signed }) {
    const spec: Spec = {
      summary: `y1, y2... = the residues of floor(x / ${m})`,
      moduli,
      operands: [specs.residues('x', moduli)],
      outputs: moduli.map((each, i) => specs.port(`y${i + 1}`, each)),
      reference: ({ x }) => residuesOf('y', (x - mod(x, m)) / m, moduli),
    };
    return specs.stating(
      signed ? withSignedOperands(spec, spec.reference) : spec,
      moduli.map((each, i) => `y${i + 1} = ${signed ? signedText('x') : 'x'} / m mod ${each}`),
      { m, M: product(moduli) },
    );
  },
  equations: (size) => auto.scale(size.moduli, size.m, size).equations,
  build: (c, inputs, size) =>
    numbered('y', auto.scale(size.moduli, size.m, size).build(c, Object.values(inputs))),
});

export default [reverse, forward, compare, sign, scale];
