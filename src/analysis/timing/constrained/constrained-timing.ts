import type { Library, MappedNetlist } from '../../../library/library.ts';
import { endpointsOf } from '../../../netlist/endpoints.ts';
import { storageCells } from '../../../netlist/netlist.ts';
import { type Constraints, LATE, withAssumedClock } from '../constraints.ts';
import { calculateDelays, type DelayCalculation, earlyDelays } from '../delay-calculation.ts';
import type { ClockTiming, Timing } from '../timing-record.ts';
import { type CheckedEnd, checkEnds } from './checks.ts';
import { ClockTimes } from './clock-times.ts';
import { Tags } from './exceptions.ts';
import { describeEndpoints, describePaths, rounded } from './path-description.ts';
import { type Borrowing, Signals } from './signals.ts';

interface Checked {
  readonly signals: Signals;
  readonly ends: readonly CheckedEnd[];
}

/** How many latches in a row may borrow time. A loop that borrows ever more runs into a closing edge. */
const MOST_BORROWINGS = 100;
const PERIOD_PRECISION = 1e-6;

/** Static timing of rising and falling signals, against clocks, port delays and exceptions. */
export function timeUnderConstraints(
  netlist: MappedNetlist,
  library: Library,
  constraints: Constraints,
  pathCount: number,
  period?: number,
): Timing {
  const late = calculateDelays(netlist, library, constraints);
  if (constraints.assumesClock) return timeAgainstOwnPeriod(late, library, pathCount, period);

  const early = earlyDelays(late);
  const setup = checkCorner(late, early);
  const checked =
    setup.ends.length > 0
      ? recordOf(
          setup,
          library,
          pathCount,
          setup.ends.reduce((most, { length }) => Math.max(most, length), 0),
        )
      : timeUnderConstraints(netlist, library, withAssumedClock(netlist, constraints), pathCount);
  const hold = checkCorner(early, late);
  const [holdPath] = describePaths(hold.signals, hold.ends, 1);
  const covered = new Set(setup.ends.length > 0 ? checked.endpoints.map(({ name }) => name) : []);
  const { first, last } = setup.signals;
  return {
    ...checked,
    clocks: clocksOf(constraints, setup.ends),
    totalNegativeSlack: rounded(
      checked.endpoints.reduce((total, { slack }) => total + Math.min(0, slack), 0),
    ),
    hold: holdPath && {
      slack: holdPath.slack,
      path: holdPath,
      endpoints: describeEndpoints(hold.signals, hold.ends),
    },
    unchecked: endpointsOf(netlist)
      .filter(({ name, net }) => last[net] > first[net] && !covered.has(name))
      .map(({ name }) => name),
  };
}

/** Without a given period, the one assumed clock takes the shortest that every check allows. */
function timeAgainstOwnPeriod(
  late: DelayCalculation,
  library: Library,
  pathCount: number,
  period?: number,
): Timing {
  const { graph, constraints } = late;
  const [clock] = constraints.clocks;
  const hasLatches = storageCells(graph.netlist).some((cell) =>
    graph.plans[graph.cellPlans[cell]].arcs.some(({ kind }) => kind === 'latch'),
  );
  let checked = checkCorner(late, late);
  const checkAt = (trial: number): Checked => {
    clock.period = trial;
    return hasLatches
      ? checkCorner(late, late)
      : { signals: checked.signals, ends: checkEnds(checked.signals, late) };
  };
  let shortest = minimumPeriod(checked.ends, clock.period) ?? 0;
  if (hasLatches && shortest > 0) {
    // What a latch borrows depends on the period, so the period is searched for.
    const fits = (trial: number): boolean => (minimumPeriod(checkAt(trial).ends, trial) ?? 0) <= trial;
    while (!fits(shortest)) shortest *= 2;
    for (let tooShort = 0; shortest - tooShort > PERIOD_PRECISION * Math.max(1, shortest); ) {
      const middle = (tooShort + shortest) / 2;
      if (fits(middle)) shortest = middle;
      else tooShort = middle;
    }
  }
  checked = checkAt(period ?? (shortest || Number.MIN_VALUE));
  const record = recordOf(checked, library, pathCount, shortest);
  return period === undefined ? { ...record, slack: null } : { ...record, slack: record.slack ?? period };
}

/** Propagates and checks, again and again while the time that latches borrow still grows. */
function checkCorner(calculation: DelayCalculation, opposite: DelayCalculation): Checked {
  const tags = new Tags(calculation.constraints.exceptions);
  const clockTimes = new ClockTimes(
    calculation.corner === LATE ? [calculation, opposite] : [opposite, calculation],
    calculation.corner,
  );
  let borrowings = new Map<number, Borrowing[]>();
  for (let round = 0, before = 0; ; round++) {
    const signals = new Signals(calculation, clockTimes, tags, borrowings);
    const ends = checkEnds(signals, opposite);
    borrowings = new Map();
    let borrowed = 0;
    for (const { cell, borrowing } of ends) {
      if (!borrowing) continue;
      borrowings.set(cell, [...(borrowings.get(cell) ?? []), borrowing]);
      borrowed += borrowing.time;
    }
    if (borrowed === before || round === MOST_BORROWINGS) return { signals, ends };
    before = borrowed;
  }
}

function recordOf({ signals, ends }: Checked, library: Library, pathCount: number, delay: number): Timing {
  const paths = describePaths(signals, ends, pathCount);
  const worst = (candidates: readonly CheckedEnd[]): number =>
    candidates.reduce((least, { slack }) => Math.min(least, slack), Infinity);
  return {
    delay: rounded(delay),
    unit: library.units.time,
    slack: ends.length > 0 ? rounded(worst(ends)) : null,
    path: paths[0]?.cells ?? [],
    paths,
    endpoints: describeEndpoints(signals, ends),
  };
}

/** The period at which the tightest of some checks within one clock is just met. */
function minimumPeriod(ends: readonly CheckedEnd[], period: number): number | null {
  let shortest: number | null = null;
  for (const { window, needed } of ends) {
    if (window !== undefined && window > 0) shortest = Math.max(shortest ?? 0, (needed * period) / window);
  }
  return shortest;
}

function clocksOf({ clocks }: Constraints, ends: readonly CheckedEnd[]): ClockTiming[] {
  return clocks.map(({ name, period, propagated }, clock) => {
    const own = ends.filter(({ launch, capture }) => launch?.clock === clock && capture?.clock === clock);
    const shortest = minimumPeriod(own, period);
    return {
      name,
      period: rounded(period),
      propagated,
      minimumPeriod: shortest === null ? null : rounded(shortest),
    };
  });
}
