import { join } from 'node:path';
import { internals } from './internals.mjs';
import { built, timed } from './tools.mjs';

const COMPILE =
  'verilator --cc --exe --build -j 2 -O3 --x-assign fast --x-initial fast --noassert -Wno-fatal -Wno-lint ' +
  "--output-split-cfuncs 500 -CFLAGS -march=native -MAKEFLAGS 'OPT_FAST=-O3 OPT_GLOBAL=-O1' top.v main.cpp";

/** Compiles a netlist, with its ports named i0, i1..., o0, o1... and c0, into a testbench that prints JSON. */
export async function verilate(netlist, testbench) {
  const renamed = (ports, prefix) => ports.map(({ nets }, i) => ({ name: `${prefix}${i}`, nets }));
  const plain = {
    ...netlist,
    inputs: renamed(netlist.inputs, 'i'),
    outputs: renamed(netlist.outputs, 'o'),
    clocks: renamed(netlist.clocks, 'c'),
    netNames: [],
  };
  const main = `
    #include <chrono>
    #include <cstdio>
    #include <cstring>
    #include "Vtop.h"
    static double now() {
      return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
    }
    ${testbench}`;
  const verilog = [...internals.verilogLines(plain, { name: 'top' })].join('\n');
  const { folder, seconds } = await built({ 'top.v': verilog, 'main.cpp': main }, COMPILE);
  const run = async (...args) => JSON.parse((await timed(join(folder, 'obj_dir/Vtop'), args)).text);
  return { compileSeconds: seconds, run };
}
