import { defineCircuit, param, pow2, specs, styledTable, TABLE_STYLES, widthFor } from 'rnsgate';

const rangeOf = (values: readonly bigint[]): bigint =>
  values.reduce((range, value) => (value < range ? range : value + 1n), 1n);

const lookup = defineCircuit({
  id: 'table/lookup',
  title: 'Table lookup',
  parameters: {
    values: param.integers({
      about: 'the entries, from address 0',
      min: 0n,
      max: pow2(256) - 1n,
      maxLength: 65_536,
      default: [1n, 3n, 9n, 10n, 13n, 5n, 15n, 11n, 16n, 14n, 8n, 7n, 4n, 12n, 2n, 6n],
    }),
    style: param.choice(TABLE_STYLES, { about: 'how the table is built; cell leaves that to the library' }),
  },
  spec: ({ values }) => ({
    summary: 'y = values[x]',
    operands: [specs.binary('x', BigInt(values.length))],
    outputs: [specs.port('y', rangeOf(values))],
    reference: ({ x }) => ({ y: values[Number(x)] }),
  }),
  build: (c, { x }, { values, style }) => ({
    y: styledTable(c, x, widthFor(rangeOf(values)), (at) => values[Number(at)], style),
  }),
});

export default [lookup];
