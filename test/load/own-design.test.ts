import { join } from 'node:path';
import { expect, test } from 'vitest';
import { verify } from '../../src/analysis.ts';
import { loadDesign } from '../../src/load/design.ts';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { loadRival } from '../../src/load/rival.ts';
import { truthTables } from '../../src/netlist/logic/evaluate.ts';
import { flatten } from '../../src/netlist/logic/flatten.ts';
import { logicOf } from '../../src/netlist/logic/logic.ts';
import { exportDesign } from '../../src/study/export/export.ts';
import { checkDesign } from '../../src/study/measure/check.ts';
import { Budget } from '../../src/verify/proof/budget.ts';
import { mergeEqualNodes } from '../../src/verify/proof/gates/sweeping.ts';
import { folderWith } from '../support/cli.ts';
import { randomNetlist, unitGate } from '../support/netlists.ts';

const fileWith = (text) => join(folderWith({ 'mine.v': text }), 'mine.v');
const verilogOf = async (text, options) =>
  [...exportDesign(await loadDesign(text), 'verilog', { name: 'core', ...options })].join('\n');
const exported = async (text, options) => fileWith(await verilogOf(text, options));

async function check(text, options = {}, { against, ...rest } = {}) {
  const design = await loadDesign(text, options);
  return checkDesign(design, unitGate.map(design.netlist), {
    ...rest,
    against: against && (await loadRival(against, design, options)),
  });
}

test.each([
  ['reverse/crt:moduli=7,8,9', 'reverse:moduli=7,8,9', 'reverse:moduli=5,7,9'],
  ['forward/standard:moduli=7,8,9,width=9', 'forward:moduli=7,8,9', 'forward:moduli=5,8,9'],
  ['forward/capocelli:m=13,width=10', 'reduce:m=13', 'reduce:m=11'],
  ['adder/modular:m=13', 'add:m=13', 'subtract:m=13'],
  ['subtractor/modular:m=13', 'subtract:m=13', 'add:m=13'],
  ['multiplier/modular:m=13', 'Multiplier:M=13', 'multiply:m=11'],
  ['adder/binary:width=4', 'add:width=4', 'subtract:width=4'],
  ['adder/diminished-one:n=3', 'adder/diminished-one:n=3', 'subtractor/diminished-one:n=3'],
  ['adder/modular:m=13,stages=3', 'add:m=13', 'add:m=13,latency=1'],
])('%s as a file is proved by --spec %s, and fails %s', async (circuit, right, wrong) => {
  const file = await exported(circuit);
  expect((await check(file, { spec: right })).status).toBe('proved');
  expect((await check(file, { spec: wrong })).status).toBe('failed');
});

/** For the moduli 2 and 3. */
const TINY = `module sign(input x1, input [1:0] x2, output negative); assign negative = x1 ^ x2[0]; endmodule
module compare(input a1, b1, input [1:0] a2, b2, output eq); assign eq = ~|({a1, a2} ^ {b1, b2}); endmodule
module overflow(input a1, b1, input [1:0] a2, b2, output overflow); assign overflow = 1'b0; endmodule`;

test('a file carries its own spec and top: sign, comparison and overflow', async () => {
  const file = fileWith(TINY);
  expect((await check(`${file}:top=sign,spec=sign,moduli=2,3`)).status).toBe('proved');
  expect(await check(`${file}:top=compare,spec=compare:moduli=2,3,gt=none`)).toMatchObject({
    status: 'proved',
    vectors: '36',
  });
  expect(await check(`${file}:top=overflow,spec=overflow,moduli=2,3`)).toMatchObject({
    status: 'failed',
    failures: '15',
  });
});

const wrapped = async () =>
  fileWith(`${await verilogOf('adder/modular:m=13')}
  module mine(input enable, input [1:5] P, input [1:0] high, low, output [5:0] s, output busy);
    core c(P[2:5], {high, low}, s[3:0]); assign s[5:4] = {P[1], ~enable}, busy = low[0];
  endmodule`);

test('ports pair by name, slice, concatenation and constant, from either side', async () => {
  const [file, warnings] = [await wrapped(), []];
  const options = (ports) => ({ spec: 'add:m=13', ports, warn: (text) => warnings.push(text) });
  expect((await check(file, options('a=p,b={high,low},y=s,enable=1'))).status).toBe('proved');
  expect(warnings).toEqual([
    expect.stringMatching(/high bits are held at 0/),
    expect.stringMatching(/busy, which go unchecked/),
  ]);
  expect((await check(file, options('P[2:5]=a,P[1]=1,b={high,low},s[3:0]=y,enable=0'))).status).toBe(
    'proved',
  );
  expect((await check(file, options('a=p,b={low,high},y=s,enable=1'))).status).toBe('failed');
  expect((await check(file, options('a=p,b={high,low},y=s,enable=0'))).counterexample.actual).toEqual({
    y: 16n,
  });
});

test.each([
  ['add:m=13', undefined, /lacks the ports a, b, y of the spec.*--ports a=/],
  ['reduce:m=13', 'x=P,y=s,enable=1', /no input for high.*--ports high=0/],
  ['add:m=13', 'a=P,b=high,y=s', /high has 2 bits, and the spec needs 4/],
  ['add:m=13', 'a=P,b=P,y=s', /Use each input once/],
  ['add:m=13', 'a=Q', /it has no port Q/],
  ['add:m=13', 'order', /10 bits of inputs, and the spec has 8/],
  ['add', undefined, /needs one size.*add:m=7 or add:width=8/],
  ['add:m=13,n=2', undefined, /no parameter n/],
  ['revers:moduli=7,8', undefined, /Did you mean reverse/],
  ['reverse:moduli=6,8', undefined, /share the factor 2/],
  ['multiply:width=1000000000', undefined, /out of range/],
])('--spec %s --ports %s is refused', async (spec, ports, message) => {
  await expect(check(await wrapped(), { spec, ports })).rejects.toThrow(message);
});

test('--against keeps to the valid inputs if either side has a spec', async () => {
  const [eac, modular] = [await exported('adder/eac:n=4'), await exported('adder/modular:m=15')];
  const proof = { status: 'proved', vectors: '225' };
  expect(await check(eac, {}, { against: 'adder/modular:m=15' })).toMatchObject(proof);
  expect(await check('adder/modular:m=15,stages=3', {}, { against: eac })).toMatchObject(proof);
  expect(await check(modular, { spec: 'add:m=15' }, { against: eac })).toMatchObject(proof);
  const { status, counterexample } = await check('adder/modular:m=13', {}, { against: 'adder/modular:m=15' });
  const { a, b } = counterexample.inputs;
  expect([status, counterexample.actual, counterexample.expected]).toEqual([
    'failed',
    { y: (a + b) % 13n },
    { y: (a + b) % 15n },
  ]);
  await expect(check(await exported('adder/eac:n=5'), {}, { against: eac })).rejects.toThrow(
    /input a has 5 bits/,
  );
});

test('a wide multiplier is proved equal to its mapped form, and only tested with SAT off', async () => {
  const circuit = 'multiplier/binary:width=20';
  const file = await exported(circuit, { library: await loadLibrary(['qca']) });
  expect(await check(file, {}, { against: circuit, random: 100 })).toMatchObject({
    status: 'proved',
    method: 'SAT',
  });
  expect((await check(file, {}, { against: circuit, random: 100, satSeconds: 0 })).status).toBe('tested');
});

test('designs with feedback are run from reset, and proved where their registers pair', async () => {
  const counter = (high) =>
    fileWith(`module c(input clk, t, output y); reg [1:0] q;
    always @(posedge clk) q <= {${high}, q[0] ^ t}; assign y = q[1]; endmodule`);
  const against = counter('q[1] ^ (q[0] & t)');
  expect((await check(counter('q[0] & t ? ~q[1] : q[1]'), {}, { against, random: 512 })).status).toBe(
    'proved',
  );
  const { counterexample } = await check(counter('q[1] | (q[0] & t)'), {}, { against, random: 512 });
  expect(counterexample).toMatchObject({ expected: { y: 0n }, actual: { y: 1n } });
  expect(counterexample.earlier.filter(({ t }) => t === 1n)).toHaveLength(4);
});

test('merging nodes changes no function, and folds a netlist into its mapped form', async () => {
  const qca = await loadLibrary(['qca']);
  let merged = 0;
  for (let seed = 0; seed < 9; seed++) {
    const netlist = randomNetlist(seed, { size: 70 });
    // With rare inputs, nodes that differ look alike in simulation.
    const both = logicOf(12, (logic, inputs) => {
      const given = inputs
        .slice(0, 8)
        .map((input, i) => (i < seed % 3 ? logic.tree('and', inputs.slice(i + 2)) : input));
      return [netlist, qca.map(netlist)].flatMap((each) => logic.inline(flatten(each), given));
    });
    const result = mergeEqualNodes(both, new Budget(Infinity));
    expect(truthTables(result)).toEqual(truthTables(both));
    merged += new Set(both.outputs).size - new Set(result.outputs).size;
  }
  expect(merged).toBeGreaterThan(40);
});

const rtl = (text) => `${folderWith({ 't.v': `module t ${text} endmodule` })}/t.v`;
const iterative = (accepts, flaw) =>
  rtl(`(input clk, rst, start, input [4:0] a, b, output reg [4:0] y, output reg done);
    reg [2:0] left; reg [4:0] rest; reg [1:0] wasBusy = 0;
    wire rests = |wasBusy;
    always @(posedge clk) wasBusy <= {wasBusy[0], |left};
    wire [6:0] next = 2 * y + (rest[4] ? a : 0);
    always @(posedge clk)
      if (rst) {left, done} <= 0;
      else if (${accepts}) {rest, y, left, done} <= {b, 5'd0, 3'd5, 1'b0};
      else if (left) begin y <= next % 29 + (${flaw}); rest <= rest << 1; left <= left - 1; done <= left == 1; end`);

test('a design of many cycles is driven by its start and done pins', async () => {
  for (const [accepts, interval] of [
    ['start', 7],
    ['start && !left', 7],
    ['start && !left && !rests', 8],
  ]) {
    const { verification, clocking } = await verify(iterative(accepts, '0'), { spec: 'auto' });
    expect(verification).toMatchObject({ status: 'tested', spec: 'multiply:m=29', vectors: '841' });
    expect(clocking).toEqual({ latency: 6, interval });
  }
  const { verification } = await verify(iterative('start', 'a == 7 && left == 1'), { spec: 'multiply:m=29' });
  expect(verification).toMatchObject({ status: 'failed', failures: '29' });
});

test('channels that lie side by side in buses are each found', async () => {
  const file = rtl(`(input [6:0] a, b, output [6:0] y);
    assign y[2:0] = ({1'b0, a[2:0]} + b[2:0]) % 7, y[6:3] = ({1'b0, a[6:3]} + b[6:3]) % 9;`);
  const { verification } = await verify(file, { spec: 'auto' });
  expect(verification).toMatchObject({ status: 'proved', vectors: String(63 ** 2) });
});

test('a latch in a design with no clock needs no latency, and fails where it holds an old result', async () => {
  const file = rtl(`(input [3:0] a, b, output reg [3:0] y);
    wire [4:0] s = a + b;
    always @* if (s >= 13) y = s - 13; else if (s != 7) y = s;`);
  expect((await verify(file, { spec: 'add:m=13' })).verification.status).toBe('failed');
});
