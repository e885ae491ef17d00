import { parseLibraryJson } from '../../formats/json/library.ts';
import { readText } from '../../formats/text-file.ts';
import type { Library } from '../../library/library.ts';
import { packageFile } from '../../support/package-files.ts';

const nmos = (name: string, alpha: number) => async (): Promise<Library> => {
  const file = packageFile('libraries', 'full-adder.json');
  const { nmosLibrary } = await import('../../mapping/planes/nmos.ts');
  return nmosLibrary(name, alpha, parseLibraryJson(readText(file), file));
};

const lut = (name: string, dedicated: boolean) => async (): Promise<Library> =>
  (await import('../../mapping/lut/library.ts')).lutLibrary(name, { dedicated });

/** The bundled libraries that bring a mapper of their own. Each is loaded only when it is named. */
export const TECHNOLOGIES: ReadonlyMap<string, () => Promise<Library>> = new Map([
  ['qca', async () => (await import('../../mapping/qca/library.ts')).qca],
  ['lut6', lut('lut6', true)],
  ['lut6-no-carry', lut('lut6-no-carry', false)],
  ['pla', async () => (await import('../../mapping/planes/pla.ts')).pla],
  ['nmos', nmos('nmos', 1)],
  ['nmos-500nm', nmos('nmos-500nm', 8)],
]);
