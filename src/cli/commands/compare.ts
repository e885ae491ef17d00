import { type Command, defineCommand } from '../command.ts';
import {
  conditionOptions,
  conditionsOf,
  presentationOptions,
  rankingOptions,
} from '../options/comparison.ts';
import { outputOptions } from '../options/output.ts';
import { runSettings } from '../options/run.ts';
import { sourcesOf } from '../steps.ts';
import { warn } from '../terminal.ts';

export const compare: Command = defineCommand({
  usage: 'compare <designs..>',
  summary: 'Verify and measure several designs, in one table',
  options: { ...rankingOptions, ...conditionOptions, ...outputOptions, ...presentationOptions },
  examples: [
    ['compare reverse/majd reverse/molahosseini-crt2', 'A paper against its baseline'],
    ['compare reverse --range-bits 32 --sort area -o reverse.html', 'A whole family, sized alike'],
    ['compare adder/eac:n=4..16,adder=ripple,sklansky', 'A sweep, with cost formulas'],
  ],
  async run(designs, values) {
    const { checkComparisonOutputs, emitComparison } = await import('../comparison.ts');
    const { planComparison } = await import('../../study/comparison-plan.ts');
    const { jobsOf, runAll } = await import('../../study/comparison-job.ts');
    const { assembleComparison } = await import('../../study/compare.ts');
    const { library: libraries, baseline, sort } = values;
    checkComparisonOutputs(values, sourcesOf([...designs, baseline ?? ''], values));
    const plan = await planComparison(designs, {
      libraries,
      conditions: conditionsOf(values),
      rangeBits: values['range-bits'],
      baseline,
      sort,
      warn,
    });
    const outcomes = await runAll(jobsOf(plan), { ...runSettings(values), warn });
    return emitComparison(assembleComparison(plan, outcomes), values);
  },
});
