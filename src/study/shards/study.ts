import type { Design } from '../../load/design.ts';
import { isFile } from '../../load/design-text.ts';
import { filesNamedBy } from '../../load/parameter-files.ts';
import { inputCount } from '../../spec/spec.ts';
import { times } from '../../support/lists.ts';
import { mergeVerifications } from '../../verify/parts.ts';
import type { Verification } from '../../verify/verify.ts';
import { jobsOf, type Outcome } from '../compare/job.ts';
import type { Plan } from '../compare/plan.ts';
import type { ExplorationPlan } from '../explore/plan.ts';
import type { Report } from '../measure/measure.ts';
import { digest } from './codec.ts';
import type { PartJob, StudyJob } from './jobs.ts';
import { buildStamp, stampOf } from './stamps.ts';

/** Work that can be shared out, as plain data. */
export type Study =
  | { readonly kind: 'compare'; readonly plan: Plan }
  | { readonly kind: 'explore'; readonly plan: ExplorationPlan }
  | { readonly kind: 'verify'; readonly plan: Omit<PartJob, 'part'> & { readonly parts: number } };

export function jobsOfStudy(study: Study): StudyJob[] {
  if (study.kind === 'compare') return jobsOf(study.plan);
  if (study.kind === 'explore') return [...jobsOf(study.plan.survivors), ...jobsOf(study.plan.ladder)];
  const { parts: count, ...job } = study.plan;
  return times(count, (i) => ({ ...job, part: { index: i + 1, count } }));
}

/** A part has about this many inputs, so that an interruption loses little. */
const PART_INPUTS = 2 ** 29;
const MOST_PARTS_PER_SHARD = 1024;

export function partCount({ domain }: Design, shards: number): number {
  return (
    shards * Math.min(MOST_PARTS_PER_SHARD, Math.ceil(Number(inputCount(domain)) / shards / PART_INPUTS))
  );
}

/** The report of a whole exhaustive verification. */
export function joinParts(outcomes: readonly Outcome[]): Report {
  const reports = outcomes.flatMap((outcome) => ('report' in outcome ? [outcome.report] : []));
  const { spec, guessed, assume, ports, warmUp, unchecked } = reports[0]?.verification ?? {};
  const whole = mergeVerifications(reports.map((report) => report.verification as Verification));
  const advice = reports.find(({ verification }) => verification?.counterexample)?.verification?.advice;
  return {
    ...reports[0],
    verification: { ...whole, spec, assume, ports, warmUp, unchecked, guessed, advice },
  };
}

/** Stands for the build, and for the files that some design texts and libraries name. Each outcome has the rest of its files. */
export function contextOf(texts: readonly string[], librarySources: readonly string[] = []): string {
  const files = [...new Set([...texts.flatMap(filesNamedBy), ...librarySources])].filter(isFile);
  return digest([buildStamp(), ...files.map(stampOf)].join());
}
