import { catalogue } from '../../../circuits/index.ts';
import { table } from '../../report/document.ts';
import { InputError } from '../../support/errors.ts';
import { didYouMean } from '../../support/suggest.ts';
import { type Command, defineCommand, EXIT } from '../command.ts';
import { outputOptions } from '../options/output.ts';
import { emit } from '../steps.ts';

const familyOf = (id: string): string => id.split('/')[0];

export const list: Command = defineCommand({
  usage: 'list [family]',
  summary: 'List the catalogue, or one family of it',
  options: outputOptions,
  examples: [['list reverse', 'The reverse converters']],
  async run([family], values) {
    const circuits = catalogue
      .filter(({ id }) => family === undefined || familyOf(id) === familyOf(family.toLowerCase()))
      .map(({ id, title, paper }) => ({ id, title, paper: paper?.key }))
      .sort((a, b) => (a.id < b.id ? -1 : 1));
    if (circuits.length === 0) {
      const families = [...new Set(catalogue.map(({ id }) => familyOf(id)))].sort();
      throw new InputError(
        `there is no family ${family}. Use one of ${families.join(', ')}.${didYouMean(family, families)}`,
      );
    }
    const document = [table(circuits, { id: ({ id }) => id, circuit: ({ title }) => title })];
    await emit({ record: { schema: 1, circuits }, document: () => document }, values);
    return EXIT.done;
  },
});
