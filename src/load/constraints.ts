import type { TimingOptions } from '../analysis/timing/timing.ts';
import { readText } from '../formats/text-file.ts';
import type { Warn } from '../support/errors.ts';

/** Reads an SDC file, if one is named. */
export async function loadConstraints(file?: string, warn: Warn = () => {}): Promise<TimingOptions['sdc']> {
  if (file === undefined) return undefined;
  return (await import('../formats/sdc/read.ts')).parseSdc(readText(file), file, warn);
}
