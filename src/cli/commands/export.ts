import { analyseTiming } from '../../analysis/timing.ts';
import { inputCount, type Values } from '../../circuit/spec.ts';
import type { Design } from '../../design/design.ts';
import { blifLines } from '../../formats/blif/write.ts';
import { testbenchLines } from '../../formats/verilog/testbench.ts';
import { verilogLines } from '../../formats/verilog/write.ts';
import { cornerOperations } from '../../sim/corners.ts';
import { everyOperation, randomOperations } from '../../sim/stimulus.ts';
import { testCycles } from '../../verify/expectations.ts';
import { type Command, defineCommand, EXIT } from '../command.ts';
import { designOptions } from '../options/design.ts';
import { oneOf, text, wholeNumber } from '../options/kinds.ts';
import { outputOptions } from '../options/output.ts';
import { runOptions } from '../options/run.ts';
import { writeLines } from '../output.ts';
import { openDesign } from '../steps.ts';

/** A testbench has this many corner cases at most, and by default this many random operations. */
const TESTBENCH_OPERATIONS = 500;

function testOperations({ domain }: Design, random: number | undefined, seed: number): Values[] {
  if (random === undefined && inputCount(domain) <= 2 * TESTBENCH_OPERATIONS)
    return [...everyOperation(domain)];
  const corners = cornerOperations(domain).slice(0, TESTBENCH_OPERATIONS);
  return [...corners, ...randomOperations(domain, random ?? TESTBENCH_OPERATIONS, seed)];
}

export const exportCommand: Command = defineCommand({
  usage: 'export <design>',
  summary: 'Write a design for other tools',
  options: {
    to: oneOf('to', 'The format to write', ['verilog', 'blif']),
    name: text('The name of the module'),
    testbench: { type: 'boolean', describe: 'Add a self-checking testbench, NAME_tb' },
    random: wholeNumber(
      'random',
      `Random operations in the testbench (default ${TESTBENCH_OPERATIONS})`,
      0,
      1e6,
    ),
    delays: { type: 'boolean', describe: "Write each cell as an assignment with the library's delay" },
    output: outputOptions.output,
    ...designOptions,
    ...runOptions,
  },
  examples: [
    ['export reverse/majd:n=4 --to verilog --name converter', 'Self-contained Verilog'],
    ['export adder/eac --to verilog --testbench', 'With its testbench'],
  ],
  async run([source], values) {
    const { design, library } = await openDesign(source, values);
    const style = values.delays ? 'delays' : values.library ? 'cells-and-models' : 'assign';
    const mapped = style === 'assign' ? undefined : library.map(design.netlist);
    const netlist = mapped ?? design.netlist;
    const { name } = values;
    function* lines(): Generator<string> {
      if (values.to === 'blif') return yield* blifLines(netlist, { name });
      yield* verilogLines(netlist, { name, style, heading: `${design.name}, written by rnsgate` });
      if (!values.testbench) return;
      const cycles = testCycles(
        netlist,
        design.domain,
        design.spec,
        testOperations(design, values.random, values.seed ?? 1),
      );
      const settle = mapped && values.delays ? Math.ceil(analyseTiming(mapped, library).delay) + 1 : 1;
      yield* testbenchLines(netlist, cycles, { name, settle });
    }
    await writeLines(values.output, lines());
    return EXIT.done;
  },
});
