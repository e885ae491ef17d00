import {
  type Circuit,
  defineCircuit,
  fromResiduesByCrt,
  fromResiduesByMixedRadix,
  fromResiduesByNewCrt,
  param,
  product,
  specs,
  toResidues,
  widthFor,
} from 'rnsgate';

const DEFAULT_MODULI = [255n, 256n, 257n];

const forward = defineCircuit({
  id: 'forward/standard',
  title: 'Forward converter for any moduli, from the weight of each bit',
  parameters: {
    moduli: param.moduli({ default: DEFAULT_MODULI, minLength: 1 }),
    width: param.integer({
      about: 'bits of x',
      min: 1,
      max: 4096,
      default: ({ moduli }) => widthFor(product(moduli)),
    }),
    adder: param.adder(),
  },
  spec: ({ moduli, width }) => specs.forward(moduli, width),
  build: (c, { x }, { moduli, adder }) =>
    Object.fromEntries(toResidues(c, x, moduli, { adder }).map((residue, i) => [`x${i + 1}`, residue])),
});

function reverse(name: string, method: string, convert: typeof fromResiduesByCrt): Circuit {
  return defineCircuit({
    id: `reverse/${name}`,
    title: `Reverse converter for any moduli, by ${method}`,
    parameters: { moduli: param.moduli({ default: DEFAULT_MODULI }), adder: param.adder() },
    spec: ({ moduli }) => specs.reverse(moduli),
    build: (c, residues, { moduli, adder }) => ({
      x: convert(c, Object.values(residues), moduli, { adder }),
    }),
  });
}

export default [
  forward,
  reverse('crt', 'the Chinese remainder theorem', fromResiduesByCrt),
  reverse('mrc', 'mixed-radix conversion', fromResiduesByMixedRadix),
  reverse('new-crt', 'New CRT I', fromResiduesByNewCrt),
];
