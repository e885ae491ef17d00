import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { VerilogNames } from '../../src/formats/verilog/names.ts';
import { parseVerilog } from '../../src/formats/verilog/read.ts';
import { verilogLines } from '../../src/formats/verilog/write.ts';
import { loadDesign } from '../../src/load/design.ts';
import { expandSweep } from '../../src/load/sweep.ts';
import { cellOrder } from '../../src/netlist/order.ts';
import { ActivityCounter } from '../../src/sim/activity.ts';
import { libraryDelays } from '../../src/sim/delays.ts';
import { Random } from '../../src/support/random.ts';
import { cases, designText } from '../circuits/cases/index.ts';
import { folderWith, json, output } from '../support/cli.ts';
import { randomVectors, unitGate } from '../support/netlists.ts';
import { dataFile, icarus, peer } from './peer.ts';

function runTestbench(design, ...options) {
  const cwd = folderWith();
  output(
    ['export', design, '--to', 'verilog', '--testbench', '--random', '50', '-o', 'design.v', ...options],
    { cwd },
  );
  return icarus(cwd, 'design.v');
}

test.each(Object.keys(cases))('Icarus passes the testbench of %s', async (id) => {
  const [small] = await expandSweep(designText(id, cases[id].small.at(-1) ?? ''));
  for (const design of [designText(id, cases[id].cost[0]), small])
    expect(runTestbench(design)).toMatch(/PASS: \d+ vectors/);
});

test.each([[['-l', 'unit-gate']], [['--delays']], [['--name', 'a b;$finish "%d`x']]])(
  'Icarus passes a design exported with %s',
  (options) => {
    expect(runTestbench('forward/capocelli:serial=true', ...options)).toMatch(/PASS/);
  },
);

test('the testbench of a wrong circuit fails in Icarus', () => {
  expect(() => runTestbench('reverse/akama:n=2,printed=true')).toThrow(/FAIL: \d+ wrong outputs/);
});

test("c6288 gets a full report, and the compiled engine gives Icarus's outputs", async () => {
  const file = dataFile('netlists/iscas85/c6288.v');
  expect(json(['report', file])).toMatchObject({
    area: { cells: { AND2: 256, NOR2: 2128, INV: 32 } },
    timing: { delay: 122 },
  });
  const { rows } = json(['sim', file, '--random', '300']);
  const [inputs, outputs] = [rows[0].inputs, rows[0].outputs].map(Object.keys);
  const bits = (values) => Object.values(values).join('');
  const cwd = folderWith({
    'tb.v': `module tb; reg ${inputs}; wire ${outputs}; c6288 dut(${[...inputs, ...outputs].map((name) => `.${name}(${name})`)});
      initial begin ${rows.map((row) => `{${inputs}} = 32'b${bits(row.inputs)}; #1 $display("%b", {${outputs}});`).join('\n')} end endmodule`,
  });
  expect(icarus(cwd, 'tb.v', file).trim().split('\n')).toEqual(rows.map((row) => bits(row.outputs)));
});

/** Icarus's count of transitions on each net of a module whose inputs take the vectors, the first not counted. */
function icarusToggles(cwd, netlist, netNames, vectors, period) {
  const ports = netlist.inputs.map(({ name }) => name);
  const apply = (vector) => `${ports.map((name) => `${name} = ${vector[name]};`).join(' ')} #${period};`;
  writeFileSync(
    join(cwd, 'tb.v'),
    `module tb; reg counting = 0; ${netlist.inputs.map(({ name, nets }) => `reg [${nets.length - 1}:0] ${name};`).join(' ')}
      ${netlist.name} dut(${ports.map((name) => `.${name}(${name})`)});
      ${netNames.map((net, i) => `integer c${i} = 0; always @(dut.${net}) if (counting) c${i} = c${i} + 1;`).join('\n')}
      initial begin ${apply(vectors[0])} counting = 1; ${vectors.slice(1).map(apply).join('\n')}
      ${netNames.map((_, i) => `$display("%0d", c${i});`).join(' ')} end endmodule`,
  );
  return icarus(cwd, 'design.v', 'tb.v').trim().split('\n').map(Number);
}

/** Tens of thousands of distinct delays make it unlikely that two events tie; the seeds here have none that matter. */
const untiedDelay = (random) => 20_000 + random.index(40_000);

function expectSameToggles(cwd, mapped, nameOf) {
  const nets = [...mapped.drivers.keys()].filter((net) => mapped.drivers[net] >= 0);
  const vectors = randomVectors(mapped, 60);
  const { toggles, useful } = new ActivityCounter(mapped, libraryDelays(mapped)).add(vectors).take();
  expect(nets.some((net) => toggles[net] > useful[net])).toBe(true);
  expect(nets.map((net) => toggles[net])).toEqual(
    icarusToggles(cwd, mapped, nets.map(nameOf), vectors, 60_000 * cellOrder(mapped).length),
  );
}

test.each(['reverse/majd:n=3', 'multiplier/modular:m=29'])(
  'with delays, every net of %s toggles as often as in Icarus',
  async (text) => {
    const random = new Random(1);
    const netlist = unitGate.map((await loadDesign(text)).netlist);
    const types = Array.from(netlist.cellTypes, (type) => {
      const cell = netlist.types[type];
      const arcs = () => cell.outputs.flatMap(() => Array(cell.inputs.length).fill(untiedDelay(random)));
      return { ...cell, rise: arcs(), fall: arcs() };
    });
    const mapped = { ...netlist, types, cellTypes: Int32Array.from(types.keys()) };
    const names = new VerilogNames(mapped);
    expectSameToggles(
      folderWith({ 'design.v': [...verilogLines(mapped, { style: 'delays' })].join('\n') }),
      mapped,
      (net) => names.net(net),
    );
  },
);

test('with delays in its file, every net of c880 toggles as often as in Icarus', () => {
  const random = new Random(1);
  const source = readFileSync(dataFile('netlists/iscas85/c880.v'), 'utf8');
  const text = source.replace(/^(n?and|n?or|not|buf) /gm, (gate) => `${gate}#${untiedDelay(random)} `);
  const mapped = unitGate.map(parseVerilog(text, 'design.v', { fileDelays: true }));
  expectSameToggles(folderWith({ 'design.v': text }), mapped, (net) => mapped.netNames[net]);
});

test("GTKWave's reader takes our waveform, with its scopes and values", () => {
  const cwd = folderWith();
  output('sim reverse/akama:n=2 --set x1=57,x2=3,x3=0,x4=0 --vcd w.vcd', { cwd });
  peer('vcd2fst', ['w.vcd', 'w.fst'], { cwd });
  const back = peer('fst2vcd', ['w.fst'], { cwd });
  expect(back).toMatch(/\$scope module cpa \$end[\s\S]*\$scope module row1 \$end/);
  expect(back).toContain(`b${(12345).toString(2).padStart(16, '0')} `);
});
