import { InputError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';

export interface Token {
  /** A symbol in its main spelling, or a name as it was written. Empty at the end. */
  readonly text: string;
  readonly kind: 'number' | 'name' | 'symbol';
  readonly start: number;
  readonly end: number;
}

const NUMBER = /\d*'[bodh][0-9a-f_]+|0x[0-9a-f_]+|0b[01_]+|\d[\d_]*/.source;
const NAME = /[a-z_][\w$]*|\\\S+/.source;
const TOKEN = new RegExp(`(${NUMBER})|(${NAME})|\\*\\*|[=!<>]=|&&|\\|\\||<<|>>|\\S`, 'giu');

const SPELLINGS: Readonly<Record<string, string>> = {
  '%': 'mod',
  '**': '^',
  '==': '=',
  '&&': 'and',
  '||': 'or',
  ';': ',',
  '\u2212': '-',
  '\u00d7': '*',
  '\u00b7': '*',
  '\u2260': '!=',
  '\u2264': '<=',
  '\u2265': '>=',
};

/** So many characters are shown on either side of a mistake. */
const CONTEXT = 44;

/** The error for a mistake in an expression: the problem, then the text with a caret under the place. */
export function mistake(text: string, at: number, problem: string): InputError {
  const from = Math.max(0, at - CONTEXT);
  const [before, after] = [from > 0 ? '...' : '', at + CONTEXT < text.length ? '...' : ''];
  const shown = text.slice(from, at + CONTEXT).replace(/[\p{Cc}\u2028\u2029]/gu, ' ');
  return new InputError(
    `${problem}\n  ${before}${shown}${after}\n  ${' '.repeat(before.length + at - from)}^`,
  );
}

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: written, 1: number, 2: name, index: start } of text.matchAll(TOKEN)) {
    if (tokens.length === LIMITS.expressionSymbols)
      throw mistake(text, start, `an expression may have ${LIMITS.expressionSymbols} symbols. Shorten it.`);
    const kind = number ? 'number' : name ? 'name' : 'symbol';
    const spelled = kind === 'symbol' ? (SPELLINGS[written] ?? written) : written;
    tokens.push({ text: spelled, kind, start, end: start + written.length });
  }
  return [...tokens, { text: '', kind: 'symbol', start: text.length, end: text.length }];
}

/** The value of a number, also of Verilog's `12'd3329`. Undefined if its digits do not suit its base or its size. */
export function numberIn({ text }: Token): bigint | undefined {
  const [, size, base, digits] = /^(?:(\d*)'(.))?(.*)$/.exec(text.replaceAll('_', '').toLowerCase()) ?? [];
  const written = `${{ b: '0b', o: '0o', h: '0x' }[base] ?? ''}${digits}`;
  if (!/^(\d+|0x[0-9a-f]+|0o[0-7]+|0b[01]+)$/.test(written)) return undefined;
  const value = BigInt(written);
  return size && value.toString(2).length > Number(size) ? undefined : value;
}

/** A port's name as an expression must write it: as in Verilog, an odd one stands between a backslash and a space. */
export const nameText = (name: string): string => (/^[a-z_][\w$]*$/i.test(name) ? name : `\\${name} `);

export const isTooLong = (text: string): boolean =>
  (text.match(TOKEN)?.length ?? 0) > LIMITS.expressionSymbols;
