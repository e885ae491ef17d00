import { InputError } from '../support/errors.ts';
import { checkLimit, LIMITS } from '../support/limits.ts';
import { times } from '../support/lists.ts';

/** A wire, by its index. Nets 0 and 1 are the constants. */
export type Net = number;
/** A bus, least significant bit first. The functions on words are wiring, and cost no cell. */
export type Word = readonly Net[];
export type Signal = Net | Word;

export const ZERO: Net = 0;
export const ONE: Net = 1;

export const isConstant = (net: Net): boolean => net === ZERO || net === ONE;
export const asWord = (signal: Signal): Word => (Array.isArray(signal) ? signal : [signal as Net]);

/** Concatenates as papers and Verilog do: the most significant part first. */
export function cat(...parts: Signal[]): Word {
  return parts.toReversed().flatMap(asWord);
}

/** `word[high:low]`, both inclusive; empty when high < low. */
export function field(word: Word, high: number, low: number): Word {
  if (high < low) return [];
  if (low < 0 || high >= word.length) {
    throw new InputError(`field [${high}:${low}] lies outside a word of ${word.length} bits.`);
  }
  return word.slice(low, high + 1);
}

/** `count` copies, side by side. */
export function repeat(signal: Signal, count: number): Word {
  if (!Number.isInteger(count) || count < 0) throw new InputError(`cannot repeat a signal ${count} times.`);
  checkLimit(count * asWord(signal).length, LIMITS.wordBits, 'bits in a word');
  return times(count, () => asWord(signal)).flat();
}

export const zeros = (count: number): Word => repeat(ZERO, count);
export const ones = (count: number): Word => repeat(ONE, count);

/** The low `width` bits of a value; two's complement if it is negative. */
export function constant(value: bigint | number, width: number): Word {
  const digits = BigInt.asUintN(width, BigInt(value)).toString(2);
  return times(width, (i) => (digits[digits.length - 1 - i] === '1' ? ONE : ZERO));
}

/** Cuts a word to `width` bits, or extends it with `fill`. */
export function resize(word: Word, width: number, fill: Net = ZERO): Word {
  return times(width, (i) => (i < word.length ? word[i] : fill));
}

export function signExtend(word: Word, width: number): Word {
  return resize(word, width, word[word.length - 1]);
}

/** Multiplies by 2^places modulo 2^width-1. A negative count rotates right. */
export function rotateLeft(word: Word, places: number): Word {
  const width = word.length;
  return times(width, (i) => word[(((i - places) % width) + width) % width]);
}
