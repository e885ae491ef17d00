import type { CellType } from '../../netlist/cells.ts';
import { InputError, type Place } from '../../support/errors.ts';

/** A valid design, perhaps, but more than a netlist: the cue to hand it to Yosys. */
export class BehaviouralError extends InputError {
  constructor(
    readonly what: string,
    readonly place: Place,
  ) {
    super(`${what} is not structural. Synthesise the design to gates first.`, place);
  }
}

export interface Range {
  readonly msb: number;
  readonly lsb: number;
}

export const rangeWidth = (range?: Range): number => (range ? Math.abs(range.msb - range.lsb) + 1 : 1);

/** A name of a module, by its index there. */
export type Wire = number;

export type Expression =
  | { readonly kind: 'net'; readonly wire: Wire; readonly range?: Range }
  | { readonly kind: 'number'; readonly value: bigint; readonly width: number; readonly signed: boolean }
  | { readonly kind: 'concat'; readonly parts: readonly Expression[]; readonly copies: number }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  /** A run of one binary operator. */
  | { readonly kind: 'chain'; readonly operator: string; readonly operands: readonly Expression[] }
  | {
      readonly kind: 'choice';
      readonly select: Expression;
      readonly ifOne: Expression;
      readonly ifZero: Expression;
    }
  /** The clock of the flip-flops that name none. */
  | { readonly kind: 'clock' };

export const reference = (wire: Wire, range?: Range): Expression => ({ kind: 'net', wire, range });
export const complement = (operand: Expression): Expression => ({ kind: 'unary', operator: '~', operand });
export const LOW: Expression = { kind: 'number', value: 0n, width: 1, signed: false };
export const HIGH: Expression = { kind: 'number', value: 1n, width: 1, signed: false };

export interface Delay {
  readonly rise: number;
  readonly fall: number;
}

/** The constants that an instance is given, by name. */
export type Parameters = ReadonlyMap<string, bigint | string>;

/** What instances of one kind have in common, so that it is looked up once for all of them. */
export interface Shape {
  /** The name of a gate primitive, a library cell or a module; or a cell that the file spells out. */
  readonly type: string | CellType;
  readonly delay?: Delay;
  /** The port of each connection; absent where they go by position. */
  readonly ports?: readonly string[];
  readonly connectionCount: number;
  readonly parameters?: Parameters;
}

export interface Instance {
  readonly kind: 'instance';
  readonly line: number;
  readonly shape: Shape;
  readonly name?: string;
  readonly connections: readonly (Expression | undefined)[];
}

export interface Assignment {
  readonly kind: 'assignment';
  readonly line: number;
  readonly target: Expression;
  readonly value: Expression;
  readonly delay?: Delay;
  /** Set for `always @(posedge clock) target <= value`. */
  readonly clock?: Expression;
}

export type Direction = 'input' | 'output' | 'inout';

export interface Declaration {
  readonly direction?: Direction;
  readonly range?: Range;
  readonly signed?: boolean;
}

export const PRIMITIVES: ReadonlySet<string> = new Set('and nand or nor xor xnor not buf'.split(' '));
