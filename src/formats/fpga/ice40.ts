import { lookup, type Primitive, plain } from './model.ts';

/** SB_DFF, then N for the falling edge, E for an enable, and SR or SS to reset or set at an enabled edge, or R or S at once. */
function flipFlop(edge: string, enable: string, kind: string): Primitive {
  const control = kind.at(-1);
  const value = control === 'S' ? "1'b1" : "1'b0";
  return (model) => {
    const taken = kind.length === 2 ? `(${control} ? ${value} : D)` : 'D';
    model.register({
      output: 'Q',
      clock: edge ? '~C' : 'C',
      data: enable ? `E ? ${taken} : Q` : taken,
      forced: kind.length === 1 ? [[kind, value]] : [],
    });
    return ['output Q, input C', enable && 'input tri1 E', control && `input tri0 ${control}`, 'input D']
      .filter(Boolean)
      .join(', ');
  };
}

/** Only the plain input and the plain output. */
const pad: Primitive = (model) => {
  const type = model.number('PIN_TYPE');
  if (type === 0b000001n) model.assign('D_IN_0', 'PACKAGE_PIN');
  else if (type === 0b011001n) model.assign('PACKAGE_PIN', 'D_OUT_0');
  else if (type !== 0n) model.refuse('PIN_TYPE');
  return `inout PACKAGE_PIN, input LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1,
    output D_IN_0, D_IN_1`;
};

export const ICE40: readonly [string, Primitive][] = [
  ['SB_LUT4', lookup('O', ['I0', 'I1', 'I2', 'I3'], 'LUT_INIT', 'tri0')],
  [
    'SB_CARRY',
    (model) => {
      model.table('CO', ['I0', 'I1', 'CI'], 0b11101000n);
      return 'output CO, input tri0 I0, I1, CI';
    },
  ],
  ...['', 'N'].flatMap((edge) =>
    ['', 'E'].flatMap((enable) =>
      ['', 'SR', 'SS', 'R', 'S'].map((kind): [string, Primitive] => [
        `SB_DFF${edge}${enable}${kind}`,
        flipFlop(edge, enable, kind),
      ]),
    ),
  ),
  [
    'SB_GB',
    plain('input USER_SIGNAL_TO_GLOBAL_BUFFER, output GLOBAL_BUFFER_OUTPUT', {
      GLOBAL_BUFFER_OUTPUT: 'USER_SIGNAL_TO_GLOBAL_BUFFER',
    }),
  ],
  ['SB_IO', pad],
];
