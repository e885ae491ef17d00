import { isAscii } from 'node:buffer';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { createGunzip, gunzipSync } from 'node:zlib';
import { InputError } from '../support/errors.ts';
import { fileError } from '../support/files.ts';
import { noteRead } from '../support/inputs.ts';
import { checkLimit, LIMITS } from '../support/limits.ts';

const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The content of a file, unpacked if it is gzipped. */
export function readBytes(file: string): Buffer {
  try {
    checkLimit(statSync(file).size, LIMITS.fileBytes, 'bytes', { file });
    const bytes = readFileSync(file);
    noteRead(file);
    return isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes }) : bytes;
  } catch (error) {
    throw fileError(error, file);
  }
}

/** UTF-16 by its mark or its zero bytes; else UTF-8 if the bytes allow it; else the Western code page. */
function encodingOf(bytes: Uint8Array, file: string, partial: boolean): string {
  const [first, second] = bytes;
  if (
    bytes.subarray(0, 4).filter((byte) => byte === 0).length >= 3 ||
    (first === 0xff && bytes[2] === 0 && bytes[3] === 0)
  ) {
    throw new InputError('this is UTF-32 or not text at all. Save it as UTF-8.', { file });
  }
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: partial });
    return 'utf-8';
  } catch {
    return 'windows-1252';
  }
}

const normalise = (text: string): string =>
  text
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/[\ufeff\u200b]/g, '');

/** Text with `\n` line ends, whatever its encoding. */
export function decodeText(bytes: Uint8Array, file: string): string {
  if (bytes[0] !== 0 && bytes[1] !== 0 && isAscii(bytes)) {
    // Large netlists are ASCII, which needs no decoding and takes one byte for each character.
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    return text.includes('\r') ? normalise(text) : text;
  }
  return normalise(new TextDecoder(encodingOf(bytes, file, false)).decode(bytes));
}

export function readText(file: string): string {
  return decodeText(readBytes(file), file);
}

/** `readText` in pieces, for files whose length must not bound memory. */
export async function* streamText(file: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let held = '';
  try {
    for await (const bytes of streamBytes(file)) {
      decoder ??= new TextDecoder(encodingOf(bytes, file, true));
      const text = held + decoder.decode(bytes, { stream: true });
      // A CR at the end may be half of a CRLF.
      held = text.endsWith('\r') ? '\r' : '';
      yield normalise(held ? text.slice(0, -1) : text);
    }
  } catch (error) {
    throw fileError(error, file);
  }
  yield normalise(held + (decoder?.decode() ?? ''));
}

async function* streamBytes(file: string): AsyncGenerator<Buffer> {
  const pieces: AsyncIterableIterator<Buffer> = createReadStream(file)[Symbol.asyncIterator]();
  const first = await pieces.next();
  noteRead(file);
  if (first.done) return;
  async function* all(): AsyncGenerator<Buffer> {
    yield first.value;
    yield* pieces;
  }
  if (!isGzip(first.value)) return yield* all();
  const { pipeline } = await import('node:stream');
  // Errors reach the reader through the last stream.
  return yield* pipeline(all(), createGunzip(), () => {});
}

/** The lines of a text with their numbers, one at a time. */
export function* numberedLines(text: string): Generator<[line: number, text: string]> {
  for (let [start, line] = [0, 1]; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    yield [line, text.slice(start, end)];
    start = end + 1;
  }
}

/** The line, from 1, that holds an offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
