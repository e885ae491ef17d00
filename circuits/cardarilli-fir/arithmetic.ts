import {
  type AdderOptions,
  type Builder,
  type Circuit,
  defineCircuit,
  param,
  pow2,
  specs,
  type Word,
} from 'rnsgate';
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

const parallel = defineCircuit({
  id: 'adder/cardarilli-parallel',
  title: 'Modular adder from two adders side by side and a multiplexer',
  paper,
  parameters: { m: param.modulus({ default: 19n }), adder: param.adder() },
  spec: ({ m }) => specs.addModulo(m),
  build: (c, { a, b }, { m, adder }) => ({ y: parallelAdder(c, a, b, m, { adder }) }),
});

const rom = defineCircuit({
  id: 'adder/cardarilli-rom',
  title: 'Modular adder from a plain adder and a ROM',
  paper,
  parameters: { m: smallModulus, adder: param.adder() },
  spec: ({ m }) => specs.addModulo(m),
  build: (c, { a, b }, { m, adder }) => ({ y: romAdder(c, a, b, m, { adder }) }),
});

const byConstant = defineCircuit({
  id: 'multiplier/cardarilli-constant',
  title: 'Modular multiplier by a constant, as one ROM',
  paper,
  parameters: {
    m: smallModulus,
    k: param.bigInteger({ about: 'the constant', min: -pow2(64), max: pow2(64), default: 7n }),
  },
  spec: ({ m, k }) => specs.multiplyConstantModulo(m, k),
  build: (c, { a }, { m, k }) => ({ y: moduloRom(c, a, m, { factor: k, below: m }) }),
});

/** Figs. 3 and 4 differ in how they go from the two indices to the product. */
function indexMultiplier(
  name: string,
  title: string,
  power: (c: Builder, indices: Word[], m: bigint, options: AdderOptions) => Word,
): Circuit {
  return defineCircuit({
    id: `multiplier/cardarilli-${name}`,
    title,
    paper,
    notes: 'Zero has no index. The paper mentions logic for it but gives none, so the block "zero" is ours.',
    parameters: { m: primeModulus, adder: param.adder() },
    refuse: refuseComposite,
    spec: ({ m }) => specs.multiplyModulo(m),
    build(c, { a, b }, { m, adder }) {
      const y = power(c, [logRom(c, a, m), logRom(c, b, m)], m, { adder });
      return { y: c.block('zero', () => c.and(y, c.and(c.any(a), c.any(b)))) };
    },
  });
}

export default [
  parallel,
  rom,
  byConstant,
  indexMultiplier(
    'index-parallel',
    'Index multiplier with a parallel adder modulo m-1',
    (c, [i, j], m, options) =>
      powerRom(
        c,
        c.block('adder', () => parallelAdder(c, i, j, m - 1n, options)),
        m,
        m - 1n,
      ),
  ),
  indexMultiplier(
    'index',
    'Index multiplier whose last ROM also reduces modulo m-1',
    (c, [i, j], m, options) => powerRom(c, plainSum(c, i, j, options), m, 2n * m - 3n),
  ),
];
