import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { analysePower } from '../../src/analysis/power/power.ts';
import { verilogLines } from '../../src/formats/verilog/write.ts';
import { loadConstraints } from '../../src/load/constraints.ts';
import { loadDesign } from '../../src/load/design.ts';
import { measure } from '../../src/study/measure/measure.ts';
import { folderWith } from '../support/cli.ts';
import { netlistOf } from '../support/netlists.ts';
import { LIBERTIES, liberty, unpackLiberty } from './liberties.ts';
import { dataFile, icarus, peer } from './peer.ts';

const PERIOD = 5;
/** Transitions of every net in a cycle. OpenSTA 2.0 overwrites the activity of single pins with its own. */
const ACTIVITY = 0.3;

/** The rows of numbers that a script prints, in mW: internal, switching and leakage power. */
function openSta(name, library, verilog, top, clock, script) {
  const cwd = folderWith({ 'design.v': verilog });
  const lines = [
    ...unpackLiberty(name, cwd).map((file) => `read_liberty ${file}`),
    `read_verilog design.v\nlink_design ${top}\nset_delay_calculator lumped_cap`,
    `create_clock -name clock -period ${PERIOD / library.process.timeUnit} ${clock ?? ''}`,
    // A cell that no clocked path reaches would get no frequency.
    `foreach port [all_inputs] { if {[get_name $port] != "${clock}"} { set_input_delay 0 -clock clock $port } }`,
    ...script,
  ];
  writeFileSync(join(cwd, 'run.tcl'), `${lines.join('\n')}\n`);
  const rows = peer('sta', ['-no_splash', '-exit', 'run.tcl'], { cwd }).matchAll(
    /^watts (\S+) (\S+) (\S+)/gm,
  );
  return [...rows].map(([, internal, switching, leakage]) => ({
    internal: 1e3 * internal,
    switching: 1e3 * switching,
    leakage: 1e3 * leakage,
  }));
}

/** Our power over OpenSTA's, with the same activity on every net. */
async function ratios(name, source) {
  const library = await liberty(name);
  const netlist = library.map(source);
  const [clock] = netlist.clocks;
  const toggles = new Float64Array(netlist.netCount).fill(ACTIVITY);
  if (clock) toggles[clock.nets[0]] = 2;
  const ours = analysePower(
    netlist,
    library,
    { cycles: 1, toggles, useful: toggles },
    { period: PERIOD },
  ).atClock;
  const verilog = [...verilogLines(netlist, { name: 'top', style: 'cells' })].join('\n');
  const [theirs] = openSta(name, library, verilog, 'top', clock?.name, [
    `set_power_activity -global -activity ${ACTIVITY} -duty 0.5`,
    'puts "watts [sta::design_power [sta::cmd_corner]]"',
  ]);
  return Object.fromEntries(Object.keys(theirs).map((part) => [part, ours[part] / theirs[part]]));
}

const expectNear = (ratio, wanted, share) =>
  expect(Math.abs(ratio / wanted - 1), `${ratio}`).toBeLessThan(share);

test.each(LIBERTIES)(
  "in %s, switching power is within 2 percent of OpenSTA's, and so is leakage",
  async (name) => {
    for (const text of ['reverse/majd:n=8', 'multiplier/modular:m=255,stages=3']) {
      const { switching, leakage } = await ratios(name, (await loadDesign(text)).netlist);
      expectNear(switching, 1, 0.02);
      // ASAP7 gives leakage by state and again as a mean, and OpenSTA 2.0 adds the two.
      if (name !== 'asap7') expectNear(leakage, 1, 0.02);
      else if (!text.includes('stages')) expectNear(leakage, 0.5, 0.02);
    }
  },
);

test.each(LIBERTIES)(
  'in %s, OpenSTA 2.0 counts twice our internal power where it weighs the causes alike',
  async (name) => {
    // It adds the rising and the falling energy for each transition. In ASAP7 it also leaves out the half that goes to ground.
    const chain = netlistOf({ a: 16 }, (c, { a }) => ({ y: a.reduce((last, bit) => c.nand(last, bit)) }));
    expectNear((await ratios(name, chain)).internal, name === 'asap7' ? 1 : 0.5, 0.07);
  },
);

test("with a simulator's VCD and SAIF, switching power is within 2% of OpenSTA's", async () => {
  const library = await liberty('sky130');
  const file = dataFile('netlists/mapped/gcd_sky130hd.v');
  const design = await loadDesign(file, { cells: library.cells });
  const [waveform, counts] = await Promise.all(
    ['vcd', 'saif'].map(async (format) => {
      const activity = { file: dataFile(`activity/gcd_sky130hd.${format}.gz`) };
      return (await measure(design, library, { sections: ['power'], activity })).power;
    }),
  );
  expect(waveform.activity).toMatchObject({
    scope: 'gcd_tb/gcd1',
    used: 'waveform',
    nets: 252,
    recordedNets: 252,
  });
  for (const part of ['toggles', 'switching', 'internal']) expectNear(counts[part], waveform[part], 1e-3);

  // Each cell here has one output, so OpenSTA is asked cell by cell, with the count that the SAIF file has for it.
  const saif = gunzipSync(readFileSync(dataFile('activity/gcd_sky130hd.saif.gz'))).toString();
  const cycles = 125 / PERIOD;
  const script = saif.split(/^ {4}\(INSTANCE /m).flatMap((part) => {
    const count = /^ {8}\([XYQ]\n[^\n]*\n *\(TC (\d+)/m.exec(part)?.[1];
    const power = `sta::instance_power [get_cells ${part.split('\n')[0]}] [sta::cmd_corner]`;
    return count ? `set_power_activity -global -activity ${count / cycles}\nputs "watts [${power}]"` : [];
  });
  const rows = openSta('sky130', library, readFileSync(file), 'gcd', 'clk', script);
  expect(rows.length).toBe(252);
  expectNear(
    waveform.atClock.switching,
    rows.reduce((total, row) => total + row.switching, 0),
    0.02,
  );
});

test("after layout, the parts of the power are within 8% of current OpenSTA's", async () => {
  const library = await liberty('sky130');
  const design = await loadDesign(dataFile('netlists/mapped/gcd_sky130hd.v'), { cells: library.cells });
  const spef = dataFile('netlists/mapped/gcd_sky130hd.spef.gz');
  const sdc = await loadConstraints(dataFile('netlists/mapped/gcd_sky130hd.sdc'), undefined, { spef });
  const powerFrom = async (file) =>
    (await measure(design, library, { sections: ['power'], sdc, activity: { file } })).power.atClock;
  // In mW, from test/power_vcd.ok in OpenSTA's repository.
  const theirs = { internal: 0.453, switching: 0.318, leakage: 9.91e-7 };
  const waveform = dataFile('activity/gcd_sky130hd.vcd.gz');
  const ours = await powerFrom(waveform);
  for (const part of Object.keys(theirs)) expectNear(ours[part] / theirs[part], 1, 0.08);

  // It counts each change from x as half a transition. That is the mean of taking x for 0 and for 1.
  const text = gunzipSync(readFileSync(waveform)).toString();
  const known = (level) => text.replace(/^(x|b[01x]+ )/gm, (value) => value.replaceAll('x', level));
  const folder = folderWith({ 0: known(0), 1: known(1) });
  const [low, high] = [await powerFrom(join(folder, '0')), await powerFrom(join(folder, '1'))];
  for (const part of ['internal', 'switching'])
    expectNear((low[part] + high[part]) / 2 / theirs[part], 1, 0.01);
});

test("Icarus's waveform of RTL gives the power of its inputs as vectors", async () => {
  const inputs = Array.from({ length: 40 }, (_, i) => ({
    a: BigInt((i * 37) % 256),
    b: BigInt((i * i * 11 + 3) % 256),
  }));
  const cwd = folderWith({
    'rtl.v': `module adder(input [7:0] a, b, output [8:0] y); assign y = a + b; endmodule
      module tb; reg [7:0] a, b; wire [8:0] y; adder dut(a, b, y);
      initial begin $dumpfile("run.vcd"); $dumpvars; ${inputs.map(({ a, b }) => `a = ${a}; b = ${b}; #10;`).join(' ')} end endmodule`,
  });
  icarus(cwd, 'rtl.v');
  const [design, library] = [await loadDesign('adder/binary:width=8'), await liberty('cmos130')];
  const powerWith = async (options) =>
    (await measure(design, library, { sections: ['power'], period: 10, ...options })).power;
  const { activity, ...replayed } = await powerWith({ activity: { file: join(cwd, 'run.vcd') } });
  expect(activity.used).toBe('inputs');
  expect(replayed).toEqual(await powerWith({ vectors: [inputs] }));
});
