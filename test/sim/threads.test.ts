import { afterEach, expect, test, vi } from 'vitest';
import { loadDesign } from '../../src/load/design.ts';
import { countOnes, planRuns } from '../../src/sim/compiled/random-run.ts';
import { jobsOf } from '../../src/study/compare/job.ts';
import { planComparison } from '../../src/study/compare/plan.ts';
import { measure } from '../../src/study/measure/measure.ts';
import { jobRunner } from '../../src/study/shards/jobs.ts';
import { runJobs } from '../../src/support/threads.ts';
import { unitGate } from '../support/netlists.ts';

vi.mock('node:os', async (original) => ({ ...(await original()), availableParallelism: () => 2 }));
afterEach(() => vi.restoreAllMocks());

/** Makes every job seem to take some time, and leaves all but the first to any workers. */
function forceWorkers(milliseconds = 10_000) {
  let clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => milliseconds * clock++);
  return vi.spyOn(Atomics, 'add').mockReturnValue(2 ** 31 - 1);
}

const measured = (options) => (design, threads) => measure(design, unitGate, { ...options, threads });
const verified = (options) => measured({ sections: ['verification'], ...options });
const ones = ({ netlist, domain }, threads) =>
  countOnes(netlist, planRuns(netlist, domain, 1e7 + 1, 3), { threads });

test.each([
  ['the model', 'reverse/akama:n=3,printed=true', verified({ random: 3e7 })],
  ['the reference', 'datapath/fir:width=4,taps=2', verified({ random: 40_000 })],
  ['power', 'multiplier/modular:m=29', measured({ sections: ['timing', 'power'], operations: 12_000 })],
  ['clocked power', 'adder/eac:n=4,stages=2', measured({ sections: ['power'], operations: 20_000 })],
  ['runs side by side', 'adder/eac:n=4,stages=2', measured({ sections: ['power'], operations: 300_001 })],
  ['counting ones', 'reverse/majd:n=16', ones],
])('workers give the result of one thread for %s', async (_, text, work) => {
  const design = await loadDesign(text);
  const alone = await work(design, 1);
  const sharing = forceWorkers();
  expect(await work(design, 2)).toEqual(alone);
  expect(sharing).toHaveBeenCalled();
});

test('quick jobs start no worker, and a worker that cannot start is not waited for', async () => {
  const taken = [];
  const jobs = {
    task: 'no such task',
    count: 4,
    threads: 2,
    perform: (job) => job,
    take: (job) => taken.push(job),
  };
  vi.spyOn(performance, 'now').mockReturnValue(0);
  await runJobs(jobs);
  expect(taken).toEqual([0, 1, 2, 3]);
  forceWorkers();
  await expect(runJobs(jobs)).rejects.toThrow('not a function');
});

test('jobs that warm slowly take the last free core only for many seconds of work', async () => {
  const jobs = {
    task: 'no such task',
    count: 4,
    threads: 2,
    warmsSlowly: true,
    perform: () => 0,
    take: () => {},
  };
  const sharing = forceWorkers(1000);
  await runJobs(jobs);
  expect(sharing).not.toHaveBeenCalled();
  await expect(runJobs({ ...jobs, count: 20 })).rejects.toThrow('not a function');
});

test('workers give the result of one thread for a sweep', async () => {
  const jobs = jobsOf(await planComparison(['adder/eac:n=4..7']));
  const alone = await jobRunner({ threads: 1 })(jobs, 'comparing');
  forceWorkers();
  expect(await jobRunner({ threads: 2 })(jobs, 'comparing')).toEqual(alone);
  expect(alone.map(({ report }) => report.verification.status)).toEqual(Array(4).fill('proved'));
});

test('a first job that is slow only to warm up starts no worker', async () => {
  const sharing = forceWorkers();
  let clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => clock);
  const perform = (job) => {
    clock += job === 0 ? 300 : 10;
  };
  await runJobs({ task: 'no such task', count: 20, threads: 2, perform, take: () => {} });
  expect(sharing).not.toHaveBeenCalled();
});
