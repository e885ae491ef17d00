import { times } from '../../support/lists.ts';
import { lookup, type Model, type Primitive, plain } from './model.ts';

const addressOf = (count: number): string[] => times(count, (i) => `I${i}`);

function carries(model: Model, length: number, carryInto: (bit: number) => string | undefined): void {
  for (let bit = 0; bit < length; bit++) {
    const carry = carryInto(bit) ?? `CO[${bit - 1}]`;
    model.assign(`O[${bit}]`, `S[${bit}] ^ ${carry}`);
    model.assign(`CO[${bit}]`, `S[${bit}] ? ${carry} : DI[${bit}]`);
  }
}

/** FD, then R or S to reset or set at the edge, or C or P to do so at once, then E for an enable, then _1 for the falling edge. */
function flipFlop(kind: string, hasEnable: boolean, isFalling: boolean): Primitive {
  const control = { R: 'R', S: 'S', C: 'CLR', P: 'PRE' }[kind];
  const value = 'SP'.includes(kind || '-') ? 1n : 0n;
  return (model) => {
    const pin = (name: string, flips = false): string =>
      (model.number(`IS_${name}_INVERTED`) === 1n) !== flips ? `~${name}` : name;
    const kept = hasEnable ? `CE ? ${pin('D')} : Q` : pin('D');
    const isAtOnce = kind === 'C' || kind === 'P';
    model.register({
      output: 'Q',
      clock: pin('C', isFalling),
      data: control && !isAtOnce ? `${pin(control)} ? 1'b${value} : ${kept}` : kept,
      startsAtOne: model.number('INIT', value) === 1n,
      forced: control && isAtOnce ? [[pin(control), `1'b${value}`]] : [],
    });
    return `output Q, input ${['C', hasEnable && 'CE', control, 'D'].filter(Boolean).sort().join(', ')}`;
  };
}

function shiftRegister(address: readonly string[], ports: string, last?: string): Primitive {
  return (model) => {
    let level = times(2 ** address.length, (i) => `bit${i}`);
    const clock = model.number('IS_CLK_INVERTED') ? '~CLK' : 'CLK';
    for (const [i, output] of level.entries())
      model.register({
        output,
        clock,
        data: `CE ? ${level[i - 1] ?? 'D'} : ${output}`,
        startsAtOne: (model.number('INIT') >> BigInt(i)) % 2n === 1n,
      });
    if (last) model.assign(last, level[level.length - 1]);
    for (const select of address)
      level = times(level.length / 2, (i) => `(${select} ? ${level[2 * i + 1]} : ${level[2 * i]})`);
    model.assign('Q', level[0]);
    return ports;
  };
}

export const XILINX: readonly [string, Primitive][] = [
  ...times(6, (i): [string, Primitive] => [`LUT${i + 1}`, lookup('O', addressOf(i + 1), 'INIT')]),
  [
    'LUT6_2',
    (model) => {
      model.table('O5', addressOf(5), model.number('INIT'));
      model.table('O6', addressOf(6), model.number('INIT'));
      return `output O5, O6, input ${addressOf(6).join(', ')}`;
    },
  ],
  ...[5, 6, 7, 8, 9].map((i): [string, Primitive] => [
    `MUXF${i}`,
    plain('output O, input I0, I1, S', { O: 'S ? I1 : I0' }),
  ]),
  ['MUXCY', plain('output O, input CI, DI, S', { O: 'S ? CI : DI' })],
  ['XORCY', plain('output O, input CI, LI', { O: 'CI ^ LI' })],
  ['MULT_AND', plain('output LO, input I0, I1', { LO: 'I0 & I1' })],
  [
    'CARRY4',
    (model) => {
      model.assign('first', 'CI | CYINIT');
      carries(model, 4, (bit) => (bit === 0 ? 'first' : undefined));
      return 'output [3:0] CO, O, input tri0 CI, CYINIT, input [3:0] DI, S';
    },
  ],
  [
    'CARRY8',
    (model) => {
      const isSplit = model.choice('CARRY_TYPE', 'single_cy8', 'dual_cy4') === 'dual_cy4';
      carries(model, 8, (bit) => (bit === 0 ? 'CI' : bit === 4 && isSplit ? 'CI_TOP' : undefined));
      return 'output [7:0] CO, O, input tri0 CI, CI_TOP, input [7:0] DI, S';
    },
  ],
  ...['', ...'RSCP'].flatMap((kind) =>
    ['', 'E'].flatMap((enable) =>
      ['', '_1'].map((edge): [string, Primitive] => [
        `FD${kind}${enable}${edge}`,
        flipFlop(kind, enable !== '', edge !== ''),
      ]),
    ),
  ),
  ['SRL16E', shiftRegister(['A0', 'A1', 'A2', 'A3'], 'output Q, input A0, A1, A2, A3, CE, CLK, D')],
  [
    'SRLC32E',
    shiftRegister(
      times(5, (i) => `A[${i}]`),
      'output Q, Q31, input [4:0] A, input CE, CLK, D',
      'Q31',
    ),
  ],
  ...['BUF', 'IBUF', 'IBUFG', 'OBUF', 'BUFG', 'BUFGP', 'BUFH'].map((name): [string, Primitive] => [
    name,
    plain('output O, input I', { O: 'I' }),
  ]),
  ['INV', plain('output O, input I', { O: '~I' })],
  ['GND', plain('output G', { G: "1'b0" })],
  ['VCC', plain('output P, V', { P: "1'b1", V: "1'b1" })],
];
