import { bitOf, lookup, type Model, type Primitive, plain } from './model.ts';

/** The families whose logic elements have four inputs, and those that have adaptive ones of up to seven. */
const FOUR_INPUTS = ['cycloneii', 'cycloneiii', 'cycloneiv', 'cycloneive', 'cyclone10lp', 'fiftyfivenm'];
const ADAPTIVE = ['cyclonev', 'arriav', 'arriaii', 'stratixiv', 'stratixv', 'twentynm', 'cyclone10gx'];

const data = (letters: string): string[] => [...letters].map((letter) => `data${letter}`);

const element: Primitive = (model) => {
  const mask = model.number('lut_mask', 0xffffn);
  const third = model.choice('sum_lutc_input', 'datac', 'cin');
  model.table('combout', [...data('ab'), third, 'datad'], mask);
  model.table('cout', [...data('ab'), third], mask);
  return `output combout, cout, input tri0 ${data('abcd').join(', ')}, cin`;
};

/**
 * Adds two tables of four inputs and a carry. They share the first three of `inputs`; the fourth is the left one's,
 * the fifth the right one's, and the sixth the carry.
 */
function adder(
  model: Model,
  inputs: readonly string[],
  [left, right]: readonly bigint[],
  [sum, carry]: readonly string[],
): void {
  const total = (row: number): number =>
    bitOf(left, row & 15) + bitOf(right, (row & 7) | ((row >> 1) & 8)) + (row >> 5);
  model.table(sum, inputs, (row) => total(row) & 1);
  model.table(carry, inputs, (row) => total(row) >> 1);
}

/** Its mask is four tables of four inputs. */
const adaptive: Primitive = (model) => {
  const mask = model.number('lut_mask', 2n ** 64n - 1n);
  const isExtended = model.choice('extended_lut', 'off', 'on') === 'on';
  const isShared = model.choice('shared_arith', 'off', 'on') === 'on';
  // In the extended mode, datag stands in for datac where datae is 1.
  model.table('combout', data('abcdefg'), (row) =>
    bitOf(mask, isExtended && row & 16 ? (row & 59) | ((row >> 4) & 4) : row & 63),
  );
  model.table('shareout', data('abcd'), mask >> 32n);
  const inputs = [...data('abcd'), isShared ? 'sharein' : 'dataf', 'cin'];
  adder(model, inputs, [mask, isShared ? 0xff00n : ~(mask >> 32n)], ['sumout', 'cout']);
  return `output combout, cout, sumout, shareout, input tri0 ${data('abcdefg').join(', ')}, cin, sharein`;
};

const register: Primitive = (model) => {
  model.register({
    output: 'q',
    clock: 'clk',
    data: `${model.choice('sclr_over_ena', 'false', 'true') === 'true' ? '(ena | sclr)' : 'ena'} ? (sclr ? 1'b0 : sload ? asdata : d) : q`,
    startsAtOne: model.choice('power_up', 'low', 'high', 'dont_care') === 'high',
    forced: [
      ['~clrn', "1'b0"],
      ['~prn', "1'b1"],
      ['aload', 'asdata'],
    ],
  });
  return 'input tri0 d, clk, input tri1 ena, clrn, prn, input tri0 aload, asdata, sclr, sload, input tri1 devclrn, devpor, output q';
};

const inputPad = plain('input i, ibar, dynamicterminationcontrol, nsleep, output o', { o: 'i' });
const outputPad = plain(
  `input i, input tri1 oe, devoe, input dynamicterminationcontrol,
    input [15:0] seriesterminationcontrol, parallelterminationcontrol, output o, obar`,
  { o: 'oe & i' },
);
const clockControl = plain(
  'input [3:0] inclk, input [1:0] clkselect, input ena, devclrn, devpor, output outclk',
  { outclk: 'inclk[0]' },
);

export const INTEL: readonly [string, Primitive][] = [
  ...[...FOUR_INPUTS, ...ADAPTIVE].flatMap((family): [string, Primitive][] => [
    [`${family}_lcell_comb`, FOUR_INPUTS.includes(family) ? element : adaptive],
    [`${family}_io_ibuf`, inputPad],
    [`${family}_io_obuf`, outputPad],
    FOUR_INPUTS.includes(family)
      ? [`${family}_clkctrl`, clockControl]
      : [
          `${family}_clkena`,
          plain('input inclk, ena, output outclk, enaout', { outclk: 'inclk', enaout: 'ena' }),
        ],
  ]),
  ['dffeas', register],
  // The cells of Yosys's synth_intel_alm.
  ...[2, 3, 4, 5, 6].map((count): [string, Primitive] => [
    `MISTRAL_ALUT${count}`,
    lookup('Q', [...'ABCDEF'.slice(0, count)], 'LUT'),
  ]),
  ['NOT', plain('input IN, output OUT', { OUT: '~IN' })],
  ['MISTRAL_NOT', plain('input A, output Q', { Q: '~A' })],
  ['MISTRAL_IB', plain('input PAD, output O', { O: 'PAD' })],
  ['MISTRAL_OB', plain('output PAD, input I', { PAD: 'I' })],
  ['MISTRAL_CLKBUF', plain('input A, output Q', { Q: 'A' })],
  [
    'MISTRAL_ALUT_ARITH',
    (model) => {
      adder(
        model,
        ['A', 'B', 'C', 'D0', 'D1', 'CI'],
        [model.number('LUT0'), ~model.number('LUT1')],
        ['SO', 'CO'],
      );
      return 'input A, B, C, D0, D1, CI, output SO, CO';
    },
  ],
  [
    'MISTRAL_FF',
    (model) => {
      model.register({
        output: 'Q',
        clock: 'CLK',
        data: "ENA ? (SCLR ? 1'b0 : SLOAD ? SDATA : DATAIN) : Q",
        forced: [['~ACLR', "1'b0"]],
      });
      return 'input DATAIN, CLK, ACLR, ENA, SCLR, SLOAD, SDATA, output Q';
    },
  ],
];
