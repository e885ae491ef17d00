import type { Literal, Logic } from '../netlist/logic/logic.ts';
import type { Table } from './lookup-table.ts';

export const RISE = 0;
export const FALL = 1;
export type Edge = typeof RISE | typeof FALL;
export const EDGES: readonly Edge[] = [RISE, FALL];
/** One value for a rising and one for a falling signal. */
export type ByEdge<T> = readonly [rise: T, fall: T];

/** A way from one pin to an output pin. */
export interface TimingArc {
  /** An input, or another output of the cell. */
  readonly from: number;
  readonly to: number;
  /** `clock`: from a storage cell's clock. `latch`: through an open latch. `reset`: from a clear or preset. */
  readonly kind: 'logic' | 'clock' | 'latch' | 'reset' | 'three-state';
  /** For each edge of `to`, the edges of `from` that cause it. */
  readonly causes: ByEdge<readonly Edge[]>;
  readonly when: Literal;
  /** By the edge of `to`. */
  readonly delay: ByEdge<Table | undefined>;
  readonly slew: ByEdge<Table | undefined>;
}

/** How long an input must be steady before (setup, recovery) or after (hold, removal) an edge of a clock pin. */
export interface TimingCheck {
  readonly kind: 'setup' | 'hold' | 'recovery' | 'removal';
  readonly pin: number;
  readonly clock: number;
  readonly clockEdge: Edge;
  readonly when: Literal;
  /** By the edge of `pin`. */
  readonly margin: ByEdge<Table | undefined>;
}

/** The energy spent inside a cell when a pin changes. */
export interface InternalPower {
  readonly pin: number;
  /** The pin that caused the change and whose slew the tables take, or -1 for `pin` itself. */
  readonly related: number;
  readonly when: Literal;
  /** By the edge of `pin`. */
  readonly energy: ByEdge<Table | undefined>;
}

/**
 * What a Liberty file says of a cell, in ns, pF, pJ and mW. Pins count as in a netlist: inputs, then outputs.
 */
export interface CellModel {
  /** For each pin. */
  readonly capacitance: readonly ByEdge<number>[];
  /** For each pin, the most it may drive; Infinity if the library does not say. */
  readonly maxCapacitance: readonly number[];
  /** An arc comes after those that lead to its `from`. */
  readonly arcs: readonly TimingArc[];
  readonly checks: readonly TimingCheck[];
  readonly internalPower: readonly InternalPower[];
  /** The leakage for any state, and for those that the library lists. */
  readonly leakage: number;
  readonly stateLeakage: readonly { readonly when: Literal; readonly power: number }[];
  /** Every `when` is a literal of this, TRUE if there is none. Its inputs are the pins, then the stored bit. */
  readonly conditions: Logic;
}

/** An estimate of a wire from its number of loads. */
export interface WireLoad {
  readonly name: string;
  /** In pF for a unit of length. */
  readonly capacitance: number;
  /** The length that each load adds outside the listed range. */
  readonly slope: number;
  /** By rising fan-out. */
  readonly lengths: readonly (readonly [fanout: number, length: number])[];
}

/** What a Liberty file says of all its cells. */
export interface Process {
  /** The supply in volts, if the library gives one. */
  readonly voltage?: number;
  /** The names of the operating conditions that its figures hold for. */
  readonly conditions?: readonly string[];
  /** The file's own units in ns and pF. Constraints are written in them. */
  readonly timeUnit: number;
  readonly capacitanceUnit: number;
  readonly wireLoads: readonly WireLoad[];
  readonly defaultWireLoad?: WireLoad;
  /** The model for a design up to each area, smallest first. It applies if there is no default. */
  readonly wireLoadByArea: readonly { readonly upTo: number; readonly wireLoad: WireLoad }[];
}

export function wireCapacitance({ capacitance, slope, lengths }: WireLoad, fanout: number): number {
  if (lengths.length === 0) return 0;
  const next = lengths.findIndex(([listed]) => listed >= fanout);
  const [nearFanout, nearLength] = lengths[next < 0 ? lengths.length - 1 : next];
  const rate = next > 0 ? (nearLength - lengths[next - 1][1]) / (nearFanout - lengths[next - 1][0]) : slope;
  return capacitance * Math.max(0, nearLength + (fanout - nearFanout) * rate);
}
