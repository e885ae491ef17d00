import { OscillationError } from '../../api/errors.ts';
import { oneOf, toggle } from '../../api/options/kinds.ts';
import { simulateOptions, stimulusOptions } from '../../api/options/simulate.ts';
import { prepareSimulation, type Simulation } from '../../api/simulate.ts';
import { renderOnes } from '../../report/sections/ones.ts';
import { ROW_FORMATS, type RowFormat, rowFormat } from '../../report/writers/rows.ts';
import type { Output } from '../../support/output.ts';
import { type Command, defineCommand, EXIT } from '../command.ts';
import { terminalHost } from '../host.ts';
import { outputOptions } from '../options.ts';
import { checkApart, chooseFormat, writeTo } from '../output.ts';
import { progress } from '../terminal.ts';

export const sim: Command = defineCommand({
  usage: 'sim <design>',
  summary: 'Simulate vectors, and print the outputs',
  options: {
    ...stimulusOptions,
    summary: toggle('Give only how often each output bit was 1'),
    format: oneOf('Output format', ROW_FORMATS),
    output: outputOptions.output,
    ...simulateOptions,
  },
  examples: [
    ['sim adder/modular:m=29 --set a=17 --set b=20', 'One vector'],
    ['sim reverse/piestrak:n=4 --random 5 --format csv', 'Random residues'],
  ],
  async run([source], values) {
    checkApart(
      values.vcd,
      values.output,
      'the waveform and the outputs would go to one place. Give --vcd a file of its own.',
    );
    const simulation = await prepareSimulation(source, values, terminalHost(values));
    const { design, inputs, outputs } = simulation;
    const format = chooseFormat(ROW_FORMATS, values);
    // Rows on the terminal show the progress themselves.
    const total = values.output === undefined ? undefined : values.random;
    await writeTo(values.output, async (output) => {
      if (values.summary) output.write(await renderOnes(outputs, await simulation.countOnes(), format));
      else await printRows(simulation, rowFormat(format, design, inputs, outputs), output, total);
    });
    return EXIT.done;
  },
});

async function printRows(
  simulation: Simulation,
  format: RowFormat,
  output: Output,
  total?: number,
): Promise<void> {
  let index = 0;
  output.write(format.head);
  const rows = simulation.run(async (inputs, outputs) => {
    for (const [i, vector] of inputs.entries()) output.write(format.row(vector, outputs[i], index++));
    if (total) progress('simulating', index, total);
    await output.breathe();
  });
  await rows.catch((error: unknown) => {
    // The rows before an oscillation stand, so their JSON must be whole.
    if (error instanceof OscillationError) output.write(format.foot);
    throw error;
  });
  output.write(format.foot);
}
