import { analyseTiming } from '../../analysis/timing/timing.ts';
import { testbenchLines } from '../../formats/verilog/testbench.ts';
import { type VerilogWriteOptions, verilogLines } from '../../formats/verilog/write.ts';
import type { Library } from '../../library/library.ts';
import type { Design } from '../../load/design.ts';
import { mapOnto } from '../../mapping/mapping.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { cornerOperations } from '../../sim/stimulus/corners.ts';
import { everyOperation, randomOperations } from '../../sim/stimulus/stimulus.ts';
import { inputCount, type Values } from '../../spec/spec.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { testCycles } from '../../verify/expectations.ts';

/** A testbench has this many corner cases at most, and by default this many random operations. */
const TESTBENCH_OPERATIONS = 500;
/** Fewer, where they would take more cycles than this. */
const TESTBENCH_CYCLES = 20_000;

export const headingOf = ({ name }: Design): string => `${name}, written by rnsgate`;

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
  const mapped = library && mapOnto(library, design.netlist);
  const netlist = mapped ?? design.netlist;
  // A Liberty library comes with Verilog models of its own.
  const instances = library?.process ? 'cells' : 'cells-and-models';
  const style: VerilogWriteOptions['style'] = !library ? 'assign' : delays ? 'delays' : instances;
  function* testbench(): Generator<string> {
    const cycles = testCycles(netlist, design.domain, design.spec, testOperations(design, random, seed));
    // An assignment takes its cell's slowest arc, so a path may be slower than the timer says.
    const settle = mapped && library && delays ? 2 * Math.ceil(analyseTiming(mapped, library).delay) + 1 : 1;
    yield* testbenchLines(netlist, cycles, { name, settle });
  }
  const module = verilogLines(netlist, { name, style, heading: headingOf(design) });
  return { netlist, module, testbench: testbench() };
}

function testOperations({ domain }: Design, random: number | undefined, seed: number): Values[] {
  const { interval = 1 } = domain;
  const most = Math.max(2, Math.min(TESTBENCH_OPERATIONS, Math.floor(TESTBENCH_CYCLES / interval)));
  if (random === undefined && inputCount(domain) <= 2 * most) return [...everyOperation(domain)];
  const corners = cornerOperations(domain).slice(0, most);
  checkLimit((corners.length + (random ?? most)) * interval, LIMITS.testbenchCycles, 'cycles in a testbench');
  return [...corners, ...randomOperations(domain, random ?? most, seed)];
}
