// What a worker thread runs: it prepares a task, then takes jobs until none is left.

import { parentPort, workerData } from 'node:worker_threads';
import { attempt, type Briefing, type Perform } from './support/threads.ts';

type Prepare = (setup: never) => Perform<unknown> | Promise<Perform<unknown>>;

const TASKS: Readonly<Record<string, () => Promise<Prepare>>> = {
  'count ones': async () => (await import('./sim/random-run.ts')).prepareCounting,
  'count transitions': async () => (await import('./sim/random-activity.ts')).prepareActivity,
  'check by model': async () => (await import('./verify/by-model.ts')).prepareModelCheck,
  'check by reference': async () => (await import('./study/worker-tasks.ts')).prepareCheckFromOrigin,
  measure: async () => (await import('./study/worker-tasks.ts')).prepareMeasuringFromSources,
};

const { task, setup, count, next }: Briefing = workerData;
const perform = await (await TASKS[task]())(setup as never);
for (let job = Atomics.add(next, 0, 1); job < count; job = Atomics.add(next, 0, 1)) {
  parentPort?.postMessage(await attempt(perform, job));
}
