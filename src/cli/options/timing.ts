import type { TimingOptions } from '../../analysis/timing.ts';
import { readText } from '../../formats/text-file.ts';
import type { ValuesOf } from '../command.ts';
import { warn } from '../terminal.ts';
import { positiveNumber, text, wholeNumber } from './kinds.ts';

export const timingOptions = {
  period: positiveNumber('period', 'The time by which outputs and register inputs are required'),
  paths: wholeNumber('paths', 'How many of the worst paths to give (default 1)', 1, 10_000),
  sdc: text('A file of timing constraints: clocks, port delays, loads and exceptions'),
} as const;

export async function timingSettings({
  period,
  paths,
  sdc,
}: Partial<ValuesOf<typeof timingOptions>>): Promise<TimingOptions> {
  if (sdc === undefined) return { period, paths };
  const { parseSdc } = await import('../../formats/sdc/read.ts');
  return { period, paths, sdc: parseSdc(readText(sdc), sdc, warn) };
}
