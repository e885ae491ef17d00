import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { area, report } from '../../src/analysis.ts';
import { ADDER_CHOICES } from '../../src/blocks/adders/prefix.ts';
import { loadDesign } from '../../src/load/design.ts';
import { Random } from '../../src/support/random.ts';
import { folderWith } from '../support/cli.ts';
import { randomVectors, simulate } from '../support/netlists.ts';
import { icarus } from './peer.ts';

const INPUTS = { a: 5, b: 7, c: 1, d: 3, sa: 5, sb: 6, sc: 1, sd: 2 };
const OUTPUTS = 60;

/** A module of random arithmetic, with every mix of widths, signs, constants and named words. */
function randomModule(seed) {
  const random = new Random(seed);
  const pick = (items) => items[random.index(items.length)];
  const words = {
    unsigned: ['a', 'b', 'c', 'd', 'b[6:2]', '{a, d}', "{d, 1'b1}"],
    signed: ['sa', 'sb', 'sc', 'sd'],
  };
  const number = (kind) => {
    const value = 1 + random.index(pick([4, 15, 120]));
    return pick([`${value}`, kind === 'signed' ? pick([`8'sd${value}`, `(-${value})`]) : `7'd${value}`]);
  };
  const expression = (kind, depth) => {
    const next = () => expression(random.index(12) === 0 ? pick(['signed', 'unsigned']) : kind, depth - 1);
    if (depth === 0) return random.index(5) === 0 ? number(kind) : pick(words[kind]);
    return pick([
      ...['+', '+', '+', '-', '-', '*'].map((operator) => () => `(${next()} ${operator} ${next()})`),
      () => `(${next()} ${pick(['%', '%', '/'])} ${number(kind)})`,
      () =>
        `(${pick(words[kind])} ${pick(['%', '/'])} (${pick(words[kind])} | ${kind === 'signed' ? "2'sd1" : "1'b1"}))`,
      () => `(${next()} ${pick(['<', '<=', '>', '>=', '==', '!='])} ${next()} ? ${next()} : ${next()})`,
      () => `(${next()} ${pick(['<<', '>>', '>>>'])} ${1 + random.index(2)})`,
      () => `(${pick(['-', '~'])}${next()})`,
      () => `${pick(['$signed', '$unsigned'])}(${next()})`,
      () => expression(kind, 0),
    ])();
  };
  const outputs = Array.from({ length: OUTPUTS }, (_, i) => {
    const kind = pick(['signed', 'unsigned']);
    const output = {
      name: `y${i}`,
      kind,
      width: 1 + random.index(14),
      value: expression(kind, 1 + random.index(3)),
    };
    if (output.width < 8 && i < 20) words[kind].push(output.name);
    return output;
  });
  const sign = (isSigned) => (isSigned ? 'signed ' : '');
  const ports = [
    ...Object.entries(INPUTS).map(
      ([name, width]) => `input ${sign(name[0] === 's')}[${width - 1}:0] ${name}`,
    ),
    ...outputs.map(({ name, kind, width }) => `output ${sign(kind === 'signed')}[${width - 1}:0] ${name}`),
  ];
  const body = outputs.map(({ name, value }) => `  assign ${name} = ${value};`);
  return { outputs, text: `module dut(${ports.join(', ')});\n${body.join('\n')}\nendmodule\n` };
}

test.for([1, 2, 3, 4, 5, 6, 7])('random arithmetic gives what Icarus does, seed %i', async (seed) => {
  const folder = folderWith();
  const { outputs, text } = randomModule(seed);
  writeFileSync(join(folder, 'dut.v'), text);
  const { netlist } = await loadDesign(
    `${join(folder, 'dut.v')}:adder=${ADDER_CHOICES[seed % ADDER_CHOICES.length]}`,
  );
  expect(netlist.interpretation.built.length).toBeGreaterThan(OUTPUTS / 2);

  const vectors = randomVectors(netlist, 300, seed);
  const names = Object.keys(INPUTS);
  const show = `$display("${outputs.map(() => '%h').join(' ')}", ${outputs.map(({ name }) => `dut.${name}`)});`;
  const bench = [
    'module bench;',
    ...names.map((name) => `reg [${INPUTS[name] - 1}:0] ${name};`),
    `dut dut(${names.map((name) => `.${name}(${name})`)});`,
    `task show; #1 ${show} endtask`,
    'initial begin',
    ...vectors.map((vector) => `${names.map((name) => `${name} = ${vector[name]};`).join(' ')} show;`),
    'end endmodule',
  ];
  writeFileSync(join(folder, 'bench.v'), bench.join('\n'));
  const rows = icarus(folder, 'dut.v', 'bench.v').trim().split('\n');
  const results = simulate(netlist, vectors);
  const wrong = outputs.filter(({ name }, i) =>
    rows.some((row, at) => BigInt(`0x${row.split(' ')[i]}`) !== results[at][name]),
  );
  expect(wrong).toEqual([]);
});

test.for(['unit-gate', 'cmos130'])('in %s, an operator costs what the catalogue does', async (library) => {
  const folder = folderWith({
    'ops.v': `module add(input [15:0] a, b, output [16:0] y); assign y = a + b; endmodule
      module mul(input [7:0] a, b, output [15:0] y); assign y = a * b; endmodule
      module rem(input [11:0] x, output [3:0] y); assign y = x % 13; endmodule`,
  });
  const costsOf = async (design) => {
    const { area, timing, power } = await report(design, { library });
    return [area.total, timing.delay, power.energy];
  };
  const twins = {
    add: 'adder/binary:width=16',
    mul: 'multiplier/binary:width=8',
    rem: 'forward/auto:moduli=13,width=12',
  };
  for (const [top, twin] of Object.entries(twins))
    expect(await costsOf(`${join(folder, 'ops.v')}:top=${top}`), top).toEqual(await costsOf(twin));
});

test('what feeds only an assertion or a display is no hardware, in any module', async () => {
  const sum = 'assign y = a + b;';
  const ports = '(input clk, input [3:0] a, b, output [3:0] y);';
  const folder = folderWith({
    'd.sv': `module bare${ports} ${sum} endmodule
      module asserted${ports} ${sum} always_comb assert (y % 3 == (a * b) % 3); endmodule
      module shown${ports} reg [7:0] n; ${sum} always @(posedge clk) begin n <= n + a; if (n > b) $display(a * b); end endmodule
      module model${ports} reg [3:0] r; always @(posedge clk) r <= a * b; assign y = r; endmodule
      module checked${ports} wire [3:0] w; ${sum} model m(clk, a, b, w); always_comb assert (y == w); endmodule`,
  });
  const totalOf = async (top) => (await area(join(folder, 'd.sv'), { top })).area.total;
  for (const top of ['asserted', 'shown', 'checked'])
    expect(await totalOf(top), top).toBe(await totalOf('bare'));
});

test('an adder whose carry is wired back in RTL is proved', async () => {
  const text = 'module eac(input [5:0] a, b, output [5:0] y); wire c; assign {c, y} = a + b + c; endmodule';
  const file = join(folderWith({ 'eac.v': text }), 'eac.v');
  const { verification, timing } = await report(`${file}:adder=ripple`, {
    spec: 'y mod 63 = (a + b) mod 63',
  });
  expect([verification.status, timing.delay]).toEqual(['proved', 7 * 4]);
});
