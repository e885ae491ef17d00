import type { MappedNetlist } from '../../../library/library.ts';
import { endpointsOf } from '../../../netlist/endpoints.ts';
import { loopsOf } from '../../../netlist/loops/loops.ts';
import { netName, placeOfCell } from '../../../netlist/netlist.ts';
import type { Net } from '../../../netlist/words.ts';
import { components } from '../../../support/components.ts';
import { InputError } from '../../../support/errors.ts';
import { LIMITS } from '../../../support/limits.ts';
import { times } from '../../../support/lists.ts';
import type { Constraints } from '../constraints.ts';
import type { DelayCalculation } from '../delay-calculation.ts';
import type { Timing } from '../timing-record.ts';
import { longestSimplePaths, type NetGraph, ranksAlong, type Trail } from './simple-paths.ts';

/**
 * Times a netlist with loops by the longest paths that repeat no net. The worst such path to each endpoint is found
 * first. The arcs that run against it are then disabled, which leaves no loop, and `time` does the rest as ever.
 */
export function timeLoops(
  calculation: DelayCalculation,
  pathCount: number,
  period: number | undefined,
  time: (constraints: Constraints, period?: number) => Timing,
): Timing {
  const { netlist } = calculation.graph;
  const { graph, starts } = netGraphOf(calculation);
  const isBroken = components(new Set(graph.keys()), (net) => [...graph[net].keys()]).every(
    ([net, other]) => other === undefined && !graph[net].has(net),
  );
  if (isBroken) return time(cutTo(calculation, ranksAlong(graph, [])), period);
  if (!calculation.constraints.assumesClock)
    throw refusal(netlist, 'cannot be checked against clocks. Break it with set_disable_timing');
  const trails = longestSimplePaths(graph, starts, LIMITS.loopSearch);
  if (!trails) throw refusal(netlist, 'has too many ways round to time. Break it with a flip-flop');

  const rankings: Int32Array[] = [];
  for (const { net } of endpointsOf(netlist)) {
    const path: Net[] = [];
    for (let trail = trails.get(net); trail; trail = trail.before) path.push(trail.net);
    path.reverse();
    const holdsPath = (ranks: Int32Array): boolean =>
      path.every((each, i) => i === 0 || ranks[path[i - 1]] < ranks[each]);
    if (!rankings.some(holdsPath)) rankings.push(ranksAlong(graph, path));
  }
  const cuts = rankings.map((ranks) => cutTo(calculation, ranks));
  const due = period ?? Math.max(...cuts.map((cut) => time(cut).delay));
  const worst = worstOf(
    cuts.map((cut) => time(cut, due)),
    pathCount,
  );
  return { ...worst, slack: period === undefined ? null : worst.slack };
}

function refusal(netlist: MappedNetlist, why: string): InputError {
  const [net] = loopsOf(netlist)[0].feedback;
  return new InputError(
    `the combinational loop through ${netName(netlist, net)} ${why}.`,
    placeOfCell(netlist, netlist.drivers[net]),
  );
}

/** The open arcs between nets, each with its slower edge, and the ports and registers where paths begin. */
function netGraphOf({ graph: { netlist, plans, cellPlans, arcStart }, delays }: DelayCalculation): {
  graph: NetGraph;
  starts: Trail[];
} {
  const graph = times(netlist.netCount, () => new Map<Net, number>());
  const starts = [...netlist.inputs, ...netlist.clocks].flatMap(({ nets }) =>
    nets.map((net) => ({ net, time: 0 })),
  );
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const pins = netlist.pins.subarray(netlist.pinStart[cell]);
    for (const [i, { from, to, kind, open }] of plans[cellPlans[cell]].arcs.entries()) {
      const delay = delays[arcStart[cell] + i];
      if (kind === 'clock') starts.push({ net: pins[to], time: delay });
      else if (open)
        graph[pins[from]].set(pins[to], Math.max(delay, graph[pins[from]].get(pins[to]) ?? delay));
    }
  }
  return { graph, starts: starts.sort((a, b) => a.time - b.time) };
}

/** The constraints with every arc disabled that runs against the ranks of its nets. */
function cutTo(
  { graph: { netlist, plans, cellPlans }, constraints }: DelayCalculation,
  ranks: Int32Array,
): Constraints {
  const disabledArcs = new Map(constraints.disabledArcs);
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const pins = netlist.pins.subarray(netlist.pinStart[cell]);
    const backward = plans[cellPlans[cell]].arcs
      .filter(({ from, to, open }) => open && ranks[pins[from]] >= ranks[pins[to]])
      .map(({ from, to }): [number, number] => [from, to]);
    if (backward.length > 0) disabledArcs.set(cell, [...(disabledArcs.get(cell) ?? []), ...backward]);
  }
  // A cell comes once for each output: a path may begin at the carry of a full adder and end at its sum.
  const drivers = netlist.drivers
    .map((_, net) => net)
    .sort((a, b) => ranks[a] - ranks[b])
    .map((net) => netlist.drivers[net]);
  return { ...constraints, disabledArcs, order: drivers.filter((cell) => cell >= 0) };
}

/** One record from several that were timed against the same period. */
function worstOf(timings: readonly Timing[], pathCount: number): Timing {
  const leastSlack = <T extends { slack: number }>(items: readonly T[], keyOf: (item: T) => string): T[] => {
    const kept = new Map<string, T>();
    for (const item of items)
      if (item.slack < (kept.get(keyOf(item))?.slack ?? Infinity)) kept.set(keyOf(item), item);
    return [...kept.values()];
  };
  const [slowest] = timings.toSorted((a, b) => b.delay - a.delay);
  const paths = leastSlack(
    timings.flatMap((each) => each.paths),
    ({ from, to, cells }) => `${from} ${to} ${cells.map(({ net, edge }) => net + edge)}`,
  )
    .sort((a, b) => a.slack - b.slack)
    .slice(0, pathCount);
  const endpoints = leastSlack(
    timings.flatMap((each) => each.endpoints),
    ({ name }) => name,
  );
  return { ...slowest, path: paths[0]?.cells ?? [], paths, endpoints };
}
