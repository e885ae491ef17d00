import { InputError } from '../../support/errors.ts';
import { type Command, defineCommand } from '../command.ts';
import {
  conditionOptions,
  conditionsOf,
  presentationOptions,
  rankingOptions,
  regressionOptions,
} from '../options/comparison.ts';
import { atMostOne } from '../options/kinds.ts';
import { outputOptions } from '../options/output.ts';
import { sharingOptions } from '../options/sharing.ts';
import { sourcesOf } from '../steps.ts';
import { warn } from '../terminal.ts';

/** What a saved study has settled, or has no use for. */
const studyOptions = {
  ...rankingOptions,
  ...conditionOptions,
  ...presentationOptions,
  ...sharingOptions,
} as const;

export const compare: Command = defineCommand({
  usage: 'compare [designs..]',
  summary: 'Verify and measure several designs or a whole family, in one table',
  options: { ...outputOptions, ...studyOptions, ...regressionOptions },
  examples: [
    ['compare reverse/majd reverse/molahosseini-crt2', 'A paper against its baseline'],
    ['compare reverse --range-bits 32 -o reverse.html', 'A whole family, sized alike'],
    ['compare adder/eac:n=4..16,adder=ripple,sklansky', 'A sweep, with cost formulas'],
    ['compare --check saved.json --tolerance 2', 'Measure a saved study again'],
  ],
  async run(designs, values) {
    if (values.check !== undefined) {
      const given = Object.fromEntries(
        Object.entries(values).map(([flag, value]) => [flag, value === false || value]),
      );
      for (const flag of Object.keys(studyOptions)) if (flag !== 'threads') atMostOne(given, 'check', flag);
      return (await import('../regression.ts')).checkSaved(values.check, designs, values);
    }
    if (values.tolerance) throw new InputError('--tolerance goes with --check. Add that.');
    if (designs.length === 0)
      throw new InputError('<designs..> is missing. Try "rnsgate compare reverse --range-bits 16".');

    const { checkComparisonOutputs } = await import('../comparison.ts');
    const { planComparison } = await import('../../study/comparison-plan.ts');
    const { conduct } = await import('../studies.ts');
    const { library: libraries, baseline, sort } = values;
    const texts = baseline === undefined ? designs : [...designs, baseline];
    const options = {
      libraries,
      conditions: conditionsOf(values),
      rangeBits: values['range-bits'],
      baseline,
      sort,
      warn,
    };
    checkComparisonOutputs(values, sourcesOf(texts, values));
    return conduct(texts, values, async () => ({
      kind: 'compare',
      plan: await planComparison(designs, options),
    }));
  },
});
