import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { CLI, folderWith, json, output, refusal, rnsgate } from '../../support/cli.ts';
import { cellCounts, simulate } from '../../support/netlists.ts';
import { BUILDS, readWithWarnings, useYosys, yosysOf } from './tools.ts';

const ADDER = {
  'add.sv': `module add #(parameter int N = 3, parameter p::style_e STYLE = p::MODULAR, localparam M = 2 ** N - 1)
    (input logic [N-1:0] a, b, output logic [N-1:0] y); assign y = STYLE == p::MODULAR ? (a + b) % M : a + b; endmodule`,
  'package.sv': 'package p; typedef enum logic {MODULAR, PLAIN} style_e; endpackage',
};

test.each(BUILDS)('parameters are set, read back and swept: %s', async (build) => {
  useYosys(build);
  const cwd = folderWith(ADDER);
  const { netlist } = await readWithWarnings(join(cwd, 'add.sv'), { parameter: ['n=2^2', 'STYLE=PLAIN'] });
  expect(Object.fromEntries(netlist.hdl.parameters)).toEqual({ N: 4n, STYLE: 1n, M: 15n });
  expect(simulate(netlist, [{ a: 9n, b: 9n }])).toEqual([{ y: 2n }]);
  const { results } = json('compare add.sv:N=3..4 --spec add:m=2^N-1', { cwd });
  expect(results.map(({ moduli, verification }) => `${moduli} ${verification.status}`)).toEqual([
    '7 proved',
    '15 proved',
  ]);
});

test.each(BUILDS)(
  'a parameter may be wide or negative, and inner instances keep their defaults: %s',
  async (build) => {
    useYosys(build);
    const cwd = folderWith({
      't.v': `module t #(parameter D = 1, K = 3, S = 0) (input [3:0] a, output [63:0] y); wire [63:0] below;
      generate if (D > 0) t #(.D(D - 1)) u (a, below); else assign below = a; endgenerate
      assign y = below + K; endmodule`,
    });
    const { netlist } = await readWithWarnings(join(cwd, 't.v'), { parameter: ['K=2^40', 'S=-5'] });
    expect(Object.fromEntries(netlist.hdl.parameters)).toEqual({ D: 1n, K: 2n ** 40n, S: -5n });
    expect(simulate(netlist, [{ a: 1n }])).toEqual([{ y: 2n ** 40n + 4n }]);
  },
);

test.each(BUILDS)('gates, cells and their delays pass through RTL as written: %s', async (build) => {
  useYosys(build);
  const cwd = folderWith({
    't.v': `\`timescale 100ps / 1ps
      module t #(parameter D = 5) (input [1:0] a, output [1:0] y, z); wire [1:0] n; genvar i;
        for (i = 0; i < 2; i = i + 1) nand #(D * (i + 1), 1:2.5:4) (n[i], a[0], a[1]);
        assign #(D + 0.5) y = n; HA h (.A(n[0]), .B(a[0]), .S(z[0]), .CO()); LUT1 #(.INIT(2'b01)) l (.I0(a[1]), .O(z[1]));
      endmodule`,
  });
  expect(cellCounts((await readWithWarnings(join(cwd, 't.v'))).netlist)).toEqual({
    NAND2: 2,
    HA: 1,
    INV: 1,
  });
  expect(json('timing t.v --file-delays -G D=20', { cwd }).timing.delay).toBeCloseTo(6.05);
});

test.each(BUILDS)(
  'what only prints or asserts is passed over, and flags may be joined to values: %s',
  (build) => {
    useYosys(build);
    const cwd = folderWith({
      't.sv': `module t #(parameter N = 2) (input clk, input [N-1:0] a, b, output logic [N:0] y);
      initial if (N < 2) $fatal(1, "N is %0d", N); else $display("fine");
      property small_enough; @(posedge clk) y < 2 ** (N + 1); endproperty : small_enough
      sane: assert property (small_enough) else $error("too large");
      always_comb begin y = a \`OP b; assert (y >= a) else begin $error("wrapped"); $stop; end end
    endmodule`,
    });
    expect(
      json('verify t.sv -GN=3 -DOP=+ --spec add:width=3 --ports clk=0', { cwd }).verification.status,
    ).toBe('proved');
  },
);

test('the best of several builds is taken, and the report says so with no warning', () => {
  const cwd = folderWith({
    't.sv': 'module t (input logic [3:0] a, output logic y); assign y = a inside {[3:5]}; endmodule',
  });
  const pathOf = (...builds) => ({
    ...process.env,
    PATH: builds.map((build) => dirname(yosysOf(build))).join(delimiter),
  });
  const { stdout, stderr } = rnsgate('area t.sv', { cwd, env: pathOf('debian', 'conda') });
  expect([stdout, stderr]).toEqual([expect.stringMatching(/^Read +t.sv, as RTL by slang/m), '']);
  expect(refusal('area t.sv', { cwd, env: { ...process.env, RNSGATE_YOSYS: yosysOf('debian') } })).toMatch(
    /t.sv:1: .*conda install -c conda-forge yosys/,
  );
  expect(output('--version --verbose', { env: pathOf('debian', 'conda') })).toContain(
    `read_slang: in ${yosysOf('conda')}`,
  );
});

const ENDLESS = {
  't.v': `module t (input a, output y);
    function integer f(input integer n); begin f = 0; while (n > 0) f = f + 1; end endfunction
    localparam K = f(1); assign y = a ^ K; endmodule`,
};

test('Yosys is stopped at its bounds', () => {
  const cwd = folderWith({
    ...ENDLESS,
    'wide.v':
      'module w #(parameter N = 16000000) (input a, output y); wire [N:0] x = {N{a}}; assign y = x + 1 > 2; endmodule',
  });
  const env = { ...process.env, RNSGATE_YOSYS: yosysOf('debian') };
  expect(refusal('area t.v', { cwd, env: { ...env, RNSGATE_TOOL_SECONDS: '1' } })).toMatch(
    /t.v: Yosys was stopped at its limit of 1 s/,
  );
  expect(refusal('area wide.v', { cwd, env: { ...env, RNSGATE_TOOL_MEGABYTES: '200' } })).toMatch(
    /limit of 200 MB/,
  );
});

/** The processes that work in a folder or below it. */
const occupantsOf = (folder) =>
  readdirSync('/proc').filter((pid) => {
    try {
      return readlinkSync(`/proc/${pid}/cwd`).startsWith(folder);
    } catch {
      return false;
    }
  });

test.each(['SIGINT', 'SIGTERM', 'SIGKILL'])('after %s no Yosys and no folder is left', async (signal) => {
  const [cwd, temporary] = [folderWith(ENDLESS), folderWith()];
  const env = { ...process.env, TMPDIR: temporary, RNSGATE_YOSYS: yosysOf('debian') };
  const child = spawn(process.execPath, [CLI, 'area', 't.v'], { cwd, env, stdio: 'ignore' });
  const patience = { timeout: 60_000 };
  await vi.waitUntil(
    () => readdirSync(temporary).some((name) => existsSync(join(temporary, name, 'log'))),
    patience,
  );
  expect(occupantsOf(temporary)).not.toEqual([]);
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  if (signal !== 'SIGKILL') expect(readdirSync(temporary)).toEqual([]);
  await vi.waitFor(
    () => expect([...occupantsOf(temporary), ...readdirSync(temporary)]).toEqual([]),
    patience,
  );
});
