import { InputError, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { lineAt } from '../text-file.ts';

export interface Source {
  readonly text: string;
  readonly file: string;
}

/** `name : value` or `name (value, ...)`. */
export interface Attribute {
  readonly name: string;
  readonly values: readonly string[];
  readonly at: number;
}

interface Body {
  readonly attributes: Attribute[];
  readonly groups: Group[];
}

/** These hold nearly all of a file's bytes, and a design needs them for only a few cells. */
const READ_ON_DEMAND = new Set(['timing', 'internal_power', 'leakage_power', 'dynamic_current']);

/** `kind (names) { ... }`. */
export class Group {
  constructor(
    readonly source: Source,
    readonly kind: string,
    readonly names: readonly string[],
    readonly at: number,
    /** Its content, or the offset at which that is still to be read. */
    private content: Body | number,
  ) {}

  private get body(): Body {
    if (typeof this.content === 'number')
      this.content = new Parser(this.source, this.content).body(this.at, 1);
    return this.content;
  }

  get name(): string {
    return this.names[0] ?? '';
  }

  groups(...kinds: string[]): Group[] {
    return this.body.groups.filter(({ kind }) => kinds.includes(kind));
  }

  attributes(name: string): Attribute[] {
    return this.body.attributes.filter((attribute) => attribute.name === name);
  }

  attribute(name: string): Attribute | undefined {
    return this.body.attributes.findLast((attribute) => attribute.name === name);
  }

  text(name: string): string | undefined {
    return this.attribute(name)?.values[0];
  }

  /** An attribute that is one of a set of words, in lower case. */
  keyword(name: string): string | undefined {
    return this.text(name)?.trim().toLowerCase();
  }

  number(name: string): number | undefined {
    const attribute = this.attribute(name);
    return attribute && this.toNumber(attribute.values[0] ?? '', attribute);
  }

  /** Every number of an attribute, however it is cut into strings. */
  numbers(attribute: Attribute): number[] {
    const text = attribute.values.join(',');
    // Nearly every table is a plain list, which the parser of JSON reads several times as fast.
    try {
      const plain: number[] = /^[-+\d.e, ]+$/i.test(text) ? JSON.parse(`[${text}]`) : [];
      if (plain.length > 0 && plain.every(Number.isFinite)) return plain;
    } catch {
      // Such as 1. or .5, which are read below.
    }
    const words = text.match(/[^\s,\\]+/g) ?? [];
    return words.map((word) => this.toNumber(word, attribute));
  }

  refuse(message: string, at = this.at): never {
    throw new InputError(message, placeOf(this.source, at));
  }

  private toNumber(word: string, { name, at }: Attribute): number {
    const value = word.trim() === '' ? Number.NaN : Number(word);
    return Number.isFinite(value)
      ? value
      : this.refuse(`${name} has "${excerpt(word)}" where it needs a number.`, at);
  }
}

const placeOf = ({ text, file }: Source, at: number): Place => ({ file, line: lineAt(text, at) });
const excerpt = (text: string): string => text.slice(0, 40).replace(/\p{Cc}.*/su, '');

const [QUOTE, STAR, SLASH, BACKSLASH, OPEN, CLOSE] = [...'"*/\\{}'].map((symbol) => symbol.charCodeAt(0));
const NAME = /[\w.$-]+/y;
const BARE_ARGUMENT = /(?:[^\s,(){};"\\/]|\/(?![*/]))+/y;
const BARE_VALUE = /(?:[^\s{};:"\\/]|\/(?![*/]))+/y;
const SIMPLE_OR_GROUP = /[\w.]+\s*(?::|\([^(){};]*\)\s*\{)/y;
const COMPLEX = /[a-z]\w{2,}\s*\(/y;

class Parser {
  private readonly text: string;

  constructor(
    private readonly source: Source,
    private at: number,
  ) {
    this.text = source.text;
  }

  /** The statements up to the brace that closes the group at `opened`, or up to the end at depth 0. */
  body(opened: number, depth: number): Body {
    if (depth > LIMITS.nesting)
      checkLimit(depth, LIMITS.nesting, 'nested groups', placeOf(this.source, opened));
    const body: Body = { attributes: [], groups: [] };
    for (;;) {
      if (this.take(';')) continue;
      if (depth > 0 && this.take('}')) return body;
      if (this.at >= this.text.length) return depth === 0 ? body : this.unclosed('group', opened);
      const { at } = this;
      const name = this.match(NAME) ?? this.expected('the name of an attribute or a group');
      if (this.take(':')) body.attributes.push({ name, values: [this.value()], at });
      else if (!this.take('(')) this.expected(`a colon or a parenthesis after ${excerpt(name)}`);
      else {
        const values = this.arguments();
        if (this.take('{')) {
          const content = READ_ON_DEMAND.has(name) ? this.skipBody(at) : this.body(at, depth + 1);
          body.groups.push(new Group(this.source, name, values, at, content));
        } else if (name === 'include_file') {
          this.refuse('include_file is not followed. Paste that file in its place.', at);
        } else body.attributes.push({ name, values, at });
      }
    }
  }

  private skipBody(opened: number): number {
    const { text, at: start } = this;
    let depth = 1;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) at = this.stringEnd(at);
      else if (code === SLASH) at = Math.max(at, this.commentEnd(at) - 1);
      else if (code === OPEN) depth++;
      else if (code === CLOSE && --depth === 0) {
        this.at = at + 1;
        return start;
      }
    }
    return this.unclosed('group', opened);
  }

  private arguments(): string[] {
    const values: string[] = [];
    while (!this.take(')')) {
      if (this.take(',')) continue;
      values.push(this.string() ?? this.match(BARE_ARGUMENT) ?? this.expected('a closing parenthesis'));
    }
    return values;
  }

  /** A string, or bare words that run to a semicolon or, if that is left out, to the next statement. */
  private value(): string {
    this.skipSpace();
    const quoted = this.string();
    if (quoted !== undefined) return quoted;
    const words = [this.match(BARE_VALUE) ?? this.expected('a value')];
    for (;;) {
      this.skipSpace();
      const wantsMore = /[-+*&|^!(]$/.test(words[words.length - 1]);
      const ends = !wantsMore && (this.sees(SIMPLE_OR_GROUP) || this.sees(COMPLEX));
      const word = ends ? undefined : this.match(BARE_VALUE);
      if (word === undefined) return words.join(' ');
      words.push(word);
    }
  }

  private string(): string | undefined {
    if (this.text.charCodeAt(this.at) !== QUOTE) return undefined;
    const start = this.at + 1;
    this.at = this.stringEnd(this.at) + 1;
    const content = this.text.slice(start, this.at - 1);
    return content.includes('\\') ? content.replace(/\\[ \t]*\n/g, '') : content;
  }

  private stringEnd(start: number): number {
    let end = this.text.indexOf('"', start + 1);
    while (end > 0 && this.text.charCodeAt(end - 1) === BACKSLASH) end = this.text.indexOf('"', end + 1);
    return end < 0 ? this.unclosed('string', start) : end;
  }

  /** The offset after the comment that starts at a slash, or that of the slash if none does. */
  private commentEnd(start: number): number {
    const second = this.text.charCodeAt(start + 1);
    if (second === SLASH) return this.text.indexOf('\n', start) + 1 || this.text.length;
    if (second !== STAR) return start;
    const end = this.text.indexOf('*/', start + 2);
    return end < 0 ? this.unclosed('comment', start) : end + 2;
  }

  private skipSpace(): void {
    const { text } = this;
    let { at } = this;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      const next = code <= 32 || code === BACKSLASH ? at + 1 : code === SLASH ? this.commentEnd(at) : at;
      if (next === at) break;
      at = next;
    }
    this.at = at;
  }

  private take(symbol: string): boolean {
    this.skipSpace();
    return this.text[this.at] === symbol && ++this.at > 0;
  }

  private sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  private match(pattern: RegExp): string | undefined {
    if (!this.sees(pattern)) return undefined;
    const start = this.at;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  private expected(wanted: string): never {
    const found =
      this.at < this.text.length ? `"${excerpt(this.text.slice(this.at, this.at + 20))}"` : 'its end';
    return this.refuse(`the file has ${found} where Liberty needs ${wanted}.`, this.at);
  }

  private unclosed(what: string, at: number): never {
    return this.refuse(`the ${what} that opens here never closes. Check that the file is complete.`, at);
  }

  private refuse(message: string, at: number): never {
    throw new InputError(message, placeOf(this.source, at));
  }
}

/** A whole file, as a group without a kind. */
export function parseGroups(source: Source): Group {
  return new Group(source, '', [], 0, new Parser(source, 0).body(0, 0));
}
