/** What Yosys is made to call a three-state driver. It does not know the cell, so it cannot optimise a bus away. */
export const DRIVER = 'rnsgate_three_state';

/** Finds the multiplexers that give z. */
export const FIND_DRIVERS = 'tribuf';

export const KEEP_DRIVERS: readonly string[] = ['read_verilog driver.v', 'techmap -map drivers.v t:$tribuf'];

export const DRIVER_FILES: Readonly<Record<string, string>> = {
  'driver.v': `(* blackbox *) module ${DRIVER} (input A, E, output Y); endmodule\n`,
  'drivers.v': `(* techmap_celltype = "$tribuf" *)
module drivers (A, EN, Y);
  parameter WIDTH = 1;
  input [WIDTH-1:0] A;
  input EN;
  output [WIDTH-1:0] Y;
  genvar i;
  for (i = 0; i < WIDTH; i = i + 1) begin : each
    ${DRIVER} driver (.A(A[i]), .E(EN), .Y(Y[i]));
  end
endmodule
`,
};
