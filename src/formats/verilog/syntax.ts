import { InputError, type Place } from '../../support/errors.ts';

/** Valid Verilog, perhaps, but more than a netlist. */
export class BehaviouralError extends InputError {
  constructor(what: string, place: Place) {
    super(`${what} is not structural Verilog. Synthesise the design to gates first.`, place);
  }
}

export interface Range {
  readonly msb: number;
  readonly lsb: number;
}

export const rangeWidth = (range?: Range): number => (range ? Math.abs(range.msb - range.lsb) + 1 : 1);

export type Expression =
  | { readonly kind: 'net'; readonly name: string; readonly range?: Range }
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
    };

export interface Delay {
  readonly rise: number;
  readonly fall: number;
}

export interface Instance {
  readonly kind: 'instance';
  readonly line: number;
  /** A gate primitive, a library cell or a module. */
  readonly type: string;
  readonly name?: string;
  readonly delay?: Delay;
  /** The port of each connection; absent where they go by position. */
  readonly ports?: readonly string[];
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

export interface Declaration {
  readonly line: number;
  direction?: 'input' | 'output' | 'inout';
  range?: Range;
  signed?: boolean;
}

export interface Module {
  readonly name: string;
  readonly line: number;
  readonly ports: string[];
  readonly declarations: Map<string, Declaration>;
  readonly items: (Instance | Assignment)[];
}

export const PRIMITIVES: ReadonlySet<string> = new Set([
  'and',
  'nand',
  'or',
  'nor',
  'xor',
  'xnor',
  'not',
  'buf',
]);
