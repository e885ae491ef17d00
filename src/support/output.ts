import {
  closeSync,
  fchmodSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { InputError } from './errors.ts';
import { fileError } from './files.ts';
import { filesRead } from './inputs.ts';

/** Where a command writes. */
export interface Output {
  write(text: string | Uint8Array): void;
  /** Long writers await this now and then, so that a slow pipe holds them back and Ctrl-C is heard. */
  breathe(): Promise<void>;
}

const BUFFER_CHARACTERS = 1 << 16;
const CHARACTERS_PER_BREATH = 1 << 18;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function buffered(
  flush: (text: string | Uint8Array) => void,
  pause: () => Promise<unknown>,
): Output & { flush(): void } {
  let held = '';
  const output = {
    write(text: string | Uint8Array): void {
      if (typeof text === 'string') held += text;
      if (typeof text !== 'string' || held.length >= BUFFER_CHARACTERS) output.flush();
      if (typeof text !== 'string') flush(text);
    },
    flush(): void {
      if (held) flush(held);
      held = '';
    },
    async breathe(): Promise<void> {
      await pause();
    },
  };
  return output;
}

/** Throws if writing `file` cannot work, or would destroy a file that has been read, or one of the `sources` still to be. */
export function checkOutput(file: string | undefined, sources: readonly (string | undefined)[] = []): void {
  if (file === undefined || file === '-') return;
  if (file === '') throw new InputError('the name of the output is empty. Give -o a file name.');
  const identity = (path?: string): string | undefined => {
    try {
      const { dev, ino } = statSync(path ?? '');
      return `${dev}:${ino}`;
    } catch {
      return undefined;
    }
  };
  if (identity(dirname(file)) === undefined)
    throw new InputError('its folder does not exist. Create it first.', { file });
  if (identity(file) !== undefined && [...sources, ...filesRead()].map(identity).includes(identity(file))) {
    throw new InputError('this command also reads that file. Choose another name for the output.', { file });
  }
}

/** Writes any number of pieces, each with an ending, and breathes between them. */
export async function writePieces(output: Output, pieces: Iterable<string>, ending = ''): Promise<void> {
  let sinceBreath = 0;
  for (const piece of pieces) {
    output.write(piece + ending);
    sinceBreath += piece.length + ending.length;
    if (sinceBreath < CHARACTERS_PER_BREATH) continue;
    await output.breathe();
    sinceBreath = 0;
  }
}

let unfinishedFiles = 0;
export const isWritingFile = (): boolean => unfinishedFiles > 0;

/** Runs `produce` on a file that appears only once it is whole. */
export async function writeFile<T>(file: string, produce: (output: Output) => Promise<T> | T): Promise<T> {
  const attempt = <Value>(action: () => Value): Value => {
    try {
      return action();
    } catch (error) {
      throw fileError(error, file);
    }
  };
  const existing = attempt(() => statSync(file, { throwIfNoEntry: false }));
  const target = existing?.isFile() ? realpathSync(file) : file;
  // A device or a pipe cannot be replaced, so it is written in place.
  const draft =
    existing && !existing.isFile()
      ? undefined
      : join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.part`);
  if (draft && existing) checkOutput(file);
  const discard = (): void => {
    if (draft) rmSync(draft, { force: true });
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  process.once('exit', discard);
  for (const signal of SIGNALS) process.once(signal, interrupt);
  const descriptor = attempt(() => openSync(draft ?? target, 'w'));
  unfinishedFiles++;
  try {
    // A gzip file may be several packed pieces in a row.
    const pack = /\.gz$/i.test(file) ? (await import('node:zlib')).gzipSync : undefined;
    const output = buffered(
      (text) => attempt(() => writeFileSync(descriptor, pack?.(text) ?? text)),
      setImmediate,
    );
    const result = await produce(output);
    output.flush();
    // Some inputs are read only while the output is made.
    if (draft && existing) checkOutput(file);
    if (draft && existing) attempt(() => fchmodSync(descriptor, existing.mode));
    if (draft) attempt(() => renameSync(draft, target));
    return result;
  } finally {
    unfinishedFiles--;
    closeSync(descriptor);
    discard();
    process.off('exit', discard);
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
