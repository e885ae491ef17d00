import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { calculateDelays, pinDelays } from '../../../src/analysis/timing/delay-calculation.ts';
import { analyseTiming } from '../../../src/analysis/timing/timing.ts';
import { parseSdc } from '../../../src/formats/sdc/read.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { loadLibrary } from '../../../src/load/libraries/libraries.ts';
import { simulationObstacle } from '../../../src/netlist/clocks.ts';
import { evaluateNodes, literalValue } from '../../../src/netlist/logic/evaluate.ts';
import { flatten } from '../../../src/netlist/logic/flatten.ts';
import { nodeCount } from '../../../src/netlist/logic/logic.ts';
import { folderWith, rnsgate } from '../../support/cli.ts';
import { readLiberty, SAMPLE_LIBERTY } from '../../support/liberty.ts';
import { expectAnswerOrLocatedError } from '../../support/mutations.ts';

// The expected times are sums of the sample library's delays, in ps.
const library = readLiberty(SAMPLE_LIBERTY);
const ps = (time) => Math.round(time * 1e6) / 1000;
const slacks = (rows) => Object.fromEntries(rows.map(({ name, slack }) => [name, ps(slack)]));

async function netlistOf(verilog) {
  const file = join(folderWith({ 'top.v': verilog }), 'top.v');
  return (await loadDesign(file, { cells: library.cells, warn: () => {} })).netlist;
}

function timed(netlist, sdc, options = {}) {
  const warnings = [];
  const read = parseSdc(sdc, 'top.sdc', (message) => warnings.push(message));
  return { ...analyseTiming(netlist, library, { sdc: read, ...options }), warnings };
}

const REGISTERS = `module top (input clk, rn, input [1:0] a, output y);
  BUF root (.A(clk), .Y(c1));
  BUF leaf (.A(c1), .Y(c2));
  DFF r1 (.D(a[0]), .CK(c1), .RN(rn), .Q(q));
  XOR g (.A(q), .B(a[1]), .Y(d));
  DFF r2 (.D(d), .CK(c2), .RN(1'b1), .Q(y));
endmodule`;
const CLOCKED = `create_clock -period 500 clk
  set_input_delay 30 -clock clk [all_inputs -no_clocks]
  set_output_delay 40 -clock clk [all_outputs]\n`;
const SETUP = {
  y: 500 - 40 - 100,
  'r1/D': 500 - 15 - 30,
  'r1/RN': 500 - 25 - 30,
  'r2/D': 500 - 15 - 100 - 60,
};

test('slews and loads pass from cell to cell, rising and falling apart', async () => {
  const netlist = await netlistOf(
    'module top (input a, output y); INV i (.A(a), .Y(n)); INV j (.A(n), .Y(y)); endmodule',
  );
  const steps = ({ path }) => path.map(({ edge, delay }) => [edge, ps(delay)]);
  expect(steps(analyseTiming(netlist, library))).toEqual([
    ['rise', 10 + 5 * 2],
    ['fall', 8 + 20 / 4],
  ]);
  expect(steps(timed(netlist, 'set_input_transition 8 a; set_load 10 y'))).toEqual([
    ['fall', 8 + 8 / 4 + 3 * 1],
    ['rise', 10 + 10 / 2 + 5 * 10],
  ]);
  expect(steps(timed(netlist, 'set_wire_load_model -name small'))).toEqual([
    ['rise', 10 + 5 * 3],
    ['fall', 8 + 30 / 4 + 3 * 1],
  ]);
});

test('without constraints, the delay is the shortest period, and paths come worst first', async () => {
  const timing = analyseTiming(await netlistOf(REGISTERS), library, { paths: 5, period: 0.2 });
  expect([ps(timing.delay), ps(timing.slack)]).toEqual([100 + 60 + 15, 25]);
  expect(timing.paths.map(({ from, delay }) => `${from} ${ps(delay)}`).join()).toBe(
    'r1/CK 175,r1/CK 175,r1/CK 155,r1/CK 155,r2/CK 100',
  );
});

test('setup, hold, recovery and removal', async () => {
  const timing = timed(await netlistOf(REGISTERS), CLOCKED);
  expect(slacks(timing.endpoints)).toEqual(SETUP);
  expect(slacks(timing.hold.endpoints)).toEqual({
    y: 140,
    'r1/D': 30 - 5,
    'r1/RN': 30 - 35,
    'r2/D': 30 + 50 - 5,
  });
  expect([ps(timing.slack), ps(timing.clocks[0].minimumPeriod), timing.hold.path.check]).toEqual([
    325,
    175,
    'removal',
  ]);
});

test.each([
  ['set_propagated_clock clk', 325 + 20],
  // The root buffer is shared, so only the leaf's derate counts.
  ['set_propagated_clock clk; set_timing_derate -clock -early 0.5', 325 + 10],
  ['set_timing_derate -late 2', 325 - 160],
  ['set_clock_uncertainty -setup 7 [all_clocks]', 325 - 7],
  ['set_case_analysis 0 a[1]', 325 + 20],
  ['set_false_path -from r1/CK', 500 - 15 - 30 - 50],
  ['set_false_path -through [get_nets q] -to [get_cells r?]', 500 - 15 - 30 - 50],
  ['set_false_path -from nothing', 325],
  ['set_disable_timing -from A g', 500 - 15 - 30 - 50],
  ['set_multicycle_path 2 -to r2/D', 325 + 500],
  ['set_max_delay 200 -to r2/D; set_multicycle_path 2 -from r1 -to r2', 25],
  ['create_clock -name v -period 200; set_input_delay 0 -clock v {a[1]}', 100 - 15 - 50],
  ['set_units -time 1ns; set_clock_uncertainty 0.1 clk', 325 - 100],
])('%s', async (sdc, slack) => {
  expect(slacks(timed(await netlistOf(REGISTERS), CLOCKED + sdc).endpoints)['r2/D']).toBe(slack);
});

test('in simulation a clock tree takes time only if the clock is propagated', async () => {
  const netlist = await netlistOf(REGISTERS);
  const rootDelay = (sdc) => {
    const { arcStart, rise } = pinDelays(
      calculateDelays(netlist, library, parseSdc(sdc, 'top.sdc', () => {})(netlist, library)),
    );
    return ps(rise[arcStart[netlist.cellNames.indexOf('root')]]);
  };
  expect([CLOCKED, `${CLOCKED}set_propagated_clock clk`].map(rootDelay)).toEqual([0, 20]);
});

test('a latch lends time to the path before it', async () => {
  const netlist = await netlistOf(`module top (input clk, a, output y);
    DFF r (.D(a), .CK(clk), .RN(1'b1), .Q(q)); LATCH l (.D(q), .CK(clk), .Q(y)); endmodule`);
  expect(slacks(timed(netlist, CLOCKED).endpoints)).toMatchObject({ 'l/D': 0, y: 500 - 40 - 100 - 45 });
  expect(analyseTiming(netlist, library).delay).toBeCloseTo((2 * (100 + 10)) / 1000, 5);
});

test('fixed delays take constraints too', async () => {
  const unitGate = await loadLibrary();
  const netlist = unitGate.map((await loadDesign('adder/eac:n=8')).netlist);
  const sdc = parseSdc(
    'create_clock -name v -period 50; set_input_delay 3 -clock v [all_inputs]; set_output_delay 0 -clock v y',
    'x',
    () => {},
  );
  expect(analyseTiming(netlist, unitGate, { sdc }).slack).toBe(
    50 - 3 - analyseTiming(netlist, unitGate).delay,
  );
});

describe('SDC', () => {
  const SCRIPT = `# The same constraints, the long way.
    set period [expr {1000 / 2}]; set io(in) [expr 7 / 2 * 10.0]
    if {![info exists name]} { set name "core clock" } else { set name other }
    create_clock -name $name -per \${period} \\
      -waveform [list 0 [expr {$period * .5}]] [get_ports {clk}]
    foreach bit {0 1} { set_input_delay $io(in) -clock [all_clocks] [get_ports a[$bit]] }
    set at [lsearch [all_inputs] [get_port clk]]
    set_input_delay [expr max(30, -2)] -clock core* [remove_from_collection [lreplace [all_inputs] $at $at] {a}]
    set_input_delay 30 -clock core* {a\\[0\\] a[1:0] a[*]}
    set_output_delay [expr {$period > 9 ? 40 : 0}] -clock [get_clocks *] y ;# the only output
    set_false_path -hold -rise_from [get_pins r1/CK] -through g/Y -to [all_registers -data_pins]
    set_driving_cell -lib_cell BUF -pin Y rn; set_load -pin_load 0 y; set_clock_latency 0 clk`;

  test('variables, arithmetic, lists, loops and patterns', async () => {
    const { endpoints, warnings } = timed(await netlistOf(REGISTERS), SCRIPT);
    expect([slacks(endpoints), warnings]).toEqual([SETUP, []]);
  });

  test('what is not supported is never run, is warned of once, and is listed', async () => {
    const sdc = `${CLOCKED}set x [exec touch a]\nset_load $x y\nset_max_fanout 4 y\nset_max_fanout 5 y\nset_load -subtract_pin_load 1 y`;
    const { endpoints, warnings, ignored } = timed(await netlistOf(REGISTERS), sdc);
    expect(slacks(endpoints)).toEqual(SETUP);
    expect(warnings).toEqual([
      'top.sdc:4: set is ignored: exec is not supported.',
      'top.sdc:5: set_load is ignored: the command that sets $x was ignored.',
      'top.sdc:6: set_max_fanout is ignored: it is not supported.',
      'top.sdc:8: set_load is ignored: set_load -subtract_pin_load is not supported.',
    ]);
    expect(ignored).toHaveLength(5);
  });

  test.each([
    ['create_clock clk', 'create_clock needs a -period'],
    ['create_clock -period 1,5 clk', 'create_clock has "1,5" where it needs a -period'],
    ['set_load 1 y a', 'set_load has a word too many'],
    ['set_load [expr 1 / 0] y', 'the expression "1 / 0" is not a finite number'],
    ['set_load $::env(LOAD) y', '$::env(LOAD) is not set'],
    ['set_load 1 [get_ports y', 'the bracket that opens here never closes'],
    [`set a x; ${'set a $a$a; '.repeat(40)}`, '33,554,432 characters or items in a value is past the limit'],
    ['['.repeat(5000), '257 nested brackets is past the limit'],
  ])('fault %# is refused at its line', async (sdc, message) => {
    const netlist = await netlistOf(REGISTERS);
    expect(() => timed(netlist, `\n${sdc}`)).toThrow(`top.sdc:2: ${message}`);
  });

  test('an empty file is warned of', async () => {
    const { slack, warnings } = timed(await netlistOf(REGISTERS), '# nothing');
    expect([slack, warnings]).toEqual([null, [expect.stringContaining('there is no command')]]);
  });

  test('a damaged file gives an answer or a located error', async () => {
    const netlist = await netlistOf(REGISTERS);
    expectAnswerOrLocatedError(SCRIPT, (text) => expect(timed(netlist, text).delay).not.toBeNaN());
  });
});

describe('simulation', () => {
  /** The output bits in each cycle, for strings of input bits. */
  function run(netlist, rows) {
    const logic = flatten(netlist);
    const values = new Uint8Array(nodeCount(logic));
    return rows
      .split(' ')
      .map((row) => {
        values.set([...row].map(Number), 1);
        evaluateNodes(logic, values);
        const results = logic.outputs.map((literal) => literalValue(values, literal));
        values.set(results.slice(netlist.outputs.length), 1 + row.length);
        return results.slice(0, netlist.outputs.length).join('');
      })
      .join(' ');
  }

  test.each([
    ['a clear acts at once', 'BUF b (.A(clk), .Y(c)); DFF r (.D(d), .CK(c), .RN(e), .Q(y));', '0 1 0 0 0'],
    [
      'a gate stops the clock',
      "GATE g (.CK(clk), .E(e), .GCK(c)); DFF r (.D(d), .CK(c), .RN(1'b1), .QN(y));",
      '1 0 0 0 1',
    ],
    [
      'a falling edge comes half a cycle later',
      "INV i (.A(clk), .Y(c)); DFF r (.D(d), .CK(clk), .RN(1'b1), .Q(q)); DFF s (.D(q), .CK(c), .RN(1'b1), .Q(y));",
      '0 1 1 0 0',
    ],
    [
      'two latches make a flip-flop, in a loop too',
      'INV i (.A(clk), .Y(c)); XOR x (.A(y), .B(d), .Y(n)); LATCH m (.D(n), .CK(c), .Q(q)); LATCH s (.D(q), .CK(clk), .Q(y));',
      '0 1 0 0 0',
    ],
    [
      'a latch that data opens is transparent',
      'DFF r (.D(d), .CK(clk), .RN(e)); LATCH l (.D(d), .CK(e), .Q(y));',
      '1 1 1 0 0',
    ],
  ])('%s', async (_, cells, expected) => {
    const netlist = await netlistOf(`module top (input clk, d, e, output y); ${cells} endmodule`);
    expect(run(netlist, '11 11 00 01 10')).toBe(expected);
  });

  test('a three-state cell is timed, and gives 0 while it is off', async () => {
    const netlist = await netlistOf(
      'module top (input d, e, output y); TBUF t (.A(d), .E(e), .Y(y)); endmodule',
    );
    expect([run(netlist, '11 01 10'), ps(analyseTiming(netlist, library).delay)]).toEqual(['1 0 0', 33]);
  });

  test.each([
    [
      "DFF r (.D(d), .CK(clk), .RN(1'b1), .Q(q)); DFF s (.D(d), .CK(q), .RN(1'b1), .Q(y));",
      'net q clocks a flip-flop but does not come from a one-bit clock port',
      100,
    ],
  ])('%s is timed, and not simulated', async (cells, reason, delay) => {
    const netlist = await netlistOf(`module top (input clk, d, output y); ${cells} endmodule`);
    expect([simulationObstacle(netlist), ps(analyseTiming(netlist, library).delay)]).toEqual([reason, delay]);
    expect(() => flatten(netlist)).toThrow(`top.v:1: ${reason}`);
  });
});

test('the report of a violated design says what was ignored, and exits 0', () => {
  const cwd = folderWith({
    'top.v': REGISTERS,
    'sample.lib': SAMPLE_LIBERTY,
    'top.sdc': `${CLOCKED.replace('500', '150')}group_path -name x`,
  });
  const { status, stdout, stderr } = rnsgate('timing top.v -l sample.lib --sdc top.sdc', { cwd });
  expect([status, stderr]).toEqual([
    0,
    'rnsgate: warning: top.sdc:4: group_path is ignored: it is not supported.\n',
  ]);
  expect(stdout).toContain('setup slack -0.025, from r1/CK to r2/D; violated at 1 of 4 endpoints');
  expect(stdout).toContain('1 SDC command ignored: top.sdc:4: group_path');
});
