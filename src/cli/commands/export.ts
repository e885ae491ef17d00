import { exportFormatOf, exportOptions } from '../../api/options/export.ts';
import { InputError } from '../../support/errors.ts';
import { type Command, defineCommand, EXIT } from '../command.ts';
import { terminalHost } from '../host.ts';
import { outputOptions } from '../options.ts';
import { writeLines, writeTo } from '../output.ts';

export const exportCommand: Command = defineCommand({
  usage: 'export <design>',
  summary: 'Write a design for other tools',
  options: { ...exportOptions, output: outputOptions.output },
  examples: [
    ['export reverse/majd:n=4 --to verilog --name converter', 'Self-contained Verilog'],
    ['export adder/eac --to verilog --testbench', 'With its testbench'],
    ['export multiplier/modular:m=31 -l lut6 -o product.blif', 'Lookup tables, as BLIF'],
  ],
  async run([source], values) {
    const { output } = values;
    const to = exportFormatOf(values.to, output);
    if (to === 'aiger' && (output ?? '-') === '-' && process.stdout.isTTY)
      throw new InputError('AIGER is binary. Name a file with -o, or use --to aag for its text form.');
    const { exportContent } = await import('../../api/export.ts');
    const content = await exportContent(source, { ...values, to }, terminalHost(values));
    await (content instanceof Uint8Array
      ? writeTo(output, (file) => file.write(content))
      : writeLines(output, content));
    return EXIT.done;
  },
});
