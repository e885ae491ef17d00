import { zonesDocument } from '../../report/zones.ts';
import { type Command, defineCommand, EXIT } from '../command.ts';
import { designOptions } from '../options/design.ts';
import { wholeNumber } from '../options/kinds.ts';
import { outputOptions } from '../options/output.ts';
import { runOptions } from '../options/run.ts';
import { emit, openDesign } from '../steps.ts';

const { library: _, ...withoutLibrary } = designOptions;

export const zones: Command = defineCommand({
  usage: 'zones <design>',
  summary: 'Simulate a design as zone-clocked QCA, with a new vector in every cycle',
  options: {
    unbalanced: { type: 'boolean', describe: 'Leave out the delay elements that balance the paths' },
    random: wholeNumber('random', 'Simulate this many random vectors', 1, 1e6),
    ...withoutLibrary,
    ...outputOptions,
    seed: runOptions.seed,
  },
  examples: [['zones reverse/majd:n=2', 'Every path crosses the same number of zones']],
  async run([text], values) {
    const { design } = await openDesign(text, { ...values, library: ['qca'] });
    const { runZones } = await import('../../study/zones.ts');
    const run = runZones(design, values);
    await emit({ record: run, document: () => zonesDocument(run) }, values);
    return run.status === 'failed' ? EXIT.wrongCircuit : EXIT.done;
  },
});
