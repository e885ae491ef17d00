import type { Builder } from '../../netlist/builder.ts';
import { type Word, ZERO } from '../../netlist/words.ts';
import { type Adder, isFixedStyle, shapingOf } from '../adders/prefix.ts';
import { type Columns, compress, type TreeStyle, type Wrapping } from '../sums/compression.ts';
import type { Goal } from './search.ts';

/** The option that is taken at each choice, by the choice's name. One that is not named takes its first. */
export type Choices = Readonly<Record<string, string>>;

/** How adders and trees are made, whatever they add. */
export interface Tools {
  readonly adder: Adder;
  readonly tree: TreeStyle;
  /** It orders the options of some choices, so that the first is the likeliest. */
  readonly goal?: Goal;
}

/** What a recipe met and did as it ran. */
export class Journal {
  readonly offered = new Map<string, readonly string[]>();
  readonly taken: Record<string, string> = {};
  readonly equations: string[] = [];
}

/** Builds a circuit, asking the workshop wherever there is more than one way to go on. */
export type Recipe = (shop: Workshop, inputs: readonly Word[]) => Word[];

/** Factors on the gates that a delay is worth: for all adders, and for one that more logic follows. */
const HASTES = { all: [1, 0.5, 2, 0.2], inner: [1, 0.3, 0, 3] };

/** Whether a choice only tunes adders or trees, and leaves the arithmetic as it is. */
export const isAboutTools = (name: string): boolean => /\/(haste|pace|sharing)$/.test(name);

/** A builder, and one answer to every choice of a recipe. A search runs the recipe with other answers. */
export class Workshop {
  constructor(
    readonly c: Builder,
    private readonly tools: Tools,
    private readonly choices: Choices = {},
    private readonly journal = new Journal(),
    private readonly scope = '',
  ) {}

  /** One of the options. `false` stands for one that does not apply here. */
  pick<const T extends string | number>(name: string, given: readonly (T | false)[]): T {
    const options = [...new Set(given)].filter((option): option is T => option !== false);
    if (options.length === 1) return options[0];
    const key = name.startsWith('/') ? name : `${this.scope}/${name}`;
    const taken = options.find((option) => String(option) === this.choices[key]) ?? options[0];
    this.journal.offered.set(key, options.map(String));
    this.journal.taken[key] = String(taken);
    return taken;
  }

  /** Builds a block whose choices are its own. */
  block<T>(name: string, build: (shop: Workshop) => T): T {
    const inner = new Workshop(this.c, this.tools, this.choices, this.journal, `${this.scope}/${name}`);
    return this.c.block(name, () => build(inner));
  }

  /** Adds a line to the derivation, under the name of the block. */
  note(equation: string): void {
    this.journal.equations.push(this.scope ? `${this.scope.slice(1)}: ${equation}` : equation);
  }

  /** Whether area is all that counts. */
  get isPatient(): boolean {
    return this.tools.goal === 'area';
  }

  /** Whether delay is all that counts. */
  get isHasty(): boolean {
    return this.tools.goal === 'delay';
  }

  /** An adder that gets this `share` of what a delay is worth, and need not finish before `required`. */
  adder(share = 1, required = 0): Adder {
    const { adder } = this.tools;
    if (isFixedStyle(adder)) return adder;
    const { gatesPerDelay } = shapingOf(adder);
    return {
      required,
      gatesPerDelay: gatesPerDelay && gatesPerDelay * share * this.pick('/haste', HASTES.all),
    };
  }

  /** An adder whose early bits may matter more than its last, or which is off the longest path. */
  innerAdder(): Adder {
    const { adder } = this.tools;
    return this.adder(typeof adder === 'object' && adder.gatesPerDelay ? this.pick('pace', HASTES.inner) : 1);
  }

  compress(columns: Columns, wraps: Wrapping, looseBelow = 0): Columns {
    const { c, tools } = this;
    const bits = columns.flat();
    const repeats =
      tools.tree === 'timed' &&
      columns.some(({ length }) => length > 2) &&
      new Set(bits).size + 1 < bits.length;
    const sharing = repeats ? this.pick('/sharing', this.isPatient ? [9, 0] : [0, 1, 3]) : 0;
    let rows = columns;
    c.block('tree', () => {
      rows = compress(c, columns, tools.tree, wraps, { looseBelow, sharing });
      const [sum, carry] = twoRows(rows);
      return { sum, carry, spare: rows.flatMap((column) => column.slice(2)) };
    });
    return rows;
  }
}

export const twoRows = (columns: Columns): Word[] =>
  [0, 1].map((row) => columns.map((bits) => bits[row] ?? ZERO));
