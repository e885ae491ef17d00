import { pipeline } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import type { PortShape, Values } from '../../spec/spec.ts';
import { InputError, located, type Warn } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import { streamText } from '../text-file.ts';
import { findPort, parsePortValue } from './port-values.ts';

export interface VectorOptions {
  /** Columns to pass over in silence, such as outputs and clocks. */
  readonly ignored?: readonly string[];
  /** Accept `x` for a value, and leave that port out of the vector. */
  readonly allowUnknown?: boolean;
  readonly warn?: Warn;
}

const SEPARATORS = [',', ';', '\t', '|', ' '];
/** The header must stand within so many lines. */
const HEADER_LINES = 100;
const BATCH = 1024;

/** Streams a vector file in batches: CSV with a header of port names, and a row for each vector. */
export async function* readVectors(
  file: string,
  ports: readonly PortShape[],
  options: VectorOptions = {},
): AsyncGenerator<Values[]> {
  const pieces = streamText(file);
  const opening = await openingOf(pieces);
  const { line: headerLine, separator, cells: header } = findHeader(opening, ports, file);
  const columns = columnsOf(header, ports, { file, line: headerLine }, options);
  async function* text(): AsyncGenerator<string> {
    yield opening.split('\n').slice(headerLine).join('\n');
    yield* pieces;
  }
  const parser = parse({
    delimiter: separator,
    info: true,
    max_record_size: LIMITS.rowCharacters,
    relax_column_count: true,
    relax_quotes: true,
  });

  let batch: Values[] = [];
  try {
    for await (const { record, info } of pipeline(text(), parser, () => {})) {
      const cells = tidyCells(record, separator);
      // A comment needs its blank: #N/A is a spreadsheet's error, not one.
      if (
        /^#+(\s|$)/.test(cells[0]) ||
        cells.every((cell) => cell === '') ||
        (cells[0] === header[0] && String(cells) === String(header))
      )
        continue;
      const place = { file, line: headerLine + info.lines };
      if (cells.slice(header.length).some((cell) => cell !== '')) {
        throw new InputError(
          `this row has ${cells.length} values, and the header ${header.length}. Make them agree.`,
          place,
        );
      }
      const known = ports.flatMap((port, i) => {
        const cell = cells[columns[i]] ?? '';
        return options.allowUnknown && /^x$/i.test(cell)
          ? []
          : [[port.name, parsePortValue(cell, port, place, columns[i] + 1)]];
      });
      if (batch.push(Object.fromEntries(known)) < BATCH) continue;
      yield batch;
      batch = [];
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === 'CSV_MAX_RECORD_SIZE' ? 'this row is too long, or a' : 'a';
    throw new InputError(`${cause} quotation mark is not closed. Close or remove it.`, {
      file,
      line: headerLine + Number(error.lines),
    });
  }
  if (batch.length > 0) yield batch;
}

/** Enough of the text to hold the header, however wide. */
async function openingOf(pieces: AsyncGenerator<string>): Promise<string> {
  let opening = '';
  while (
    opening.length < LIMITS.rowCharacters &&
    opening.split('\n', HEADER_LINES + 1).length <= HEADER_LINES
  ) {
    const { done, value } = await pieces.next();
    if (done) break;
    opening += value;
  }
  return opening;
}

/** The port that a column's heading names, with or without its range, as in `a[7:0]`. */
function portOf(ports: readonly PortShape[], heading: string): PortShape | undefined {
  const [, name, high] = /^(.+?)\s*\[(\d+):0\]$/.exec(heading) ?? [];
  const bus = name === undefined ? undefined : findPort(ports, name);
  return findPort(ports, heading) ?? (bus?.width === Number(high) + 1 ? bus : undefined);
}

function tidyCells(record: readonly string[], separator: string): string[] {
  const cells = record.map((cell) =>
    cell
      .trim()
      .replace(/^"(.*)"$/, '$1')
      .trim(),
  );
  return separator === ' ' ? cells.filter((cell) => cell !== '') : cells;
}

/** The first line, with the separator, that names the most ports. Titles and empty rows may stand above it. */
function findHeader(
  opening: string,
  ports: readonly PortShape[],
  file: string,
): { line: number; separator: string; cells: string[] } {
  let best = { line: 0, separator: ',', cells: [] as string[], named: 0 };
  for (const [index, text] of opening.split('\n', HEADER_LINES).entries()) {
    for (const separator of SEPARATORS) {
      const cells = tidyCells(text.split(separator), separator);
      const named = new Set(cells.flatMap((cell) => portOf(ports, cell) ?? [])).size;
      // A title in words may name ports too, so a header with spaces between its names must hold little else.
      if (separator === ' ' && cells.length > 2 * named) continue;
      if (named > best.named) best = { line: index + 1, separator, cells, named };
    }
  }
  if (best.named > 0) return best;
  const names = ports.map(({ name }) => name).slice(0, 12);
  throw new InputError(`no row names the input ports. Begin with a header such as ${names.join(',')}.`, {
    file,
    line: 1,
  });
}

/** The column of each port. */
function columnsOf(
  header: readonly string[],
  ports: readonly PortShape[],
  place: { file: string; line: number },
  options: VectorOptions,
): number[] {
  const named = header.map((cell) => portOf(ports, cell));
  const ignored = new Set(['', ...(options.ignored ?? []).map((name) => name.toLowerCase())]);
  const others = header.filter((cell, i) => !named[i] && !ignored.has(cell.toLowerCase()));
  const columns = ports.map((port) => {
    const column = named.indexOf(port);
    if (column < 0) {
      const near = didYouMean(port.name, others).replace(' Did you mean', ' Is it');
      throw new InputError(`the header has no column for the input ${port.name}. Add one.${near}`, place);
    }
    if (named.lastIndexOf(port) !== column)
      throw new InputError(`the header names ${port.name} twice. Remove one.`, place);
    return column;
  });
  if (others.length > 0)
    options.warn?.(located(`these columns name no input, and are ignored: ${others.join(', ')}.`, place));
  return columns;
}
