import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';

/** Plain text, `$name`, `$name(index)`, or `[commands]`. */
export type Piece =
  string | { readonly variable: readonly Piece[] } | { readonly script: readonly Command[] };

export interface Word {
  readonly pieces: readonly Piece[];
  readonly line: number;
  /** Written after `{*}`, so that each of its elements is a word. */
  readonly expands?: boolean;
}

export interface Command {
  readonly words: readonly Word[];
  readonly line: number;
}

const VARIABLE = /\{([^}]*)\}|(?:\w|::)+/y;

/** What a character means after a backslash. */
export const escaped = (symbol: string): string => ({ '\n': ' ', n: '\n', t: '\t' })[symbol] ?? symbol;

/** Cuts Tcl into commands and words. Nothing is evaluated. */
export class TclScanner {
  at = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
    private line = 1,
  ) {}

  /** The commands up to the end, or up to the bracket that closes one opened on line `opened`. */
  script(opened?: number): Command[] {
    const commands: Command[] = [];
    let words: Word[] = [];
    for (;;) {
      const symbol: string | undefined = this.text[this.at];
      const closes = symbol === undefined || (symbol === ']' && opened !== undefined);
      if (closes || symbol === '\n' || symbol === ';') {
        if (words.length > 0) commands.push({ words, line: words[0].line });
        if (symbol === undefined && opened !== undefined) this.unclosed('bracket', opened);
        words = [];
        this.next();
        if (closes) return commands;
      } else if (this.skipBlank()) continue;
      // Tcl has no comment after a command, but people write them.
      else if (symbol === '#')
        while (this.at < this.text.length && this.text[this.at] !== '\n') this.skipBlank() || this.next();
      else words.push(this.word(opened !== undefined));
    }
  }

  /** The whole text with its substitutions marked, as within quotes. */
  template(): Piece[] {
    return this.pieces(() => false);
  }

  /** What begins here with a brace, a quote, a bracket or a dollar. */
  operand(): Piece[] {
    const { line } = this;
    if (this.text[this.at] === '{') return [this.braced()];
    const opening = this.next();
    if (opening === '[') return [{ script: this.script(line) }];
    if (opening === '$') return [this.variable() ?? '$'];
    const pieces = this.pieces((symbol) => symbol === '"');
    if (this.next() !== '"') this.unclosed('quote', line);
    return pieces;
  }

  private word(inBrackets: boolean): Word {
    const { line } = this;
    const expands = /^\{\*\}[^\s;\]]/.test(this.text.slice(this.at, this.at + 4));
    if (expands) this.at += 3;
    const ends = (symbol: string): boolean =>
      /[\s;]/.test(symbol) || (inBrackets && symbol === ']') || this.atContinuation();
    return { pieces: '{"'.includes(this.text[this.at]) ? this.operand() : this.pieces(ends), line, expands };
  }

  private braced(): string {
    const { at: start, line } = this;
    for (let open = 0; this.at < this.text.length; ) {
      const symbol = this.next();
      if (symbol === '\\') this.next();
      else if (symbol === '{') open++;
      else if (symbol === '}' && --open === 0) return this.text.slice(start + 1, this.at - 1);
    }
    return this.unclosed('brace', line);
  }

  private pieces(ends: (symbol: string) => boolean): Piece[] {
    checkLimit(++this.depth, LIMITS.nesting, 'nested brackets', { file: this.file, line: this.line });
    const pieces: Piece[] = [];
    let plain = '';
    while (this.at < this.text.length && !ends(this.text[this.at])) {
      const symbol = this.next();
      const special =
        symbol === '[' ? { script: this.script(this.line) } : symbol === '$' ? this.variable() : undefined;
      if (special) {
        pieces.push(plain, special);
        plain = '';
      } else plain += symbol === '\\' ? escaped(this.next()) : symbol;
    }
    this.depth--;
    return [...pieces, plain].filter((piece) => piece !== '');
  }

  private variable(): Piece | undefined {
    VARIABLE.lastIndex = this.at;
    const match = VARIABLE.exec(this.text);
    if (!match) return undefined;
    this.at = VARIABLE.lastIndex;
    if (match[1] !== undefined || this.text[this.at] !== '(') return { variable: [match[1] ?? match[0]] };
    const { line } = this;
    const index = this.pieces((symbol) => symbol === ')');
    if (this.next() !== ')') this.unclosed('parenthesis', line);
    return { variable: [match[0], ...index, ')'] };
  }

  /** A backslash that ends its line, if only blanks follow it. */
  private atContinuation(): boolean {
    return this.text[this.at] === '\\' && /^\\[ \t]*\n/.test(this.text.slice(this.at, this.at + 80));
  }

  private skipBlank(): boolean {
    if (!this.atContinuation()) return /\s/.test(this.text[this.at]) && this.next() !== '';
    while (this.next() !== '\n');
    return true;
  }

  private next(): string {
    const symbol = this.text[this.at++] ?? '';
    if (symbol === '\n') this.line++;
    return symbol;
  }

  private unclosed(what: string, line: number): never {
    throw new InputError(`the ${what} that opens here never closes. Close it.`, { file: this.file, line });
  }
}
