import { join } from 'node:path';
import { simulate } from 'rnsgate/analysis';
import { expect, test } from 'vitest';
import { folderWith } from '../support/cli.ts';
import { icarus } from './peer.ts';

const BENCH = `module bench; reg [1:0] a, b, s; wire [1:0] y; integer i; top t (a, b, s, y);
  initial for (i = 0; i < 64; i = i + 1) begin {s, b, a} = i; #1 $display("%b", y); end endmodule`;
const VECTORS = Array.from({ length: 64 }, (_, i) => ({ a: i & 3, b: (i >> 2) & 3, s: i >> 4 }));
const DRIVER = "module drive (input [1:0] d, input e, output [1:0] q); assign q = e ? d : 2'bz; endmodule";

test.each([
  [
    'gates',
    'bufif1 (y[0], a[0], s[0]); notif0 (y[0], b[0], s[0]); bufif0 g (y[1], a[1], s[1]); notif1 (y[1], b[1], s[1]);',
  ],
  ['assignments', "assign y = s == 0 ? a : 2'bzz; assign y = s == 0 ? 2'bzz : a + b;"],
  ['modules', 'drive u (a, s < 2, y), v (b, s == 2, y), w (a ^ b, &s, y);'],
  ['a constant enable', "drive u (a, 1'b0, y), v (b + s, 1'b1, y);"],
  [
    'a process',
    "reg [1:0] r; always @* if (s[0]) r = a; else r = 2'bz; assign y = r; drive u (b, !s[0], y);",
  ],
  ['a bus that floats', 'drive u (a, s == 0, y), v (b, s == 1, y);', true],
  ['drivers that fight', 'drive u (a, s != 0, y), v (b, s != 1, y);', true],
])('a three-state bus of %s has the values of Icarus, or a warning', async (_, body, isFaulty = false) => {
  const top = `module top (input [1:0] a, b, s, output [1:0] y); ${body} endmodule\n${DRIVER}`;
  const cwd = folderWith({ 'top.v': top, 'bench.v': BENCH });
  const expected = icarus(cwd, '-s', 'bench', 'top.v', 'bench.v').trim().split('\n');
  const warnings = [];
  const rows = await simulate(join(cwd, 'top.v'), VECTORS, { onWarning: (text) => warnings.push(text) });
  for (const [i, { y }] of rows.entries())
    expect(y.toString(2).padStart(2, '0')).toMatch(new RegExp(expected[i].replace(/[xz]/g, '.')));
  expect(/[xz]/.test(expected.join())).toBe(isFaulty);
  expect(warnings).toEqual(isFaulty ? [expect.stringMatching(/top.v:\d.*three-state net y/)] : []);
});
