import type { Design } from '../../design/design.ts';
import { extensionOf } from '../../formats/netlist-file.ts';
import type { Library } from '../../library/library.ts';
import type { NetlistFormat } from '../../study/export.ts';
import { InputError } from '../../support/errors.ts';
import { type Command, defineCommand, EXIT } from '../command.ts';
import { designOptions } from '../options/design.ts';
import { oneOf, positiveNumber, text, wholeNumber } from '../options/kinds.ts';
import { outputOptions } from '../options/output.ts';
import { runOptions } from '../options/run.ts';
import { writeLines, writeTo } from '../output.ts';
import { openDesign } from '../steps.ts';

type ExportFormat = NetlistFormat | 'sdc' | 'saif';

/** Each format, with the endings of the file names that imply it. */
const ENDINGS: Record<ExportFormat, readonly string[]> = {
  verilog: ['.v', '.vg', '.sv'],
  vhdl: ['.vhd', '.vhdl'],
  blif: ['.blif'],
  aiger: ['.aig'],
  aag: ['.aag'],
  'yosys-json': ['.json'],
  'majority-verilog': [],
  sdc: ['.sdc'],
  saif: ['.saif'],
};
const FORMATS = Object.keys(ENDINGS) as ExportFormat[];
const SHORT_NAMES = new Map(Object.entries({ aig: 'aiger', json: 'yosys-json', yosys: 'yosys-json' }));

const formatOption = oneOf('to', 'The format to write', FORMATS);

function formatOf(asked: ExportFormat | undefined, output = ''): ExportFormat {
  const implied = FORMATS.find((format) => ENDINGS[format].includes(extensionOf(output)));
  if (asked === 'aiger' && implied === 'aag') return implied;
  if (asked || implied || extensionOf(output) === '') return asked ?? implied ?? 'verilog';
  throw new InputError(`its name implies no format. Give --to one of ${FORMATS.join(', ')}.`, {
    file: output,
  });
}

async function constraintsOf(design: Design, library: Library, period?: number): Promise<Iterable<string>> {
  const [{ sdcLines }, { analyseTiming }] = await Promise.all([
    import('../../formats/sdc-writer.ts'),
    import('../../analysis/timing.ts'),
  ]);
  const netlist = library.map(design.netlist);
  // A little over the delay, so that rounding cannot make the design miss its own period.
  const met = period ?? Number((1.001 * (analyseTiming(netlist, library).delay || 1)).toPrecision(4));
  return sdcLines(netlist, met, `${design.name} in ${library.name}`);
}

export const exportCommand: Command = defineCommand({
  usage: 'export <design>',
  summary: 'Write a design for other tools',
  options: {
    to: {
      ...formatOption,
      coerce: (given: string | string[]) =>
        formatOption.coerce([given].flat().map((name) => SHORT_NAMES.get(name.toLowerCase()) ?? name)),
    },
    name: text('The name of the module'),
    testbench: { type: 'boolean', describe: 'Add a self-checking testbench, NAME_tb' },
    random: wholeNumber('random', 'Random operations in the testbench (default 500), or for SAIF', 0, 1e6),
    delays: { type: 'boolean', describe: "Write each cell as an assignment with the library's delay" },
    period: positiveNumber('period', "The clock period for SDC (default: the design's delay)"),
    output: outputOptions.output,
    ...designOptions,
    ...runOptions,
  },
  examples: [
    ['export reverse/majd:n=4 --to verilog --name converter', 'Self-contained Verilog'],
    ['export adder/eac --to verilog --testbench', 'With its testbench'],
    ['export multiplier/modular:m=31 -l lut6 -o product.blif', 'Lookup tables, as BLIF'],
  ],
  async run([source], values) {
    const { name, delays, testbench, random, seed, output } = values;
    const format = formatOf(values.to, output);
    if (format !== 'verilog' && (delays || testbench))
      throw new InputError(
        `--${delays ? 'delays' : 'testbench'} is only for Verilog. Drop it, or use --to verilog.`,
      );
    if (format === 'aiger' && (output ?? '-') === '-' && process.stdout.isTTY)
      throw new InputError('AIGER is binary. Name a file with -o, or use --to aag for its text form.');
    const { design, library } = await openDesign(source, values);
    if (format === 'saif') {
      const { measure } = await import('../../study/measure.ts');
      const writeSaif = (lines: Iterable<string>): Promise<void> => writeLines(output, lines);
      await measure(design, library, {
        sections: ['power'],
        operations: random || undefined,
        seed,
        saifName: name,
        writeSaif,
      });
    } else if (format === 'sdc')
      await writeLines(output, await constraintsOf(design, library, values.period));
    else {
      const { exportDesign } = await import('../../study/export.ts');
      const options = {
        library: values.library || delays ? library : undefined,
        name,
        delays,
        testbench,
        random,
        seed,
      };
      const content = exportDesign(design, format, options);
      await (content instanceof Uint8Array
        ? writeTo(output, (file) => file.write(content))
        : writeLines(output, content));
    }
    return EXIT.done;
  },
});
