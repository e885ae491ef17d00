import type { Library } from '../../library/library.ts';
import { type Design, loadDesign } from '../../load/design.ts';
import { bestInLibrary } from '../../load/libraries/finalists.ts';
import { loadLibraries, loadLibrary } from '../../load/libraries/libraries.ts';
import { hasLentCircuits } from '../../load/modules/lent-circuits.ts';
import { InputError, type Progress } from '../../support/errors.ts';
import { loadOnce, noteRead } from '../../support/inputs.ts';
import { type Perform, runJobs } from '../../support/threads.ts';
import type { Part } from '../../verify/plan.ts';
import { type Job, loadJob, type Outcome, runJob } from '../compare/job.ts';
import type { Conditions } from '../compare/plan.ts';
import { measure } from '../measure/measure.ts';
import { decode, encode } from './codec.ts';
import type { Journal } from './journal.ts';
import { withStamps } from './stamps.ts';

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
    const outcomes: (string | undefined)[] = [];
    const isCurrent = currencyCheck();
    for (const job of jobs) outcomes.push(await journal?.recall(job, (text) => isCurrent(job, decode(text))));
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
    const all = outcomes.map((text) => decode<Outcome>(text as string));
    // Another thread's files are on no list here yet.
    for (const { inputs = {} } of all) Object.keys(inputs).forEach(noteRead);
    return all;
  };
}

export function prepareStudyJobs(jobs: readonly StudyJob[]): Perform<string> {
  const libraries = libraryCache();
  return async (index, threads) => {
    const job = jobs[index];
    const { result, inputs } = await withStamps(() =>
      'part' in job ? runPart(job, threads) : runJob(job, threads, libraries),
    );
    return encode({ ...result, inputs });
  };
}

/**
 * Tells whether a saved outcome is what its job would give now. The job's files are read again, and not just compared,
 * since a new file may have come to define a module.
 */
export function currencyCheck(): (job: StudyJob, saved: Outcome) => Promise<boolean> {
  const libraries = libraryCache();
  const load = async (job: StudyJob): Promise<unknown> =>
    'part' in job
      ? loadPart(job)
      : loadJob(job, (await libraries(job.librarySources))[job.library], () => {});
  const known = new Map<string, string>();
  return async (job, { inputs }) => {
    if (!inputs) return true;
    const key = encode({ ...job, part: undefined });
    try {
      if (!known.has(key)) known.set(key, encode((await withStamps(() => load(job))).inputs));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
    return known.get(key) === encode(inputs);
  };
}

function libraryCache(): (sources: readonly string[]) => Promise<Library[]> {
  const loaders = new Map<string, () => Promise<Library[]>>();
  return (sources) => {
    const key = encode(sources);
    const load = loaders.get(key) ?? loadOnce(() => loadLibraries(sources));
    loaders.set(key, load);
    return load();
  };
}

async function loadPart({
  text,
  librarySources,
  conditions,
}: PartJob): Promise<{ design: Design; library: Library }> {
  const library = await loadLibrary(librarySources);
  return {
    library,
    design: await bestInLibrary(text, library, (each) =>
      loadDesign(each, { ...conditions, cells: library.cells }),
    ),
  };
}

async function runPart(job: PartJob, threads: number): Promise<Outcome> {
  const { design, library } = await loadPart(job);
  const { part } = job;
  const options = { sections: ['verification'], exhaustive: true, remarks: true, part, threads } as const;
  return { report: await measure(design, library, options) };
}
