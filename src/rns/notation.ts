import { InputError } from '../support/errors.ts';
import { checkLimit, LIMITS } from '../support/limits.ts';
import { bitLength } from './integers.ts';
import { specialForm } from './moduli.ts';

const TOKEN = /0x[0-9a-f]+|0b[01]+|\d+|\*\*|\S/gi;

/** Reads `255`, `0xff`, `0b101` or arithmetic on them such as `2^8-1`. Undefined if it is none of these. */
export function parseInteger(text: string): bigint | undefined {
  const tokens = text.replace(/(?<=[0-9a-f])_(?=[0-9a-f])/gi, '').match(TOKEN) ?? [];
  if (tokens.length > LIMITS.nesting) return undefined;
  let at = 0;
  let malformed = false;
  const take = (...symbols: string[]): boolean => symbols.includes(tokens[at]) && ++at > 0;

  const atom = (): bigint => {
    if (take('(')) {
      const value = total();
      malformed ||= !take(')');
      return value;
    }
    if (/^\d/.test(tokens[at] ?? '')) return BigInt(tokens[at++]);
    malformed = true;
    return 0n;
  };
  const power = (): bigint => {
    if (take('-')) return -power();
    const base = atom();
    if (!take('^', '**')) return base;
    const exponent = power();
    if (exponent < 0n) throw new InputError(`${text} is not an integer: its exponent is negative.`);
    const baseBits = Math.max(1, bitLength(base < 0n ? -base : base) - 1);
    checkLimit(baseBits * Number(exponent), LIMITS.wordBits, `bits in ${text}`);
    return base ** exponent;
  };
  const term = (): bigint => {
    let value = power();
    while (take('*')) value *= power();
    return value;
  };
  const total = (): bigint => {
    take('+');
    let value = term();
    while (take('+', '-')) value += tokens[at - 1] === '+' ? term() : -term();
    return value;
  };

  const value = total();
  return malformed || at < tokens.length ? undefined : value;
}

/** Decimal, or `2^32-1` where that is shorter to read. `parseInteger` reads either. */
export function formatModulus(modulus: bigint): string {
  const form = modulus > 99_999n ? specialForm(modulus) : undefined;
  return form ? `2^${form.n}${['-1', '', '+1'][form.offset + 1]}` : String(modulus);
}
