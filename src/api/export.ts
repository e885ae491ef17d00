import { analyseTiming } from '../analysis/timing/timing.ts';
import { sdcLines } from '../formats/sdc/write.ts';
import type { Library } from '../library/library.ts';
import type { Design } from '../load/design.ts';
import { mapOnto } from '../mapping/mapping.ts';
import { exportDesign } from '../study/export/export.ts';
import { measure } from '../study/measure/measure.ts';
import { InputError } from '../support/errors.ts';
import type { Host } from './host.ts';
import { openDesign } from './open.ts';
import type { exportOptions } from './options/export.ts';
import type { SettingsOf } from './options/kinds.ts';

type Settings = SettingsOf<typeof exportOptions>;

/** A design for other tools: the lines of the file, or its bytes. */
export async function exportContent(
  text: string,
  settings: Settings,
  host: Host,
): Promise<Iterable<string> | Uint8Array> {
  const { to = 'verilog', delays, testbench } = settings;
  if (to !== 'verilog' && (delays || testbench))
    throw new InputError(
      `--${delays ? 'delays' : 'testbench'} is only for Verilog. Drop it, or use --to verilog.`,
    );
  const { design, library } = await openDesign(text, settings, host);
  if (to === 'saif') return activityOf(design, library, settings);
  if (to === 'sdc') return constraintsOf(design, library, settings);
  return exportDesign(design, to, { ...settings, library: settings.library || delays ? library : undefined });
}

async function activityOf(
  design: Design,
  library: Library,
  { random, seed, name }: Settings,
): Promise<Iterable<string>> {
  let saif: Iterable<string> = [];
  await measure(design, library, {
    sections: ['power'],
    operations: random || undefined,
    seed,
    saifName: name,
    async writeSaif(lines) {
      saif = lines;
    },
  });
  return saif;
}

function constraintsOf(design: Design, library: Library, { period }: Settings): Iterable<string> {
  const netlist = mapOnto(library, design.netlist);
  // A little over the delay, so that rounding cannot make the design miss its own period.
  const met = period ?? Number((1.001 * (analyseTiming(netlist, library).delay || 1)).toPrecision(4));
  return sdcLines(netlist, met, `${design.name} in ${library.name}`);
}
