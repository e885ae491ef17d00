import { type ClockNetwork, clockNetwork } from '../../analysis/timing/constrained/clock-network.ts';
import { CORNERS, type Constraints, type Corner, type Quad } from '../../analysis/timing/constraints.ts';
import { timingGraph } from '../../analysis/timing/timing-graph.ts';
import { EDGES, type Edge } from '../../library/cell-model.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import { InputError, located, type Place } from '../../support/errors.ts';
import { type Handle, isList, splitList, textOf, Unsupported, type Value } from '../tcl/values.ts';
import type { Search } from './names.ts';
import type { DesignObject, DesignObjects, ObjectKind } from './objects.ts';
import type { Rules } from './rules.ts';

/** What the commands of one file read and change. */
export interface Scene {
  readonly netlist: MappedNetlist;
  readonly library: Library;
  readonly objects: DesignObjects;
  readonly constraints: Constraints;
  /** The file's units in ns and pF. */
  readonly units: { time: number; capacitance: number };
  readonly rules: Rules;
  /** What `networkOf` found, until a command changes where clocks go. */
  network?: ClockNetwork;
  /** The clocks of each `set_clock_groups`. */
  readonly groups: (readonly number[])[][];
  /** A message for each name of the present statement that matches nothing. */
  readonly unmatched: string[];
}

export function networkOf(scene: Scene): ClockNetwork {
  scene.network ??= clockNetwork(timingGraph(scene.netlist, scene.constraints), scene.constraints);
  return scene.network;
}

export interface SdcCommand {
  /** Without their dashes and between spaces. One that takes a value ends in `=`. */
  readonly options: string;
  /** The most words that are not options. */
  readonly operands: number;
  apply(call: Call, scene: Scene): Value;
}

export const query = (options: string, operands: number, apply: SdcCommand['apply']): SdcCommand => ({
  options,
  operands,
  apply,
});

export const command = (
  options: string,
  operands: number,
  apply: (call: Call, scene: Scene) => void,
): SdcCommand =>
  query(options, operands, (call, scene) => {
    apply(call, scene);
    return '';
  });

/** The names and objects in a list, however it nests. `isName` tells a name that only looks like a list. */
export function leavesOf(
  value: Value,
  isName: (text: string) => boolean = () => false,
  depth = 0,
): (string | Handle)[] {
  if (isList(value)) return value.flatMap((element) => leavesOf(element, isName, depth));
  if (typeof value !== 'string' || /^[^\s{"]+$/.test(value) || depth > 8 || isName(value)) return [value];
  return splitList(value).flatMap((element) => leavesOf(element, isName, depth + 1));
}

interface Finding extends Search {
  readonly quiet?: boolean;
  /** An object of another kind stands for its name. */
  readonly byName?: boolean;
}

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
    readonly place: Place,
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
  find(value: Value, kinds: readonly ObjectKind[], finding: Finding = {}): DesignObject[] {
    const { objects, unmatched } = this.scene;
    const lookUp = (pattern: string): DesignObject[] =>
      kinds.reduce<DesignObject[]>(
        (found, kind) => (found.length > 0 ? found : objects.find(kind, pattern, finding)),
        [],
      );
    const isName = (text: string): boolean =>
      finding.regexp ? !/^\{|\s/.test(text) : text !== '' && lookUp(text).length > 0;
    return leavesOf(value, isName).flatMap((leaf) => {
      if (typeof leaf !== 'string') {
        if (kinds.some((kind) => kind === leaf.kind)) return [leaf as DesignObject];
        if (!finding.byName) throw new Unsupported(`${this.name} on a ${leaf.kind} is not supported`);
      }
      const found = lookUp(textOf(leaf));
      if (found.length === 0 && !finding.quiet)
        unmatched.push(
          located(`no ${kinds.join(' or ')} matches ${textOf(leaf).slice(0, 200)}.`, this.place),
        );
      return found;
    });
  }

  /** In place of a module's pin, the pins of cells and the ports that lie behind it. */
  onCells(found: readonly DesignObject[]): DesignObject[] {
    return found.flatMap((object) => (object.isBlock ? this.scene.objects.loadsBehind(object) : object));
  }

  /** As `find`, but a command that is left with nothing to apply to is ignored. */
  objects(value: Value | undefined, ...kinds: ObjectKind[]): DesignObject[] {
    const found = this.find(value ?? this.refuse(`needs a list of ${kinds[0]}s. Add it.`), kinds);
    if (found.length === 0) throw new Unsupported(`it names no ${kinds.join(' or ')} of the design`);
    return found;
  }

  /** The corners that options choose: both, unless only one is named. */
  get corners(): Corner[] {
    return this.cornersBy(['max', 'late', 'setup'], ['min', 'early', 'hold']);
  }

  cornersBy(late: readonly string[], early: readonly string[]): Corner[] {
    const named = [this.has(...late), this.has(...early)];
    return CORNERS.filter((corner) => named[corner] || !named[1 - corner]);
  }

  get edges(): Edge[] {
    const named = [this.has('rise'), this.has('fall')];
    return EDGES.filter((edge) => named[edge] || !named[1 - edge]);
  }

  /** Sets the chosen corners and edges. */
  fill<T>(
    quad: Quad<T>,
    value: (corner: Corner, old?: T) => T,
    corners: readonly Corner[] = this.corners,
  ): Quad<T> {
    for (const corner of corners)
      for (const edge of this.edges) quad[2 * corner + edge] = value(corner, quad[2 * corner + edge]);
    return quad;
  }

  refuse(message: string): never {
    throw new InputError(`${this.name} ${message}`, this.place);
  }
}
