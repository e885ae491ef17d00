import type { Circuit } from './circuit.ts';

/**
 * What a paper states, as data for `rnsgate audit`. It holds no verdicts: those are computed.
 * It does hold the cause of each adverse one, which takes a reading of the paper.
 * A design is written as on the command line, such as `reverse/majd:n=4,k=0`.
 */
export interface Audit {
  readonly examples: readonly Example[];
  readonly claims: readonly Claim[];
  /** The statements that we believe wrong. They are judged by the same rules as the claims. */
  readonly errata: readonly Claim[];
  /** Variants that only this audit needs, such as a circuit with one slip. Designs name them by id. */
  readonly variants?: readonly Circuit[];
}

/** One value for all cycles, or a value for each; `undefined` leaves an output unchecked in that cycle. */
export type ExampleValue = number | bigint | readonly (number | bigint | undefined)[];

/** Values that a netlist must show. With lists it is a sequence from reset, else one operation. */
export interface Example {
  /** Where the paper has it. Leave it out for an example of ours. */
  readonly source?: string;
  readonly design: string;
  /** By port, or by operand, as `x` for x1, x2... Control ports that are left out follow the protocol. */
  readonly inputs: Readonly<Record<string, ExampleValue>>;
  /** By output port, by label (`Z`, `cpa/Z`) or by block output (`csa1.sum`). */
  readonly outputs: Readonly<Record<string, ExampleValue>>;
  readonly remark?: string;
  /** What the paper has, where we changed its values first. Such an example counts as ours. */
  readonly corrected?: string;
}

/**
 * Why a statement does not hold. Only `paper` is the paper's failure, and in doubt the cause is ours.
 * - `paper`: an error of substance.
 * - `misprint`: a slip that the paper's own text or example corrects.
 * - `our-copy`: OCR damage, or a missing figure.
 * - `our-reconstruction`: our guess, baseline or repair decides it.
 * - `cost-model`: another technology or way of counting.
 */
export const CAUSES = ['paper', 'misprint', 'our-copy', 'our-reconstruction', 'cost-model'] as const;
export type Cause = (typeof CAUSES)[number];

export type Claim = FigureClaim | RelativeClaim | CircuitClaim | EquationClaim | NumberClaim | UncheckedClaim;

interface Statement {
  /** Such as `Table 2` or `Eq. (9)`. */
  readonly source: string;
  /** What the paper says, in a sentence. */
  readonly says: string;
  /** What a reader needs to understand the result. Never a measured figure, which would go stale. */
  readonly remark?: string;
  /** For when it does not hold. */
  readonly cause?: Cause;
  /** A counterexample from the paper's own text, to be checked by hand. The cause `paper` needs one. */
  readonly byHand?: string;
  /** For the index, if it does not hold and matters: what was found, in a line. */
  readonly headline?: string;
  /** Whether it decides if the paper's circuit works as printed. */
  readonly core?: boolean;
}

/** Designs, each of which may be a sweep, such as `reverse/majd:n=4,8,16`. */
export type Designs = string | readonly string[];

/** A figure for all designs, one for each, or a formula in a design's numeric parameters. */
export type Claimed = number | readonly number[] | ((parameters: Readonly<Record<string, number>>) => number);

/** `delay` is the longest path, and `time` that of a whole operation. `power` is `energy` over `time`. */
export type Quantity =
  'area' | 'delay' | 'time' | 'areaDelay' | 'toggles' | 'energy' | 'power' | ((design: Measured) => number);

/** A count, an area or a delay. */
export interface FigureClaim extends Statement {
  readonly kind: 'figure';
  readonly design: Designs;
  /** The paper's cost model. Without one, cells are as built, and area and delay are in unit gates. */
  readonly library?: string;
  readonly measure: Quantity;
  readonly claimed: Claimed;
  readonly bound?: 'at most' | 'at least';
}

/** A ratio to a baseline. Designs that leave `adder` open are tried with ripple and with prefix adders. */
export interface RelativeClaim extends Statement {
  readonly kind: 'relative';
  readonly design: Designs;
  /** As many as there are designs. */
  readonly baseline: Designs;
  /** Default: unit gates and the library that the user chose. */
  readonly libraries?: readonly string[];
  readonly measure: Quantity;
  /** Design over baseline, so 0.63 for "37% less"; or only the direction. */
  readonly claimed: Claimed | 'lower' | 'higher';
  readonly bound?: 'at most';
}

/** That a circuit meets its specification. For an erratum, name the printed circuit. */
export interface CircuitClaim extends Statement {
  readonly kind: 'circuit';
  readonly design: Designs;
}

/** That an equation is right. It is tried in integers, on every combination of its variables. */
export interface EquationClaim extends Statement {
  readonly kind: 'equation';
  /** Each variable runs from 0 up to, but not including, its number. */
  readonly over: Readonly<Record<string, number>>;
  where?(variables: Readonly<Record<string, bigint>>): boolean;
  printed(variables: Readonly<Record<string, bigint>>): bigint;
  right(variables: Readonly<Record<string, bigint>>): bigint;
}

/** A number that follows from arithmetic alone, such as a percentage from two cells of a table. */
export interface NumberClaim extends Statement {
  readonly kind: 'number';
  readonly claimed: number;
  readonly bound?: FigureClaim['bound'];
  compute(): number;
}

export interface UncheckedClaim extends Statement {
  readonly kind: 'unchecked';
  readonly reason: string;
}

export interface MeasuredCell {
  /** Such as `FA`, `HA`, `XNOR2`, `MUX2` or `DFF`. */
  readonly type: string;
  /** The path of its block, such as `cpa/row3`. */
  readonly block: string;
  readonly inputs: number;
  readonly outputs: number;
  readonly isTable: boolean;
}

/** A netlist, for claims to take their figures from. A pattern must match a whole name or block path. */
export interface Measured {
  readonly parameters: Readonly<Record<string, number>>;
  readonly area: number;
  readonly delay: number;
  /** Clock cycles until a result, and between operations. */
  readonly latency: number;
  readonly interval: number;
  /** The library's own counts, such as `luts`. */
  readonly figures: Readonly<Record<string, number>>;
  readonly cells: readonly MeasuredCell[];
  /** The cells of these types, in the whole circuit or in the matching blocks and their inner ones. */
  count(type: string | RegExp, block?: string | RegExp): number;
  /** The area of the matching blocks. */
  areaOf(block: string | RegExp): number;
  /** How many matching blocks have any cell. */
  blocks(block: string | RegExp): number;
  /** The most matching blocks that any path crosses. */
  blocksInSeries(block: string | RegExp): number;
  /** The longest path between ports and registers, with the paper's own delay for each cell. */
  longestPath(delayOf: (cell: MeasuredCell) => number): number;
  /** The bits of a port, a label or a block output. */
  width(word: string): number;
}
