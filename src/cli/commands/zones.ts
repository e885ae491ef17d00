import { zoneOptions } from '../../api/options/simulate.ts';
import { type Command, defineCommand } from '../command.ts';
import { terminalHost } from '../host.ts';
import { outputOptions } from '../options.ts';
import { emit } from '../output.ts';

export const zones: Command = defineCommand({
  usage: 'zones <design>',
  summary: 'Simulate a design as zone-clocked QCA, with a new vector in every cycle',
  options: { ...zoneOptions, ...outputOptions },
  examples: [['zones reverse/majd:n=2', 'Every path crosses the same number of zones']],
  async run([text], values) {
    const { simulateInZones } = await import('../../api/zones.ts');
    return emit(await simulateInZones(text, values, terminalHost(values)), values);
  },
});
