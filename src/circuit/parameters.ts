import { ADDER_CHOICES, type AdderStyle } from '../blocks/adders/prefix.ts';
import { bitLength, pow2, product } from '../rns/integers.ts';
import { sharedFactor } from '../rns/moduli.ts';
import { formatModulus, parseInteger } from '../rns/notation.ts';
import { InputError } from '../support/errors.ts';
import { checkLimit } from '../support/limits.ts';
import { didYouMean } from '../support/suggest.ts';

/** The values of the parameters that are declared before this one. */
// biome-ignore lint/suspicious/noExplicitAny: their types are still being inferred where this is used
export type Earlier = Readonly<Record<string, any>>;

/** A value, or a function that derives it from earlier parameters. */
export type Derived<T> = T | ((earlier: Earlier) => T);

/** One parameter of a circuit. */
export interface Parameter<T = unknown> {
  readonly about: string;
  /** Whether one value holds commas. For any other parameter, commas make a sweep. */
  readonly isList: boolean;
  /** Left out of a design's name while it has its default. */
  readonly quiet?: boolean;
  initial(earlier: Earlier): T;
  /** Throws an `InputError` unless the text is a legal value. */
  parse(text: string, name: string, earlier: Earlier): T;
  /** Text that `parse` reads back. */
  format(value: T): string;
  /** The legal values, in words. */
  legal(earlier: Earlier): string;
}

export interface RangeOptions<T> {
  readonly about: string;
  readonly default: Derived<T>;
  /** Inclusive. */
  readonly min: Derived<T>;
  /** Inclusive. */
  readonly max: Derived<T>;
}

const MODULUS_BITS = 1024;
const MODULI_COUNT = 64;

function derive<T>(value: Derived<T>, earlier: Earlier): T {
  return typeof value === 'function' ? (value as (earlier: Earlier) => T)(earlier) : value;
}

function parseWithin(text: string, name: string, min: bigint, max: bigint): bigint {
  const value = parseInteger(text);
  const range = `${formatModulus(min)} to ${formatModulus(max)}`;
  if (value === undefined) {
    throw new InputError(
      `${name}=${text} is not an integer. Write one from ${range}, like 255, 0xff or 2^8-1.`,
    );
  }
  if (value < min || value > max) throw new InputError(`${name}=${text} is out of range. Use ${range}.`);
  return value;
}

/** An integer of any size. */
export function bigInteger(options: RangeOptions<bigint>): Parameter<bigint> {
  const bounds = (earlier: Earlier): [bigint, bigint] => [
    derive(options.min, earlier),
    derive(options.max, earlier),
  ];
  return {
    about: options.about,
    isList: false,
    initial: (earlier) => derive(options.default, earlier),
    parse: (text, name, earlier) => parseWithin(text, name, ...bounds(earlier)),
    format: formatModulus,
    legal: (earlier) => bounds(earlier).map(formatModulus).join(' to '),
  };
}

/** A small integer, such as a width. */
export function integer(options: RangeOptions<number>): Parameter<number> {
  const widen = (value: Derived<number>) => (earlier: Earlier) => BigInt(derive(value, earlier));
  const wide = bigInteger({
    about: options.about,
    default: widen(options.default),
    min: widen(options.min),
    max: widen(options.max),
  });
  return {
    ...wide,
    initial: (earlier) => Number(wide.initial(earlier)),
    parse: (text, name, earlier) => Number(wide.parse(text, name, earlier)),
    format: String,
  };
}

/** One modulus: from 2 to 2^1024+1 unless told otherwise. */
export function modulus(
  options: Partial<RangeOptions<bigint>> & { default: Derived<bigint> },
): Parameter<bigint> {
  return bigInteger({ about: 'the modulus', min: 2n, max: pow2(MODULUS_BITS) + 1n, ...options });
}

export interface ListOptions extends Omit<RangeOptions<bigint>, 'default'> {
  readonly default: Derived<readonly bigint[]>;
  readonly minLength?: number;
  readonly maxLength: number;
}

/** Integers with commas between them, each from `min` to `max`. */
export function integers(options: ListOptions): Parameter<readonly bigint[]> {
  const item = bigInteger({ ...options, default: 0n });
  const { minLength = 1, maxLength } = options;
  return {
    about: options.about,
    isList: true,
    initial: (earlier) => derive(options.default, earlier),
    parse: (text, name, earlier) => {
      const items = text.split(',');
      if (items.length < minLength || items.length > maxLength) {
        throw new InputError(
          `${name} takes ${minLength} to ${maxLength} values, not ${items.length}. Mend the list.`,
        );
      }
      return items.map((each) => item.parse(each, name, earlier));
    },
    format: (values) => values.map(item.format).join(','),
    legal: (earlier) => `${minLength} to ${maxLength} integers, each ${item.legal(earlier)}`,
  };
}

/** Pairwise coprime moduli. */
export function moduli(
  options: Partial<ListOptions> & { default: Derived<readonly bigint[]> },
): Parameter<readonly bigint[]> {
  const { minLength = 2, maxLength = MODULI_COUNT } = options;
  const list = integers({
    about: 'the moduli, in port order',
    min: 2n,
    max: pow2(MODULUS_BITS) + 1n,
    ...options,
    minLength,
    maxLength,
  });
  return {
    ...list,
    parse: (text, name, earlier) => {
      const values = list.parse(text, name, earlier);
      checkLimit(bitLength(product(values)), 4 * MODULUS_BITS, `bits of range in ${name}`);
      const shared = sharedFactor(values);
      if (!shared) return values;
      const [a, b, factor] = [shared.a, shared.b, shared.factor].map(formatModulus);
      throw new InputError(
        `${name} ${a} and ${b} share the factor ${factor}. Choose pairwise coprime moduli.`,
      );
    },
    legal: () => `${minLength} to ${maxLength} pairwise coprime integers`,
  };
}

/** One of some words. The first is the default unless another is named. */
export function choice<const T extends string>(
  choices: readonly T[],
  options: { readonly about: string; readonly default?: NoInfer<T> },
): Parameter<T> {
  return {
    about: options.about,
    isList: false,
    initial: () => options.default ?? choices[0],
    parse: (text, name) => {
      const match = choices.find((each) => each.toLowerCase() === text.toLowerCase());
      if (match !== undefined) return match;
      throw new InputError(
        `${name}=${text} is not one of ${choices.join(', ')}.${didYouMean(text, choices)}`,
      );
    },
    format: String,
    legal: () => choices.join(', '),
  };
}

/** `true` or `false`; false by default. */
export function flag(options: { readonly about: string; readonly default?: boolean }): Parameter<boolean> {
  const words = choice(['false', 'true'], { about: options.about });
  return {
    ...words,
    quiet: !options.default,
    initial: () => options.default ?? false,
    parse: (text, name, earlier) =>
      text === '1' || (text !== '0' && words.parse(text, name, earlier) === 'true'),
    format: String,
  };
}

/** The `adder` parameter of every circuit that holds a carry-propagate adder. */
export function adder(style: AdderStyle = 'sklansky'): Parameter<AdderStyle> {
  return choice(ADDER_CHOICES, { about: 'the carry-propagate adder style', default: style });
}

/** The `printed` parameter of a circuit that was wrong as published. */
export function printed(): Parameter<boolean> {
  return flag({ about: 'build the circuit as published, with its errata' });
}
