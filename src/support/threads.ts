import { availableParallelism } from 'node:os';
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
  /** Whether the jobs run much JavaScript, which every thread has to optimise for itself. */
  readonly warmsSlowly?: boolean;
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

/** The pace is judged after `trial` milliseconds, and each thread must get `share` of the work that is left. */
interface Payoff {
  readonly trial: number;
  readonly share: number;
}

const QUICK_START: Payoff = { trial: 40, share: 200 };
const SLOW_START: Payoff = { trial: 1000, share: 4000 };

/** A first job that takes less than this may have spent it on warming up, so it tells nothing of the pace. */
const COLD_MILLISECONDS = 500;

/** How many threads pay for the work that is left, by an estimate from some time that was spent. */
function payingThreads(left: number, spent: number, warmsSlowly = false): number {
  const paying = ({ trial, share }: Payoff): number => (spent > trial ? Math.floor(left / share) : 0);
  // While it warms up, such a thread keeps a second core busy with V8's optimiser. That is free only if the core is.
  const quick = Math.min(paying(QUICK_START), warmsSlowly ? availableParallelism() >> 1 : Infinity);
  return Math.max(quick, paying(SLOW_START));
}

/** Runs jobs on this thread, and on workers too once they prove long enough to pay for starting some. */
export async function runJobs<Result>(jobs: Jobs<Result>): Promise<void> {
  const { count, perform, take, threads = 1, warmsSlowly } = jobs;
  let [timed, spent] = [0, 0];
  for (let job = 0; job < count; job++) {
    const left = timed > 0 ? (spent / timed) * (count - job) : 0;
    const useful = Math.min(threads, count - job, payingThreads(left, spent, warmsSlowly));
    if (useful > 1) return shareJobs(jobs, job, useful - 1);
    const began = performance.now();
    take(await perform(job, threads), job);
    const took = performance.now() - began;
    if (job > 0 || took >= COLD_MILLISECONDS) [timed, spent] = [timed + 1, spent + took];
  }
}

/** Runs the jobs from `first` on, with the help of some workers. */
async function shareJobs<Result>(jobs: Jobs<Result>, first: number, helpers: number): Promise<void> {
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
