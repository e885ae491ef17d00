import { parseInteger } from '../../rns/notation.ts';
import { InputError } from '../../support/errors.ts';
import { didYouMean } from '../../support/suggest.ts';

/** One option, for the command line and for scripts alike. A script gives a `Given`, and the engine gets a `Value`. */
export interface Option<Value = unknown, Given = unknown> {
  readonly describe: string;
  /** Another name on the command line. */
  readonly alias?: string;
  /** Reads each text that was given, since a number could have been rounded. An option without it is on or off. */
  read?(texts: readonly string[], flag: string): Value;
  /** Never set: it carries the type. */
  readonly given?: Given;
}

/** Options by their names in camel case. */
export type OptionSet = Readonly<Record<string, Option>>;

export type SettingsOf<Options> = {
  readonly [Name in keyof Options]?: Options[Name] extends Option<infer Value> ? Value : never;
};

export type GivenFor<Options> = {
  readonly [Name in keyof Options]?: Options[Name] extends Option<unknown, infer Given> ? Given : never;
};

export type OneOrMore<T> = T | readonly T[];

/** `range-bits` for `rangeBits`. */
export const flagOf = (name: string): string => name.replace(/[A-Z]/g, (big) => `-${big.toLowerCase()}`);

/** Checks and reads what a script or the command line gave. */
export function readOptions<Options extends OptionSet>(options: Options, given: object): SettingsOf<Options> {
  const settings: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(options, name))
      throw new InputError(`there is no option ${name} here.${didYouMean(name, Object.keys(options))}`);
    const { read } = options[name];
    const values: unknown[] = [value].flat();
    if (!read && typeof value !== 'boolean') throw new InputError(`the option ${name} is true or false.`);
    if (read && !values.every((each) => ['string', 'number', 'bigint'].includes(typeof each)))
      throw new InputError(`the option ${flagOf(name)} needs a value. Give it one.`);
    if (values.length > 0) settings[name] = read ? read(values.map(String), flagOf(name)) : value;
  }
  return settings as SettingsOf<Options>;
}

export const toggle = (describe: string): Option<boolean, boolean> => ({ describe });

/** An option with one value. Of several, the last counts. */
export function single<Value, Given = Value>(
  describe: string,
  parse: (text: string, flag: string) => Value,
): Option<Value, Given> {
  return { describe, read: (texts, flag) => parse(texts[texts.length - 1], flag) };
}

export const text = (describe: string): Option<string, string> => single(describe, (given) => given);

export function repeatable(describe: string): Option<readonly string[], OneOrMore<string>> {
  return { describe, read: (texts) => texts };
}

export function wholeNumber(describe: string, min: number, max = 2 ** 48): Option<number, number | bigint> {
  return single(describe, (given, flag) => {
    const value = /^\d+e\d+$/i.test(given) ? Number(given) : Number(parseInteger(given));
    if (value >= min && value <= max) return value;
    throw new InputError(`--${flag} ${given} is not allowed. Give an integer from ${min} to ${max}.`);
  });
}

export function positiveNumber(describe: string): Option<number, number> {
  return single(describe, (given, flag) => {
    if (Number.isFinite(Number(given)) && Number(given) > 0) return Number(given);
    throw new InputError(`--${flag} ${given} is not allowed. Give a number above 0, such as 2.5.`);
  });
}

/** `otherName` gives the choice that some other text stands for. */
export function oneOf<const T extends string>(
  describe: string,
  choices: readonly T[],
  otherName: (given: string) => string = (given) => given,
): Option<T, T> {
  return single(`${describe}: ${choices.join(', ')}`, (typed, flag) => {
    const given = otherName(typed);
    const match = choices.find((choice) => choice === given.toLowerCase());
    if (match) return match;
    throw new InputError(
      `--${flag} ${given} is not one of ${choices.join(', ')}.${didYouMean(given, choices)}`,
    );
  });
}

/** Throws if more than one of some options was given. */
export function atMostOne<Settings extends object>(
  settings: Settings,
  ...names: (keyof Settings & string)[]
): void {
  const given = names.filter((name) => settings[name] !== undefined && settings[name] !== false).map(flagOf);
  if (given.length > 1) throw new InputError(`--${given[0]} and --${given[1]} exclude each other. Give one.`);
}
