import type { DesignOptions } from '../../load/design.ts';
import { BUNDLED_LIBRARIES, DEFAULT_LIBRARY } from '../../load/libraries/libraries.ts';
import { oneOf, repeatable, type SettingsOf, text, toggle, wholeNumber } from './kinds.ts';

export const designOptions = {
  library: {
    ...repeatable(`${BUNDLED_LIBRARIES.join(', ')} or a file (default ${DEFAULT_LIBRARY})`),
    alias: 'l',
  },
  top: text('The top module of a netlist file'),
  parameter: { ...repeatable('Set a parameter or generic of the top module, as NAME=VALUE'), alias: 'G' },
  define: { ...repeatable('Define a Verilog macro, as NAME or NAME=VALUE'), alias: 'D' },
  include: { ...repeatable('A folder of included files and memory files'), alias: 'I' },
  search: { ...repeatable('A folder in which to seek modules, packages and entities'), alias: 'y' },
  spec: text("What a file must compute: auto, a family such as add:m=13, or 'y = a * b mod 13'"),
  assume: repeatable("A condition that every valid input meets, such as 'x < 3329^2'"),
  ports: text("Pair the spec's ports with the file's, as in x1=r1,rst=0, or by order (default: by trial)"),
  synth: oneOf('Measure what a synthesis tool makes of the design', ['yosys']),
  fold: toggle('Fold constants while building; --no-fold keeps every cell'),
  expand: toggle('Take the gates of HDL expressions as they come, and let Yosys expand the operators'),
  fileDelays: toggle("Use a Verilog file's # delays in place of the library's"),
} as const;

export type DesignSettings = SettingsOf<typeof designOptions>;

/** The settings that loading takes, as plain data. */
export function loadingOf({
  top,
  spec,
  assume,
  ports,
  synth,
  fold,
  expand,
  fileDelays,
  search,
  include,
  define,
  parameter,
}: DesignSettings): DesignOptions {
  return { top, spec, assume, ports, synth, fold, expand, fileDelays, search, include, define, parameter };
}

export const runOptions = {
  seed: wholeNumber('Seed of the random stimulus (default 1)', 0, 2 ** 32 - 1),
  threads: wholeNumber('The most threads for a long job (default: one for each core)', 1, 1024),
} as const;

export type RunSettings = SettingsOf<typeof runOptions>;
