import {
  defineCircuit,
  MULTIPLIER_STYLES,
  multiply,
  multiplyModulo,
  param,
  pow2,
  specs,
  sumModulo,
  sumOf,
  TREE_STYLES,
} from 'rnsgate';

const width = param.integer({ about: 'bits of each operand', min: 1, max: 1024, default: 8 });
const tree = param.choice(TREE_STYLES, { about: 'how the partial products are compressed' });

const binary = defineCircuit({
  id: 'multiplier/binary',
  title: 'Unsigned binary multiplier: array, tree or Booth',
  parameters: {
    width,
    style: param.choice(MULTIPLIER_STYLES, { about: 'how the partial products are made and added' }),
    tree,
    adder: param.adder(),
  },
  spec: ({ width }) => specs.multiply(width),
  build: (c, { a, b }, { style, tree, adder }) => ({ y: multiply(c, a, b, { style, tree, adder }) }),
});

const modular = defineCircuit({
  id: 'multiplier/modular',
  title: 'Modular multiplier for any modulus, with short forms for 2^n and 2^n±1',
  parameters: { m: param.modulus({ default: 29n, max: pow2(512) + 1n }), tree, adder: param.adder() },
  spec: ({ m }) => specs.multiplyModulo(m),
  build: (c, { a, b }, { m, tree, adder }) => ({ y: multiplyModulo(c, a, b, m, { tree, adder }) }),
});

const constant = defineCircuit({
  id: 'multiplier/constant',
  title: 'Multiplier by a constant, from its signed digits',
  parameters: {
    width,
    k: param.bigInteger({ about: 'the constant', min: 0n, max: pow2(1024), default: 45n }),
    tree,
    adder: param.adder(),
  },
  spec: ({ width, k }) =>
    specs.stating(
      {
        summary: `y = ${k} * a`,
        operands: [specs.binary('a', pow2(width))],
        outputs: [specs.port('y', k * (pow2(width) - 1n) + 1n)],
        reference: ({ a }) => ({ y: k * a }),
      },
      'y = k * a',
      { k },
    ),
  build: (c, { a }, { k, tree, adder }) => ({ y: sumOf(c, [{ word: a, times: k }], { tree, adder }) }),
});

const modularConstant = defineCircuit({
  id: 'multiplier/modular-constant',
  title: 'Modular multiplier by a constant',
  parameters: {
    m: param.modulus({ default: 251n }),
    k: param.bigInteger({ about: 'the constant', min: -pow2(1024), max: pow2(1024), default: 45n }),
    tree,
    adder: param.adder(),
  },
  spec: ({ m, k }) => specs.multiplyConstantModulo(m, k),
  build: (c, { a }, { m, k, tree, adder }) => ({
    y: sumModulo(c, [{ word: a, times: k, below: m }], m, { tree, adder }),
  }),
});

export default [binary, modular, constant, modularConstant];
