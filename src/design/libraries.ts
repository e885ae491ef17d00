import { parseLibraryJson } from '../formats/library-json.ts';
import { readText } from '../formats/text-file.ts';
import type { Library } from '../library/library.ts';
import { InputError } from '../support/errors.ts';
import { packageFile } from '../support/package-files.ts';
import { didYouMean } from '../support/suggest.ts';
import { isFile } from './design-text.ts';
import { TABLE_LIBRARIES } from './table-libraries.ts';
import { TECHNOLOGIES } from './technologies.ts';

export const DEFAULT_LIBRARY = 'unit-gate';

/** The file in libraries/ for each bundled name. */
const BUNDLED = new Map([
  ['unit-gate', 'unit-gate.json'],
  ['full-adder', 'full-adder.json'],
]);

/** The bundled libraries that bring a mapper of their own. */
const MODELS = new Map([...TECHNOLOGIES, ...TABLE_LIBRARIES]);

export const BUNDLED_LIBRARIES: readonly string[] = [...BUNDLED.keys(), ...MODELS.keys()];

/** The libraries that bundled names or files give; the default one if there are none. */
export async function loadLibraries(sources: readonly string[] = []): Promise<Library[]> {
  const loading = (sources.length === 0 ? [DEFAULT_LIBRARY] : sources).map((source) => {
    const model = MODELS.get(source.toLowerCase());
    if (model) return model();
    const bundled = BUNDLED.get(source.toLowerCase());
    if (!bundled && !isFile(source) && !/[./\\]/.test(source)) {
      const known = BUNDLED_LIBRARIES.join(', ');
      throw new InputError(
        `there is no library ${source}. Use ${known} or a file.${didYouMean(source, BUNDLED_LIBRARIES)}`,
      );
    }
    const file = bundled ? packageFile('libraries', bundled) : source;
    return parseLibraryJson(readText(file), file);
  });
  return Promise.all(loading);
}

/** As `loadLibraries`, for work that is done in one. */
export async function loadLibrary(sources: readonly string[] = []): Promise<Library> {
  const [library, ...others] = await loadLibraries(sources);
  if (others.length === 0) return library;
  throw new InputError(
    'this command works in one library. Give one -l, or use "rnsgate compare" for several.',
  );
}
