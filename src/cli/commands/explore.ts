import { type Command, defineCommand } from '../command.ts';
import { checkFolder } from '../folders.ts';
import { presentationOptions } from '../options/comparison.ts';
import { designOptions } from '../options/design.ts';
import { choiceOptions } from '../options/exploration.ts';
import { text, wholeNumber } from '../options/kinds.ts';
import { outputOptions } from '../options/output.ts';
import { runOptions } from '../options/run.ts';
import { sharingOptions } from '../options/sharing.ts';
import { sourcesOf } from '../steps.ts';

export const explore: Command = defineCommand({
  usage: 'explore',
  summary: 'Find the best moduli sets for a workload, and set them beside binary',
  options: {
    'range-bits': wholeNumber('range-bits', 'The range that the moduli must cover, as a power of 2', 2, 256),
    workload: text('mac, dot or fir, with parameters such as fir:taps=64 (default mac)'),
    'max-moduli': wholeNumber('max-moduli', 'The most moduli in a set (default 6)', 2, 16),
    'max-width': wholeNumber(
      'max-width',
      'The most bits of a residue (default: a third of the range, and 1)',
      2,
      256,
    ),
    keep: wholeNumber('keep', 'The most sets to build in full (default 12)', 1, 1000),
    prune: { type: 'boolean', describe: 'Prune by estimates; --no-prune builds every set' },
    library: designOptions.library,
    ...choiceOptions,
    ...runOptions,
    ...outputOptions,
    ...presentationOptions,
    ...sharingOptions,
  },
  examples: [
    ['explore --range-bits 32 --workload fir:taps=64', 'A 64-tap filter'],
    ['explore --range-bits 16 --export best', 'A multiply-accumulate unit, with its Verilog'],
  ],
  async run(_, values) {
    const { checkComparisonOutputs } = await import('../comparison.ts');
    const { conduct } = await import('../studies.ts');
    const { planExploration } = await import('../../study/explore/plan.ts');
    const { workload = 'mac', library: libraries, keep, prune, seed } = values;
    const limits = {
      rangeBits: values['range-bits'],
      maxModuli: values['max-moduli'],
      maxWidth: values['max-width'],
    };
    checkComparisonOutputs(values, sourcesOf([workload], values));
    checkFolder(values.export);
    return conduct([workload], values, async (run) => ({
      kind: 'explore',
      plan: await planExploration(workload, { ...limits, libraries, keep, prune, seed }, run),
    }));
  },
});
