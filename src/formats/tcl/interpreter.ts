import { InputError, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import { type Expression, parseExpression, truthIn } from './expressions.ts';
import { type Command, type Piece, TclScanner, type Word } from './syntax.ts';
import { elementsOf, isList, textOf, Unsupported, type Value } from './values.ts';
import { Frame } from './variables.ts';

/** One use of a command: the words after its name, and where it and each of them stands. */
export interface Use {
  readonly tcl: Interpreter;
  readonly name: string;
  readonly given: readonly Value[];
  readonly lines: readonly number[];
  readonly place: Required<Place>;
}

export type TclCommand = (use: Use) => Value;

/** The program that the script is for. */
export interface Host {
  /** Does a command that is not Tcl's own. */
  call(use: Use): Value;
  /** Told after each statement, with the reason if it was left out. */
  done(command: string, place: Place, failure?: string): void;
}

/** An error that a script may `catch`. */
export class ScriptError extends InputError {}

/** Leaves a loop, a procedure or a file. It is no `Error`, since a loop may throw it often. */
export class Jump {
  constructor(
    readonly kind: 'break' | 'continue' | 'return' | 'exit',
    readonly value: Value = '',
  ) {}
}

/** Bounds the work that loops and growing values can ask for: commands, and characters or items that they take. */
const MOST_COMMANDS = 2_000_000;
const MOST_TEXT = 500_000_000;
const MOST_LENGTH = 20_000_000;

/** Runs Tcl with the commands that it is given, and no others: it has no way to a process or the environment. */
export class Interpreter {
  frame: Frame = new Frame();
  /** The file that is being read, and how many have been. */
  file = '';
  files = 0;
  private readonly scripts = new Map<string, readonly Command[]>();
  private readonly expressions = new Map<string, Expression>();
  /** For each list, the characters and items in it, and how deep it nests. */
  private readonly extents = new WeakMap<readonly Value[], readonly [size: number, depth: number]>();
  private steps = 0;
  private text = 0;
  private depth = 0;

  constructor(
    readonly commands: Map<string, TclCommand>,
    private readonly host: Host,
  ) {}

  /** Runs a whole file, up to its `return`. */
  read(script: readonly Command[], file: string): Value {
    const outer = this.file;
    this.file = file;
    try {
      return this.run(script, file);
    } catch (jump) {
      if (!(jump instanceof Jump) || (jump.kind === 'exit' && outer !== '')) throw jump;
      if (jump.kind === 'return' || jump.kind === 'exit') return jump.value;
      throw new InputError(`${jump.kind} stands outside a loop. Remove it.`, { file });
    } finally {
      this.file = outer;
    }
  }

  /** Runs statements. One that is not supported is left out. */
  run(script: readonly Command[], file: string): Value {
    let result: Value = '';
    for (const command of script) {
      const [name, variable] = command.words.map(({ pieces: [first] }) =>
        typeof first === 'string' ? first : '',
      );
      const place = { file, line: command.line };
      try {
        result = this.call(command, file);
        this.host.done(name, place);
      } catch (error) {
        if (!(error instanceof Unsupported) || (name === 'return' && this.frame.caller)) throw error;
        if (name === 'set' && variable) this.set(variable, undefined);
        this.host.done(name, place, error.message);
        result = '';
      }
    }
    return result;
  }

  /** Runs a word of a command as a script. */
  body({ given, lines, place }: Use, word: number): Value {
    return this.evaluate(textOf(given[word]), { file: place.file, line: lines[word] ?? place.line });
  }

  evaluate(text: string, place: Required<Place>): Value {
    const key = `${place.file} ${place.line} ${text}`;
    const script = this.scripts.get(key) ?? new TclScanner(text, place.file, place.line).script();
    this.scripts.set(key, script);
    this.spend(text.length, place);
    return this.run(script, place.file);
  }

  expression(text: string, place: Required<Place>): string {
    const key = `${place.file} ${place.line} ${text}`;
    const expression = this.expressions.get(key) ?? parseExpression(text, place);
    this.expressions.set(key, expression);
    this.spend(text.length, place);
    return expression((pieces) => textOf(this.substitute(pieces, place)));
  }

  holds(condition: Value, place: Required<Place>): boolean {
    const result = this.expression(textOf(condition), place);
    if (Number.isNaN(truthIn(result)))
      throw new ScriptError(
        `"${result.slice(0, 40)}" is neither true nor false. Compare it with something.`,
        place,
      );
    return truthIn(result) !== 0;
  }

  has(name: string): boolean {
    const [variables, key] = this.frame.locate(name);
    return variables.has(key);
  }

  get(name: string, place: Place): Value {
    const [variables, key] = this.frame.locate(name);
    const value = variables.get(key);
    if (value !== undefined) return value;
    if (variables.has(key)) throw new Unsupported(`the command that sets $${key} was ignored`);
    const hint = key.startsWith('env(') ? ' The environment is not read.' : didYouMean(key, variables.keys());
    throw new ScriptError(`$${name} is not set. Set it earlier in the file.${hint}`, place);
  }

  set(name: Value, value: Value | undefined): Value {
    const [variables, key] = this.frame.locate(textOf(name));
    variables.set(key, value);
    return value ?? '';
  }

  /** Counts one step that handles so many characters. */
  spend(characters: number, place: Place): void {
    checkLimit(++this.steps, MOST_COMMANDS, 'commands', place);
    this.handle(characters, place);
  }

  /** Refuses a value before it is made. */
  checkLength(length: number, place: Place): void {
    checkLimit(length, MOST_LENGTH, 'characters or items in a value', place);
  }

  substitute(pieces: readonly Piece[], place: Required<Place>): Value {
    let length = 0;
    const values = pieces.map((piece) => {
      const value = this.valueOf(piece, place);
      const [size] = this.extentOf(value);
      length += size;
      this.checkLength(length, place);
      this.handle(size, place);
      return value;
    });
    if (values.length === 1) return values[0];
    // Lists with only blanks between them make one list, in which handles are kept.
    const isBlank = (value: Value): boolean => typeof value === 'string' && /^\s+$/.test(value);
    const joins =
      values.length % 2 === 1 &&
      values.every((value, i) => (i % 2 ? isBlank(value) : typeof value !== 'string'));
    return joins ? values.flatMap(elementsOf) : values.map(textOf).join('');
  }

  private handle(characters: number, place: Place): void {
    this.text += characters;
    checkLimit(this.text, MOST_TEXT, 'characters after substitution', place);
  }

  private call({ words, line }: Command, file: string): Value {
    const place = { file, line };
    this.spend(0, place);
    checkLimit(this.depth + 1, LIMITS.nesting, 'nested commands', place);
    this.depth++;
    try {
      const expand = ({ pieces, expands }: Word): readonly Value[] =>
        expands ? elementsOf(this.substitute(pieces, place)) : [this.substitute(pieces, place)];
      const [first, ...given] = words.flatMap(expand);
      const result = this.invoke(
        first,
        given,
        words.slice(1).map((word) => word.line),
        place,
      );
      const [size, depth] = this.extentOf(result);
      this.checkLength(size, place);
      checkLimit(depth, LIMITS.nesting, 'nested lists', place);
      return result;
    } finally {
      this.depth--;
    }
  }

  invoke(command: Value, given: readonly Value[], lines: readonly number[], place: Required<Place>): Value {
    const name = textOf(command).replace(/^::/, '');
    // The brackets of a bit select are not a command.
    if (/^(\d+(:\d+)?|[*?]+)$/.test(name) && given.length === 0) return `[${name}]`;
    const use = { tcl: this, name, given, lines, place };
    return this.commands.get(name)?.(use) ?? this.host.call(use);
  }

  private valueOf(piece: Piece, place: Required<Place>): Value {
    if (typeof piece === 'string') return piece;
    if ('variable' in piece) return this.get(textOf(this.substitute(piece.variable, place)), place);
    return piece.script.reduce<Value>((_, command) => this.call(command, place.file), '');
  }

  private extentOf(value: Value): readonly [size: number, depth: number] {
    if (!isList(value)) return [typeof value === 'string' ? value.length : 1, 0];
    const known = this.extents.get(value);
    if (known) return known;
    let [size, depth] = [value.length, 0];
    for (const element of value) {
      if (typeof element === 'string') size += element.length;
      if (!isList(element)) continue;
      const inner = this.extentOf(element);
      size += inner[0];
      depth = Math.max(depth, inner[1]);
    }
    this.extents.set(value, [size, depth + 1]);
    return [size, depth + 1];
  }
}

export function refuse({ name, place }: Use, message: string): never {
  throw new ScriptError(`${name} ${message}`, place);
}

/** The options that a command's words begin with, and the words after them. It takes `operands` words at least. */
export function optionsOf({ name, given }: Use, known: string, operands: number): [Set<string>, Value[]] {
  const options = new Set<string>();
  let at = 0;
  while (at < given.length - operands && typeof given[at] === 'string' && textOf(given[at]).startsWith('-')) {
    const option = textOf(given[at++]).slice(1);
    if (option === '-') break;
    if (!known.split(' ').includes(option)) throw new Unsupported(`${name} -${option} is not supported`);
    options.add(option);
  }
  return [options, given.slice(at)];
}

/** A command such as `string`, whose first word says what it does. */
export function ensemble(parts: Readonly<Record<string, TclCommand>>): TclCommand {
  return (use) => {
    const [part, name] = [textOf(use.given[0]), `${use.name} ${textOf(use.given[0])}`];
    if (!Object.hasOwn(parts, part)) throw new Unsupported(`${name} is not supported`);
    return parts[part]({ ...use, name, given: use.given.slice(1), lines: use.lines.slice(1) });
  };
}

export const truth = (holds: boolean): string => (holds ? '1' : '0');
