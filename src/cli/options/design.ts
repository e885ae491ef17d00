import type { DesignOptions } from '../../design/design.ts';
import { BUNDLED_LIBRARIES, DEFAULT_LIBRARY } from '../../design/libraries.ts';
import type { ValuesOf } from '../command.ts';
import { warn } from '../terminal.ts';
import { oneOf, repeatable, text } from './kinds.ts';

export const designOptions = {
  library: {
    ...repeatable(`${BUNDLED_LIBRARIES.join(', ')} or a file (default ${DEFAULT_LIBRARY})`),
    alias: 'l',
  },
  top: text('The top module of a netlist file'),
  spec: text('What a netlist file must compute, such as reverse:moduli=7,8,9 or add:m=13'),
  ports: text("Pair the spec's ports with the file's, as in x1=r1,x=out,rst=0; or order"),
  synth: oneOf('synth', 'Measure what a synthesis tool makes of the design', ['yosys']),
  fold: { type: 'boolean', describe: 'Fold constants while building; --no-fold keeps every cell' },
  'file-delays': { type: 'boolean', describe: "Use a Verilog file's # delays in place of the library's" },
} as const;

export function designSettings(values: ValuesOf<typeof designOptions>): DesignOptions {
  const { top, spec, ports, synth, fold } = values;
  return { top, spec, ports, synth, fold, fileDelays: values['file-delays'], warn };
}
