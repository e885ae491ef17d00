import { loadDesign } from '../../load/design.ts';
import { hasLentCircuits } from '../../load/lent-circuits.ts';
import { loadLibrary } from '../../load/libraries/libraries.ts';
import type { Progress } from '../../support/errors.ts';
import { type Perform, runJobs } from '../../support/threads.ts';
import type { Part } from '../../verify/plan.ts';
import { type Job, type Outcome, runJob } from '../compare/job.ts';
import type { Conditions } from '../compare/plan.ts';
import { measure } from '../measure/measure.ts';
import { decode, encode } from './codec.ts';
import type { Journal } from './journal.ts';

/** One part of the valid inputs of a design, to be tried in full. */
export interface PartJob {
  readonly text: string;
  readonly librarySources: readonly string[];
  readonly conditions: Conditions;
  readonly part: Part;
}

export type StudyJob = Job | PartJob;

/** Gives the outcome of each job, in order. `task` names the work in a progress bar. */
export type RunJobs = (jobs: readonly StudyJob[], task: string) => Promise<Outcome[]>;

export interface RunOptions {
  readonly threads?: number;
  readonly progress?: Progress;
  readonly journal?: Journal;
}

/** Runs the jobs that the journal does not hold yet, and records each as it ends. */
export function jobRunner({ threads, progress, journal }: RunOptions = {}): RunJobs {
  return async (jobs, task) => {
    const outcomes = jobs.map((job) => journal?.recall(job));
    const open = [...jobs.keys()].filter((i) => outcomes[i] === undefined);
    const setup = open.map((i) => jobs[i]);
    await runJobs({
      task: 'study job',
      setup,
      count: open.length,
      threads: hasLentCircuits() ? 1 : threads,
      warmsSlowly: true,
      perform: prepareStudyJobs(setup),
      take(text, done) {
        outcomes[open[done]] = text;
        // A refusal is quick to repeat, and a run that only fails should leave no file behind.
        if (text.startsWith('{"report"')) journal?.record(setup[done], text);
        progress?.(task, done + 1, open.length);
      },
    });
    // Every outcome passes through text, so one that was saved cannot differ from one that was not.
    return outcomes.map((text) => decode<Outcome>(text as string));
  };
}

export function prepareStudyJobs(jobs: readonly StudyJob[]): Perform<string> {
  return async (index, threads) => {
    const job = jobs[index];
    return encode(await ('part' in job ? runPart(job, threads) : runJob(job, threads)));
  };
}

async function runPart(
  { text, librarySources, conditions, part }: PartJob,
  threads: number,
): Promise<Outcome> {
  const library = await loadLibrary(librarySources);
  const design = await loadDesign(text, { ...conditions, cells: library.cells });
  return {
    report: await measure(design, library, { sections: ['verification'], exhaustive: true, part, threads }),
  };
}
