import { InputError } from '../../support/errors.ts';
import { type Command, defineCommand } from '../command.ts';
import { checkFolder } from '../folders.ts';
import { presentationOptions } from '../options/comparison.ts';
import { choiceOptions } from '../options/exploration.ts';
import { outputOptions } from '../options/output.ts';

const UNUSED_BY = {
  explore: [],
  compare: ['export', 'choose'],
  verify: ['export', 'choose', 'bibtex', 'charts'],
} as const;

export const merge: Command = defineCommand({
  usage: 'merge <shards..>',
  summary: 'Join the files that --shard wrote into the result of the whole study',
  options: { ...outputOptions, ...presentationOptions, ...choiceOptions },
  examples: [['merge part1.json part2.json -o study.html', 'What one run would have written']],
  async run(files, values) {
    const { checkComparisonOutputs } = await import('../comparison.ts');
    const { present } = await import('../presentation.ts');
    const { mergeShards } = await import('../../study/shards/shard-file.ts');
    checkComparisonOutputs(values, files);
    checkFolder(values.export);
    const { study, outcomes } = mergeShards(files);
    const unused = UNUSED_BY[study.kind].find((flag) => values[flag] !== undefined);
    if (unused) throw new InputError(`these are shards of ${study.kind}, which has no --${unused}. Drop it.`);
    return present(study, outcomes, values);
  },
});
