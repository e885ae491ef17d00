import { basename } from 'node:path';
import type { Reading } from '../../study/measure/reading.ts';
import type { Fact } from '../document.ts';
import { listed, plural } from '../figures.ts';

const MOST_NAMED = 4;

/** What was read, by whom, and where the gates may differ from a simulation of it. */
export function readingFact({ files, reader, parameters, caveats }: Reading): Fact {
  const names = files.map((file) => basename(file));
  const shown =
    names.length > MOST_NAMED
      ? [...names.slice(0, MOST_NAMED - 1), plural(names.length - MOST_NAMED + 1, 'more file')]
      : names;
  const settings = Object.entries(parameters).map(([name, value]) => `${name}=${value}`);
  const values =
    settings.length > 0
      ? `, with ${settings.slice(0, 2 * MOST_NAMED).join(', ')}${settings.length > 2 * MOST_NAMED ? ', ...' : ''}`
      : '';
  return [
    'Read',
    `${listed(shown)}${reader ? `, as RTL by ${reader}` : ''}${values}`,
    ...caveats.map((caveat) => `caveat: ${caveat}`),
  ];
}
