// What a worker thread runs: it prepares a task, then takes jobs until none is left.

import { parentPort, workerData } from 'node:worker_threads';
import { prepareCounting } from './sim/compiled/random-run.ts';
import { prepareActivity } from './sim/random-activity.ts';
import { prepareCheckFromOrigin } from './study/measure/check-from-origin.ts';
import { attempt, type Briefing, type Perform } from './support/threads.ts';
import { prepareModelCheck } from './verify/by-model.ts';

type Prepare = (setup: never) => Perform<unknown> | Promise<Perform<unknown>>;

const TASKS: Readonly<Record<string, Prepare>> = {
  'count ones': prepareCounting,
  'count transitions': prepareActivity,
  'check by model': prepareModelCheck,
  'check by reference': prepareCheckFromOrigin,
  audit: async (setup) => (await import('./study/audit/audit.ts')).prepareAuditing(setup),
  'study job': async (jobs) => (await import('./study/shards/jobs.ts')).prepareStudyJobs(jobs),
};

const { task, setup, count, next }: Briefing = workerData;
const perform = await TASKS[task](setup as never);
for (let job = Atomics.add(next, 0, 1); job < count; job = Atomics.add(next, 0, 1)) {
  parentPort?.postMessage(await attempt(perform, job));
}
