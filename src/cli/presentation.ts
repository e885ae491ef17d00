import { reportDocument } from '../report/sections.ts';
import { assembleComparison } from '../study/compare.ts';
import type { Outcome } from '../study/comparison-job.ts';
import { isWrong } from '../study/ranking.ts';
import { joinParts, type Study } from '../study/shards/study.ts';
import { EXIT, type ExitCode, type ValuesOf } from './command.ts';
import { emitComparison } from './comparison.ts';
import type { presentationOptions } from './options/comparison.ts';
import type { choiceOptions } from './options/exploration.ts';
import type { outputOptions } from './options/output.ts';
import { emit } from './steps.ts';
import { warn } from './terminal.ts';

/** The options that say what becomes of a study's result, and change nothing in the study. */
export type Presentation = ValuesOf<typeof outputOptions> &
  Partial<ValuesOf<typeof presentationOptions & typeof choiceOptions>>;

export const PRESENTATION_FLAGS = ['format', 'output', 'bibtex', 'charts', 'export', 'choose'] as const;

/** Writes the result of a study from the outcomes of all its jobs, wherever those ran. */
export async function present(
  study: Study,
  outcomes: readonly Outcome[],
  values: Presentation,
): Promise<ExitCode> {
  for (const { warnings = [] } of outcomes) for (const warning of warnings) warn(warning);
  if (study.kind === 'compare') return emitComparison(assembleComparison(study.plan, outcomes), values);
  if (study.kind === 'explore')
    return (await import('./exploration.ts')).emitExploration(study.plan, outcomes, values);
  const report = joinParts(outcomes);
  await emit({ record: report, document: () => reportDocument(report) }, values);
  return isWrong(report) ? EXIT.wrongCircuit : EXIT.done;
}
