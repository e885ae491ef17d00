import { availableParallelism } from 'node:os';
import type { VerifyOptions } from '../../verify/verify.ts';
import type { ValuesOf } from '../command.ts';
import { progress } from '../terminal.ts';
import { wholeNumber } from './kinds.ts';

export const runOptions = {
  seed: wholeNumber('seed', 'Seed of the random stimulus (default 1)', 0, 2 ** 32 - 1),
  threads: wholeNumber('threads', 'The most threads for a long job (default: one for each core)', 1, 1024),
} as const;

export function runSettings(values: ValuesOf<typeof runOptions>): VerifyOptions {
  return { seed: values.seed, threads: values.threads ?? availableParallelism(), progress };
}
