import type { Values } from '../circuit/spec.ts';
import { type Design, loadDesign, shapesOf } from '../design/design.ts';
import { loadLibrary } from '../design/libraries.ts';
import { filesNamedBy } from '../design/parameter-files.ts';
import { extensionOf } from '../formats/netlist-file.ts';
import type { Library } from '../library/library.ts';
import { jsonPieces } from '../report/json.ts';
import { FORMATS, type Result, render } from '../report/render.ts';
import type { ValuesOf } from './command.ts';
import { type designOptions, designSettings } from './options/design.ts';
import type { outputOptions } from './options/output.ts';
import { checkOutput, writePieces, writeTo } from './output.ts';
import { warn } from './terminal.ts';

type DesignValues = ValuesOf<typeof designOptions> & {
  readonly output?: string;
  readonly vectors?: string;
  readonly sdc?: string;
};

/** The files that a command reads, or may. */
export function sourcesOf(designs: readonly string[], values: Partial<DesignValues>): (string | undefined)[] {
  return [...designs.flatMap(filesNamedBy), ...(values.library ?? []), values.vectors, values.sdc];
}

/** Loads what a command on one design works with, once it is sure that its output can be written. */
export async function openDesign(
  text: string,
  values: DesignValues,
): Promise<{ design: Design; library: Library }> {
  checkOutput(values.output, sourcesOf([text], values));
  const library = await loadLibrary(values.library);
  const design = await loadDesign(text, { ...designSettings(values), cells: library.cells });
  if (design.circuit && values.spec !== undefined)
    warn('--spec is for netlist files. This circuit keeps its own.');
  return { library, design };
}

/** The batches of a user's vector file. */
export async function* vectorsFor(
  { netlist }: Design,
  file: string,
  allowUnknown = false,
): AsyncGenerator<Values[]> {
  const { readVectors } = await import('../formats/vectors.ts');
  const ignored = netlist.clocks.map(({ name }) => name);
  yield* readVectors(file, shapesOf(netlist.inputs), { ignored, allowUnknown, warn });
}

/** The endings that are not a format's own name. */
const FORMAT_OF_ENDING = new Map([
  ['.tex', 'latex'],
  ['.markdown', 'md'],
  ['.htm', 'html'],
  ['.gv', 'dot'],
]);

/** The format that was asked for, else the one that the output's name implies, else the first. */
export function chooseFormat<T extends string>(
  formats: readonly T[],
  values: { format?: T; output?: string },
): T {
  const ending = extensionOf(values.output ?? '');
  const implied = FORMAT_OF_ENDING.get(ending) ?? ending.slice(1);
  return values.format ?? formats.find((format) => format === implied) ?? formats[0];
}

export async function emit(result: Result, values: ValuesOf<typeof outputOptions>): Promise<void> {
  const format = chooseFormat(FORMATS, values);
  const text = format === 'json' ? undefined : await render(result, format);
  await writeTo(values.output, async (output) => {
    if (text !== undefined) return output.write(text);
    await writePieces(output, jsonPieces(result.record));
    output.write('\n');
  });
}
