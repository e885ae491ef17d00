import { regressionDocument } from '../report/regression.ts';
import { assembleComparison } from '../study/compare.ts';
import { jobsOf } from '../study/comparison-job.ts';
import { checkRunnable, regressionOf } from '../study/regression.ts';
import { readSavedComparison } from '../study/saved-comparison.ts';
import { jobRunner } from '../study/shards/jobs.ts';
import { EXIT, type ExitCode, type ValuesOf } from './command.ts';
import { DEFAULT_TOLERANCE, type regressionOptions } from './options/comparison.ts';
import type { outputOptions } from './options/output.ts';
import { type runOptions, runSettings } from './options/run.ts';
import { checkOutput } from './output.ts';
import { emit, sourcesOf } from './steps.ts';
import { warn } from './terminal.ts';

type Values = ValuesOf<typeof regressionOptions & typeof outputOptions & typeof runOptions>;

/** Measures a saved study again. `modules` are the circuit modules that the user allows it to run. */
export async function checkSaved(
  file: string,
  modules: readonly string[],
  values: Values,
): Promise<ExitCode> {
  const saved = readSavedComparison(file);
  const { study } = saved;
  const files = { library: [...study.librarySources], sdc: study.conditions.sdc };
  checkOutput(values.output, [
    file,
    ...sourcesOf(
      study.designs.map(({ text }) => text),
      files,
    ),
  ]);
  await checkRunnable(study, modules, file);
  const outcomes = await jobRunner(runSettings(values))(jobsOf(study), 'checking');
  for (const { warnings = [] } of outcomes) for (const warning of warnings) warn(warning);
  const regression = regressionOf(
    saved,
    assembleComparison(study, outcomes),
    values.tolerance ?? DEFAULT_TOLERANCE,
  );
  await emit({ record: regression, document: () => regressionDocument(regression, file) }, values);
  return regression.check.passed ? EXIT.done : EXIT.wrongCircuit;
}
