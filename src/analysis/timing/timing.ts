import type { Library, MappedNetlist } from '../../library/library.ts';
import { hasClockTree } from '../../netlist/clocks.ts';
import { hasLoop } from '../../netlist/loops/loops.ts';
import { InputError } from '../../support/errors.ts';
import { arrivalTimes } from './arrivals.ts';
import { timeUnderConstraints } from './constrained/constrained-timing.ts';
import { type Constraints, withAssumedClock } from './constraints.ts';
import { calculateDelays, latestArrivals } from './delay-calculation.ts';
import { timeWithFixedDelays } from './fixed-timing.ts';
import { timeLoops } from './loops/loop-timing.ts';
import type { Timing } from './timing-record.ts';

export type { EndpointTiming, PathStage, PathStep, Timing, TimingPath } from './timing-record.ts';
export { stagesOf } from './timing-record.ts';

export interface TimingOptions {
  /** The time by which outputs and register inputs are required. */
  readonly period?: number;
  /** How many of the worst paths to list. Default 1. */
  readonly paths?: number;
  /** What SDC, SPEF and SDF files say, for the netlist that is timed. */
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

/** Static timing: with a Liberty library's tables, or else with the fixed delays of the cells. */
export function analyseTiming(netlist: MappedNetlist, library: Library, options: TimingOptions = {}): Timing {
  const { period, paths = 1, sdc } = options;
  if (hasFixedTiming(netlist, options)) return timeWithFixedDelays(netlist, library, paths, period);
  const constraints = constraintsFor(netlist, library, options);
  if (period !== undefined && constraints.clocks.length > 0 && !constraints.assumesClock) {
    throw new InputError(
      '--period and the clocks of the SDC file exclude each other. Change the period in the file.',
    );
  }
  const time = (given: Constraints, due?: number): Timing =>
    timeUnderConstraints(netlist, library, given, paths, due);
  const timing = hasLoop(netlist)
    ? timeLoops(calculateDelays(netlist, library, constraints), paths, period, time)
    : time(constraints, period);
  const { ignored, incomplete, layout } = constraints;
  return sdc ? { ...timing, ignored, incomplete, layout } : timing;
}

/** For each net, the latest time at which it can change after inputs and clocks do at 0; -Infinity if it cannot. */
export function netArrivals(
  netlist: MappedNetlist,
  library: Library,
  options: TimingOptions = {},
): Float64Array {
  if (hasFixedTiming(netlist, options)) return arrivalTimes(netlist);
  const byEdge = latestArrivals(calculateDelays(netlist, library, constraintsFor(netlist, library, options)));
  return new Float64Array(netlist.netCount).map((_, net) => Math.max(byEdge[2 * net], byEdge[2 * net + 1]));
}

function hasFixedTiming(netlist: MappedNetlist, { sdc }: TimingOptions): boolean {
  return !sdc && !netlist.types.some(({ model }) => model) && !hasClockTree(netlist) && !hasLoop(netlist);
}
