import { pow2 } from '../../rns/integers.ts';
import { parseInteger } from '../../rns/notation.ts';
import type { PortShape } from '../../spec/spec.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { cached } from '../../support/lists.ts';
import { oneLine } from '../../support/text.ts';

type Named = { readonly name: string };

/** The unsigned value that a user's text puts on a port. A negative one is taken in two's complement. */
export function parsePortValue(
  text: string,
  { name, width }: PortShape,
  place?: Place,
  column?: number,
): bigint {
  const refuse = (problem: string): never => {
    throw new InputError(
      `${column === undefined ? '' : `column ${column}: `}${name} = ${shown(text)} ${problem}`,
      place,
    );
  };
  if (text.length > 2 * LIMITS.wordBits)
    refuse(`is past the limit of ${LIMITS.wordBits} bits. Check the separators.`);
  const value = /^\d+$/.test(text) ? BigInt(text) : integerIn(text);
  if (value === undefined) {
    if (/^[-+]?\d+([.,]\d*)?e\+?\d+$/i.test(text))
      refuse('was rounded by a spreadsheet. Format the column as text and enter it again.');
    return refuse('is not an integer. Write it like 255, 0xff, 0b101 or -3, with no separators.');
  }
  if (value >= pow2(width) || value < -pow2(width - 1)) {
    refuse(
      `does not fit its ${width}-bit port. Use ${width > 64 ? `0 to 2^${width}-1` : `0 to ${pow2(width) - 1n}`}.`,
    );
  }
  return BigInt.asUintN(width, value);
}

const shown = (text: string): string =>
  oneLine(text.length > 60 ? `${text.slice(0, 57)}...` : text) || '(empty)';

/** Undefined too for a power that is too large or no integer, so that the caller can say where it stands. */
function integerIn(text: string): bigint | undefined {
  try {
    return parseInteger(plainInteger(text));
  } catch {
    return undefined;
  }
}

/** Undoes what spreadsheets and HDLs add to an integer. `1.000` stays, since it may be a thousand. */
function plainInteger(text: string): string {
  if (/\d-\d+-\d/.test(text)) return '';
  // 1.7E+01 shows every digit, and 1.2E+19 does not.
  const [, fraction = '', exponent] = /^-?\d(?:[.,](\d*))?e\+?(\d+)$/i.exec(text) ?? [];
  const scientific = Number(text.replace(',', '.'));
  if (fraction.length >= Number(exponent) && Number.isSafeInteger(scientific)) return String(scientific);
  return text
    .replace(/^="(.*)"$|^'(?=[-\d])/, '$1')
    .replace('\u2212', '-')
    .replace(/^(-?\d+)[.,]00?$/, '$1')
    .replace(/^\d*'([hbd])/i, (_, radix: string) => ({ h: '0x', b: '0b' })[radix.toLowerCase()] ?? '');
}

const byLowerCase = cached((ports: readonly Named[]) => {
  const groups = new Map<string, Named[]>();
  for (const port of ports) {
    const key = port.name.toLowerCase();
    if (!groups.get(key)?.push(port)) groups.set(key, [port]);
  }
  return groups;
});

/** The port that a user's name means: its exact name, or the only one that matches in another letter case. */
export function findPort<T extends Named>(ports: readonly T[], typed: string): T | undefined {
  const loose = (byLowerCase(ports).get(typed.toLowerCase()) ?? []) as T[];
  return loose.length === 1 ? loose[0] : loose.find(({ name }) => name === typed);
}
