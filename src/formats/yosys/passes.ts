import { type InterpretOptions, isExpanded } from '../rtl/interpret.ts';
import { OPERATOR_KINDS, type OperatorKind } from '../rtl/operators.ts';

/** The operator of each cell that Yosys leaves whole. Of equalities those are the ones that `WHOLE_EQUALITIES` renames. */
export const WORD_CELLS: ReadonlyMap<string, OperatorKind> = new Map(
  OPERATOR_KINDS.map((kind) => [kind === 'eq' || kind === 'ne' ? `$${kind}x` : `$${kind}`, kind]),
);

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

/** An equality of two words is an operator. One with a constant is a decoder, whose gates the labels of a `case` share. */
const WHOLE_EQUALITIES = `(* techmap_celltype = "$eq $ne" *)
module whole (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1, _TECHMAP_CELLTYPE_ = "";
  parameter [A_WIDTH-1:0] _TECHMAP_CONSTMSK_A_ = 0;
  parameter [B_WIDTH-1:0] _TECHMAP_CONSTMSK_B_ = 0;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire _TECHMAP_FAIL_ = &_TECHMAP_CONSTMSK_A_ || &_TECHMAP_CONSTMSK_B_;
  generate if (_TECHMAP_CELLTYPE_ == "$eq")
    \\$eqx #(.A_SIGNED(A_SIGNED), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
      _TECHMAP_REPLACE_ (.A(A), .B(B), .Y(Y));
  else
    \\$nex #(.A_SIGNED(A_SIGNED), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
      _TECHMAP_REPLACE_ (.A(A), .B(B), .Y(Y));
  endgenerate
endmodule
`;

/**
 * From any design to simple gates, plain flip-flops and, unless it is to be expanded, whole operators.
 * ABC does not run, so the logic keeps its structure.
 */
export function passesFor(options: InterpretOptions): string[] {
  const expands = isExpanded(options);
  const toGates = expands
    ? 'techmap'
    : `techmap t:* ${[...WORD_CELLS.keys()].map((type) => `t:${type} %d`).join(' ')}`;
  return [
    // What feeds only these is no hardware, and goes with them.
    'delete t:$assert t:$assume t:$cover t:$live t:$fair t:$check t:$print',
    'opt_expr -keepdc',
    'opt_clean',
    'memory_collect',
    'setundef -zero -params t:$mem_v2',
    'opt -nodffe -nosdff -keepdc',
    'wreduce',
    'opt_clean',
    'wreduce',
    ...(expands ? ['techmap -map narrow.v', 'alumacc'] : ['techmap -map whole.v']),
    'opt_clean',
    'memory_map',
    toGates,
    'opt -fast -nodffe -nosdff -keepdc',
    'async2sync t:$_DFF* t:$_ALDFF*',
    'dffunmap',
    toGates,
    'opt_clean',
  ];
}

/** The files that the passes read. */
export const PASS_FILES: Readonly<Record<string, string>> = {
  'narrow.v': NARROW_DIVIDERS,
  'whole.v': WHOLE_EQUALITIES,
};
