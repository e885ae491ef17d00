const FOUR_WORDS = `
  wire [2*N-1:0] a = {r3[0], r3, r3[N-1:1]}, b = {~r2, {N{1'b1}}};
  wire [2*N-1:0] c = ~{r1[0], {(N-1){1'b0}}, r1[N:1]}, d = {r1, {(N-1){1'b0}}};`;
const CONVERTER = 'module t #(parameter N = 16) (input [N:0] r1, input [N-1:0] r2, r3, output [3*N-1:0] x);';
const REVERSE = 'reverse:moduli=2^N+1,2^N,2^N-1';
const design = (spec, source) => ({ spec, source: `${source}\nendmodule\n` });

/** RTL as people write it, too wide to try in full, and with no marks but those of its operators. */
export const USERS_DESIGNS = {
  foldedConverter: design(
    REVERSE,
    `${CONVERTER}${FOUR_WORDS}
    wire [2*N+1:0] sum = a + b + c + d;
    wire [2*N:0] once = sum[2*N-1:0] + sum[2*N+1:2*N], next = once + 1'b1;
    assign x = {next[2*N] ? next[2*N-1:0] : once[2*N-1:0], r2};`,
  ),
  carrySaveConverter: design(
    REVERSE,
    `module csa #(parameter W = 8) (input [W-1:0] a, b, c, output [W-1:0] s, k);
      wire [W-1:0] m = a & b | a & c | b & c;
      assign s = a ^ b ^ c, k = {m[W-2:0], m[W-1]};
    endmodule
    ${CONVERTER}${FOUR_WORDS}
    wire [2*N-1:0] s1, k1, s2, k2;
    csa #(2*N) u1 (a, b, c, s1, k1), u2 (s1, k1, d, s2, k2);
    wire [2*N:0] whole = s2 + k2;
    wire [2*N-1:0] y = whole[2*N-1:0] + whole[2*N];
    assign x = {&y ? {2*N{1'b0}} : y, r2};`,
  ),
  crt: design(
    REVERSE,
    `${CONVERTER}
    localparam [4*N+3:0] M1 = (1 << N) + 1, M2 = 1 << N, M3 = (1 << N) - 1, M = M1 * M2 * M3;
    wire [4*N+3:0] s = r1 * (M2 * M3 * (M2 / 2 + 1)) + r2 * (M1 * M3 * M3) + r3 * (M1 * M2 * (M2 / 2));
    assign x = s % M;`,
  ),
  mixedRadix: design(
    'reverse:moduli=8191,8179,8171',
    `module t (input [12:0] r1, r2, r3, output [38:0] x);
    wire [14:0] d2 = r2 + 2 * 8179 - r1, d3 = r3 + 2 * 8171 - r1;
    wire [12:0] v2 = d2 * 3408 % 8179, t3 = d3 * 3677 % 8171;
    wire [14:0] e3 = t3 + 2 * 8171 - v2;
    wire [12:0] v3 = e3 * 5107 % 8171;
    assign x = r1 + v2 * 39'd8191 + v3 * (39'd8191 * 39'd8179);`,
  ),
  forward: design(
    'auto',
    `module t #(parameter N = 16) (input [3*N-1:0] x, output [N-1:0] r1, r2, output [N:0] r3);
    localparam [N+1:0] A = (1 << N) - 1, B = (1 << N) + 1;
    wire [N-1:0] b0 = x[N-1:0], b1 = x[2*N-1:N], b2 = x[3*N-1:2*N];
    wire [N+1:0] s = b0 + b1 + b2;
    wire signed [N+2:0] d = {3'b0, b0} - {3'b0, b1} + {3'b0, b2};
    assign r1 = s >= 3*A ? s - 3*A : s >= 2*A ? s - 2*A : s >= A ? s - A : s, r2 = b0;
    assign r3 = d < 0 ? d + B : d >= B ? d - B : d;`,
  ),
  adder: design(
    'auto',
    `module t #(parameter [63:0] Q = 64'hffffffff00000001) (input [63:0] a, b, output [63:0] y);
    wire [64:0] s = a + b;
    assign y = s >= Q ? s - Q : s;`,
  ),
  modulusOnAPort: design(
    'y = (a + b) mod m where a < m and b < m',
    `module t (input [31:0] a, b, m, output [31:0] y);
    wire [32:0] s = a + b;
    wire [33:0] d = s - m;
    assign y = d[33] ? s : d;`,
  ),
  maskedSubtractor: design(
    'auto',
    `module t (input [60:0] a, b, output [60:0] y);
    wire [61:0] d = a - b;
    assign y = d[60:0] + (61'h1fffffffffe00001 & {61{d[61]}});`,
  ),
  diminishedOne: design(
    'auto',
    `module t (input [31:0] a, b, output [31:0] y);
    wire [32:0] s = a + b;
    assign y = s[31:0] + !s[32];`,
  ),
  remainder: design(
    'auto',
    `module t (input [22:0] a, b, output [22:0] y);
    wire [45:0] p = a * b;
    assign y = p % 8380417;`,
  ),
  butterfly: design(
    'u = (a + b * w) mod Q, v = (a - b * w) mod Q where a < Q and b < Q and w < Q',
    `module t #(parameter Q = 8380417) (input [22:0] a, b, w, output [22:0] u, v);
    wire [45:0] p = b * w;
    wire [22:0] r = p % Q;
    wire [23:0] s = a + r;
    assign u = s >= Q ? s - Q : s, v = a >= r ? a - r : a + Q - r;`,
  ),
  montgomery: design(
    'auto',
    `module t (input [22:0] a, b, output [22:0] y);
    localparam [22:0] Q = 8380417;
    wire [45:0] p = a * b;
    wire [31:0] m = p[31:0] * 32'd4236238847;
    wire [55:0] u = p + m * Q;
    assign y = u[55:32] >= Q ? u[55:32] - Q : u[55:32];`,
  ),
  signedMontgomery: design(
    'signed(r) * 2^32 mod Q = signed(a) mod Q and -Q < signed(r) < Q where -Q * 2^31 < signed(a) < Q * 2^31',
    `module t (input signed [63:0] a, output signed [31:0] r);
    localparam signed [31:0] Q = 8380417;
    wire signed [31:0] u = $signed(a[31:0]) * 32'sd58728449;
    wire signed [63:0] d = a - u * Q;
    assign r = d >>> 32;`,
  ),
  pipelinedBarrett: design(
    'auto',
    `module t (input clk, rst_n, input [22:0] a, b, output reg [22:0] y);
    localparam [22:0] Q = 8380417;
    localparam [23:0] MU = (48'd1 << 46) / Q;
    reg [45:0] p, later; reg [23:0] q; reg [24:0] r;
    wire [47:0] e = p[45:22] * MU;
    always @(posedge clk or negedge rst_n)
      if (!rst_n) {p, later, q, r, y} <= 0;
      else begin
        p <= a * b; q <= e >> 24; later <= p; r <= later - q * Q;
        y <= r >= 2 * Q ? r - 2 * Q : r >= Q ? r - Q : r;
      end`,
  ),
  solinas: design(
    'auto',
    `module t (input [45:0] x, output [22:0] y);
    wire [36:0] a = x[22:0] + (x[45:23] << 13) - x[45:23];
    wire [27:0] b = a[22:0] + (a[36:23] << 13) - a[36:23];
    wire [23:0] c = b[22:0] + (b[27:23] << 13) - b[27:23];
    assign y = c >= 8380417 ? c - 8380417 : c;`,
  ),
  goldilocks: design(
    'auto',
    `module t (input [127:0] x, output [63:0] y);
    localparam [63:0] P = 64'hffffffff00000001;
    wire [64:0] d = x[63:0] - x[127:96];
    wire [63:0] low = d[64] ? d[63:0] - 32'hffffffff : d[63:0], high = {x[95:64], 32'b0} - x[95:64];
    wire [64:0] s = low + high;
    wire [63:0] r = s[64] ? s[63:0] + 32'hffffffff : s[63:0];
    assign y = r >= P ? r - P : r;`,
  ),
  mersenne: design(
    'auto',
    `module t #(parameter N = 31) (input [N-1:0] a, b, output [N-1:0] y);
    wire [2*N-1:0] p = a * b;
    wire [N:0] s = p[N-1:0] + p[2*N-1:N];
    wire [N-1:0] r = s[N-1:0] + s[N];
    assign y = r == {N{1'b1}} ? 0 : r;`,
  ),
  fermat: design(
    'auto',
    `module t #(parameter N = 32) (input [N:0] a, b, output [N:0] y);
    wire [2*N+1:0] p = a * b;
    wire [N:0] low = p[N-1:0], high = p[2*N:N];
    assign y = low >= high ? low - high : low - high + ({1'b1, {N{1'b0}}} + 1);`,
  ),
  interleaved: design(
    'auto',
    `module t #(parameter N = 20, M = 1048573) (input [N-1:0] a, b, output reg [N-1:0] y);
    integer i; reg [N+1:0] r;
    always @* begin
      r = 0;
      for (i = N - 1; i >= 0; i = i - 1) begin
        r = r << 1; if (r >= M) r = r - M;
        if (b[i]) r = r + a;
        if (r >= M) r = r - M;
      end
      y = r;
    end`,
  ),
};
