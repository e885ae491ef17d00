import { auto, type Circuit, defineCircuit, param, pow2, type Spec, specs, widthFor } from 'rnsgate';
import { searchParameters } from './shared.ts';

const modulus = (mostBits: number) => param.modulus({ default: 29n, max: pow2(mostBits) + 1n });

function twoOperands(
  name: 'adder' | 'subtractor' | 'multiplier',
  spec: (m: bigint) => Spec,
  mostBits: number,
): Circuit {
  return defineCircuit({
    id: `${name}/auto`,
    title: `Modular ${name} derived for any modulus`,
    parameters: { m: modulus(mostBits), ...searchParameters },
    spec: ({ m }) => spec(m),
    equations: (size) => auto[name](size.m, size).equations,
    build: (c, { a, b }, size) => ({ y: auto[name](size.m, size).build(c, [a, b])[0] }),
  });
}

const reducer = defineCircuit({
  id: 'reducer/auto',
  title: 'x mod m, derived for any modulus',
  parameters: {
    m: modulus(1024),
    width: param.integer({ about: 'bits of x', min: 1, max: 4096, default: ({ m }) => 2 * widthFor(m) }),
    ...searchParameters,
  },
  spec: ({ m, width }) => specs.reduce(m, width),
  equations: (size) => auto.reducer(size.m, size.width, size).equations,
  build: (c, { x }, size) => ({ y: auto.reducer(size.m, size.width, size).build(c, [x])[0] }),
});

export default [
  twoOperands('adder', specs.addModulo, 1024),
  twoOperands('subtractor', specs.subtractModulo, 1024),
  twoOperands('multiplier', specs.multiplyModulo, 512),
  reducer,
];
