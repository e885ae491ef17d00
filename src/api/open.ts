import type { Library } from '../library/library.ts';
import { type Design, loadDesign } from '../load/design.ts';
import { guessworkIn } from '../load/fitting/premises.ts';
import { bestInLibrary } from '../load/libraries/finalists.ts';
import { loadLibrary } from '../load/libraries/libraries.ts';
import { filesNamedBy } from '../load/parameter-files.ts';
import type { Host } from './host.ts';
import { type DesignSettings, loadingOf } from './options/design.ts';

interface InputFiles {
  readonly library?: readonly string[];
  readonly vectors?: string;
  readonly sdc?: string;
  readonly spef?: string;
  readonly sdf?: string;
  readonly activity?: string;
  readonly against?: string;
}

/** The files that a run reads, or may. */
export function sourcesOf(designs: readonly string[], settings: InputFiles): (string | undefined)[] {
  const { library = [], vectors, sdc, spef, sdf, activity, against = [] } = settings;
  return [...designs.concat(against).flatMap(filesNamedBy), ...library, vectors, sdc, spef, sdf, activity];
}

/** Loads what a function on one design works with. What was guessed is told here, unless a verdict will tell it. */
export async function openDesign(
  text: string,
  settings: DesignSettings & InputFiles,
  host: Host,
  givesVerdict = false,
): Promise<{ design: Design; library: Library }> {
  host.reading(sourcesOf([text], settings));
  const library = await loadLibrary(settings.library);
  const design = await bestInLibrary(text, library, (each) =>
    loadDesign(each, { ...loadingOf(settings), cells: library.cells, warn: host.warn }),
  );
  if (design.circuit && settings.spec !== undefined)
    host.warn('--spec is for netlist files. This circuit keeps its own.');
  const guesswork = givesVerdict ? undefined : guessworkIn(design.premises);
  if (guesswork) host.note(guesswork);
  return { library, design };
}
