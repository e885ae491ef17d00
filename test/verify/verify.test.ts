import { defineCircuit, specs } from 'rnsgate';
import { assertCircuit } from 'rnsgate/testing';
import { expect, test } from 'vitest';
import { loadDesign } from '../../src/load/design.ts';
import { gate } from '../../src/netlist/cells.ts';
import { logicOf } from '../../src/netlist/logic/logic.ts';
import { typeOf } from '../../src/netlist/netlist.ts';
import { verify } from '../../src/verify/verify.ts';
import { netlistOf, withCell } from '../support/netlists.ts';

const verified = async (text, options) => {
  const { netlist, spec } = await loadDesign(text);
  return verify(netlist, spec, options);
};

test('inverting any one cell of a converter makes it fail', async () => {
  const { netlist, spec } = await loadDesign('reverse/piestrak:n=3');
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const type = typeOf(netlist, cell);
    const logic = logicOf(type.inputs.length, (builder, inputs) =>
      builder.inline(type.logic, inputs).map((literal) => literal ^ 1),
    );
    expect((await verify(withCell(netlist, cell, { ...type, logic }), spec)).status, `cell ${cell}`).toBe(
      'failed',
    );
  }
});

test("Akama's printed converter fails first at 3, on 98% of its inputs", async () => {
  expect(await verified('reverse/akama:n=2,printed=true')).toMatchObject({
    status: 'failed',
    vectors: '65280',
    failureShare: expect.closeTo(0.98, 2),
    counterexample: {
      inputs: { x1: 3n, x2: 3n, x3: 3n, x4: 0n },
      expected: { x: 3n },
      actual: { x: 39171n },
    },
  });
});

test('corner cases find a fault on the longest carry chain, which random inputs miss', async () => {
  const { netlist, spec } = await loadDesign('adder/eac:n=48,adder=sklansky');
  const wrap = netlist.blocks.findIndex(({ name }) => name === 'wrap');
  // The first gate of the block joins "all propagate" to the carry; without that, zero has two codes.
  const firstInputOnly = { ...gate('or'), logic: logicOf(2, (_, [generate]) => [generate]) };
  const result = await verify(withCell(netlist, netlist.cellBlocks.indexOf(wrap), firstInputOnly), spec, {
    random: 5000,
  });
  expect(result).toMatchObject({ status: 'failed', failureShare: 0 });
  expect(result.counterexample.inputs.a + result.counterexample.inputs.b).toBe(2n ** 48n - 1n);
});

test('a counterexample is shrunk', async () => {
  const netlist = netlistOf({ x: 64 }, (c, { x }) => ({ y: c.and(x[40], x[50]) }));
  const spec = {
    operands: [specs.binary('x', 2n ** 64n)],
    outputs: [specs.port('y', 2n)],
    reference: () => ({ y: 0n }),
  };
  const { counterexample, failureShare } = await verify(netlist, spec, { random: 4000 });
  expect(counterexample.operands).toEqual({ x: 2n ** 40n + 2n ** 50n });
  expect(failureShare).toBeCloseTo(0.25, 1);
});

test('a pipeline is proved at its latency and fails at any other; a state machine is only tested', async () => {
  const netlist = netlistOf({ x: 4 }, (c, { x }) => ({ y: c.register(c.register(x.slice(0, 2))) }));
  const statusAt = async (latency) => (await verify(netlist, { ...specs.reduce(4n, 4), latency })).status;
  expect([await statusAt(1), await statusAt(2), await statusAt(3)]).toEqual(['failed', 'proved', 'failed']);
  expect(await verified('forward/capocelli:serial=true')).toMatchObject({
    status: 'tested',
    method: 'exhaustive',
  });
});

test('assertCircuit passes a right circuit within budget, and says what is wrong otherwise', async () => {
  const parameters = { width: 8, adder: 'ripple' };
  expect(
    (await assertCircuit('adder/binary', { parameters, maxArea: 52, maxDelay: 29 })).verification.status,
  ).toBe('proved');
  await expect(assertCircuit('adder/binary', { parameters, maxArea: 51 })).rejects.toThrow(
    'area 52 is over the budget of 51',
  );
  const wrong = defineCircuit({
    id: 'wrong',
    spec: () => specs.add(1),
    build: (c, { a, b }) => ({ y: [c.or(a[0], b[0]), 0] }),
  });
  await expect(assertCircuit(wrong)).rejects.toThrow('counterexample: a=1, b=1');
});

test('a filter that is wrong for one pair of samples fails, though they are no neighbours in order', async () => {
  const netlist = netlistOf({ x: 3 }, (c, { x }) => ({
    y: [[...x, ...c.register(x)].reduce((a, b) => c.and(a, b))],
  }));
  const spec = { ...specs.reduce(2n, 3), memory: 1, reference: () => ({ y: 0n }) };
  expect((await verify(netlist, spec)).status).toBe('failed');
});
