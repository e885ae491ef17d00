import { defineCircuit, param, pow2, specs, styledTable, times } from 'rnsgate';
import { paper } from './paper.ts';

export default defineCircuit({
  id: 'pla/chiang-nmos',
  title: 'The static nMOS PLA of the delay model',
  paper,
  notes:
    'Measure it in the libraries nmos and nmos-500nm, which hold the model. It has a row for each of its 2^I ' +
    'addresses, as the tables of the thesis do, unless it is minimised.',
  parameters: {
    I: param.integer({ about: 'the inputs', min: 1, max: 12, default: 4 }),
    O: param.integer({ about: 'the outputs', min: 1, max: 1024, default: 8 }),
    values: {
      ...param.integers({
        about: 'the entries, from address 0; by default the squares',
        min: 0n,
        max: ({ O }) => pow2(O) - 1n,
        maxLength: 4096,
        default: ({ I, O }) => times(2 ** I, (x) => BigInt(x * x) % pow2(O)),
      }),
      quiet: true,
    },
    minimised: param.flag({ about: 'keep only the rows of a minimised cover' }),
  },
  refuse: ({ I, values }) =>
    values.length > 2 ** I
      ? `values has ${values.length} entries, and I=${I} reaches ${2 ** I}. Raise I.`
      : undefined,
  spec: ({ I, O, values }) => ({
    summary: 'y = values[x]',
    operands: [specs.binary('x', BigInt(values.length), I)],
    outputs: [specs.port('y', pow2(O))],
    reference: ({ x }) => ({ y: values[Number(x)] }),
  }),
  build: (c, { x }, { O, values, minimised }) => ({
    y: styledTable(c, x, O, (at) => values[Number(at)], minimised ? 'pla' : 'rom'),
  }),
});
