import { expect, test } from 'vitest';
import { parseVerilog } from '../../../src/formats/verilog/read.ts';
import { times } from '../../../src/support/lists.ts';
import { simulate, unitGate } from '../../support/netlists.ts';

const read = (body) =>
  parseVerilog(`module t (input clk, input [3:0] a, output [2:0] y);\n${body}\nendmodule`, 't.v', {
    cells: unitGate.cells,
  });
const outputs = (body, codes) =>
  simulate(
    read(body),
    codes.map((a) => ({ a: BigInt(a), clk: 0n })),
  ).map(({ y }) => Number(y));

const ADDERS = {
  Xilinx: `wire [3:0] s, co; GND g (.G(zero)); INV i (.I(zero), .O(one)); assign s[3:2] = 0;
    LUT2 #(.INIT(4'h6)) l0 (.I0(a[0]), .I1(a[2]), .O(s[0]));
    LUT3 #(.INIT(8'h60)) l1 (.I0(a[1]), .I1(a[3]), .I2(one), .O(s[1]));
    CARRY4 c (.CI(zero), .DI({2'b0, a[1:0]}), .S(s), .O({open, y}), .CO(co));`,
  iCE40: `SB_LUT4 l0 (.I0(a[0]), .I1(a[2]), .O(y[0])); defparam l0.LUT_INIT = 16'h6666;
    SB_CARRY c0 (.I0(a[0]), .I1(a[2]), .CO(c)); SB_CARRY c1 (.I0(a[1]), .I1(a[3]), .CI(c), .CO(y[2]));
    SB_LUT4 #(.LUT_INIT("0x9696")) l1 (.I0(a[1]), .I1(a[3]), .I2(c), .O(y[1]));`,
  Quartus: `wire gnd, vcc; tri1 devoe; assign gnd = 1'b0, vcc = 1'b1;
    cycloneive_lcell_comb \\add~0 (.dataa(a[0]), .datab(a[2]), .datac(gnd), .datad(vcc), .cin(gnd), .combout(s), .cout(c));
    // synopsys translate_off
    defparam \\add~0 .lut_mask = 16'h6688;
    defparam \\add~0 .sum_lutc_input = "datac";
    // synopsys translate_on
    cycloneive_io_obuf out (.i(s), .oe(vcc), .seriesterminationcontrol(16'b0), .devoe(devoe), .o(y[0]), .obar());
    cyclonev_lcell_comb #(.lut_mask(64'h0000333300005555)) high (.dataa(!a[1]), .datab(a[3]), .cin(c), .sumout(y[1]), .cout(y[2]));`,
};

test.each(Object.keys(ADDERS))('a two-bit adder of %s cells adds', (vendor) => {
  expect(
    outputs(
      ADDERS[vendor],
      times(16, (a) => a),
    ),
  ).toEqual(times(16, (a) => (a & 3) + (a >> 2)));
});

test('a table is one cell, with no block, and an open output costs nothing', () => {
  const netlist = read(
    "LUT6_2 #(.INIT(64'h1234)) l (.I0(a[0]), .I1(a[1]), .I2(a[2]), .I3(a[3]), .I4(0), .I5(0), .O6(y[0])); assign y[2:1] = 0;",
  );
  expect([netlist.cellCount, netlist.blocks.length]).toEqual([1, 1]);
});

test('registers start, hold, and reset at the edge or at once', () => {
  const body = `FDSE s (.C(clk), .D(a[0]), .CE(a[1]), .S(a[2]), .Q(y[0]));
    FDCE #(.INIT(1'b1)) c (.C(clk), .D(a[0]), .CE(a[1]), .CLR(a[2]), .Q(y[1]));
    SB_DFFESS i (.C(clk), .D(a[0]), .E(a[1]), .S(a[2]), .Q(y[2]));`;
  expect(outputs(body, [0, 2, 1, 3, 2, 4, 6, 0])).toEqual([3, 3, 0, 0, 7, 0, 1, 5]);
});

test('a mode that is not modelled is refused', () => {
  expect(() => read("SB_IO #(.PIN_TYPE(6'b010100)) p (.PACKAGE_PIN(y[0]));")).toThrow(
    /t.v:2: SB_IO with PIN_TYPE = 20 is not read/,
  );
});
