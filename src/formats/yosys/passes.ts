/** An unsized constant makes `x % 7` a 32-bit divider, which takes seconds to expand. This cuts it to its operands. */
const NARROW_DIVIDERS = `(* techmap_celltype = "$div $mod" *)
module narrow (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1, _TECHMAP_CELLTYPE_ = "";
  localparam WIDTH = A_WIDTH > B_WIDTH ? A_WIDTH : B_WIDTH;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire _TECHMAP_FAIL_ = A_SIGNED || B_SIGNED || Y_WIDTH <= WIDTH;
  wire [WIDTH-1:0] result = _TECHMAP_CELLTYPE_ == "$div" ? A / B : A % B;
  assign Y = result;
endmodule
`;

/** From any design to simple gates and plain flip-flops. ABC does not run, so the logic keeps its structure. */
export const PASSES: readonly string[] = [
  'opt_expr -keepdc',
  'opt_clean',
  'memory_collect',
  'setundef -zero -params t:$mem_v2',
  'opt -nodffe -nosdff -keepdc',
  'wreduce',
  'opt_clean',
  'wreduce',
  'techmap -map narrow.v',
  'alumacc',
  'opt_clean',
  'memory_map',
  'techmap',
  'opt -fast -nodffe -nosdff -keepdc',
  'async2sync t:$_DFF* t:$_ALDFF*',
  'dffunmap',
  'techmap',
  'opt_clean',
];

/** The files that the passes read. */
export const PASS_FILES: Readonly<Record<string, string>> = { 'narrow.v': NARROW_DIVIDERS };
