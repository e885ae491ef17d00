import { comparisonDocument } from '../report/comparison/comparison.ts';
import { explorationDocument } from '../report/comparison/exploration.ts';
import { reportDocument } from '../report/sections/report.ts';
import { assembleComparison, type Comparison } from '../study/compare/compare.ts';
import type { Outcome } from '../study/compare/job.ts';
import { RANGE_BITS } from '../study/compare/plan.ts';
import { isWrong } from '../study/compare/ranking.ts';
import { assembleExploration, type Exploration } from '../study/explore/exploration.ts';
import type { Report } from '../study/measure/measure.ts';
import { digest } from '../study/shards/codec.ts';
import { currencyCheck, jobRunner, type RunJobs } from '../study/shards/jobs.ts';
import { Journal } from '../study/shards/journal.ts';
import {
  identityOf,
  mergeShards,
  readShard,
  type Shard,
  shardText,
  shareOf,
} from '../study/shards/shard-file.ts';
import { stampOf } from '../study/shards/stamps.ts';
import { contextOf, jobsOfStudy, joinParts, type Study } from '../study/shards/study.ts';
import { InputError } from '../support/errors.ts';
import { noteRead, withoutNoting } from '../support/inputs.ts';
import type { Part } from '../verify/plan.ts';
import { type Answer, type Host, runningOf } from './host.ts';
import type { RunSettings } from './options/design.ts';

export { slurmScript } from '../study/shards/slurm.ts';

/** A study before it is planned. It can be run whole, or in shards. */
export interface Work {
  /** The designs and libraries that the user named. */
  readonly texts: readonly string[];
  readonly libraries?: readonly string[];
  plan(run: RunJobs): Promise<Study>;
}

export type StudyAnswer =
  | ({ readonly kind: 'compare' } & Answer<Comparison>)
  | ({ readonly kind: 'explore' } & Answer<Exploration>)
  | ({ readonly kind: 'verify' } & Answer<Report>);

export interface StudySettings extends RunSettings {
  /** The file that the result goes to. Until it is there, FILE.journal holds the jobs that are finished. */
  readonly resultFile?: string;
  /** If given, the document cites the papers. */
  readonly bibtex?: string;
}

/** Runs a whole study. The journal goes only once `deliver` has kept the answer. */
export function runStudy<T>(
  work: Work,
  settings: StudySettings,
  host: Host,
  deliver: (answer: StudyAnswer) => Promise<T> | T,
): Promise<T> {
  const context = settings.resultFile === undefined ? '' : contextOf(work.texts, work.libraries);
  return runShare(work, { index: 1, count: 1 }, context, settings, host, (study, outcomes) =>
    deliver(answerOf(study, outcomes, settings, host)),
  );
}

/** Runs one shard, unless `resultFile` holds it already, and tells whether a circuit in it is wrong. */
export async function runShard(
  work: Work,
  { shard, commandLine }: { readonly shard: Part; readonly commandLine: string },
  settings: StudySettings,
  host: Host,
  deliver: (text: string) => Promise<void>,
): Promise<boolean> {
  const { resultFile } = settings;
  const context = contextOf(work.texts, work.libraries);
  // A shard that was merely asked for again is known by its command line, before any planning.
  const command = digest(JSON.stringify([context, commandLine]));
  const earlier = resultFile === undefined ? undefined : finishedShard(resultFile);
  if (earlier?.command === command && (await isCurrent(earlier))) {
    host.note(`${resultFile} holds this shard already.`);
    return hasWrong(earlier.outcomes);
  }
  return runShare(work, shard, context, settings, host, async (study, outcomes) => {
    await deliver(shardText({ shard, context, command, study, outcomes }));
    return hasWrong(outcomes);
  });
}

/** Plans a study, and gives a digest that stands for it. */
export async function identifyStudy(work: Work, settings: RunSettings, host: Host): Promise<string> {
  const context = contextOf(work.texts, work.libraries);
  const study = await work.plan(jobRunner(runningOf(settings, host)));
  return identityOf({ context, study, shard: { index: 1, count: 1 } });
}

/** The answer that one run would have given. */
export function merge(files: readonly string[], settings: StudySettings, host: Host): StudyAnswer {
  host.reading(files);
  const { study, outcomes } = mergeShards(files);
  for (const [file, stamp] of new Map(outcomes.flatMap(({ inputs = {} }) => Object.entries(inputs)))) {
    noteRead(file);
    if ((stampOf(file) ?? stamp) !== stamp)
      throw new InputError(
        'it has changed since the shards were run. Run them again, or merge them in another folder.',
        { file },
      );
  }
  return answerOf(study, outcomes, settings, host);
}

async function runShare<T>(
  work: Work,
  share: Part,
  context: string,
  settings: StudySettings,
  host: Host,
  deliver: (study: Study, outcomes: Outcome[]) => Promise<T> | T,
): Promise<T> {
  const file = settings.resultFile && `${settings.resultFile}.journal`;
  const journal = file ? new Journal(file, context) : undefined;
  const run = jobRunner({ ...runningOf(settings, host), journal });
  const study = await work.plan(run);
  const outcomes = await run(
    shareOf(jobsOfStudy(study), share),
    study.kind === 'verify' ? 'verifying' : 'measuring',
  );
  if (journal?.recalled) host.note(`resumed: ${journal.recalled} finished jobs came from ${file}.`);
  const delivered = await deliver(study, outcomes);
  journal?.discard();
  return delivered;
}

function answerOf(
  study: Study,
  outcomes: readonly Outcome[],
  { bibtex }: StudySettings,
  host: Host,
): StudyAnswer {
  passOnWarnings(outcomes, host);
  if (study.kind === 'verify') {
    const record = joinParts(outcomes);
    return { kind: 'verify', record, document: () => reportDocument(record), failed: isWrong(record) };
  }
  if (study.kind === 'explore') {
    const record = assembleExploration(study.plan, outcomes);
    return {
      kind: 'explore',
      record,
      document: () => explorationDocument(record),
      failed: verdictOn(record),
    };
  }
  const record = assembleComparison(study.plan, outcomes);
  const document = () => comparisonDocument(record, { cites: bibtex !== undefined });
  return { kind: 'compare', record, document, failed: verdictOn(record) };
}

export function passOnWarnings(outcomes: readonly Outcome[], { warn }: Host): void {
  for (const { warnings = [] } of outcomes) for (const warning of warnings) warn(warning);
}

/** Whether a row is wrong. Throws if there is no row. */
function verdictOn({ results, unbuilt }: Comparison): boolean {
  if (results.length === 0 && unbuilt.length > 0 && unbuilt[0].size?.name !== RANGE_BITS)
    throw new InputError(`no design can be built. ${unbuilt[0].label}: ${unbuilt[0].reason}`);
  return results.some(isWrong);
}

const hasWrong = (outcomes: readonly Outcome[]): boolean =>
  outcomes.some((outcome) => 'report' in outcome && isWrong(outcome.report));

async function isCurrent({ study, shard, outcomes }: Shard): Promise<boolean> {
  const check = currencyCheck();
  for (const [i, job] of shareOf(jobsOfStudy(study), shard).entries())
    if (!(await check(job, outcomes[i]))) return false;
  return true;
}

function finishedShard(file: string): Shard | undefined {
  try {
    return withoutNoting(() => readShard(file));
  } catch {
    return undefined;
  }
}
