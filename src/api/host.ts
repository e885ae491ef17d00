import { availableParallelism } from 'node:os';
import type { Result } from '../report/writers/render.ts';
import type { Report } from '../study/measure/measure.ts';
import type { Progress, Warn } from '../support/errors.ts';
import type { Output } from '../support/output.ts';
import type { RunSettings } from './options/design.ts';

/** Whoever calls the engine: the command line, or a script. The engine itself prints nothing. */
export interface Host {
  readonly warn: Warn;
  /** Receives what is worth knowing about a run, and is no fault. */
  note(message: string): void;
  readonly progress?: Progress;
  /** Is told the files that a run reads, before any work. Throws if an output would replace one. */
  reading(files: readonly (string | undefined)[]): void;
  /** Writes a file that an option names, such as a waveform. */
  writeTo(file: string, produce: (output: Output) => Promise<void> | void): Promise<void>;
}

/** What a function of the engine found. */
export interface Answer<Record extends object = object> extends Result {
  readonly record: Record;
  /** Whether a circuit is wrong, or has grown past its tolerance. */
  readonly failed?: boolean;
}

/** Whether a proof was demanded, of a design or of the rows of a table, and one is neither proved nor refuted. */
export function isUndecided({ record }: Answer): boolean {
  const { results = [record] } = record as { results?: readonly object[] };
  return results.some((row: Pick<Report, 'verification'>) => row.verification?.undecided);
}

export function runningOf(
  { seed, threads = availableParallelism() }: RunSettings,
  { progress }: Host,
): { seed?: number; threads: number; progress?: Progress } {
  return { seed, threads, progress };
}
