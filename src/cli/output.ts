import { once } from 'node:events';
import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { type Answer, isUndecided } from '../api/host.ts';
import { jsonPieces } from '../report/writers/json.ts';
import { FORMATS, render } from '../report/writers/render.ts';
import { InputError } from '../support/errors.ts';
import { extensionOf } from '../support/files.ts';
import { buffered, isWritingFile, type Output, writeFile, writePieces } from '../support/output.ts';
import { type ExitCode, exitFor } from './command.ts';
import type { OutputSettings } from './options.ts';
import { endProgress } from './terminal.ts';

/** Stops a writer whose reader has gone. */
const READER_GONE = Symbol();

/** Runs `produce` on standard output, or on a file that appears only once it is whole. */
export async function writeTo(
  file: string | undefined,
  produce: (output: Output) => Promise<void> | void,
): Promise<void> {
  if (file !== undefined && file !== '-' && file !== '/dev/stdout') return writeFile(file, produce);
  const { stdout } = process;
  const output = buffered(
    (text) => {
      endProgress();
      if (!isClosed) stdout.write(text);
    },
    async () => {
      await (stdout.writableNeedDrain && !isClosed ? once(stdout, 'drain').catch(() => {}) : setImmediate());
      if (isClosed && !isWritingFile()) throw READER_GONE;
    },
  );
  if (isClosed === undefined) watchReader();
  try {
    await produce(output);
  } catch (error) {
    if (error !== READER_GONE) throw error;
  } finally {
    // The rows before a failure are results too.
    output.flush();
  }
}

let isClosed: boolean | undefined;

function watchReader(): void {
  isClosed = false;
  process.stdout.once('error', () => {
    isClosed = true;
  });
}

export function writeLines(file: string | undefined, lines: Iterable<string>): Promise<void> {
  return writeTo(file, (output) => writePieces(output, lines, '\n'));
}

/** Throws `problem` if a second file that a command writes is where its main output goes. */
export function checkApart(file: string | undefined, output: string | undefined, problem: string): void {
  if (file !== undefined && resolve(file) === resolve(output ?? '-')) throw new InputError(problem);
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

/** Writes an answer in the format that was asked for, and gives the exit code. */
export async function emit(result: Answer, values: OutputSettings): Promise<ExitCode> {
  const format = chooseFormat(FORMATS, values);
  const text = format === 'json' ? undefined : await render(result, format);
  await writeTo(values.output, async (output) => {
    if (text !== undefined) return output.write(text);
    await writePieces(output, jsonPieces(result.record));
    output.write('\n');
  });
  return exitFor(result.failed, isUndecided(result));
}
