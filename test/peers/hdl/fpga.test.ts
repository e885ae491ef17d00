import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/cli.ts';
import { randomVectors, simulate } from '../../support/netlists.ts';
import { peer } from '../peer.ts';
import { icarusRows, inBinary, readWithWarnings } from './tools.ts';

const DESIGN = `module top (input clk, rst, set, en, input [5:0] a, b, output [6:0] y, output reg [5:0] p, q, r, f, output z);
  initial {p, q, r, f} = 0;
  reg [9:0] line = 0;
  assign y = a + b, z = line[9] ^ (a % 7 == b[2:0]);
  always @(posedge clk) line <= {line, a[0]};
  always @(posedge clk) if (rst) p <= 6'd21; else if (en) p <= p - a;
  always @(posedge clk, posedge rst) if (rst) q <= 0; else q <= a < b ? a : b;
  always @(posedge clk, posedge set) if (set) r <= 6'h3f; else if (en) r <= a ^ p;
  always @(negedge clk) f <= p;
endmodule`;

test.each([
  ['synth_xilinx -flatten -family xc7', 'v', /CARRY4.*FDPE|FDPE.*CARRY4/s],
  ['synth_ice40', 'json', /"type": "SB_CARRY"/],
  ['synth_intel_alm -nodsp', 'v', /MISTRAL_ALUT_ARITH/],
  ['synth_intel_alm -nodsp -quartus', 'v', /cyclonev_lcell_comb/],
])('what %s writes as .%s computes what Icarus makes of the source', async (synthesis, format, cell) => {
  // Only Xilinx registers can start at 0 and be set at once.
  const source = synthesis.includes('xilinx') ? DESIGN : DESIGN.replace("r <= 6'h3f", 'r <= 0');
  const cwd = folderWith({ 'rtl/top.v': source });
  const write = format === 'v' ? 'write_verilog -noattr' : 'write_json';
  peer('yosys', ['-q', '-p', `read_verilog rtl/top.v; ${synthesis} -top top; ${write} gates.${format}`], {
    cwd,
  });
  expect(peer('cat', [`gates.${format}`], { cwd })).toMatch(cell);

  const { netlist } = await readWithWarnings(join(cwd, `gates.${format}`));
  expect(netlist.hdl?.reader).toBeUndefined();
  const vectors = randomVectors(netlist, 300).map((vector, i) => ({
    ...vector,
    rst: BigInt(i % 23 === 5),
    set: BigInt(i % 31 === 9),
  }));
  expect(inBinary(netlist, simulate(netlist, vectors))).toEqual(
    icarusRows(cwd, netlist, vectors, ['rtl/top.v']),
  );
});
