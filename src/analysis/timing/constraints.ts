import type { Edge, WireLoad } from '../../library/cell-model.ts';
import type { LibraryCell } from '../../library/library.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import type { Net } from '../../netlist/words.ts';

/** Setup checks take the latest signals and the worst slews; hold checks the earliest and the best. */
export const LATE = 0;
export const EARLY = 1;
export type Corner = typeof LATE | typeof EARLY;
export const CORNERS: readonly Corner[] = [LATE, EARLY];

/** A value for each corner and edge, at `2 * corner + edge`; undefined where none was set. */
export type Quad<T = number> = (T | undefined)[];

/**
 * A pin or a port bit, as one integer: an index into the netlist's `pins`, or past those an input's net,
 * or past those the place of a bit among all the output bits.
 */
export type Point = number;
export const inputPoint = ({ pins }: Netlist, net: Net): Point => pins.length + net;
export const outputPoint = ({ pins, netCount }: Netlist, bit: number): Point => pins.length + netCount + bit;

/** The clock of a signal that has none. */
export const NO_CLOCK = -1;

export interface Clock {
  readonly name: string;
  period: number;
  /** When it rises and when it falls, as shares of the period. */
  readonly phases: readonly [rise: number, fall: number];
  /** None if it is virtual. */
  sources: readonly Net[];
  /** Whether it takes the delays and slews of its network, or else `latency` and `slew`. */
  propagated: boolean;
  readonly sourceLatency: Quad;
  readonly latency: Quad;
  readonly slew: Quad;
  /** By corner. */
  readonly uncertainty: number[];
}

export interface PortDelay {
  readonly clock: number;
  readonly clockEdge: Edge;
  readonly delay: Quad;
}

/** A cell outside the design that drives an input. */
export interface Driver {
  readonly cell: LibraryCell;
  readonly from: number;
  readonly to: number;
  /** At its own input, by edge. */
  readonly slews: readonly number[];
}

/** Where an exception begins, passes or ends. */
export interface Selection {
  readonly points: ReadonlySet<Point>;
  readonly clocks: ReadonlySet<number>;
  readonly edge?: Edge;
}

/** Paths that are not checked, are given several cycles, or are given a time. */
export interface Exception {
  readonly kind: 'false' | 'cycles' | 'delay';
  readonly corner: Corner;
  readonly value: number;
  /** Whose periods the cycles are. */
  readonly counted?: 'launch' | 'capture';
  readonly from?: Selection;
  readonly through: readonly Selection[];
  readonly to?: Selection;
}

/** What a design's surroundings ask of it, in ns and pF. Clocks are named by their index. */
export interface Constraints {
  readonly clocks: Clock[];
  /** No clock was given: one ideal clock launches every input and register, and captures every endpoint. */
  assumesClock: boolean;
  readonly inputDelays: Map<Point, PortDelay[]>;
  readonly outputDelays: Map<Point, PortDelay[]>;
  /** An input's slew, or the cell that drives it. */
  readonly drives: Map<Net, Quad<number | Driver>>;
  /** Loads outside the design by port, and wires by net. Either takes the place of the wire-load estimate. */
  readonly portLoads: Map<Point, { readonly net: Net; readonly pin: Quad; readonly wire: Quad }>;
  readonly wires: Map<Net, Quad>;
  wireLoad?: WireLoad;
  readonly constants: Map<Net, number>;
  /** By cell, pairs of pins between which nothing is timed. */
  readonly disabledArcs: Map<number, (readonly [from: number, to: number])[]>;
  /** Factors on delays, by corner. */
  readonly derates: Readonly<Record<'clock' | 'data' | 'check', number[]>>;
  /** Takes the place of the capturing clock's uncertainty. A later one comes first. */
  readonly crossings: { from: Selection; to: Selection; corner: Corner; uncertainty: number }[];
  readonly exceptions: Exception[];
  /** The commands that were not applied, each with its place. */
  readonly ignored: string[];
}

export function newClock(
  name: string,
  period: number,
  sources: readonly Net[],
  phases: Clock['phases'] = [0, 0.5],
): Clock {
  return {
    name,
    period,
    phases,
    sources,
    propagated: false,
    sourceLatency: [],
    latency: [],
    slew: [],
    uncertainty: [0, 0],
  };
}

export function emptyConstraints(): Constraints {
  return {
    clocks: [],
    assumesClock: false,
    inputDelays: new Map(),
    outputDelays: new Map(),
    drives: new Map(),
    portLoads: new Map(),
    wires: new Map(),
    constants: new Map(),
    disabledArcs: new Map(),
    derates: { clock: [1, 1], data: [1, 1], check: [1, 1] },
    crossings: [],
    exceptions: [],
    ignored: [],
  };
}

/** The same constraints under one ideal clock on the netlist's clock ports, in place of any clocks they have. */
export function withAssumedClock(netlist: Netlist, given: Constraints = emptyConstraints()): Constraints {
  const clock = newClock(
    netlist.clocks[0]?.name ?? 'clock',
    1,
    netlist.clocks.flatMap(({ nets }) => nets),
  );
  const namesNoClock = ({ from, to }: Exception): boolean => !from?.clocks.size && !to?.clocks.size;
  return {
    ...given,
    clocks: [clock],
    assumesClock: true,
    crossings: [],
    exceptions: given.exceptions.filter(namesNoClock),
  };
}
