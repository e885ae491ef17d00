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

/** What holds for a whole clock, or from one pin or port on. */
export interface ClockSettings {
  /** Whether it takes the delays and slews of its network, or else `latency`. */
  propagated: boolean;
  readonly sourceLatency: Quad;
  readonly latency: Quad;
  /** By corner. */
  readonly uncertainty: (number | undefined)[];
}

export interface Clock extends ClockSettings {
  readonly name: string;
  period: number;
  /** When it rises and when it falls, as shares of the period. */
  readonly phases: readonly [rise: number, fall: number];
  /** None if it is virtual. At a cell's input or an output port, it leaves the rest of the net alone. */
  sources: readonly { readonly net: Net; readonly point: Point }[];
  /** For a generated clock: its master, that one's edge behind each of its own, and whether registers may lie between. */
  readonly master?: { readonly clock: number; readonly edges: readonly Edge[]; readonly isDivided: boolean };
  readonly slew: Quad;
}

export interface PortDelay {
  readonly clock: number;
  readonly clockEdge: Edge;
  readonly delay: Quad;
  /** The latencies of its clock that the delay holds already. */
  includes?: { readonly source: boolean; readonly network: boolean };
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
  /** A number of cycles that was given for neither check in particular. It gives way to one that was. */
  readonly isImplied?: boolean;
  /** A false path between groups of clocks. */
  readonly isGroup?: boolean;
  /** A delay that counts from the clock pin, and up to the ideal capturing edge. */
  readonly ignoresLatency?: boolean;
  readonly from?: Selection;
  readonly through: readonly Selection[];
  readonly to?: Selection;
}

/** Delays from a layout, which take the place of those from tables. Each list is by corner, with NaN where none is given. */
export interface Annotation {
  /** To each input pin and output port from its driver, at `2 * point + edge`; 0 where none is given. */
  readonly wires: readonly Float32Array[];
  /** Where a cell's figures begin: four for each arc of its model, at `2 * fromEdge + toEdge`, then two for each check. */
  readonly start: Int32Array;
  readonly figures: readonly Float32Array[];
}

/** A SPEF or SDF file, and how many of the design's nets or cells it describes. */
export interface LayoutFile {
  readonly file: string;
  readonly found: number;
  readonly of: number;
}

/** What a design's surroundings ask of it, in ns and pF. Clocks are named by their index. */
export interface Constraints {
  readonly clocks: Clock[];
  /** No clock was given: one ideal clock launches every input and register, and captures every endpoint. */
  assumesClock: boolean;
  /** By pin or port, and then by clock; those under NO_CLOCK are for any. */
  readonly clockPoints: Map<Point, Map<number, ClockSettings>>;
  readonly inputDelays: Map<Point, PortDelay[]>;
  readonly outputDelays: Map<Point, PortDelay[]>;
  /** An input's slew, or the cell that drives it. */
  readonly drives: Map<Net, Quad<number | Driver>>;
  /** Loads outside the design by port, and wires by net. Either takes the place of the wire-load estimate. */
  readonly portLoads: Map<Point, { readonly net: Net; readonly pin: Quad; readonly wire: Quad }>;
  readonly wires: Map<Net, Quad>;
  wireLoad?: WireLoad;
  /** The wires of a layout. One in `wires` takes the place of its own here. */
  readonly extracted?: Map<Net, Quad>;
  readonly annotation?: Annotation;
  readonly layout?: { readonly spef?: LayoutFile; readonly sdf?: LayoutFile };
  readonly constants: Map<Net, number>;
  /** Those that hold at one input pin alone. */
  readonly pinConstants: Map<Point, number>;
  /** The inner pins at which a delay exception starts or ends. No other path runs through them. */
  readonly innerStarts: Set<Point>;
  readonly innerEnds: Set<Point>;
  /** By cell, pairs of pins between which nothing is timed. */
  readonly disabledArcs: Map<number, (readonly [from: number, to: number])[]>;
  /** Where those arcs break loops: the cells in the order to time them in. One may come several times. */
  readonly order?: Int32Array;
  /** By corner, how long the enable of a plain clock gate must be steady before and after the pulse. */
  readonly gatingMargins: number[];
  /** Factors on delays, by corner. */
  readonly derates: Readonly<Record<'clock' | 'data' | 'clockWire' | 'dataWire' | 'check', number[]>>;
  /** Takes the place of the capturing clock's uncertainty. A later one comes first. */
  readonly crossings: { from: Selection; to: Selection; corner: Corner; uncertainty: number }[];
  readonly exceptions: Exception[];
  /** The commands that were not applied, each with its place. */
  readonly ignored: string[];
  /** One of those could have changed a slack. */
  readonly incomplete?: boolean;
}

/** The cell that has a pin. */
export function cellAt({ pinStart, cellCount }: Netlist, point: Point): number {
  let [low, high] = [0, cellCount - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (pinStart[middle] <= point) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function driverPoint(netlist: Netlist, net: Net): Point {
  const cell = netlist.drivers[net];
  return cell < 0 ? inputPoint(netlist, net) : netlist.pins.lastIndexOf(net, netlist.pinStart[cell + 1] - 1);
}

export function noClockSettings(): ClockSettings {
  return { propagated: false, sourceLatency: [], latency: [], uncertainty: [] };
}

export function newClock(
  name: string,
  period: number,
  sources: Clock['sources'],
  phases: Clock['phases'] = [0, 0.5],
): Clock {
  return { ...noClockSettings(), name, period, phases, sources, slew: [] };
}

export function emptyConstraints(): Constraints {
  return {
    clocks: [],
    assumesClock: false,
    clockPoints: new Map(),
    inputDelays: new Map(),
    outputDelays: new Map(),
    drives: new Map(),
    portLoads: new Map(),
    wires: new Map(),
    constants: new Map(),
    pinConstants: new Map(),
    innerStarts: new Set(),
    innerEnds: new Set(),
    disabledArcs: new Map(),
    derates: { clock: [1, 1], data: [1, 1], clockWire: [1, 1], dataWire: [1, 1], check: [1, 1] },
    gatingMargins: [0, 0],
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
    netlist.clocks.flatMap(({ nets }) => nets.map((net) => ({ net, point: inputPoint(netlist, net) }))),
  );
  const namesNoClock = ({ from, to }: Exception): boolean => !from?.clocks.size && !to?.clocks.size;
  return {
    ...given,
    clocks: [clock],
    assumesClock: true,
    clockPoints: new Map(),
    crossings: [],
    exceptions: given.exceptions.filter(namesNoClock),
  };
}
