import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Choice, choiceOptions } from '../api/options/exploration.ts';
import type { SettingsOf } from '../api/options/kinds.ts';
import type { StudyAnswer } from '../api/studies.ts';
import { type Document, picturesOf, withLinks } from '../report/document.ts';
import { bibtex } from '../report/writers/bibtex.ts';
import { svgFile } from '../report/writers/svg.ts';
import { InputError } from '../support/errors.ts';
import type { ExitCode } from './command.ts';
import { checkFolder, makeFolder } from './folders.ts';
import type { outputOptions, presentationOptions } from './options.ts';
import { emit, writeLines, writeTo } from './output.ts';
import { say } from './terminal.ts';

/** The options that say what becomes of a study's result, and change nothing in the study. */
export type Presentation = SettingsOf<
  typeof outputOptions & typeof presentationOptions & typeof choiceOptions
>;

export const PRESENTATION_FLAGS = ['format', 'output', 'bibtex', 'charts', 'export', 'choose'] as const;

/** Throws, before any work is done, if the result of a study could not be written. */
export function checkPresentation({ output, bibtex: file, charts, export: folder }: Presentation): void {
  for (const each of [charts, folder]) checkFolder(each);
  if (output !== undefined && file !== undefined && resolve(output) === resolve(file)) {
    throw new InputError('the table and the BibTeX cannot share a file. Choose another name for one.', {
      file,
    });
  }
}

/** Writes the result of a study, with its BibTeX, its charts and its chosen design if they are asked for. */
export async function present(answer: StudyAnswer, values: Presentation): Promise<ExitCode> {
  if (answer.kind === 'verify') return emit(answer, values);
  const { results } = answer.record;
  let parts = answer.document();
  if (values.charts !== undefined) {
    await writeCharts(parts, values.charts);
    parts = withLinks(
      parts,
      relative(dirname(values.output ?? ''), values.charts)
        .split(sep)
        .join('/'),
    );
  }
  if (values.bibtex !== undefined) {
    await writeTo(values.bibtex, (output) =>
      output.write(bibtex(results.flatMap(({ paper }) => paper ?? []))),
    );
  }
  const exit = await emit({ ...answer, document: () => parts }, values);
  if (answer.kind === 'explore' && values.export !== undefined)
    await exportChosen(answer, values.choose ?? 'area-delay', values.export);
  return exit;
}

export async function writeCharts(document: Document, folder: string): Promise<void> {
  makeFolder(folder);
  for (const picture of picturesOf(document)) {
    const svg = await picture.svg();
    if (svg) await writeTo(join(folder, `${picture.name}.svg`), (output) => output.write(svgFile(svg)));
  }
}

async function exportChosen(
  { record }: StudyAnswer & { kind: 'explore' },
  choice: Choice,
  folder: string,
): Promise<void> {
  const { label, files } = await (await import('../api/explore.ts')).chosenFiles(record, choice);
  makeFolder(folder);
  for (const [file, lines] of Object.entries(files)) await writeLines(join(folder, file), lines);
  const paths = Object.keys(files).map((file) => join(folder, file));
  say(`exported ${label}, the RNS design with the least ${choice}, to ${paths.join(', ')}.`);
}
