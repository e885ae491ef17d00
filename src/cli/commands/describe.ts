import { describe as describeDesign } from '../../api/catalogue.ts';
import { designOptions } from '../../api/options/design.ts';
import { type Command, defineCommand } from '../command.ts';
import { terminalHost } from '../host.ts';
import { outputOptions } from '../options.ts';
import { emit } from '../output.ts';

export const describe: Command = defineCommand({
  usage: 'describe <design>',
  summary: "Give a design's source, parameters, moduli, ports and blocks",
  options: { ...designOptions, ...outputOptions },
  examples: [['describe reverse/majd:n=4,k=-1', 'With the legal range of each parameter']],
  run: async ([text], values) => emit(await describeDesign(text, values, terminalHost(values)), values),
});
