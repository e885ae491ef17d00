import { parseInteger } from '../../rns/notation.ts';
import { InputError } from '../../support/errors.ts';
import { didYouMean } from '../../support/suggest.ts';

export interface ValueOption<T> {
  readonly type: 'string';
  readonly requiresArg: true;
  readonly describe: string;
  readonly coerce: (given: string | string[]) => T;
}

/** An option with one value. Every value is taken as text, since yargs would round a large integer. */
function single<T>(describe: string, parse: (text: string) => T): ValueOption<T> {
  return {
    type: 'string',
    requiresArg: true,
    describe,
    coerce: (given) => parse([given].flat().at(-1) as string),
  };
}

export const text = (describe: string): ValueOption<string> => single(describe, String);

export function repeatable(describe: string): ValueOption<string[]> {
  return { type: 'string', requiresArg: true, describe, coerce: (given) => [given].flat() };
}

export function wholeNumber(flag: string, describe: string, min: number, max = 2 ** 48): ValueOption<number> {
  return single(describe, (given) => {
    const value = /^\d+e\d+$/i.test(given) ? Number(given) : Number(parseInteger(given));
    if (value >= min && value <= max) return value;
    throw new InputError(`--${flag} ${given} is not allowed. Give an integer from ${min} to ${max}.`);
  });
}

export function positiveNumber(flag: string, describe: string): ValueOption<number> {
  return single(describe, (given) => {
    if (Number.isFinite(Number(given)) && Number(given) > 0) return Number(given);
    throw new InputError(`--${flag} ${given} is not allowed. Give a number above 0, such as 2.5.`);
  });
}

export function oneOf<const T extends string>(
  flag: string,
  describe: string,
  choices: readonly T[],
): ValueOption<T> {
  return single(`${describe}: ${choices.join(', ')}`, (given) => {
    const match = choices.find((choice) => choice === given.toLowerCase());
    if (match) return match;
    throw new InputError(
      `--${flag} ${given} is not one of ${choices.join(', ')}.${didYouMean(given, choices)}`,
    );
  });
}

/** Throws if more than one of some options was given. */
export function atMostOne(values: Readonly<Record<string, unknown>>, ...flags: string[]): void {
  const given = flags.filter((flag) => values[flag] !== undefined && values[flag] !== false);
  if (given.length > 1) throw new InputError(`--${given[0]} and --${given[1]} exclude each other. Give one.`);
}
