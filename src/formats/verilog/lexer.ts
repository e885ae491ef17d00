import { InputError, type Place } from '../../support/errors.ts';
import { BehaviouralError } from './syntax.ts';

/** An `escaped` name is never a keyword. */
export type TokenKind = 'word' | 'escaped' | 'number' | 'symbol' | 'end';

const NUMBER =
  /(?:\d[\d_]*\s*)?'[sS]?[bBoOdDhH]\s*[0-9a-fA-FxXzZ?_]+|'[01]|\d[\d_]*(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const SYMBOL = /~[&|^]|\^~|&&|\|\||[<>=!]=|<<|>>|[+-]:|"(?:[^"\\\n]|\\.)*"|[\s\S]/y;
const DIRECTIVE = /`(\w*)[ \t]*/y;
const IGNORED_DIRECTIVES =
  /^(timescale|default_nettype|(end)?celldefine|resetall|(no)?unconnected_drive|line|pragma)$/;

const isLetter = (code: number): boolean => ((code | 32) >= 97 && (code | 32) <= 122) || code === 95;
const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isWordPart = (code: number): boolean => isLetter(code) || isDigit(code) || code === 36;

/** Stands on one token of a Verilog text at a time. Comments, attributes and directives never show. */
export class Lexer {
  kind: TokenKind = 'end';
  text = '';
  line = 1;
  private at = 0;
  private scanLine = 1;
  private readonly macros = new Set<string>();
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
    const left = this.text;
    do this.scan();
    while (this.kind !== 'end' && this.conditions.length > 0 && !this.isActive());
    return left;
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

  refuse(wanted: string): never {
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
    this.line = this.scanLine;
    if (start >= source.length) this.emit('end', start);
    else if (isLetter(code) || code === 36) {
      while (isWordPart(source.charCodeAt(this.at))) this.at++;
      this.emit('word', start);
    } else if (code === 92) {
      while (source.charCodeAt(this.at) > 32) this.at++;
      this.emit('escaped', start + 1);
    } else if ((isDigit(code) || code === 39) && this.match(NUMBER)) this.emit('number', start);
    else {
      if (code === 40 || code === 41 || code === 44 || code === 46 || code === 59) this.at++;
      else this.match(SYMBOL);
      this.emit('symbol', start);
    }
  }

  private emit(kind: TokenKind, start: number): void {
    this.kind = kind;
    this.text = this.source.slice(start, this.at);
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
    for (;;) {
      const code = this.source.charCodeAt(this.at);
      const next = this.source.charCodeAt(this.at + 1);
      if (code <= 32) {
        if (code === 10) this.scanLine++;
        this.at++;
      } else if (code === 47 && next === 47) this.match(/.*/y);
      else if (code === 47 && next === 42) this.skipPast('*/', 'comment');
      else if (code === 40 && next === 42 && this.source[this.at + 2] !== ')')
        this.skipPast('*)', 'attribute');
      else if (code === 96) this.directive();
      else return;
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
    return this.conditions.every(({ active }) => active);
  }

  private directive(): void {
    const place = { file: this.file, line: this.scanLine };
    const name = (this.match(DIRECTIVE) as RegExpExecArray)[1];
    const macro = (): string => (this.match(/\w*/y) as RegExpExecArray)[0];
    const open = this.conditions.at(-1);
    if (name === 'ifdef' || name === 'ifndef') {
      const active = this.macros.has(macro()) === (name === 'ifdef');
      this.conditions.push({ active, taken: active });
    } else if (name === 'else' || name === 'elsif' || name === 'endif') {
      if (!open) throw new InputError(`\`${name} has no \`ifdef before it. Remove it.`, place);
      if (name === 'endif') this.conditions.pop();
      open.active = (name !== 'elsif' || this.macros.has(macro())) && !open.taken;
      open.taken ||= open.active;
    } else if (!this.isActive()) return;
    else if (name === 'define' || name === 'undef') {
      this.macros[name === 'define' ? 'add' : 'delete'](macro());
      this.match(/(?:\\\n|.)*/y);
    } else if (IGNORED_DIRECTIVES.test(name)) this.match(/[^\n/]*(?:\/(?![*/])[^\n/]*)?/y);
    else throw new BehaviouralError(`\`${name}`, place);
  }
}
