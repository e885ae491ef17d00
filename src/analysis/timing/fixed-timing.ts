import type { Library, MappedNetlist } from '../../library/library.ts';
import { type Endpoint, endpointsOf } from '../../netlist/endpoints.ts';
import { netName } from '../../netlist/netlist.ts';
import { tidy } from '../../support/numbers.ts';
import { arrivalTimes, eachArcInto, NEVER, requiredTimes, setupAt } from './arrivals.ts';
import { type PathStep, stagesOf, stepNames, type Timing, type TimingPath } from './timing-record.ts';
import { type FoundPath, type PathEnd, type PathGraph, worstPaths } from './worst-paths.ts';

/** Static timing in which each arc has one delay, whatever its edge and load. */
export function timeWithFixedDelays(
  netlist: MappedNetlist,
  library: Library,
  pathCount: number,
  given?: number,
): Timing {
  const arrivals = arrivalTimes(netlist);
  const endpoints = endpointsOf(netlist).filter(({ net }) => arrivals[net] !== NEVER);
  const lengthTo = (end: Endpoint): number => arrivals[end.net] + setupAt(netlist, end);
  const delay = tidy(endpoints.reduce((most, end) => Math.max(most, lengthTo(end)), 0));
  const period = given ?? delay;
  const required = requiredTimes(netlist, period);
  const graph: PathGraph = { arrivals, eachArcInto: (net, visit) => eachArcInto(netlist, net, visit) };
  // Ranked by length, in which rounding leaves equal paths equal.
  const ends = endpoints.map((endpoint) => ({
    endpoint,
    node: endpoint.net,
    slack: -tidy(lengthTo(endpoint)),
  }));
  const paths = worstPaths(graph, ends, pathCount).map((path) =>
    describePath(netlist, path, required, period),
  );
  return {
    delay,
    unit: library.units.time,
    slack: given === undefined ? null : tidy(period - delay),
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
  { end: { endpoint }, start }: FoundPath<PathEnd & { endpoint: Endpoint }>,
  required: Float64Array,
  period: number,
): TimingPath {
  const cells: PathStep[] = [];
  let arrival = 0;
  for (let link = start; link.next; link = link.next) {
    arrival += link.delay;
    const { cell, type, block, net } = stepNames(netlist, link.next.node);
    cells.push({
      cell,
      type,
      block,
      net,
      delay: link.delay,
      arrival: tidy(arrival),
      required: tidy(required[link.next.node]),
    });
  }
  const delay = tidy(arrival + setupAt(netlist, endpoint));
  const from = netName(netlist, start.node);
  return { from, to: endpoint.name, delay, slack: tidy(period - delay), blocks: stagesOf(cells), cells };
}
