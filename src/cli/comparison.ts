import { dirname, join, relative, resolve, sep } from 'node:path';
import { bibtex } from '../report/bibtex.ts';
import { comparisonDocument } from '../report/comparison.ts';
import { type Document, picturesOf, withLinks } from '../report/document.ts';
import { svgFile } from '../report/svg.ts';
import type { Comparison } from '../study/compare.ts';
import { RANGE_BITS } from '../study/comparison-plan.ts';
import { isWrong } from '../study/ranking.ts';
import { InputError } from '../support/errors.ts';
import { EXIT, type ExitCode, type ValuesOf } from './command.ts';
import { checkFolder, makeFolder } from './folders.ts';
import type { presentationOptions } from './options/comparison.ts';
import type { outputOptions } from './options/output.ts';
import { checkOutput, writeTo } from './output.ts';
import { emit } from './steps.ts';

type Values = ValuesOf<typeof outputOptions> & Partial<ValuesOf<typeof presentationOptions>>;

/** Throws, before any work is done, if a comparison could not be written or would destroy one of `sources`. */
export function checkComparisonOutputs(
  { output, bibtex: file, charts }: Values,
  sources: readonly (string | undefined)[],
): void {
  for (const each of [output, file]) checkOutput(each, sources);
  checkFolder(charts);
  if (output !== undefined && file !== undefined && resolve(output) === resolve(file)) {
    throw new InputError('the table and the BibTeX cannot share a file. Choose another name for one.', {
      file,
    });
  }
}

/** Writes a comparison, with its BibTeX and its charts if they are asked for, and gives the exit code. */
export async function emitComparison(
  comparison: Comparison,
  values: Values,
  document?: Document,
): Promise<ExitCode> {
  const { results, unbuilt } = comparison;
  if (results.length === 0 && unbuilt.length > 0 && unbuilt[0].size?.name !== RANGE_BITS) {
    throw new InputError(`no design can be built. ${unbuilt[0].label}: ${unbuilt[0].reason}`);
  }
  let parts = document ?? comparisonDocument(comparison, { cites: values.bibtex !== undefined });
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
  await emit({ record: comparison, document: () => parts }, values);
  return results.some(isWrong) ? EXIT.wrongCircuit : EXIT.done;
}

export async function writeCharts(document: Document, folder: string): Promise<void> {
  makeFolder(folder);
  for (const picture of picturesOf(document)) {
    const svg = await picture.svg();
    if (svg) await writeTo(join(folder, `${picture.name}.svg`), (output) => output.write(svgFile(svg)));
  }
}
