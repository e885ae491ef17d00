import { analyseTiming } from '../analysis/timing.ts';
import { inputCount, type Values } from '../circuit/spec.ts';
import type { Design } from '../design/design.ts';
import { testbenchLines } from '../formats/verilog/testbench.ts';
import { type VerilogWriteOptions, verilogLines } from '../formats/verilog/write.ts';
import type { Library } from '../library/library.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { cornerOperations } from '../sim/corners.ts';
import { everyOperation, randomOperations } from '../sim/stimulus.ts';
import { testCycles } from '../verify/expectations.ts';

/** A testbench has this many corner cases at most, and by default this many random operations. */
export const TESTBENCH_OPERATIONS = 500;

export interface VerilogExportOptions {
  readonly name?: string;
  /** Map the design onto this library, and instantiate its cells. */
  readonly library?: Library;
  /** With a library: write assignments with its delays, in place of instances. */
  readonly delays?: boolean;
  readonly random?: number;
  readonly seed?: number;
}

/** A design as Verilog. Neither text is made until it is read. */
export function verilogExport(
  design: Design,
  { name, library, delays, random, seed = 1 }: VerilogExportOptions = {},
): { netlist: Netlist; module: Iterable<string>; testbench: Iterable<string> } {
  const mapped = library?.map(design.netlist);
  const netlist = mapped ?? design.netlist;
  // A Liberty library comes with Verilog models of its own.
  const instances = library?.process ? 'cells' : 'cells-and-models';
  const style: VerilogWriteOptions['style'] = !library ? 'assign' : delays ? 'delays' : instances;
  function* testbench(): Generator<string> {
    const cycles = testCycles(netlist, design.domain, design.spec, testOperations(design, random, seed));
    const settle = mapped && library && delays ? Math.ceil(analyseTiming(mapped, library).delay) + 1 : 1;
    yield* testbenchLines(netlist, cycles, { name, settle });
  }
  const module = verilogLines(netlist, { name, style, heading: `${design.name}, written by rnsgate` });
  return { netlist, module, testbench: testbench() };
}

function testOperations({ domain }: Design, random: number | undefined, seed: number): Values[] {
  if (random === undefined && inputCount(domain) <= 2 * TESTBENCH_OPERATIONS)
    return [...everyOperation(domain)];
  const corners = cornerOperations(domain).slice(0, TESTBENCH_OPERATIONS);
  return [...corners, ...randomOperations(domain, random ?? TESTBENCH_OPERATIONS, seed)];
}
