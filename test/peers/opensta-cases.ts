/** Every kind of cell that is timed in its own way, in the Nangate 45 nm library. */
export const MIXED = `
module mixed(clk, clk2, rst_n, en, mode, a, y, z, t, w);
  input clk, clk2, rst_n, en, mode;
  input [3:0] a;
  output [3:0] y;
  output z, t, w;
  CLKBUF_X1 root (.A(clk), .Z(c0));
  CLKBUF_X1 left (.A(c0), .Z(c1));
  CLKBUF_X2 right (.A(c0), .Z(c2));
  INV_X1 flip (.A(c0), .ZN(cn));
  CLKGATE_X1 gate (.CK(c2), .E(q0), .GCK(cg));
  LOGIC1_X1 tie (.Z(one));
  DFFR_X1 r0 (.D(a[0]), .RN(rst_n), .CK(c1), .Q(q0), .QN(q0n));
  DFFRS_X1 r1 (.D(x1), .RN(q0n), .SN(one), .CK(c1), .Q(q1));
  SDFF_X1 r2 (.D(s), .SI(q1), .SE(mode), .CK(c2), .Q(q2));
  DFF_X1 r3 (.D(co), .CK(cg), .Q(q3));
  DFF_X1 r4 (.D(m), .CK(cn), .Q(q4));
  DFF_X1 r5 (.D(x2), .CK(clk2), .Q(q5));
  DFF_X1 half (.D(hn), .CK(c2), .Q(h), .QN(hn));
  DFF_X1 r6 (.D(q3), .CK(h), .Q(w));
  XOR2_X1 g1 (.A(q0), .B(one), .Z(x0));
  XNOR2_X1 g2 (.A(x0), .B(a[1]), .ZN(x1));
  FA_X1 g3 (.A(x1), .B(q1), .CI(q2), .S(s), .CO(co));
  MUX2_X1 g4 (.A(s), .B(q5), .S(mode), .Z(m));
  AOI21_X1 g5 (.A(q3), .B1(one), .B2(a[2]), .ZN(x2));
  DLH_X1 l0 (.D(s), .G(cn), .Q(p0));
  NAND2_X1 g6 (.A1(p0), .A2(a[3]), .ZN(x3));
  DLH_X1 l1 (.D(x3), .G(c2), .Q(p1));
  DLL_X1 l2 (.D(p1), .GN(c2), .Q(y[0]));
  TBUF_X1 g7 (.A(q4), .EN(en), .Z(t));
  BUF_X1 g8 (.A(m), .Z(y[1]));
  NOR2_X1 g9 (.A1(q4), .A2(q5), .ZN(y[2]));
  OR2_X1 g10 (.A1(p1), .A2(x1), .ZN(y[3]));
  BUF_X1 g11 (.A(c1), .Z(z));
endmodule`;

const clocked = (period, more = '') => `
  create_clock -period ${period} [get_ports clk]
  create_clock -name other -period ${1.5 * period} -waveform {0.05 0.2} [get_ports clk2]
  create_clock -name board -period ${period}
  set_input_delay 0.04 -clock clk {rst_n en mode a[*]}
  set_output_delay 0.03 -clock clk [all_outputs]
  ${more}`;

export const MIXED_CONSTRAINTS = {
  'ideal clocks': clocked(2),
  'time borrowed': clocked(0.5),
  'more borrowed than a latch allows': clocked(0.24),
  'propagated clocks': clocked(
    0.6,
    'set_propagated_clock {clk other}; set_input_transition 0.05 [all_inputs]',
  ),
  derates: clocked(
    0.6,
    `set_propagated_clock {clk other}
     set_timing_derate -early 0.9; set_timing_derate -late 1.2; set_timing_derate -late -clock 1.1`,
  ),
  'latency, slew and uncertainty': clocked(
    2,
    `set_clock_latency 0.1 clk; set_clock_latency -source 0.07 other; set_clock_transition 0.08 clk
     set_clock_uncertainty -setup 0.02 clk; set_clock_uncertainty -hold 0.01 clk
     set_clock_uncertainty 0.05 -from clk -to other`,
  ),
  'drivers and loads': clocked(
    2,
    `set_driving_cell -lib_cell INV_X1 -input_transition_rise 0.03 -input_transition_fall 0.02 {a[0] a[1] en}
     set_input_transition -max 0.1 {a[2]}; set_input_transition -min -rise 0.01 {a[2]}
     set_load 6 [get_ports y*]; set_load -min 2 [get_ports t]; set_load -fall 1 w; set_wire_load_model -name 1K_hvratio_1_4`,
  ),
  'loads of wires': clocked(2, 'set_load 5 [get_nets x1]; set_load -wire_load 3 [get_ports t]'),
  'port delays on several clocks': clocked(
    2,
    `set_input_delay 0.3 -clock board -clock_fall -add_delay {a[1]}; set_input_delay -max 0.2 -clock other {a[2]}
     set_output_delay -min -0.1 -clock board {y[1]}; set_output_delay -rise 0.4 -clock other -add_delay t
     set_clock_latency -source 0.06 board`,
  ),
  'false paths': clocked(
    2,
    `set_false_path -from [get_ports rst_n]; set_false_path -from [get_clocks other] -to [get_clocks clk]
     set_false_path -setup -through [get_pins g2/ZN] -through [get_pins g3/S]
     set_false_path -hold -to [get_pins r3/D]; set_false_path -from [get_cells r4] -fall_to t`,
  ),
  'multicycle paths': clocked(
    2,
    `set_multicycle_path 2 -to [get_cells r3]; set_multicycle_path 3 -setup -from [get_pins r4/CK]
     set_multicycle_path 2 -hold -from [get_pins r4/CK]; set_multicycle_path 2 -start -from clk -to other
     set_multicycle_path 4 -through [get_nets x1] -to [get_pins r1/D]`,
  ),
  'path delays and clock groups': clocked(
    2,
    `set_max_delay 0.3 -from {a[1]} -to {y[1]}; set_max_delay 0.2 -to [get_pins r3/D]; set_min_delay 0.1 -to t
     set_clock_groups -asynchronous -group clk -group other`,
  ),
  'case analysis and disabled arcs': clocked(
    2,
    'set_case_analysis 0 mode; set_disable_timing -from A -to S [get_cells g3]',
  ),
  'a generated clock': clocked(
    2,
    'create_generated_clock -name slow -source clk -divide_by 2 [get_pins half/Q]',
  ),
};
