import type { Values } from '../circuit/spec.ts';
import type { Library, MappedNetlist } from '../library/library.ts';
import { endpointsOf } from '../netlist/endpoints.ts';
import { blockPaths, cellName, netName, typeOf } from '../netlist/netlist.ts';
import { tidy } from '../support/numbers.ts';
import { arrivalTimes, NEVER, requiredTimes, setupAt } from './arrivals.ts';
import { TOP_LEVEL } from './by-block.ts';
import { type Constraints, withAssumedClock } from './constraints.ts';
import { type FoundPath, worstPaths } from './worst-paths.ts';

/** One cell on a path. */
export interface PathStep {
  readonly cell: string;
  readonly type: string;
  readonly block: string;
  /** The net that the cell drives. */
  readonly net: string;
  readonly delay: number;
  readonly arrival: number;
  readonly required: number;
}

/** A run of cells on a path that lie in one outermost block. */
export interface PathStage {
  readonly block: string;
  readonly cells: number;
  readonly delay: number;
  readonly arrival: number;
}

export interface TimingPath {
  readonly from: string;
  readonly to: string;
  /** With the setup time, if the path ends at a flip-flop. */
  readonly delay: number;
  readonly slack: number;
  readonly blocks: readonly PathStage[];
  readonly cells: readonly PathStep[];
}

export interface EndpointTiming {
  readonly name: string;
  readonly arrival: number;
  readonly required: number;
  readonly slack: number;
}

export interface Timing {
  /** The longest path. For a clocked design, that is the shortest clock period. */
  readonly delay: number;
  readonly unit: string;
  /** The worst slack, if a period was given. Without one, paths and endpoints are timed against `delay`. */
  readonly slack: number | null;
  /** The cells of the longest path. */
  readonly path: readonly PathStep[];
  readonly paths: readonly TimingPath[];
  /** Every endpoint that can change. */
  readonly endpoints: readonly EndpointTiming[];
  /** The longest settling time seen in simulation, and the inputs before and after. */
  readonly simulated?: { readonly delay: number; readonly from: Values; readonly to: Values };
}

export interface TimingOptions {
  /** The time by which outputs and register inputs are required. */
  readonly period?: number;
  /** How many of the worst paths to list. Default 1. */
  readonly paths?: number;
  /** The constraints of an SDC file, for the netlist that is timed. */
  readonly sdc?: (netlist: MappedNetlist, library: Library) => Constraints;
}

/** The constraints that a netlist is timed under. If they define no clock, one is assumed. */
export function constraintsFor(
  netlist: MappedNetlist,
  library: Library,
  { sdc }: TimingOptions = {},
): Constraints {
  const given = sdc?.(netlist, library);
  const isTimed = given && (given.clocks.length > 0 || given.exceptions.some(({ kind }) => kind === 'delay'));
  return isTimed ? given : withAssumedClock(netlist, given);
}

/** Static timing with the library's fixed delays. */
export function analyseTiming(netlist: MappedNetlist, library: Library, options: TimingOptions = {}): Timing {
  const arrivals = arrivalTimes(netlist);
  const endpoints = endpointsOf(netlist).filter(({ net }) => arrivals[net] !== NEVER);
  const delay = tidy(
    endpoints.reduce((most, end) => Math.max(most, arrivals[end.net] + setupAt(netlist, end)), 0),
  );
  const period = options.period ?? delay;
  const required = requiredTimes(netlist, period);
  const paths = worstPaths(netlist, arrivals, endpoints, options.paths ?? 1).map((path) =>
    describePath(netlist, path, required, period),
  );
  return {
    delay,
    unit: library.units.time,
    slack: options.period === undefined ? null : tidy(period - delay),
    path: paths[0]?.cells ?? [],
    paths,
    endpoints: endpoints.map((end) => {
      const [arrival, due] = [tidy(arrivals[end.net]), tidy(period - setupAt(netlist, end))];
      return { name: end.name, arrival, required: due, slack: tidy(due - arrival) };
    }),
  };
}

function describePath(
  netlist: MappedNetlist,
  { endpoint, start }: FoundPath,
  required: Float64Array,
  period: number,
): TimingPath {
  const cells: PathStep[] = [];
  let arrival = 0;
  for (let link = start; link.next; link = link.next) {
    const { net } = link.next;
    const cell = netlist.drivers[net];
    arrival += link.delay;
    cells.push({
      cell: cellName(netlist, cell),
      type: typeOf(netlist, cell).name,
      block: blockPaths(netlist)[netlist.cellBlocks[cell]] || TOP_LEVEL,
      net: netName(netlist, net),
      delay: link.delay,
      arrival: tidy(arrival),
      required: tidy(required[net]),
    });
  }
  const delay = tidy(arrival + setupAt(netlist, endpoint));
  const from = netName(netlist, start.net);
  return { from, to: endpoint.name, delay, slack: tidy(period - delay), blocks: stagesOf(cells), cells };
}

/** Tells a path by its outermost blocks. */
export function stagesOf(cells: readonly PathStep[]): PathStage[] {
  const stages: PathStage[] = [];
  for (const { block: path, delay, arrival } of cells) {
    const [block] = path.split('/', 1);
    const before = stages.at(-1)?.block === block ? stages.pop() : undefined;
    stages.push({
      block,
      cells: (before?.cells ?? 0) + 1,
      delay: tidy((before?.delay ?? 0) + delay),
      arrival,
    });
  }
  return stages;
}
