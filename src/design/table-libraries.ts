import { parseLibraryJson } from '../formats/library-json.ts';
import { readText } from '../formats/text-file.ts';
import type { Library } from '../library/library.ts';
import { packageFile } from '../support/package-files.ts';

const nmos = (name: string, alpha: number) => async (): Promise<Library> => {
  const file = packageFile('libraries', 'full-adder.json');
  const { nmosLibrary } = await import('../library/planes/nmos.ts');
  return nmosLibrary(name, alpha, parseLibraryJson(readText(file), file));
};

/** Each is loaded only when it is named. */
export const TABLE_LIBRARIES: ReadonlyMap<string, () => Promise<Library>> = new Map([
  ['pla', async () => (await import('../library/planes/pla.ts')).pla],
  ['nmos', nmos('nmos', 1)],
  ['nmos-500nm', nmos('nmos-500nm', 8)],
]);
