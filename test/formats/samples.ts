// Small files of our own. Each netlist is a two-bit adder: y = a + b.

export const VERILOG = `\`timescale 1ns/1ps
// Zwei-Bit-Addierer für Tests
module half(a, b, s, c); input a, b; output s, c; xor (s, a, b); and g(c, a, b); endmodule
(* top *) module adder(input [0:1] a, input \\b[0] , \\b[1] , output [4:2] y);
  half low(a[1], \\b[0] , y[2], carry), high(.b(\\b[1] ), .a(a[0]), .s(p), .c(g));
  assign {y[4], y[3]} = {g | p & carry, carry ? ~p : p};
endmodule
`;

/** As a layout tool writes it, in the cells of unit-gate. */
export const PLACED = `\`define POWER
module adder (.a({\\a[1] , \\a[0] }), b, y
\`ifdef POWER
  , vccd1, VGND
\`endif
);
  input \\a[1] , \\a[0] ;
  input [0:-1] b;
  output [2:0] y;
  inout vccd1, VGND;
  wire [3:0] spare;
  assign spare = {2{1'b0, 1'h1}};
  HA \\u/low  (.A(\\a[0] ), .B(b[-1]), .S(y[0]), .CO(carry), .VPWR(vccd1), .VGND(VGND));
  FA high (.CI(carry), .A(\\a[1] ), .B(b[0]), .CO(y[2]), .S(y[1]), .VPWR(vccd1));
  NAND2 unused (.A(spare[3]), .B(), .Y());
  tap_1 TAP_0 (.VPWR(vccd1), .VGND(VGND)), TAP_1 ();
  diode_2 ANTENNA_1 (.DIODE(carry));
endmodule
`;

export const BENCH = `# adder
INPUT(a[0])
INPUT(a[1])
INPUT(b[0])
INPUT(b[1])
OUTPUT(y[0])
OUTPUT(y[1])
OUTPUT(y[2])
y[0] = XOR(a[0], b[0])
c = AND(a[0], b[0])
y[1] = XOR(a[1], b[1], c)
p = OR(a[1], b[1])
g = NAND(a[1], b[1])
t = NAND(p, c)
y[2] = NAND(g, t)
`;

export const BLIF = `# adder
.model adder
.inputs a[0] a[1] \\
  b[0] b[1]
.outputs y[0] y[1] y[2]
.default_input_arrival 0 0
.names zero
.subckt full a=a[0] b=b[0] c=zero s=y[0] k=carry
.subckt full a=a[1] b=b[1] c=carry s=y[1] k=y[2]
.end

.model full
.inputs a b c
.outputs s k
.names a b c s
100 1
010 1
001 1
111 1
.names a b c k # its off-set
00- 0
0-0 0
-00 0
.exdc
.names a k
1 1
.end
`;

export const AAG = `aag 14 4 0 3 10
2
4
6
8
14
26
29
10 2 6
12 3 7
14 11 13
16 4 8
18 5 9
20 17 19
22 20 10
24 21 11
26 23 25
28 17 23
i0 a[0]
i1 a[1]
i2 b[0]
i3 b[1]
o0 y[0]
o1 y[1]
o2 y[2]
c
an adder
`;

export const PLA = `# adder
.i 4
.o 3
.ilb a[1] a[0] b[1] b[0]
.ob y[2] y[1] y[0]
.p 11
-1-0 001
-0-1 ~~1
100- 0 10
1-00 010
001- 010
0-10|010
0101 010
1111
  010
1-1- 100
11-1 100
-111 100
.e
`;

const cell = (type, [A, B, Y]) => ({ type, connections: { A: [A], B: [B], Y: [Y] } });

export const YOSYS_JSON = JSON.stringify(
  {
    modules: {
      adder: {
        ports: {
          a: { direction: 'input', bits: [2, 3] },
          b: { direction: 'input', bits: [4, 5], offset: 3, upto: 1 },
          y: { direction: 'output', bits: [6, 7, 8] },
        },
        cells: {
          low: cell('$_XOR_', [2, 4, 6]),
          $1: cell('$_NAND_', [2, 4, 9]),
          $2: cell('$_XOR_', [3, 5, 10]),
          $3: cell('$_XNOR_', [9, 10, 7]),
          $4: { type: '$lut', parameters: { LUT: '10001110' }, connections: { A: [3, 5, 9], Y: [11] } },
          $5: cell('$_ANDNOT_', [11, '0', 8]),
        },
        netnames: { p: { hide_name: 0, bits: [10] } },
      },
    },
  },
  null,
  1,
);

export const NETLISTS = {
  'adder.v': VERILOG,
  'placed.v': PLACED,
  'adder.bench': BENCH,
  'adder.blif': BLIF,
  'adder.aag': AAG,
  'adder.pla': PLA,
  'adder.json': YOSYS_JSON,
};

export const PAIRS = [...Array(16).keys()].map((i) => ({ a: BigInt(i & 3), b: BigInt(i >> 2) }));
export const SUMS = PAIRS.map(({ a, b }) => ({ y: a + b }));

/** A converter for {7, 8, 9} whose adder mod 63 is the plain end-around-carry one, with two zeros. */
export const TWO_ZEROS = `module converter #(parameter N = 3) (input [N-1:0] x1, x2, input [N:0] x3, output [3*N-1:0] x);
  wire [5:0] p = (36 * x1 + 35 * x3) % 63;
  wire [5:0] q = ~{x2, 3'b000};
  wire [6:0] sum = p + q;
  wire [5:0] high = sum[5:0] + sum[6];
  assign x = {high, x2};
endmodule
`;
