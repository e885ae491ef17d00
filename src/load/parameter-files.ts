import { parsePla, plaTable } from '../formats/pla/read.ts';
import { readText } from '../formats/text-file.ts';
import { parseInteger } from '../rns/notation.ts';
import { InputError } from '../support/errors.ts';
import { parseDesignText } from './design-text.ts';

/** What a design text may read: its source, and each `@FILE`. */
export function filesNamedBy(text: string): string[] {
  const { source, parameters } = parseDesignText(text);
  return [
    source,
    ...[...parameters.values()].filter((value) => value.startsWith('@')).map((value) => value.slice(1)),
  ];
}

/** The parameters with each `@FILE` replaced by the integers in that file. */
export function withFilesRead(parameters: ReadonlyMap<string, string>): Map<string, string> {
  return new Map(
    [...parameters].map(([name, text]) => [
      name,
      text.startsWith('@') ? String(readIntegers(text.slice(1))) : text,
    ]),
  );
}

/** One column or one row of integers. Titles may stand above them. A PLA file gives its rows, with 0 for a don't-care. */
function readIntegers(file: string): bigint[] {
  if (/\.pla(\.gz)?$/i.test(file))
    return plaTable(parsePla(readText(file), file), { file }).map((row) => row ?? 0n);
  const rows: bigint[][] = [];
  for (const [index, text] of readText(file).split('\n').entries()) {
    const cells =
      text
        .replace(/(^|\s)(#\s|\/\/).*/, '')
        .replaceAll('\u2212', '-')
        .match(/[^\s,;|"'[\]]+/g) ?? [];
    if (cells.length === 0 || (rows.length === 0 && cells.some((cell) => /^\p{L}/u.test(cell)))) continue;
    const place = { file, line: index + 1 };
    rows.push(
      cells.map((cell) => {
        const value = /\d-\d+-\d/.test(cell) ? undefined : parseInteger(cell.replace(/^(-?\d+)\.00?$/, '$1'));
        if (value !== undefined) return value;
        throw new InputError(
          `${cell.slice(0, 40)} is not an integer. Scale and round it, and write all its digits.`,
          place,
        );
      }),
    );
    if (rows.length > 1 && rows[0].length + cells.length > 2) {
      throw new InputError(
        'this makes a table, and a list is needed. Keep one row, or one column, of integers.',
        place,
      );
    }
  }
  if (rows.length === 0) throw new InputError('it holds no integers. Write one to a line.', { file });
  return rows.flat();
}
