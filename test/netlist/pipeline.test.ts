import { expect, test } from 'vitest';
import { loadDesign } from '../../src/load/design.ts';
import { storageCells } from '../../src/netlist/netlist.ts';
import { pipeline } from '../../src/netlist/pipeline/pipeline.ts';
import { unitCost } from '../../src/netlist/unit-costs.ts';
import { verify } from '../../src/verify/verify.ts';
import { netlistOf, randomNetlist, randomVectors, simulate } from '../support/netlists.ts';

test('a pipelined netlist gives the same outputs, stages - 1 cycles later', () => {
  for (let seed = 0; seed < 24; seed++) {
    const [netlist, stages] = [randomNetlist(seed), 2 + (seed % 6)];
    const vectors = randomVectors(netlist, 30);
    expect(simulate(pipeline(netlist, stages), vectors).slice(stages - 1)).toEqual(
      simulate(netlist, vectors).slice(0, 1 - stages),
    );
  }
});

test('a converter is proved with its latency, and its stages are balanced', async () => {
  const [plain, { name, netlist, spec }] = await Promise.all(
    ['', ',stages=4'].map((more) => loadDesign(`reverse/majd:n=2,adder=ripple${more}`)),
  );
  expect([name, spec.latency, (await verify(netlist, spec)).status]).toEqual([
    `${plain.name},stages=4`,
    3,
    'proved',
  ]);
  // A quarter of the path, with a flip-flop and at most one full adder that does not divide.
  expect(unitCost(netlist).delay).toBeLessThanOrEqual(unitCost(plain.netlist).delay / 4 + 2 + 4);
});

test('the border lies where the fewest nets cross it', () => {
  // The chain allows two stages of three XORs. The AND tree has time to shrink to one net before the border.
  const netlist = netlistOf({ a: 8, b: 1 }, (c, { a, b }) => {
    let chain = b[0];
    for (let i = 0; i < 6; i++) chain = c.xor(chain, a[0]);
    return { chain, all: c.all(a) };
  });
  expect(storageCells(pipeline(netlist, 2))).toHaveLength(3);
});

test('a filter is right from its first cycle on when cut into stages', async () => {
  const { netlist, spec } = await loadDesign(
    'datapath/fir:taps=5,width=5,moduli=13,15,16,7,effort=1,stages=5',
  );
  expect([spec.latency, (await verify(netlist, spec, { random: 2000 })).status]).toEqual([6, 'tested']);
});

test('a netlist with feedback is refused', () => {
  expect(() =>
    pipeline(
      netlistOf({ a: 1 }, (c, { a }) => {
        const q = c.wire('q', 1);
        c.drive(q, c.register(c.xor(q, a)));
        return { q };
      }),
      2,
    ),
  ).toThrow(/has feedback/);
});
