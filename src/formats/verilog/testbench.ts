import type { Netlist, Port } from '../../netlist/netlist.ts';
import type { TestCycle } from '../../verify/expectations.ts';
import { identifier, VerilogNames } from './names.ts';

export interface TestbenchOptions {
  /** The module under test. Default: the netlist's name. */
  readonly name?: string;
  /** How long the outputs may take to settle. Default 1. */
  readonly settle?: number;
}

/** A module NAME_tb that applies the cycles, and ends with PASS, or with FAIL and a non-zero exit. */
export function* testbenchLines(
  netlist: Netlist,
  cycles: readonly TestCycle[],
  options: TestbenchOptions = {},
): Generator<string> {
  const { name = netlist.name, settle = 1 } = options;
  const { clocks, inputs, outputs } = netlist;
  const names = new VerilogNames(netlist);
  const range = (port: Port): string => `[${port.nets.length - 1}:0]`;
  const literal = (port: Port, value?: bigint): string =>
    `${port.nets.length}'h${value === undefined ? 'x' : BigInt.asUintN(port.nets.length, value).toString(16)}`;
  const connections = [
    ...clocks.map((port) => `.${names.port(port)}(clock)`),
    ...inputs.map((port, i) => `.${names.port(port)}(in${i})`),
    ...outputs.map((port, i) => `.${names.port(port)}(out${i})`),
  ];

  yield `\nmodule ${identifier(`${name}_tb`)};`;
  yield '  reg clock = 0;\n  integer cycles = 0, failures = 0;';
  for (const [i, port] of inputs.entries()) yield `  reg ${range(port)} in${i};`;
  for (const [i, port] of outputs.entries()) yield `  wire ${range(port)} out${i};`;
  yield `  ${identifier(name)} dut (${connections.join(', ')});`;

  const taken = [
    ...inputs.map((port, i) => `${range(port)} give${i}`),
    ...outputs.map((port, i) => `${range(port)} want${i}`),
  ];
  yield `\n  // An output that is wanted as x is not checked.\n  task check(input ${taken.join(', input ')});\n    begin`;
  for (const i of inputs.keys()) yield `      in${i} = give${i};`;
  yield `      #${settle};`;
  for (const [i, port] of outputs.entries()) {
    const shown = port.name.replace(/[^ -~]/g, '_').replace(/["\\]/g, '\\$&');
    yield `      if (^want${i} !== 1'bx && out${i} !== want${i}) begin\n        failures = failures + 1;`;
    yield `        if (failures <= 10) $display("vector %0d: %s is %0d, not %0d", cycles, "${shown}", out${i}, want${i});\n      end`;
  }
  if (clocks.length > 0) yield '      clock = 1;\n      #1 clock = 0;';
  yield '      cycles = cycles + 1;\n    end\n  endtask\n\n  initial begin';
  for (const cycle of cycles) {
    const given = inputs.map((port) => literal(port, cycle.inputs[port.name]));
    yield `    check(${[...given, ...outputs.map((port) => literal(port, cycle.expected[port.name]))].join(', ')});`;
  }
  yield '    if (failures != 0) $fatal(1, "FAIL: %0d wrong outputs in %0d vectors", failures, cycles);';
  yield '    else $display("PASS: %0d vectors", cycles);\n    $finish;\n  end\nendmodule';
}
