import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyseTiming } from '../../../src/analysis/timing/timing.ts';
import { readSdf } from '../../../src/formats/layout/read-sdf.ts';
import { readSpef } from '../../../src/formats/layout/read-spef.ts';
import { parseVerilog } from '../../../src/formats/verilog/read.ts';
import { loadConstraints } from '../../../src/load/constraints.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { withMapper } from '../../../src/load/libraries/liberty-libraries.ts';
import { measure } from '../../../src/study/measure/measure.ts';
import { folderWith } from '../../support/cli.ts';
import { readLiberty, SAMPLE_LIBERTY } from '../../support/liberty.ts';
import { expectAnswerOrLocatedError } from '../../support/mutations.ts';

// The expected times are sums of the sample library's delays and the files', in ps.
const library = readLiberty(SAMPLE_LIBERTY);
const netlist = parseVerilog(
  `module inner (input i, output o); INV v (.A(i), .Y(o)); endmodule
   module top (input clk, input [1:0] a, output y);
     inner u (.i(a[0]), .o(n)); XOR \\g.1 (.A(n), .B(a[1]), .Y(d));
     BUF tree (.A(clk), .Y(c)); DFF r (.D(d), .CK(c), .RN(1'b1), .Q(y)); endmodule`,
  'top.v',
  library,
);
const SDC = 'create_clock -period 500 clk; set_input_delay 0 -clock clk a; set_output_delay 0 -clock clk y\n';

async function slacksWith(kind, text, more = '') {
  const folder = folderWith({ 'top.sdc': SDC + more });
  writeFileSync(join(folder, kind), text);
  const warnings = [];
  const sdc = await loadConstraints(join(folder, 'top.sdc'), (message) => warnings.push(message), {
    [kind]: join(folder, kind),
  });
  const { endpoints, hold } = analyseTiming(netlist, library, { sdc });
  const at = (rows, wanted) => Math.round(1000 * rows.find(({ name }) => name === wanted).slack);
  return { setup: at(endpoints, 'r/D'), y: at(endpoints, 'y'), hold: at(hold.endpoints, 'r/D'), warnings };
}

const net = (name, total, ...ends) =>
  `*D_NET ${name} ${total}\n*CONN\n${ends.join('\n')}\n*CAP\n1 *1:1 9\n*END\n`;
const SPEF = `*SPEF "IEEE 1481-1998" // a comment
*DESIGN_FLOW "PIN_CAP NONE"
*DIVIDER . *DELIMITER : *BUS_DELIMITER < >
*C_UNIT 1 FF
*NAME_MAP
*1 u.o
*2 u.v
${net('*1', '2:3:6', '*I *2:Y O *D INV', '*I g\\.1:A I')}${net('a<0>', 1, '*P a<0> I')}${net('a<1>', 1)}${net('d', 1)}${net('c', 1)}${net('clk', 1)}${net('y', 1)}`;
const rising = (fF) => 500 - 15 - 60 - (10 + 5 * fF);

test.each([
  ['as it is', SPEF, '', rising(2 + 6)],
  ['in other units', SPEF.replace('1 FF', '0.002 PF'), '', rising(2 + 12)],
  ['with the pins in its totals', SPEF.replace('NONE', 'INPUT_OUTPUT'), '', rising(6)],
  ['under a set_load', SPEF, 'set_load 1 [get_nets n]', rising(2 + 1)],
  ['over a wire-load model', SPEF, 'set_wire_load_model -name small', rising(2 + 6)],
])('a SPEF file gives the loads, %s', async (_, text, more, setup) => {
  expect(await slacksWith('spef', text, more)).toMatchObject({ setup, warnings: [] });
});

const SDF = `(DELAYFILE (SDFVERSION "3.0") (DIVIDER .) (TIMESCALE 10 ps) /* a comment ( */
(CELL (CELLTYPE "top") (INSTANCE) (DELAY (ABSOLUTE
  (INTERCONNECT u.v.Y g\\.1.A (1)) (INTERCONNECT g\\.1.Y r.D (0.1:0.2:0.3))
  (INTERCONNECT tree.Y r.CK (0.7)) (INTERCONNECT r.Q y (2) (4)))))
(CELL (CELLTYPE "INV") (INSTANCE u.v) (DELAY (PATHPULSE A Y (1)) (ABSOLUTE (IOPATH A Y (5::6) (2)))))
(CELL (CELLTYPE "XOR") (INSTANCE g\\.1) (DELAY (ABSOLUTE
  (COND B == 1'b1 (IOPATH A Y (9) (9))) (COND !B (IOPATH A Y (3) (3))) (IOPATH B Y (8) ()))))
(CELL (CELLTYPE "BUF") (INSTANCE *) (DELAY (ABSOLUTE (DEVICE (1.1)))))
(CELL (CELLTYPE "DFF") (INSTANCE r) (DELAY (ABSOLUTE (IOPATH (posedge CK) Q (20) (21))))
  (TIMINGCHECK (SETUPHOLD D (COND RN (posedge CK)) (2.5) (-1)) (WIDTH (posedge CK) (9)))))`;
const SETUP = 500 - 60 - 10 - 90 - 3 - 25;

test.each([
  ['', { setup: SETUP, y: 500 - 210 - 40, hold: 50 + 1 + 10 }],
  ['set_case_analysis 0 a[1]', { setup: SETUP + 90 - 30 }],
  ['set_propagated_clock clk', { setup: SETUP + 11 + 7, y: 250 - 18 }],
  ['set_timing_derate -late -net_delay 2', { setup: SETUP - 13 }],
])('an SDF file gives the delays of cells, wires and checks, with "%s"', async (more, slacks) => {
  expect(await slacksWith('sdf', SDF, more)).toMatchObject({ ...slacks, warnings: [] });
});

test.each([
  [0, 0],
  [50, 2],
])('a wire of %i ps before one input of an XOR makes %i glitches', async (wire, glitchToggles) => {
  const folder = folderWith({
    'x.v': 'module x (input a, output y); XOR g (.A(a), .B(a), .Y(y)); endmodule',
    'x.sdf': `(DELAYFILE (TIMESCALE 1ps) (CELL (CELLTYPE "XOR") (INSTANCE g)
      (DELAY (ABSOLUTE (PORT B (${wire})) (IOPATH A Y (20)) (IOPATH B Y (20))))))`,
  });
  const design = await loadDesign(join(folder, 'x.v'), library);
  const sdc = await loadConstraints(undefined, undefined, { sdf: join(folder, 'x.sdf') });
  const vectors = [[0n, 1n, 0n].map((a) => ({ a }))];
  const { power, timing } = await measure(design, withMapper(library), {
    sections: ['timing', 'power'],
    sdc,
    vectors,
  });
  expect([power.glitchToggles, timing.delay, timing.simulated.delay]).toEqual([
    glitchToggles,
    (20 + wire) / 1000,
    wire && 0.07,
  ]);
});

test('what a file leaves out, or has too many of, is told', async () => {
  const spef = await slacksWith('spef', SPEF.replace('D_NET d', 'D_NET e'));
  const sdf = await slacksWith('sdf', SDF.replace('INSTANCE u.v', 'INSTANCE u.w'));
  expect([...spef.warnings, ...sdf.warnings].map((message) => message.replace(/^.*\//s, ''))).toEqual([
    "spef: 1 of the 7 nets, such as d, are not in this file. They keep the library's wire load.",
    'spef: 1 of its nets, such as e, are not so in the netlist.',
    "v, are not in this file. They keep the library's delays.",
    'sdf:5: 1 of its entries, such as this one, fit nothing in the design.',
  ]);
});

test.each([
  ['spef', '', 'spef:1: this does not begin with *SPEF'],
  ['spef', SPEF.slice(0, -6), 'the file ends within net y'],
  ['spef', SPEF.replace('2:3:6', 'big'), 'spef:8: net u.o needs a capacitance'],
  ['spef', SPEF.replace('*C_UNIT 1 FF', ''), 'there is no *C_UNIT'],
  ['spef', SPEF.replace(/D_NET (?=[a-z])/g, 'D_NET x'), 'Give the netlist that was laid out'],
  ['sdf', SPEF, 'sdf:1: this stands outside (DELAYFILE'],
  ['sdf', SDF.slice(0, -3), 'the file is cut short'],
  ['sdf', SDF.replace('"INV"', '"BUF"'), 'sdf:5: u/v is a BUF here, and a INV in the netlist'],
  ['sdf', SDF.replace('(5::6)', '(5,5)'), 'sdf:5: this IOPATH has a value that is no number'],
  ['sdf', SDF.replace('ABSOLUTE (DEVICE', 'INCREMENT (DEVICE'), 'sdf:8: an INCREMENT'],
])('a faulty %s file is refused with its cause', async (kind, text, message) => {
  await expect(slacksWith(kind, text)).rejects.toThrow(message);
});

test('a damaged file gives an answer or a located error', () => {
  expectAnswerOrLocatedError(SPEF, (text) => readSpef(text, 'x', netlist, () => {}));
  expectAnswerOrLocatedError(SDF, (text) => readSdf(text, 'x', netlist, () => {}));
});
