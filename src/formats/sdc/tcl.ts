import { InputError, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import { evaluateArithmetic } from './arithmetic.ts';
import type { DesignObject } from './objects.ts';
import { type Command, type Piece, splitList, TclScanner, type Word } from './tcl-syntax.ts';

export type Item = string | DesignObject;
export type Value = string | readonly Item[];

export const itemsOf = (value: Value = ''): readonly Item[] =>
  typeof value === 'string' ? splitList(value) : value;
export const nameOf = (item: Item): string => (typeof item === 'string' ? item : item.name);
export const textOf = (value: Value = ''): string =>
  typeof value === 'string' ? value : value.map(nameOf).join(' ');

/** Thrown where a command cannot be applied. The statement that holds it is left out, and the rest go on. */
export class Unsupported extends Error {}

/** What the commands of SDC do. */
export interface Host {
  call(name: string, given: readonly Value[], place: Place): Value;
  ignore(command: string, reason: string, place: Place): void;
}

/** Bounds the work that loops and growing strings can ask for: commands, and characters or items that they take. */
const MOST_COMMANDS = 2_000_000;
const MOST_TEXT = 500_000_000;
const MOST_LENGTH = 20_000_000;

/** Works out variables, arithmetic, lists, `if` and `foreach`. It can reach no file, process or environment. */
export class TclReader {
  /** Undefined for a variable whose command was ignored. */
  private readonly variables = new Map<string, Value | undefined>();
  private commands = 0;
  private text = 0;
  private depth = 0;

  constructor(
    private readonly file: string,
    private readonly host: Host,
  ) {}

  read(script: readonly Command[]): void {
    for (const command of script) {
      const { depth } = this;
      try {
        this.call(command);
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        this.depth = depth;
        const [name, variable] = command.words.map(({ pieces: [first] }) =>
          typeof first === 'string' ? first : '',
        );
        if (name === 'set') this.variables.set(variable, undefined);
        this.host.ignore(name, error.message, { file: this.file, line: command.line });
      }
    }
  }

  private call({ words, line }: Command): Value {
    const place = { file: this.file, line };
    checkLimit(++this.commands, MOST_COMMANDS, 'commands', place);
    checkLimit(++this.depth, LIMITS.nesting, 'nested commands', place);
    const [first, ...given] = words.map(({ pieces }) => this.substitute(pieces, place));
    const name = textOf(first);
    const result = this.builtIn(name, given, words.slice(1), place) ?? this.host.call(name, given, place);
    checkLimit(result.length, MOST_LENGTH, 'characters or items in a value', place);
    this.depth--;
    return result;
  }

  private substitute(pieces: readonly Piece[], place: Place): Value {
    let length = 0;
    const values = pieces.map((piece) => {
      const value = this.valueOf(piece, place);
      length += value.length;
      this.text += value.length * (typeof value === 'string' ? 1 : 10);
      checkLimit(length, MOST_LENGTH, 'characters or items in a value', place);
      checkLimit(this.text, MOST_TEXT, 'characters after substitution', place);
      return value;
    });
    return values.length === 1 ? values[0] : values.map(textOf).join('');
  }

  private valueOf(piece: Piece, place: Place): Value {
    if (typeof piece === 'string') return piece;
    if ('variable' in piece) return this.variable(textOf(this.substitute(piece.variable, place)), place);
    return piece.script.reduce<Value>((_, command) => this.call(command), '');
  }

  private variable(given: string, place: Place): Value {
    const name = given.replace(/^::/, '');
    const value = this.variables.get(name);
    if (value !== undefined) return value;
    if (this.variables.has(name)) throw new Unsupported(`the command that sets $${name} was ignored`);
    const hint = name.startsWith('env(')
      ? ' The environment is not read.'
      : didYouMean(name, this.variables.keys());
    throw new InputError(`$${given} is not set. Set it earlier in the file.${hint}`, place);
  }

  private assign(name: Value, value: Value): Value {
    this.variables.set(textOf(name).replace(/^::/, ''), value);
    return value;
  }

  private arithmetic(text: string, place: Place): string {
    const pieces = new TclScanner(text, this.file, place.line).template();
    return evaluateArithmetic(textOf(this.substitute(pieces, place)), (message) => {
      throw new InputError(message, place);
    });
  }

  private builtIn(
    name: string,
    given: readonly Value[],
    words: readonly Word[],
    place: Place,
  ): Value | undefined {
    const [a = '', b, c] = given;
    const body = (i: number): Command[] =>
      new TclScanner(textOf(given[i]), this.file, words[i]?.line).script();
    const index = (value?: Value): number =>
      Number(this.arithmetic(textOf(value).replace('end', String(itemsOf(a).length - 1)), place));
    // The brackets of a bit select are not a command.
    if (/^(\d+(:\d+)?|[*?]+)$/.test(name) && given.length === 0) return `[${name}]`;
    switch (name) {
      case 'set':
        return b === undefined ? this.variable(textOf(a), place) : this.assign(a, b);
      case 'expr':
        return this.arithmetic(given.map(textOf).join(' '), place);
      case 'list':
      case 'concat':
      case 'add_to_collection':
        return given.filter((value) => value !== '-unique').flatMap(itemsOf);
      case 'lappend':
        return this.assign(a, [this.variables.get(textOf(a)), ...given.slice(1)].flatMap(itemsOf));
      case 'llength':
      case 'sizeof_collection':
        return String(itemsOf(a).length);
      case 'lindex':
        return index(b) < 0 ? '' : itemsOf(a).slice(index(b), index(b) + 1);
      case 'lreplace':
        return itemsOf(a).toSpliced(
          Math.max(0, index(b)),
          index(c) + 1 - Math.max(0, index(b)),
          ...given.slice(3).map(textOf),
        );
      case 'lsearch':
        return search(given);
      case 'remove_from_collection': {
        const unwanted = new Set(itemsOf(b).map(nameOf));
        return itemsOf(a).filter(
          (item) => ![nameOf(item), nameOf(item).replace(/\[\d+\]$/, '')].some((each) => unwanted.has(each)),
        );
      }
      case 'get_object_name':
      case 'get_full_name':
        return textOf(a);
      case 'info':
        return a === 'exists' ? String(Number(this.variables.has(textOf(b).replace(/^::/, '')))) : undefined;
      case 'foreach':
      case 'foreach_in_collection': {
        if (given.length !== 3 || itemsOf(a).length !== 1)
          throw new Unsupported('only one variable and one list are supported');
        const script = body(2);
        for (const item of itemsOf(b)) {
          checkLimit(++this.commands, MOST_COMMANDS, 'commands', place);
          this.assign(a, typeof item === 'string' ? item : [item]);
          this.read(script);
        }
        return '';
      }
      case 'if': {
        const parts = [...given.keys()].filter((i) => !['then', 'else', 'elseif'].includes(textOf(given[i])));
        let at = 0;
        while (at + 1 < parts.length && Number(this.arithmetic(textOf(given[parts[at]]), place)) === 0)
          at += 2;
        if (at < parts.length) this.read(body(parts[at + 1] ?? parts[at]));
        return '';
      }
      case 'puts':
      case 'echo':
        return '';
      default:
        return undefined;
    }
  }
}

/** `lsearch`, for a whole name. */
function search(given: readonly Value[]): Value {
  const flags = given.slice(0, -2).map(textOf);
  const [items, wanted] = [itemsOf(given.at(-2)), textOf(given.at(-1))];
  const filters = flags.includes('-all') && flags.includes('-inline');
  const allowed = filters ? ['-exact', '-all', '-inline', '-not'] : ['-exact'];
  if (flags.some((flag) => !allowed.includes(flag)) || /[*?]/.test(wanted))
    throw new Unsupported('this form of lsearch is not supported');
  const fits = (item: Item): boolean => (nameOf(item) === wanted) !== flags.includes('-not');
  return filters ? items.filter(fits) : String(items.findIndex(fits));
}
