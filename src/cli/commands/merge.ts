import { choiceOptions } from '../../api/options/exploration.ts';
import { InputError } from '../../support/errors.ts';
import { type Command, defineCommand } from '../command.ts';
import { terminalHost } from '../host.ts';
import { outputOptions, presentationOptions } from '../options.ts';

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
    const { checkPresentation, present } = await import('../presentation.ts');
    const { merge } = await import('../../api/studies.ts');
    checkPresentation(values);
    const answer = merge(files, values, terminalHost(values));
    const unused = UNUSED_BY[answer.kind].find((flag) => values[flag] !== undefined);
    if (unused)
      throw new InputError(`these are shards of ${answer.kind}, which has no --${unused}. Drop it.`);
    return present(answer, values);
  },
});
