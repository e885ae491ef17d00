import { choiceOptions, exploreOptions } from '../../api/options/exploration.ts';
import { type Command, defineCommand } from '../command.ts';
import { terminalHost } from '../host.ts';
import { outputOptions, presentationOptions, sharingOptions } from '../options.ts';

export const explore: Command = defineCommand({
  usage: 'explore',
  summary: 'Find the best moduli sets for a workload, and set them beside binary',
  options: {
    ...exploreOptions,
    ...choiceOptions,
    ...outputOptions,
    ...presentationOptions,
    ...sharingOptions,
  },
  examples: [
    ['explore --range-bits 32 --workload fir:taps=64', 'A 64-tap filter'],
    ['explore --range-bits 16 --export best', 'A multiply-accumulate unit, with its Verilog'],
  ],
  async run(_, values) {
    const { explorationWork } = await import('../../api/explore.ts');
    const { conduct } = await import('../studies.ts');
    return conduct(explorationWork(values, terminalHost(values)), values);
  },
});
