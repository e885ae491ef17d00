import { runOptions } from '../../api/options/design.ts';
import { repeatable } from '../../api/options/kinds.ts';
import { type Command, defineCommand } from '../command.ts';
import { terminalHost } from '../host.ts';
import { outputOptions } from '../options.ts';
import { emit } from '../output.ts';

export const audit: Command = defineCommand({
  usage: 'audit [paper]',
  summary: "Rebuild a paper's examples, claims and errata from netlists",
  options: {
    library: {
      ...repeatable('Where to try relative claims, beside unit gates (default cmos130)'),
      alias: 'l',
    },
    ...outputOptions,
    ...runOptions,
  },
  examples: [
    ['audit akama-converter', 'One paper, with the evidence'],
    ['audit', 'The verdicts on every paper'],
  ],
  async run([name], values) {
    const { audit } = await import('../../api/audit.ts');
    return emit(await audit(name, values, terminalHost(values)), values);
  },
});
