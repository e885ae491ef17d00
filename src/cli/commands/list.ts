import { listCircuits } from '../../api/catalogue.ts';
import { type Command, defineCommand } from '../command.ts';
import { outputOptions } from '../options.ts';
import { emit } from '../output.ts';

export const list: Command = defineCommand({
  usage: 'list [family]',
  summary: 'List the catalogue, or one family of it',
  options: outputOptions,
  examples: [['list reverse', 'The reverse converters']],
  run: ([family], values) => emit(listCircuits(family), values),
});
