import { type DesignOptions, loadDesign } from '../design/design.ts';
import type { Library } from '../library/library.ts';
import type { Progress, Warn } from '../support/errors.ts';
import { type Perform, runJobs } from '../support/threads.ts';
import { type MeasureOptions, measure, type Report } from './measure.ts';

/** A design to load and measure. */
export interface MeasureJob {
  readonly design: string;
  /** An index into the libraries. Default 0. */
  readonly library?: number;
  /** Plain data; `progress`, `warn` and `threads` are ignored. */
  readonly options?: MeasureOptions & DesignOptions;
}

export interface MeasureAllOptions {
  /** What `loadLibraries` made the libraries from. Without it, no other thread can help. */
  readonly sources?: readonly string[];
  readonly threads?: number;
  readonly progress?: Progress;
  readonly warn?: Warn;
}

interface Measured {
  readonly report: Report;
  readonly warnings: readonly string[];
}

/** The report of each job. Reports, warnings and the first error come in the jobs' order at any thread count. */
export async function measureAll(
  given: readonly MeasureJob[],
  libraries: readonly Library[],
  { sources, threads, progress, warn }: MeasureAllOptions = {},
): Promise<Report[]> {
  const jobs = given.map((job) => ({
    ...job,
    options: { ...job.options, progress: undefined, warn: undefined },
  }));
  const reports: Report[] = [];
  await runJobs({
    task: 'measure',
    setup: { sources, jobs },
    count: jobs.length,
    threads: sources ? threads : 1,
    perform: prepareMeasuring(libraries, jobs),
    take({ report, warnings }) {
      for (const warning of warnings) warn?.(warning);
      reports.push(report);
      progress?.('measuring', reports.length, jobs.length);
    },
  });
  return reports;
}

export function prepareMeasuring(
  libraries: readonly Library[],
  jobs: readonly MeasureJob[],
): Perform<Measured> {
  return async (job, threads) => {
    const warnings: string[] = [];
    const library = libraries[jobs[job].library ?? 0];
    const options = { ...jobs[job].options, threads, warn: (message: string) => warnings.push(message) };
    const design = await loadDesign(jobs[job].design, { ...options, cells: library.cells });
    return { report: await measure(design, library, options), warnings };
  };
}
