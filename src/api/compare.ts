import { regressionDocument } from '../report/comparison/regression.ts';
import { assembleComparison } from '../study/compare/compare.ts';
import { jobsOf } from '../study/compare/job.ts';
import { planComparison } from '../study/compare/plan.ts';
import { checkRunnable, type Regression, regressionOf } from '../study/compare/regression.ts';
import { readSavedComparison } from '../study/compare/saved-comparison.ts';
import { jobRunner } from '../study/shards/jobs.ts';
import { InputError } from '../support/errors.ts';
import { type Answer, type Host, runningOf } from './host.ts';
import { sourcesOf } from './open.ts';
import { type compareOptions, conditionsOf, DEFAULT_TOLERANCE, studyOptions } from './options/comparison.ts';
import { flagOf, type SettingsOf } from './options/kinds.ts';
import { passOnWarnings, type Work } from './studies.ts';

type Settings = SettingsOf<typeof compareOptions>;

export function comparisonWork(designs: readonly string[], settings: Settings, host: Host): Work {
  const { library: libraries, rangeBits, baseline, sort } = settings;
  if (settings.tolerance) throw new InputError('--tolerance goes with --check. Add that.');
  if (designs.length === 0)
    throw new InputError('<designs..> is missing. Try "rnsgate compare reverse --range-bits 16".');
  const texts = designs.concat(baseline ?? []);
  const options = {
    libraries,
    conditions: conditionsOf(settings),
    rangeBits,
    baseline,
    sort,
    warn: host.warn,
  };
  host.reading(sourcesOf(texts, settings));
  return {
    texts,
    libraries,
    async plan() {
      const plan = await planComparison(designs, options);
      if (!settings.rivals) return { kind: 'compare', plan };
      const { withRivals } = await import('../study/compare/rivals.ts');
      return { kind: 'compare', plan: await withRivals(plan, host.warn) };
    },
  };
}

/** Measures a saved study again. `modules` are the circuit modules that the user allows it to run. */
export async function checkSaved(
  file: string,
  modules: readonly string[],
  settings: Settings,
  host: Host,
): Promise<Answer<Regression>> {
  const settled = Object.keys(studyOptions).find((name) => name !== 'threads' && name in settings);
  if (settled) throw new InputError(`--check and --${flagOf(settled)} exclude each other. Give one.`);
  const saved = readSavedComparison(file);
  const { study } = saved;
  const texts = study.designs.map(({ text }) => text);
  host.reading([file, ...sourcesOf(texts, { library: study.librarySources, sdc: study.conditions.sdc })]);
  await checkRunnable(study, modules, file);
  const outcomes = await jobRunner(runningOf(settings, host))(jobsOf(study), 'checking');
  passOnWarnings(outcomes, host);
  const record = regressionOf(
    saved,
    assembleComparison(study, outcomes),
    settings.tolerance ?? DEFAULT_TOLERANCE,
  );
  return { record, document: () => regressionDocument(record, file), failed: !record.check.passed };
}
