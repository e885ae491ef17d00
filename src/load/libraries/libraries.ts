import { bundledCells } from '../../formats/hdl/options.ts';
import { parseLibraryJson } from '../../formats/json/library.ts';
import { readText } from '../../formats/text-file.ts';
import type { Library } from '../../library/library.ts';
import { InputError } from '../../support/errors.ts';
import { packageFile } from '../../support/package-files.ts';
import { didYouMean } from '../../support/suggest.ts';
import { isFile } from '../design-text.ts';
import { TECHNOLOGIES } from './technologies.ts';

export const DEFAULT_LIBRARY = 'unit-gate';

/** The file in libraries/ for each bundled name. */
const BUNDLED = new Map([
  ['unit-gate', 'unit-gate.json'],
  ['full-adder', 'full-adder.json'],
  ['cmos130', 'cmos130.lib'],
]);

export const BUNDLED_LIBRARIES: readonly string[] = [...BUNDLED.keys(), ...TECHNOLOGIES.keys()];

/** The libraries that bundled names or files give; the default one if there are none. */
export function loadLibraries(sources: readonly string[] = []): Promise<Library[]> {
  return load(sources, false);
}

/** As `loadLibraries`, for work that is done in one. */
export async function loadLibrary(sources: readonly string[] = []): Promise<Library> {
  const [library, other] = await load(sources, true);
  if (!other) return library;
  throw new InputError(
    `this command works in one library, and ${library.name} and ${other.name} are two. Give one, or use "rnsgate compare" for several.`,
  );
}

async function load(sources: readonly string[], asOne: boolean): Promise<Library[]> {
  const entries: (Library | { text: string; file: string })[] = [];
  const distinct = [...new Set(sources.length === 0 ? [DEFAULT_LIBRARY] : sources)];
  for (const source of distinct) {
    const model = TECHNOLOGIES.get(source.toLowerCase());
    if (model) {
      entries.push(await model());
      continue;
    }
    const file = fileOf(source);
    const text = readText(file);
    entries.push(isJson(text, file) ? parseLibraryJson(text, file) : { text, file });
  }
  const files = entries.filter((entry) => 'text' in entry);
  const joined =
    files.length > 0 ? (await import('./liberty-libraries.ts')).libertyLibraries(files, asOne) : undefined;
  return entries.flatMap((entry, i) => {
    const library = 'text' in entry ? joined?.get(entry.file) : entry;
    if (BUNDLED_LIBRARIES.includes(distinct[i].toLowerCase()))
      for (const cell of library?.cells ?? []) bundledCells.add(cell);
    return library ?? [];
  });
}

function fileOf(source: string): string {
  const bundled = BUNDLED.get(source.toLowerCase());
  if (bundled) return packageFile('libraries', bundled);
  if (isFile(source) || /[./\\]/.test(source)) return source;
  const known = BUNDLED_LIBRARIES.join(', ');
  throw new InputError(
    `there is no library ${source}. Use ${known} or a file.${didYouMean(source, BUNDLED_LIBRARIES)}`,
  );
}

function isJson(text: string, file: string): boolean {
  return (
    /\.jsonc?(\.gz)?$/i.test(file) ||
    /^\s*[{[]/.test(text.slice(0, 10_000).replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ''))
  );
}
