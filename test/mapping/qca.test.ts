import { expect, test } from 'vitest';
import { add } from '../../src/blocks/adders/adders.ts';
import { majorityVerilogLines } from '../../src/formats/verilog/write-majority.ts';
import { loadDesign } from '../../src/load/design.ts';
import { qca } from '../../src/mapping/qca/library.ts';
import { toMajority } from '../../src/mapping/qca/majority.ts';
import { simulateZones } from '../../src/mapping/qca/simulate.ts';
import { inputNets, outputNets, typeOf } from '../../src/netlist/netlist.ts';
import { measure } from '../../src/study/measure/measure.ts';
import { runZones } from '../../src/study/simulate/zones.ts';
import { times } from '../../src/support/lists.ts';
import { folderWith, rnsgate } from '../support/cli.ts';
import { cellCounts, netlistOf, randomNetlist, randomVectors, simulate } from '../support/netlists.ts';

const figuresOf = (netlist) => qca.figures(qca.map(netlist));

test('random netlists keep their function, at rest and with a new vector in every cycle', () => {
  for (let seed = 1; seed <= 12; seed++) {
    const netlist = randomNetlist(seed, { size: 40, fold: seed % 2 === 0 });
    const [mapped, vectors] = [qca.map(netlist), randomVectors(netlist, 60)];
    expect(simulate(mapped, vectors)).toEqual(simulate(netlist, vectors));
    expect(simulateZones(mapped, vectors)).toEqual(simulate(netlist, vectors));
  }
});

test.each([
  ['a full adder', 3, (c, [a, b, d]) => c.fullAdder(a, b, d)],
  ['a half adder', 3, (c, [a, b]) => c.halfAdder(a, b)],
  ['the carry of a full adder', 1, (c, [a, b, d]) => ({ y: c.fullAdder(a, b, d).carry })],
  [
    'a carry from generate and propagate',
    1,
    (c, [a, b, d]) => ({ y: c.or(c.and(a, b), c.and(c.xor(a, b), d)) }),
  ],
  [
    'a full subtractor of NAND and XOR gates',
    3,
    (c, [a, b, d]) => ({
      y: c.xor(c.xor(a, b), d),
      borrow: c.nand(c.nand(c.not(a), b), c.nand(c.xnor(a, b), d)),
    }),
  ],
])('%s is %i majority gates', (_, gates, build) => {
  expect(figuresOf(netlistOf({ x: 3 }, (c, { x }) => build(c, x))).majorityGates).toBe(gates);
});

test('an n-bit ripple adder is 3n gates in n + 1 zones', () => {
  const netlist = netlistOf({ a: 7, b: 7, d: 1 }, (c, { a, b, d }) =>
    add(c, a, b, { adder: 'ripple', carryIn: d[0] }),
  );
  expect(figuresOf(netlist)).toMatchObject({
    majorityGates: 21,
    levels: 8,
    latencyZones: 8,
    latencyCycles: 2,
  });
});

/** The fewest inverters over every choice of dual gates. */
function fewestInverters(netlist) {
  const gates = times(netlist.cellCount, (cell) => cell).filter(
    (cell) => typeOf(netlist, cell).name === 'MAJ3',
  );
  const gateOf = new Map(gates.map((cell, i) => [outputNets(netlist, cell)[0], i]));
  const readOf = (net, reader) => {
    const driver = netlist.drivers[net];
    const inverted = driver >= 0 && !gateOf.has(net);
    return { source: inverted ? inputNets(netlist, driver)[0] : net, inverted: Number(inverted), reader };
  };
  const reads = [
    ...gates.flatMap((cell, i) => Array.from(inputNets(netlist, cell), (net) => readOf(net, i))),
    ...netlist.outputs.flatMap(({ nets }) => nets.map((net) => readOf(net))),
  ].filter(({ source }) => source > 1);
  const counts = times(2 ** gates.length, (duals) => {
    const dual = (gate) => (gate === undefined ? 0 : (duals >> gate) & 1);
    const inverted = reads.filter(
      (read) => read.inverted ^ dual(read.reader) ^ dual(gateOf.get(read.source)),
    );
    return new Set(inverted.map(({ source }) => source)).size;
  });
  return Math.min(...counts);
}

test('small netlists get the fewest inverters that dual gates allow', () => {
  const small = times(40, (seed) => toMajority(randomNetlist(seed, { size: 8 }))).filter(
    (mapped) => cellCounts(mapped).MAJ3 >= 6 && cellCounts(mapped).MAJ3 <= 13,
  );
  expect(small.length).toBeGreaterThan(10);
  for (const mapped of small) expect(cellCounts(mapped).INV ?? 0).toBe(fewestInverters(mapped));
});

test('readers of a net share its delay elements, and a gate moves to where it needs the fewest', () => {
  const netlist = netlistOf({ x: 6 }, (c, { x }) => {
    const deep = x.slice(1, 4).reduce((a, b) => c.and(a, b), x[0]);
    return { y: [c.or(deep, c.or(x[4], x[5])), c.and(deep, x[4])] };
  });
  // x[2] waits 1 zone, x[3] 2, x[4] 3, and either x[5] or its OR waits 2.
  expect(figuresOf(netlist)).toMatchObject({ latencyZones: 4, delayElements: 8 });
});

test('without balancing, a path one cycle short meets the next vector, and one a zone short meets none', () => {
  const skewed = (depth) =>
    toMajority(
      netlistOf({ a: 1, b: depth + 1 }, (c, { a, b }) => ({
        y: c.and(
          b.reduce((x, y) => c.or(x, y)),
          a[0],
        ),
      })),
    );
  const vectors = [0n, 1n, 0n, 0n].map((a) => ({ a, b: 1n }));
  expect(simulateZones(skewed(4), vectors).map(({ y }) => y)).toEqual([1n, 0n, 0n, 0n]);
  const early = netlistOf({ x: 5 }, (c, { x }) => ({
    y: c.and(c.or(c.or(x[0], x[1]), x[2]), c.or(x[3], x[4])),
  }));
  expect(simulateZones(toMajority(early), [{ x: 31n }])).toEqual([{ y: undefined }]);
});

test.each(['reverse/majd:n=2', 'qca/dajani-pipeline-array:n=3,pipelined=true', 'adder/eac:n=4,stages=2'])(
  '%s works under the clock only when balanced',
  async (text) => {
    const design = await loadDesign(text);
    expect(runZones(design, { random: 50 })).toMatchObject({ status: 'tested', failures: '0' });
    expect(runZones(design, { random: 50, unbalanced: true }).status).toBe('failed');
  },
);

test('the zones command exits 1 on a failure', () => {
  expect(rnsgate('zones adder/eac:n=4 --unbalanced --random 20')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('FAILED on'),
  });
});

test('a report proves the balanced netlist, and times it in zones', async () => {
  const report = await measure(await loadDesign('reverse/majd:n=2'), qca, { operations: 20 });
  expect(report.verification.status).toBe('proved');
  expect(report.timing.delay).toBe(report.technology.latencyZones);
  expect(report.area.unit).toContain('estimate');
});

test('a design that keeps state is refused', async () => {
  for (const netlist of [
    (await loadDesign('filter/cardarilli-folded')).netlist,
    randomNetlist(3, { clocked: true }),
  ])
    expect(() => qca.map(netlist)).toThrow(/keeps state/);
});

test('majority Verilog has one gate in a line, and reads back as the same gates', async () => {
  const { netlist } = await loadDesign('adder/binary:width=4,adder=ripple');
  const lines = [...majorityVerilogLines(netlist)];
  const gate = /^ {2}assign \w+ = (~?\w+|\w+ [&|] \w+|\((\w+) & (\w+)\) \| \(\2 & (\w+)\) \| \(\3 & \4\));$/;
  for (const line of lines.filter((each) => each.includes('assign'))) expect(line).toMatch(gate);
  const again = await loadDesign(`${folderWith({ 'top.v': lines.join('\n') })}/top.v`);
  expect(again.netlist.name).toBe('top');
  expect([netlist, again.netlist].map((each) => figuresOf(each).majorityGates)).toEqual([12, 12]);
});
