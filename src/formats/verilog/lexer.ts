import { InputError, type Place } from '../../support/errors.ts';
import { BehaviouralError } from '../modules/syntax.ts';

/** An `escaped` name is never a keyword. A `macro` is a directive that only Yosys can follow. */
export type TokenKind = 'word' | 'escaped' | 'number' | 'symbol' | 'macro' | 'end';

const NUMBER =
  /(?:\d[\d_]*\s*)?'[sS]?[bBoOdDhH]\s*[0-9a-fA-FxXzZ?_]+|'[01]|\d[\d_]*(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const SYMBOL = /~[&|^]|\^~|&&|\|\||[<>=!]=|<<|>>|[+-]:|"(?:[^"\\\n]|\\.)*"|[\s\S]/y;
const DIRECTIVE = /`(\w*)[ \t]*/y;
const IGNORED_DIRECTIVES =
  /^(timescale|default_nettype|(end)?celldefine|resetall|(no)?unconnected_drive|line|pragma)$/;

const IGNORED_ARGUMENTS = /[^\n/]*(?:\/(?![*/])[^\n/]*)?/y;
/** In a text with one of these, what we cannot parse may still be right. */
const RTL_WORDS = /\b(always\w*|parameter|localparam|function|generate|genvar|initial|typedef|logic)\b/;
/** Symbols that never start a longer one. */
const SINGLE = new Uint8Array(128);
for (const symbol of '(),.;:[]{}#?') SINGLE[symbol.charCodeAt(0)] = 1;

const isLetter = (code: number): boolean => ((code | 32) >= 97 && (code | 32) <= 122) || code === 95;
const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isWordPart = (code: number): boolean => isLetter(code) || isDigit(code) || code === 36;

/** Stands on one token of a Verilog text at a time. Comments, attributes and directives never show. */
export class Lexer {
  kind: TokenKind = 'end';
  text = '';
  /** The text of the token before. */
  previous = '';
  line = 1;
  /** The offset of the token. */
  start = 0;
  private looksLikeRtl?: boolean;
  private at = 0;
  private scanLine = 1;
  /** Yosys defines this one too, so both readers see the same text. */
  private readonly macros = new Set(['SYNTHESIS']);
  /** For each open `ifdef: whether this branch counts, and whether one already did. */
  private readonly conditions: { active: boolean; taken: boolean }[] = [];

  constructor(
    private readonly source: string,
    readonly file: string,
  ) {
    this.advance();
  }

  get place(): Place {
    return { file: this.file, line: this.line };
  }

  /** Moves on, and returns the text of the token that it leaves. */
  advance(): string {
    this.previous = this.text;
    do this.scan();
    while (this.kind !== 'end' && this.conditions.length > 0 && !this.isActive());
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

  /** Throws, for a token that a netlist cannot have here. */
  refuse(wanted: string): never {
    this.looksLikeRtl ??= RTL_WORDS.test(this.source);
    if (this.kind === 'macro' || (this.looksLikeRtl && this.kind !== 'end'))
      throw new BehaviouralError(
        `${JSON.stringify(this.text.slice(0, 40))} in place of ${wanted}`,
        this.place,
      );
    return this.refuseSyntax(wanted);
  }

  refuseSyntax(wanted: string): never {
    const found = this.kind === 'end' ? 'the end of the file' : JSON.stringify(this.text.slice(0, 40));
    throw new InputError(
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
    else if (isLetter(code) || code === 36 || code === 96) {
      while (isWordPart(source.charCodeAt(end))) end++;
      this.emit(code === 96 ? 'macro' : 'word', start, end);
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

  private isActive(): boolean {
    return this.conditions.at(-1)?.active ?? true;
  }

  /** Follows a directive, if it is one that a netlist may have. */
  private directive(): boolean {
    const [start, place] = [this.at, { file: this.file, line: this.scanLine }];
    const name = (this.match(DIRECTIVE) as RegExpExecArray)[1];
    const macro = (): string => (this.match(/\w*/y) as RegExpExecArray)[0];
    const open = this.conditions.at(-1);
    if (name === 'ifdef' || name === 'ifndef') {
      const active = this.macros.has(macro()) === (name === 'ifdef') && this.isActive();
      this.conditions.push({ active, taken: active || !this.isActive() });
    } else if (name === 'else' || name === 'elsif' || name === 'endif') {
      if (!open) throw new InputError(`\`${name} has no \`ifdef before it. Remove it.`, place);
      if (name === 'endif') this.conditions.pop();
      open.active = (name !== 'elsif' || this.macros.has(macro())) && !open.taken;
      open.taken ||= open.active;
    } else if (!this.isActive()) return true;
    else if (name === 'define' || name === 'undef') {
      this.macros[name === 'define' ? 'add' : 'delete'](macro());
      this.match(/(?:.*\\\n)*.*/y);
    } else if (IGNORED_DIRECTIVES.test(name)) this.match(IGNORED_ARGUMENTS);
    else this.at = start;
    return this.at > start;
  }
}
