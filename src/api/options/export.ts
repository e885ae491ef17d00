import type { NetlistFormat } from '../../study/export/export.ts';
import { InputError } from '../../support/errors.ts';
import { extensionOf } from '../../support/files.ts';
import { designOptions, runOptions } from './design.ts';
import { oneOf, positiveNumber, text, toggle, wholeNumber } from './kinds.ts';

export type ExportFormat = NetlistFormat | 'sdc' | 'saif';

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

/** The format that was asked for, else the one that the output's name implies, else Verilog. */
export function exportFormatOf(asked: ExportFormat | undefined, output = ''): ExportFormat {
  const implied = FORMATS.find((format) => ENDINGS[format].includes(extensionOf(output)));
  if (asked === 'aiger' && implied === 'aag') return implied;
  if (asked || implied || extensionOf(output) === '') return asked ?? implied ?? 'verilog';
  throw new InputError(`its name implies no format. Give --to one of ${FORMATS.join(', ')}.`, {
    file: output,
  });
}

export const exportOptions = {
  to: oneOf('The format to write', FORMATS, (name) => SHORT_NAMES.get(name.toLowerCase()) ?? name),
  name: text('The name of the module'),
  testbench: toggle('Add a self-checking testbench, NAME_tb'),
  random: wholeNumber('Random operations in the testbench (default 500), or for SAIF', 0, 1e6),
  delays: toggle("Write each cell as an assignment with the library's delay"),
  period: positiveNumber("The clock period for SDC (default: the design's delay)"),
  ...designOptions,
  ...runOptions,
} as const;

export const drawOptions = {
  view: oneOf('What to draw (default: blocks, or gates if it has none)', [
    'blocks',
    'gates',
    'prefix',
    'dots',
  ]),
  block: text('Draw only this block, such as cpa/row3'),
  color: {
    ...oneOf('What the colours show (default arrival)', ['arrival', 'activity', 'none']),
    alias: 'colour',
  },
  ...designOptions,
  seed: runOptions.seed,
} as const;
