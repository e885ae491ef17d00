import { expect, test } from 'vitest';
import { analyseTiming } from '../../../src/analysis/timing/timing.ts';
import { parseSdc } from '../../../src/formats/sdc/read.ts';
import { sdcLines } from '../../../src/formats/sdc/write.ts';
import { parseVerilog } from '../../../src/formats/verilog/read.ts';
import { folderWith, rnsgate } from '../../support/cli.ts';
import { readLiberty, SAMPLE_LIBERTY } from '../../support/liberty.ts';

// The expected times are sums of the sample library's delays, in ps.
const library = readLiberty(SAMPLE_LIBERTY);
const VERILOG = `module core (input ck, input [2:1] d, output q);
  BUF b (.A(d[1]), .Y(n)); DFF acc_reg (.D(n), .CK(ck), .RN(d[2]), .Q(q)); endmodule
module top (input clk, rn, a, output y, z, fwd);
  BUF root (.A(clk), .Y(c));
  DFF cfg_reg (.D(a), .CK(c), .RN(rn), .Q(m));
  AND g (.A(m), .B(a), .Y(k));
  core u (.ck(c), .d({rn, k}), .q(y));
  DFF half (.D(back), .CK(c), .RN(1'b1), .Q(slow), .QN(back));
  DFF \\flat/last_reg (.D(k), .CK(slow), .RN(1'b1), .Q(z));
  assign fwd = c;
endmodule`;
const netlist = parseVerilog(VERILOG, 'top.v', library);
const CLOCKED = `create_clock -period 500 clk
  create_generated_clock -name slow -source [get_pins root/Y] -divide_by 2 half/Q
  set_input_delay 30 -clock clk {a rn}; set_output_delay 40 -clock clk {y z}\n`;

function timed(sdc, design = netlist) {
  const warnings = [];
  const timing = analyseTiming(design, library, {
    sdc: parseSdc(sdc, 'top.sdc', (message) => warnings.push(message)),
  });
  const slacks = (rows = []) =>
    Object.fromEntries(rows.map(({ name, slack }) => [name, Math.round(slack * 1000)]));
  return { ...timing, setup: slacks(timing.endpoints), holds: slacks(timing.hold?.endpoints), warnings };
}

test.each([
  ['get_cells *_reg', 'cfg_reg flat/last_reg'],
  ['get_cells */*_reg', 'u/acc_reg flat/last_reg'],
  ['get_cells -hier *c*_reg', 'cfg_reg u/acc_reg'],
  ['get_cells -nocase -regexp {U/\\w+_REG}', 'u/acc_reg'],
  ['get_cells -filter {is_hierarchical == true}', 'u'],
  ['get_cells -hier -filter {ref_name == DFF && !(name =~ *_reg) || ref_name == core}', 'half u'],
  ['get_cells -of_objects [get_nets u/d[1]]', 'g u/b flat/last_reg'],
  ['get_pins */CK', 'cfg_reg/CK half/CK flat/last_reg/CK'],
  ['get_pins -hier acc*/Q', 'u/acc_reg/Q'],
  ['get_pins u/d', 'u/d[1] u/d[2]'],
  ['get_pins -of [get_nets slow] -filter "direction == output"', 'half/Q'],
  ['get_ports -of [get_nets -of [get_pins root/Y]]', 'fwd'],
  ['filter_collection [all_registers -clock clk -clock_pins] {full_name !~ u/*}', 'cfg_reg/CK half/CK'],
  ['remove_from_collection [all_inputs] [get_property [get_clocks clk] sources]', 'rn a'],
  ['get_property [get_clocks slow] period', '1000.0'],
  ['get_name [get_cells u/b]', 'b'],
])('%s', (query, names) => {
  expect(() => timed(`${CLOCKED}error "<[${query}]>"`)).toThrow(`<${names}>`);
});

const PATH = 100 + 30 + 20;
test.each([
  ['', 500 - 15 - PATH],
  // The tighter of two holds, but a command for the same objects replaces the earlier one.
  ['set_max_delay 100 -through g/Y; set_max_delay 900 -through u/b/Y', 100 - 15 - PATH],
  ['set_max_delay 100 -through {g/Y root/Y}; set_max_delay 900 -through g/Y', 900 - 15 - PATH],
  ['set_multicycle_path 2 -through g/Y; set_multicycle_path 4 -through u/b/Y', 1000 - 15 - PATH],
  ['set_false_path -through g/Y; set_max_delay 200 -reset_path -through g/Y', 200 - 15 - PATH],
  ['set_max_delay 70 -through [get_pins {u/d[1]}]', 70 - 15 - PATH],
  ['set_max_delay 70 -from u/b/A', 70 - 15 - 20],
  ['set_max_delay 70 -from g/Y', 70 - 15 - 20],
  [
    'set_false_path -from [lindex [list {a cfg_reg} y] 0] -to u/acc_reg/D; set_max_delay 9 -from rn',
    undefined,
  ],
  ['set_false_path -rise_from cfg_reg/CK', 500 - 15 - 30 - 50],
  ['set_false_path -fall_from cfg_reg/CK', 500 - 15 - PATH],
  ['set_clock_latency 60 u/ck', 560 - 15 - PATH],
  ['set_clock_latency 60 cfg_reg/CK; set_max_delay 300 -ignore_clock_latency -from cfg_reg', 300 - 15 - PATH],
  ['set_clock_uncertainty 9 u/acc_reg/CK', 500 - 9 - 15 - PATH],
  // What both registers share of an early and a late source latency is given back.
  ['set_clock_latency -source -late 50 clk; set_clock_latency -source -early 10 clk', 500 - 15 - PATH],
  ['set_case_analysis 1 g/A', 500 - 15 - 30 - 50],
  [
    'proc slacken {n args} { foreach p $args { set_multicycle_path $n -to $p } }; slacken 3 [get_pins u/*/D]',
    1500 - 15 - PATH,
  ],
])('the register in the module, with "%s"', (sdc, slack) => {
  const { setup, warnings, incomplete } = timed(CLOCKED + sdc);
  expect([setup['u/acc_reg/D'], warnings, incomplete]).toEqual([slack, [], undefined]);
});

test.each([
  ['set_clock_latency 60 [get_clocks clk]', { y: 360, z: 420 }],
  ['set_clock_latency 60 [get_ports clk]', { y: 300, z: 360 }],
  ['set_propagated_clock [all_clocks]', { y: 340, z: 240 }],
  ['set_propagated_clock [all_clocks]; set_clock_latency -source 7 slow', { z: 353 }],
  ['set_clock_latency -source -max -late 70 slow; set_clock_latency -source -max -early 10 slow', { z: 290 }],
  ['set_max_delay 25 -to g/Y', { 'g/Y': 25 - 130 }],
  [
    'create_generated_clock -name out -source clk -combinational fwd; set_output_delay 40 -clock out y; set_propagated_clock *',
    { y: 360, 'cfg_reg/D': 520 - 15 - 30 },
  ],
])('outputs and inner pins, with "%s"', (sdc, slacks) =>
  expect(timed(CLOCKED + sdc).setup).toMatchObject(slacks),
);

test('the enable of a plain gate must be steady for the whole pulse of the clock', () => {
  const design = parseVerilog(
    `module top (input clk, a, output y); DFF r (.D(a), .CK(clk), .RN(1'b1), .Q(e));
     AND g (.A(clk), .B(e), .Y(c)); DFF s (.D(a), .CK(c), .RN(1'b1), .Q(y)); endmodule`,
    'top.v',
    library,
  );
  const sdc = 'create_clock -period 500 clk; set_clock_gating_check -setup 7 -hold 3';
  expect(timed(sdc, design)).toMatchObject({
    setup: { 'g/B': 500 - 7 - 100 },
    holds: { 'g/B': 100 - 250 - 3 },
  });
  expect(timed(`${sdc}; set_false_path -hold -to g/B`, design)).toMatchObject({ holds: {}, ignored: [] });
});

test.each([
  ['set_max_fanout 4 [get_ports nothing]', undefined],
  ['group_path -name x; report_checks', undefined],
  ['set_data_check 5 -from a -to g/A', true],
  ['catch { set_clock_sense -stop root/Y }', true],
  ['set_input_delay 99 -clock clk {a typo}', true],
  ['set_false_path -to g/Y', true],
  ['set_false_path -from [get_cells -filter {colour == red}]', true],
  ['set_operating_conditions worst', true],
])('"%s" is listed, and marks the slack as incomplete: %s', (sdc, expected) => {
  const { ignored, incomplete } = timed(CLOCKED + sdc);
  expect([ignored.length > 0, incomplete]).toEqual([true, expected]);
});

test.each(['text', 'md', 'html', 'latex', 'csv', 'json'])('an incomplete slack is marked in %s', (format) => {
  const cwd = folderWith({
    'top.v': VERILOG,
    'x.lib': SAMPLE_LIBERTY,
    'top.sdc': `${CLOCKED}set_data_check 1`,
  });
  expect(rnsgate(`timing top.v -l x.lib --sdc top.sdc --format ${format}`, { cwd }).stdout).toContain(
    'incomplete',
  );
});

test('a comparison says whose timing is incomplete', () => {
  const cwd = folderWith({ 'top.sdc': 'set_data_check 1' });
  const { stdout } = rnsgate('compare adder/eac:n=3 adder/eac:n=4 --sdc top.sdc --threads 1', { cwd });
  expect(stdout).toMatch(/Incomplete +the timing of/);
});

test.each(['"q', 'a"b"', '{x}', 'a{', '}', '$v[f]', 'a;b', '-max', 'x*', '#c', 'p\\q'])(
  'our own SDC reads back, with a port named %s',
  (name) => {
    const design = parseVerilog(
      `module top (input \\${name}c , \\${name} , input [1:0] \\${name}w , output y);
       AND g (.A(\\${name} ), .B(\\${name}w [1]), .Y(n)); DFF r (.D(n), .CK(\\${name}c ), .RN(\\${name}w [0]), .Q(y)); endmodule`,
      'top.v',
      library,
    );
    const { setup, warnings } = timed([...sdcLines(design, 500, 'x')].join('\n'), design);
    expect([setup, warnings]).toEqual([{ y: 400, 'r/D': 455, 'r/RN': 475 }, []]);
  },
);
