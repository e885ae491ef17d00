import type { TimingOptions } from '../../analysis/timing.ts';
import type { ValuesOf } from '../command.ts';
import { positiveNumber, wholeNumber } from './kinds.ts';

export const timingOptions = {
  period: positiveNumber('period', 'The time by which outputs and register inputs are required'),
  paths: wholeNumber('paths', 'How many of the worst paths to give (default 1)', 1, 10_000),
} as const;

export async function timingSettings(
  values: Partial<ValuesOf<typeof timingOptions>>,
): Promise<TimingOptions> {
  return { period: values.period, paths: values.paths };
}
