import { setImmediate } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { packageFile } from './package-files.ts';

/** Does one job. `threads` is how many it may use for jobs of its own. */
export type Perform<Result> = (job: number, threads: number) => Result | Promise<Result>;

/** Jobs numbered 0..count-1, each of whose results depends only on its number. */
export interface Jobs<Result> {
  /** The entry of src/worker.ts that makes a `Perform` from `setup`, which is plain data. */
  readonly task: string;
  readonly setup: unknown;
  readonly count: number;
  /** The same for this thread, which works too. */
  readonly perform: Perform<Result>;
  /** Gets the results in order. */
  take(result: Result, job: number): void;
  /** The most threads to use, this one included. Default 1. */
  readonly threads?: number;
}

/** What a worker starts with. A thread takes a job by adding 1 to `next[0]`. */
export interface Briefing {
  readonly task: string;
  readonly setup: unknown;
  readonly count: number;
  readonly next: Int32Array;
}

/** A job that failed is done again in turn, so that its error is the one that a single thread would throw. */
export type Outcome<Result> = { readonly job: number } & (
  | { readonly result: Result }
  | { readonly failed: true }
);

/** The pace is judged after this long, and a worker starts only for this much of the work that is left. */
const TRIAL_MILLISECONDS = 40;
const MILLISECONDS_PER_THREAD = 200;

/** Runs jobs on this thread, and on workers too once they prove long enough to pay for starting some. */
export async function runJobs<Result>(jobs: Jobs<Result>): Promise<void> {
  const { count, perform, take, threads = 1 } = jobs;
  const began = performance.now();
  for (let job = 0; job < count; job++) {
    const spent = performance.now() - began;
    const left = job > 0 && spent > TRIAL_MILLISECONDS ? (spent / job) * (count - job) : 0;
    const useful = Math.min(threads, count - job, Math.floor(left / MILLISECONDS_PER_THREAD));
    if (useful > 1) return shareJobs(jobs, job, useful - 1);
    take(await perform(job, threads), job);
  }
}

/** Runs the jobs from `first` on, with the help of some workers. */
export async function shareJobs<Result>(jobs: Jobs<Result>, first: number, helpers: number): Promise<void> {
  const { task, setup, count, perform, take } = jobs;
  const threads = await import('node:worker_threads');
  const next = new Int32Array(new SharedArrayBuffer(4)).fill(first);
  const workerData: Briefing = { task, setup, count, next };
  const outcomes = new Map<number, Outcome<Result>>();
  const workers: Worker[] = [];
  let crash: unknown;
  let wake = (): void => {};
  try {
    while (workers.length < helpers) {
      const worker = new threads.Worker(packageFile('dist', 'worker.js'), { workerData, execArgv: [] });
      workers.push(worker);
      worker.on('message', (outcome: Outcome<Result>) => {
        outcomes.set(outcome.job, outcome);
        wake();
      });
      worker.on('error', (error) => {
        crash = error;
        wake();
      });
    }
    for (let due = first; due < count; ) {
      if (crash) throw crash;
      const outcome = outcomes.get(due);
      if (outcome) {
        outcomes.delete(due);
        take('result' in outcome ? outcome.result : await perform(due, 1), due++);
        continue;
      }
      const job = Atomics.add(next, 0, 1);
      if (job < count) {
        outcomes.set(job, await attempt(perform, job));
        await setImmediate();
      } else
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

export async function attempt<Result>(perform: Perform<Result>, job: number): Promise<Outcome<Result>> {
  try {
    return { job, result: await perform(job, 1) };
  } catch {
    return { job, failed: true };
  }
}
