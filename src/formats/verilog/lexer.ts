import { InputError, type Place } from '../../support/errors.ts';
import { tidy } from '../../support/numbers.ts';

/** An `escaped` name is never a keyword. */
export type TokenKind = 'word' | 'escaped' | 'number' | 'symbol' | 'end';

const NUMBER =
  /(?:\d[\d_]*\s*)?'[sS]?[bBoOdDhH]\s*[0-9a-fA-FxXzZ?_]+|'[01]|\d[\d_]*(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const SYMBOL =
  /~[&|^]|\^~|&&|\|\||[=!]==?|(?:<<<?|>>>?|[-+*/%&|^<>])=|<<|>>|[+-]:|\+\+|"(?:[^"\\\n]|\\.)*"|[\s\S]/y;
const LINE_MARK = /`line (\d+) ("(?:[^"\\]|\\.)*")/y;
const TIME = String.raw`\s*(10{0,2})\s*([munpf]?)s\s*?`;
const TIMESCALE = new RegExp(`\`timescale${TIME}/${TIME}`, 'y');
/** Symbols that never start a longer one. */
const SINGLE = new Uint8Array(128);
for (const symbol of '(),.;:[]{}#?') SINGLE[symbol.charCodeAt(0)] = 1;

/** The unit of a module's delays, and the step that they are rounded to, in ns. */
export interface Timescale {
  readonly unit: number;
  readonly precision: number;
}

/** Where a lexer stands, so that another can start there. */
export interface Position {
  readonly start: number;
  readonly file: string;
  readonly line: number;
  readonly timescale?: Timescale;
}

/** The text does not follow the grammar of netlists. Yosys, which knows more, may still read it. */
export class GrammarError extends InputError {}

export const nanoseconds = (amount: string, prefix: string): number =>
  Number(`${amount}e${9 - 3 * ['', 'm', 'u', 'n', 'p', 'f'].indexOf(prefix)}`);

const isLetter = (code: number): boolean => ((code | 32) >= 97 && (code | 32) <= 122) || code === 95;
const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isWordPart = (code: number): boolean => isLetter(code) || isDigit(code) || code === 36;

/** Stands on one token of a preprocessed Verilog text at a time. Comments, attributes and directives never show. */
export class Lexer {
  kind: TokenKind = 'end';
  text = '';
  /** The text of the token before. */
  previous = '';
  line = 1;
  /** The offset of the token. */
  start = 0;
  file: string;
  timescale?: Timescale;
  /** The offset after the token. */
  at: number;
  private scanLine: number;

  constructor(
    private readonly source: string,
    { start, file, line, timescale }: Position,
  ) {
    [this.at, this.file, this.scanLine, this.timescale] = [start, file, line, timescale];
    this.advance();
  }

  get position(): Position {
    return { start: this.start, file: this.file, line: this.line, timescale: this.timescale };
  }

  get place(): Place {
    return { file: this.file, line: this.line };
  }

  /** Moves on, and returns the text of the token that it leaves. */
  advance(): string {
    this.previous = this.text;
    this.scan();
    return this.previous;
  }

  is(text: string): boolean {
    return this.text === text && this.kind !== 'escaped';
  }

  take(text: string): boolean {
    if (!this.is(text)) return false;
    this.advance();
    return true;
  }

  expect(text: string): void {
    if (!this.take(text)) this.refuse(`"${text}"`);
  }

  get atName(): boolean {
    return this.kind === 'word' || this.kind === 'escaped';
  }

  name(): string {
    return this.atName ? this.advance() : this.refuse('a name');
  }

  /**
   * Moves past a plain `.port(net)`, adds the port to a list, and gives the net. Most of a large netlist is these, and
   * to take one whole is twice as fast as token by token.
   */
  plainConnection(ports: string[]): string | undefined {
    const { source, at } = this;
    if (source.charCodeAt(this.start) !== 46 || !isLetter(source.charCodeAt(at))) return undefined;
    let open = at;
    while (isWordPart(source.charCodeAt(open))) open++;
    if (source.charCodeAt(open) !== 40 || !isLetter(source.charCodeAt(open + 1))) return undefined;
    let close = open + 1;
    while (isWordPart(source.charCodeAt(close))) close++;
    if (source.charCodeAt(close) !== 41 || this.kind !== 'symbol') return undefined;
    ports.push(source.slice(at, open));
    this.at = close + 1;
    this.text = ')';
    this.advance();
    return source.slice(open + 1, close);
  }

  /** Throws, for a token that a netlist cannot have here. */
  refuse(wanted: string): never {
    const found = this.kind === 'end' ? 'the end of the file' : JSON.stringify(this.text.slice(0, 40));
    throw new GrammarError(
      `found ${found} where ${wanted} belongs. Mend the syntax at or before this line.`,
      this.place,
    );
  }

  private scan(): void {
    const { source } = this;
    this.skipBlanks();
    const start = this.at;
    const code = source.charCodeAt(start);
    let end = start + 1;
    this.start = start;
    this.line = this.scanLine;
    if (start >= source.length) this.emit('end', start, start);
    else if (code < 128 && SINGLE[code] === 1) this.emit('symbol', start, end);
    else if (isLetter(code) || code === 36) {
      while (isWordPart(source.charCodeAt(end))) end++;
      this.emit('word', start, end);
    } else if (code === 92) {
      while (source.charCodeAt(end) > 32) end++;
      this.emit('escaped', start + 1, end);
    } else if (isDigit(code)) {
      while (isDigit(source.charCodeAt(end))) end++;
      // Most numbers are indices, which need no pattern.
      this.emit('number', start, source.charCodeAt(end) === 93 ? end : this.endOf(NUMBER));
    } else if (code === 39 && this.endOf(NUMBER) > start) this.emit('number', start, this.at);
    else this.emit('symbol', start, source.charCodeAt(end) === 32 && code !== 34 ? end : this.endOf(SYMBOL));
  }

  private emit(kind: TokenKind, start: number, end: number): void {
    this.kind = kind;
    this.text = this.source.slice(start, end);
    this.at = end;
  }

  private endOf(pattern: RegExp): number {
    pattern.lastIndex = this.at;
    if (pattern.test(this.source)) this.moveTo(pattern.lastIndex);
    return this.at;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.moveTo(pattern.lastIndex);
    return found;
  }

  private moveTo(end: number): void {
    for (; this.at < end; this.at++) if (this.source.charCodeAt(this.at) === 10) this.scanLine++;
  }

  private skipBlanks(): void {
    const { source } = this;
    while (this.at < source.length) {
      const code = source.charCodeAt(this.at);
      if (code <= 32) {
        if (code === 10) this.scanLine++;
        this.at++;
      } else if (code === 40) {
        if (source.charCodeAt(this.at + 1) !== 42 || /^\s*\)/.test(source.slice(this.at + 2, this.at + 10)))
          return;
        this.skipPast('*)', 'attribute');
      } else if (code === 47 && source[this.at + 1] === '/') this.endOf(/[^\n]*/y);
      else if (code === 47 && source[this.at + 1] === '*') this.skipPast('*/', 'comment');
      else if (code !== 96 || !this.directive()) return;
    }
  }

  private skipPast(closer: string, what: string): void {
    const end = this.source.indexOf(closer, this.at + 2);
    if (end < 0)
      throw new InputError(`this ${what} never ends. Close it with ${closer}.`, {
        file: this.file,
        line: this.scanLine,
      });
    this.moveTo(end + 2);
  }

  /** Follows one of the two directives that the preprocessor leaves. */
  private directive(): boolean {
    const mark = this.match(LINE_MARK);
    if (mark) [this.scanLine, this.file] = [Number(mark[1]), JSON.parse(mark[2])];
    else if (!this.source.startsWith('`timescale', this.at)) return false;
    else {
      const found = this.match(TIMESCALE);
      const place = { file: this.file, line: this.scanLine };
      if (!found) throw new InputError('this is no time scale. Write one like `timescale 1ns / 1ps.', place);
      this.timescale = { unit: nanoseconds(found[1], found[2]), precision: nanoseconds(found[3], found[4]) };
    }
    return true;
  }
}

/** A delay in ns, as a simulator takes it. With no time scale it stays as written. */
export function scaled(amount: number, timescale?: Timescale): number {
  if (!timescale) return amount;
  return tidy(Math.round((amount * timescale.unit) / timescale.precision) * timescale.precision);
}
