import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { InputError, type Place } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import { lineAt } from '../text-file.ts';

/** A value in a user's JSON file. Asking it for the wrong type throws an error with its line. */
export class JsonValue {
  private constructor(
    private readonly node: Node,
    private readonly path: string,
    private readonly source: { readonly file: string; readonly text: string },
  ) {}

  /** Comments and trailing commas are allowed. */
  static parse(text: string, file: string): JsonValue {
    const errors: ParseError[] = [];
    let root: Node | undefined;
    try {
      root = parseTree(text, errors, { allowTrailingComma: true });
    } catch {
      throw new InputError(`it is nested too deeply. Keep to ${LIMITS.nesting} levels.`, { file });
    }
    if (root && errors.length === 0) return new JsonValue(root, '', { file, text });
    const [{ error, offset }] = errors;
    const cause = printParseErrorCode(error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new InputError(`this is not valid JSON: ${cause}. Mend the syntax here.`, {
      file,
      line: lineAt(text, offset),
    });
  }

  get place(): Place {
    return { file: this.source.file, line: lineAt(this.source.text, this.node.offset) };
  }

  get isObject(): boolean {
    return this.node.type === 'object';
  }

  refuse(problem: string): never {
    throw new InputError(`${this.path || 'the file'} ${problem}`, this.place);
  }

  string(): string {
    return this.node.type === 'string'
      ? this.node.value.trim()
      : this.refuse('must be text in double quotes.');
  }

  /** A finite number that is not negative, with or without quotes. */
  amount(): number {
    const { type, value } = this.node;
    const amount =
      type === 'number' || (type === 'string' && /^\s*[\d.]/.test(value)) ? Number(value) : Number.NaN;
    return Number.isFinite(amount) && amount >= 0
      ? amount
      : this.refuse('must be a number, 0 or more, such as 1.5.');
  }

  number(): number {
    return this.node.type === 'number' ? this.node.value : this.amount();
  }

  integer(min: number, max: number): number {
    const value = this.number();
    return Number.isInteger(value) && value >= min && value <= max
      ? value
      : this.refuse(`must be an integer from ${min} to ${max}.`);
  }

  boolean(): boolean {
    return this.node.type === 'boolean' ? this.node.value : this.refuse('must be true or false.');
  }

  oneOf<const T extends string>(choices: readonly T[]): T {
    const text = this.string().toLowerCase();
    return choices.find((choice) => choice === text) ?? this.refuse(`must be one of ${choices.join(', ')}.`);
  }

  /** The value of one key of an object, in any letter case. */
  get(key: string): JsonValue | undefined {
    return [...this.entries()].find(([name]) => name.trim().toLowerCase() === key.toLowerCase())?.[1];
  }

  need(key: string): JsonValue {
    return this.get(key) ?? this.refuse(`lacks "${key}". Add it.`);
  }

  items(): JsonValue[] {
    if (this.node.type !== 'array') this.refuse('must be a list in [ ].');
    return (this.node.children ?? []).map(
      (node, i) => new JsonValue(node, `${this.path}[${i}]`, this.source),
    );
  }

  entries(): Map<string, JsonValue> {
    if (!this.isObject) this.refuse('must be an object in { }.');
    const entries = new Map<string, JsonValue>();
    for (const { children: [key, node] = [] } of this.node.children ?? []) {
      const value = new JsonValue(node, this.path ? `${this.path}.${key.value}` : key.value, this.source);
      if (entries.has(key.value)) value.refuse('is given twice. Remove one.');
      entries.set(key.value, value);
    }
    return entries;
  }

  /** An object with these keys and no other, in any letter case. */
  fields<Needed extends string, Optional extends string = never>(
    needed: readonly Needed[],
    optional: readonly Optional[] = [],
  ): Record<Needed, JsonValue> & Partial<Record<Optional, JsonValue>> {
    const known: string[] = [...needed, ...optional];
    const found = new Map<string, JsonValue>();
    for (const [key, value] of this.entries()) {
      const name = known.includes(key)
        ? key
        : known.find((each) => each.toLowerCase() === key.trim().toLowerCase());
      if (name === undefined)
        return value.refuse(`is not a key here. Use ${known.join(', ')}.${didYouMean(key, known)}`);
      if (found.has(name)) value.refuse('is given twice. Remove one.');
      found.set(name, value);
    }
    for (const name of needed) if (!found.has(name)) this.refuse(`lacks "${name}". Add it.`);
    return Object.fromEntries(found) as Record<Needed, JsonValue> & Partial<Record<Optional, JsonValue>>;
  }
}
