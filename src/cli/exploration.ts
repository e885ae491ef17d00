import { join } from 'node:path';
import { loadDesign } from '../design/design.ts';
import { DEFAULT_LIBRARY, loadLibrary } from '../design/libraries.ts';
import { sdcLines } from '../formats/sdc-writer.ts';
import { explorationDocument } from '../report/exploration.ts';
import type { Outcome } from '../study/comparison-job.ts';
import { assembleExploration, bestRns, type Exploration } from '../study/explore/exploration.ts';
import type { ExplorationPlan } from '../study/explore/plan.ts';
import type { Cost } from '../study/ranking.ts';
import { verilogExport } from '../study/verilog-export.ts';
import { InputError } from '../support/errors.ts';
import type { ExitCode, ValuesOf } from './command.ts';
import { emitComparison } from './comparison.ts';
import { makeFolder } from './folders.ts';
import type { CHOICES, choiceOptions } from './options/exploration.ts';
import { writeLines } from './output.ts';
import { say } from './terminal.ts';

type Choice = (typeof CHOICES)[number];
type Values = Parameters<typeof emitComparison>[1] & Partial<ValuesOf<typeof choiceOptions>>;

const COST_OF_CHOICE: Record<Choice, Cost> = {
  area: 'area',
  delay: 'delay',
  energy: 'energy',
  'area-delay': 'areaDelay',
  'energy-delay': 'energyDelay',
};

export async function emitExploration(
  plan: ExplorationPlan,
  outcomes: readonly Outcome[],
  values: Values,
): Promise<ExitCode> {
  const record = assembleExploration(plan, outcomes);
  const exit = await emitComparison(record, values, explorationDocument(record));
  if (values.export !== undefined) await exportChosen(record, values.choose ?? 'area-delay', values.export);
  return exit;
}

async function exportChosen({ results, study }: Exploration, choice: Choice, folder: string): Promise<void> {
  const chosen = bestRns(results, COST_OF_CHOICE[choice]);
  if (!chosen) throw new InputError('no RNS design is right and built, so there is none to export.');
  makeFolder(folder);
  const design = await loadDesign(chosen.design);
  const library = await loadLibrary(study.librarySources);
  const { name } = design.netlist;
  const { module, testbench, netlist } = verilogExport(design, {
    library: library.name === DEFAULT_LIBRARY ? undefined : library,
  });
  // Rounded up to three digits, so that the design meets its own constraints.
  const delay = chosen.timing?.delay || 1;
  const step = 10 ** (Math.floor(Math.log10(delay)) - 2);
  const period = Number((Math.ceil(delay / step - 1e-9) * step).toPrecision(4));
  const files = {
    [`${name}.v`]: module,
    [`${name}_tb.v`]: testbench,
    [`${name}.sdc`]: sdcLines(netlist, period, `${design.name} in ${library.name}`),
  };
  for (const [file, lines] of Object.entries(files)) await writeLines(join(folder, file), lines);
  say(
    `exported ${chosen.label}, the RNS design with the least ${choice}, to ${Object.keys(files)
      .map((file) => join(folder, file))
      .join(', ')}.`,
  );
}
