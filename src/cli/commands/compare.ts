import { compareOptions } from '../../api/options/comparison.ts';
import { atMostOne } from '../../api/options/kinds.ts';
import { type Command, defineCommand } from '../command.ts';
import { terminalHost } from '../host.ts';
import { outputOptions, presentationOptions, sharingOptions } from '../options.ts';
import { emit } from '../output.ts';

export const compare: Command = defineCommand({
  usage: 'compare [designs..]',
  summary: 'Verify and measure several designs or a whole family, in one table',
  options: { ...outputOptions, ...compareOptions, ...presentationOptions, ...sharingOptions },
  examples: [
    ['compare reverse/majd reverse/molahosseini-crt2', 'A paper against its baseline'],
    ['compare reverse --range-bits 32 -o reverse.html', 'A whole family, sized alike'],
    ['compare adder/eac:n=4..16,adder=ripple,sklansky', 'A sweep, with cost formulas'],
    ['compare --check saved.json --tolerance 2', 'Measure a saved study again'],
  ],
  async run(designs, values) {
    const { checkSaved, comparisonWork } = await import('../../api/compare.ts');
    const host = terminalHost(values);
    if (values.check === undefined)
      return (await import('../studies.ts')).conduct(comparisonWork(designs, values, host), values);
    for (const name of ['bibtex', 'charts', 'shard', 'slurm', 'shards'] as const)
      atMostOne(values, 'check', name);
    return emit(await checkSaved(values.check, designs, values, host), values);
  },
});
