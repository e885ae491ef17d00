import type { DesignOptions } from '../../design/design.ts';
import { BUNDLED_LIBRARIES, DEFAULT_LIBRARY } from '../../design/libraries.ts';
import type { ValuesOf } from '../command.ts';
import { warn } from '../terminal.ts';
import { repeatable, text } from './kinds.ts';

export const designOptions = {
  library: {
    ...repeatable(`${BUNDLED_LIBRARIES.join(', ')} or a file (default ${DEFAULT_LIBRARY})`),
    alias: 'l',
  },
  top: text('The top module of a netlist file'),
  fold: { type: 'boolean', describe: 'Fold constants while building; --no-fold keeps every cell' },
  'file-delays': { type: 'boolean', describe: "Use a Verilog file's # delays in place of the library's" },
} as const;

export function designSettings(values: ValuesOf<typeof designOptions>): DesignOptions {
  return { top: values.top, fold: values.fold, fileDelays: values['file-delays'], warn };
}
