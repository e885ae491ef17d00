import { CORNERS, type Constraints, type Corner, type Quad } from '../../analysis/timing/constraints.ts';
import { EDGES, type Edge } from '../../library/cell-model.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import { InputError, located, type Place, type Warn } from '../../support/errors.ts';
import type { DesignObject, DesignObjects, ObjectKind } from './objects.ts';
import { itemsOf, textOf, Unsupported, type Value } from './tcl.ts';

/** What the commands of one file read and change. */
export interface Scene {
  readonly netlist: MappedNetlist;
  readonly library: Library;
  readonly objects: DesignObjects;
  readonly constraints: Constraints;
  /** The file's units in ns and pF. */
  readonly units: { time: number; capacitance: number };
  readonly warn: Warn;
}

export interface SdcCommand {
  /** Without their dashes and between spaces. One that takes a value ends in `=`. */
  readonly options: string;
  /** The most words that are not options. */
  readonly operands: number;
  apply(call: Call, scene: Scene): Value | undefined;
}

export const command = (
  options: string,
  operands: number,
  apply: (call: Call, scene: Scene) => unknown,
): SdcCommand => ({
  options,
  operands,
  apply: (call, scene) => {
    const result = apply(call, scene);
    return Array.isArray(result) ? result : undefined;
  },
});

/** One use of a command, with its options told from its operands. */
export class Call {
  readonly operands: Value[] = [];
  /** In their order, by their full names. */
  readonly options: [name: string, value: Value][] = [];

  constructor(
    readonly name: string,
    given: readonly Value[],
    { options, operands }: SdcCommand,
    private readonly scene: Scene,
    private readonly place: Place,
  ) {
    const known = options.split(' ');
    for (let i = 0; i < given.length; i++) {
      const word = given[i];
      if (typeof word !== 'string' || !/^-[a-z]/i.test(word)) {
        this.operands.push(word);
        continue;
      }
      // An option may be cut short, as long as only one begins so.
      const exact = known.filter((option) => option.replace('=', '') === word.slice(1));
      const [option, ...others] =
        exact.length > 0 ? exact : known.filter((each) => each.startsWith(word.slice(1)));
      if (!option || others.length > 0) throw new Unsupported(`${name} ${word} is not supported`);
      const value = option.endsWith('=')
        ? (given[++i] ?? this.refuse(`needs a value after ${word}. Add it.`))
        : '';
      this.options.push([option.replace('=', ''), value]);
    }
    if (this.operands.length > operands)
      this.refuse(
        `has a word too many: ${textOf(this.operands[operands]).slice(0, 40)}. Put a list in braces.`,
      );
  }

  get(option: string): Value | undefined {
    return this.options.findLast(([name]) => name === option)?.[1];
  }

  has(...options: string[]): boolean {
    return options.some((option) => this.get(option) !== undefined);
  }

  number(value: Value | undefined, what: string): number {
    const text = textOf(value ?? this.refuse(`needs ${what}. Add it.`)).trim();
    const number = text === '' ? Number.NaN : Number(text);
    return Math.abs(number) < 1e15
      ? number
      : this.refuse(`has "${text.slice(0, 40)}" where it needs ${what}. Give a number.`);
  }

  time(value: Value | undefined, what = 'a time'): number {
    return this.number(value, what) * this.scene.units.time;
  }

  /** The objects that a value names. A bare name is looked for as each of `kinds` in turn. There may be none. */
  find(value: Value, kinds: readonly ObjectKind[], quiet = false): DesignObject[] {
    return itemsOf(value).flatMap((item) => {
      if (typeof item !== 'string') {
        if (kinds.includes(item.kind)) return [item];
        throw new Unsupported(`${this.name} on a ${item.kind} is not supported`);
      }
      for (const kind of kinds) {
        const found = this.scene.objects.find(kind, item);
        if (found.length > 0) return found;
      }
      if (!quiet) this.warn(`no ${kinds.join(' or ')} matches ${item}.`);
      return [];
    });
  }

  /** As `find`, but a command that is left with nothing to apply to is ignored. */
  objects(value: Value | undefined, ...kinds: ObjectKind[]): DesignObject[] {
    const found = this.find(value ?? this.refuse(`needs a list of ${kinds[0]}s. Add it.`), kinds);
    if (found.length === 0) throw new Unsupported(`it names no ${kinds.join(' or ')} of the design`);
    return found;
  }

  /** The corners that options choose: both, unless only one is named. */
  get corners(): Corner[] {
    const named = [this.has('max', 'late', 'setup'), this.has('min', 'early', 'hold')];
    return CORNERS.filter((corner) => named[corner] || !named[1 - corner]);
  }

  get edges(): Edge[] {
    const named = [this.has('rise'), this.has('fall')];
    return EDGES.filter((edge) => named[edge] || !named[1 - edge]);
  }

  /** Sets the chosen corners and edges. */
  fill<T>(quad: Quad<T>, value: (corner: Corner, old?: T) => T): Quad<T> {
    for (const corner of this.corners)
      for (const edge of this.edges) quad[2 * corner + edge] = value(corner, quad[2 * corner + edge]);
    return quad;
  }

  warn(message: string): void {
    this.scene.warn(located(message, this.place));
  }

  refuse(message: string): never {
    throw new InputError(`${this.name} ${message}`, this.place);
  }
}
