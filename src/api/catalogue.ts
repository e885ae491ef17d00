import { catalogue } from '../../circuits/index.ts';
import { table } from '../report/document.ts';
import { descriptionDocument } from '../report/sections/description.ts';
import { type Description, describeDesign } from '../study/describe.ts';
import { InputError } from '../support/errors.ts';
import { didYouMean } from '../support/suggest.ts';
import type { Answer, Host } from './host.ts';
import { openDesign } from './open.ts';
import type { DesignSettings } from './options/design.ts';

const familyOf = (id: string): string => id.split('/')[0];

export function listCircuits(family?: string): Answer {
  const circuits = catalogue
    .filter(({ id }) => family === undefined || familyOf(id) === familyOf(family.toLowerCase()))
    .map(({ id, title, paper }) => ({ id, title, paper: paper?.key }))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  if (family !== undefined && circuits.length === 0) {
    const families = [...new Set(catalogue.map(({ id }) => familyOf(id)))].sort();
    throw new InputError(
      `there is no family ${family}. Use one of ${families.join(', ')}.${didYouMean(family, families)}`,
    );
  }
  const document = [table(circuits, { id: ({ id }) => id, circuit: ({ title }) => title })];
  return { record: { schema: 1, circuits }, document: () => document };
}

export async function describe(
  text: string,
  settings: DesignSettings,
  host: Host,
): Promise<Answer<Description>> {
  const record = describeDesign((await openDesign(text, settings, host)).design);
  return { record, document: () => descriptionDocument(record) };
}
