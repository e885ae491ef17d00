// Verilog as a list of tokens, for the text that our own parser does not take.

import { Lexer, type Position, type TokenKind } from './lexer.ts';

export interface Token {
  readonly kind: TokenKind;
  /** As it is written. An escaped name keeps its backslash, and so equals no keyword. */
  readonly text: string;
  readonly file: string;
  readonly line: number;
  /** Nothing stands between it and the token before. */
  readonly isJoined?: boolean;
}

export type Tokens = readonly Token[];

export const wordsIn = (list: string): ReadonlySet<string> => new Set(list.split(' '));

export function tokensBetween(text: string, from: Position, end: number): Token[] {
  const tokens: Token[] = [];
  let last = -1;
  for (const lexer = new Lexer(text, from); lexer.kind !== 'end' && lexer.start < end; lexer.advance()) {
    const { kind, file, line } = lexer;
    const written =
      kind === 'escaped'
        ? `\\${lexer.text} `
        : kind === 'number'
          ? lexer.text.replace(/\s/g, '')
          : lexer.text;
    tokens.push({ kind, text: written, file, line, isJoined: lexer.start === last });
    last = lexer.at;
  }
  return tokens;
}

export const isName = (token?: Token): boolean => token?.kind === 'word' || token?.kind === 'escaped';
export const nameOf = ({ kind, text }: Token): string => (kind === 'escaped' ? text.slice(1, -1) : text);
export const textOf = (tokens: Tokens): string =>
  tokens.map(({ text, isJoined }, i) => (isJoined || i === 0 ? text : ` ${text}`)).join('');

/** Text of our own, at the place of a token. */
export const inserted = (text: string, { file, line }: Token): Token => ({
  kind: 'symbol',
  text,
  file,
  line,
});

const OPENERS = wordsIn('( [ {');
const CLOSERS = wordsIn(') ] }');

/** The index after the token at `at`, and after its closing bracket if it opens one. */
export function after(tokens: Tokens, at: number): number {
  let [depth, next] = [0, at];
  do {
    const text = tokens[next++]?.text;
    depth += OPENERS.has(text) ? 1 : CLOSERS.has(text) ? -1 : 0;
  } while (depth > 0 && next < tokens.length);
  return next;
}

/** The index of the first `text` from `at` on that lies in no bracket, or the length. */
export function find(tokens: Tokens, text: string, at = 0): number {
  let next = at;
  while (next < tokens.length && tokens[next].text !== text) next = after(tokens, next);
  return Math.min(next, tokens.length);
}

/** The pieces between the separators that lie in no bracket. */
export function split(tokens: Tokens, separator = ','): Tokens[] {
  const pieces: Tokens[] = [];
  for (let at = 0; at <= tokens.length; ) {
    const end = find(tokens, separator, at);
    pieces.push(tokens.slice(at, end));
    at = end + 1;
  }
  return pieces;
}

/** What the bracket at `at` holds. */
export const inside = (tokens: Tokens, at: number): Tokens => tokens.slice(at + 1, after(tokens, at) - 1);

/** The amounts of the delay at `at`, just after a `#`, each the typical one; and the index after it. */
export function delayAt(tokens: Tokens, at: number): { amounts: Tokens[]; end: number } {
  if (tokens[at]?.text !== '(') {
    const end = at + (tokens[at + 1]?.isJoined && isName(tokens[at + 1]) ? 2 : 1);
    return { amounts: [tokens.slice(at, end)], end };
  }
  const amounts = split(inside(tokens, at)).map((amount) => {
    const spread = split(amount, ':');
    return spread.length === 3 && find(amount, '?') === amount.length && spread[1].length > 0
      ? spread[1]
      : amount;
  });
  return { amounts, end: after(tokens, at) };
}
