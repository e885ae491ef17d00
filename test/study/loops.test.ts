import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyseTiming } from '../../src/analysis/timing/timing.ts';
import { area, report, timing, verify } from '../../src/analysis.ts';
import { parseVerilog } from '../../src/formats/verilog/read.ts';
import { loopsOf } from '../../src/netlist/loops/loops.ts';
import { inStableState } from '../../src/netlist/loops/stable-states.ts';
import { times } from '../../src/support/lists.ts';
import { Random } from '../../src/support/random.ts';
import { folderWith } from '../support/cli.ts';
import { simulate, unitGate } from '../support/netlists.ts';

const ring = (
  n,
  back = `c[${n - 1}]`,
  name = 'ring',
) => `module ${name}(input [${n - 1}:0] a, b, output [${n - 1}:0] y);
  wire [${n - 1}:0] c, in = {c[${n - 2}:0], ${back}};
  assign y = a ^ b ^ in, c = a & b | (a | b) & in;
endmodule`;
const fileOf = (text) => join(folderWith({ 'ring.v': text }), 'ring.v');

const MODULO_15 = 'y mod 15 = (a + b) mod 15';

test('the textbook end-around-carry adder is proved and costed', async () => {
  const { verification, area, timing, power, loops } = await report(fileOf(ring(4)), { spec: MODULO_15 });
  expect(verification.status).toBe('proved');
  expect(area).toMatchObject({ total: 28, cells: { FA: 4 } });
  // From a bit once round the ring, and out by the sum of the same full adder.
  expect([timing.delay, timing.path.length]).toEqual([20, 5]);
  expect(timing.endpoints.map(({ arrival }) => arrival)).toEqual([20, 20, 20, 20]);
  expect(loops.feedback).toEqual([['in[0]']]);
  expect(Number(power.vectors) + loops.oscillations).toBe(1000);
  expect(power.energy).toBeGreaterThan(14);
});

test('a spec that wants one code for zero fails in the state that gives the other', async () => {
  const { status, counterexample } = (await verify(fileOf(ring(4)), { spec: 'add:m=15' })).verification;
  const { a, b, loop_state } = counterexample.operands;
  expect([status, BigInt(a) + BigInt(b), BigInt(loop_state), BigInt(counterexample.actual.y)]).toEqual([
    'failed',
    15n,
    0n,
    15n,
  ]);
});

test('an inverted carry has no stable state where every bit propagates, unless such inputs are ruled out', async () => {
  const [file, spec] = [fileOf(ring(4, '~c[3]')), 'y = (a + b + (a + b < 16 ? 1 : 0)) mod 16'];
  const { verification } = await verify(file, { spec });
  const { a, b } = verification.counterexample.operands;
  expect([verification.status, verification.unstable, BigInt(a) + BigInt(b)]).toEqual(['failed', true, 15n]);
  expect((await verify(file, { spec, assume: 'a + b != 15' })).verification.status).toBe('proved');
});

test('loops in a row are verified in all their states together, and timed one after the other', async () => {
  const top = `module ring(input [2:0] a, b, c, output [2:0] y); wire [2:0] t; eac first(a, b, t), second(t, c, y); endmodule`;
  const file = fileOf(`${ring(3, undefined, 'eac')}\n${top}`);
  const { verification, timing } = await report(file, { spec: 'y mod 7 = (a + b + c) mod 7' });
  expect([verification.status, verification.vectors, timing.delay]).toEqual(['proved', String(512 * 4), 32]);
});

test('a loop is mapped and timed in standard cells, and refused where every gate is clocked', async () => {
  const file = fileOf(ring(4));
  const open = await timing('adder/binary:width=4,adder=ripple', { library: 'cmos130' });
  const looped = await report(file, { library: 'cmos130', spec: MODULO_15 });
  expect(looped.verification.status).toBe('proved');
  expect(looped.timing.delay / open.timing.delay).toBeGreaterThan(1);
  expect(looped.timing.delay / open.timing.delay).toBeLessThan(2.5);
  await expect(area(file, { library: 'qca' })).rejects.toThrow(/combinational loop/);
});

/** Gates that read any net, so that they form tangled loops. */
function tangle(seed) {
  const random = new Random(seed);
  const gates = times(7, (i) => ({
    kind: ['and', 'or', 'xor', 'nand', 'nor'][random.index(5)],
    inputs: [random.index(3 + i), random.index(10)],
  }));
  const name = (net) => (net < 3 ? `x[${net}]` : `y[${net - 3}]`);
  const lines = gates.map(({ kind, inputs }, i) => `${kind} (y[${i}], ${inputs.map(name)});`);
  return {
    gates,
    netlist: parseVerilog(`module m(input [2:0] x, output [6:0] y); ${lines.join(' ')} endmodule`, 'm.v'),
  };
}

const GATES = {
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  nand: (a, b) => 1 ^ (a & b),
  nor: (a, b) => 1 ^ (a | b),
};

test('random loops give exactly the stable states that trying every value of every net finds', () => {
  for (let seed = 1; seed <= 60; seed++) {
    const { gates, netlist } = tangle(seed);
    const width = loopsOf(netlist).flatMap(({ feedback }) => feedback).length;
    if (width === 0) continue;
    const settled = inStableState(netlist, { name: 'held', width, first: 0 });
    const outputs = [...settled.netlist.outputs, { name: 'stable', nets: [settled.isStable] }];
    const vectors = times(8 << width, (i) => ({ x: BigInt(i & 7), held: BigInt(i >> 3) }));
    const found = simulate({ ...settled.netlist, outputs }, vectors).flatMap(({ y, stable }, i) =>
      stable ? (Number(y) << 3) | (i & 7) : [],
    );
    const isStable = (nets) =>
      gates.every(
        ({ kind, inputs }, i) =>
          GATES[kind](...inputs.map((net) => (nets >> net) & 1)) === ((nets >> (3 + i)) & 1),
      );
    expect(new Set(found), `seed ${seed}`).toEqual(new Set(times(1024, (nets) => nets).filter(isStable)));
  }
});

test('random loops take as long as the longest of all paths that repeat no net', () => {
  for (let seed = 1; seed <= 60; seed++) {
    const { gates, netlist } = tangle(seed);
    const longestTo = (net, passed) => {
      if (net < 3 || passed.includes(net)) return net < 3 ? 0 : -Infinity;
      const { kind, inputs } = gates[net - 3];
      return (
        (kind === 'xor' ? 2 : 1) + Math.max(...inputs.map((input) => longestTo(input, [...passed, net])))
      );
    };
    const { endpoints } = analyseTiming(unitGate.map(netlist), unitGate);
    const arrivals = Object.fromEntries(endpoints.map(({ name, arrival }) => [name, arrival]));
    expect(arrivals, `seed ${seed}`).toEqual(
      Object.fromEntries(times(7, (i) => [`y[${i}]`, longestTo(3 + i, [])])),
    );
  }
});
