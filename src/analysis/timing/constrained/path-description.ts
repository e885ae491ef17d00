import { RISE } from '../../../library/cell-model.ts';
import { bitName, cellName, type Netlist, netName, typeOf } from '../../../netlist/netlist.ts';
import { cached } from '../../../support/lists.ts';
import { outputPoint, type Point } from '../constraints.ts';
import {
  type EndpointTiming,
  type PathStep,
  stagesOf,
  stepNames,
  type TimingPath,
} from '../timing-record.ts';
import { type FoundPath, worstPaths } from '../worst-paths.ts';
import type { CheckedEnd } from './checks.ts';
import type { Signals } from './signals.ts';

/** To a femtosecond, which is past what tables and single-precision delays hold. Never -0. */
export const rounded = (time: number): number => Math.round(time * 1e6) / 1e6 + 0;

const outputNames = cached((netlist: Netlist) =>
  netlist.outputs.flatMap((port) => port.nets.map((_, bit) => bitName(port, bit))),
);

function pointName(netlist: Netlist, cell: number, point: Point): string {
  if (cell < 0) return outputNames(netlist)[point - outputPoint(netlist, 0)];
  const { inputs, outputs } = typeOf(netlist, cell);
  const pin = point - netlist.pinStart[cell];
  return `${cellName(netlist, cell)}/${inputs[pin] ?? outputs[pin - inputs.length]}`;
}

/** The ideal time of the edge that launches a signal, in the first cycle. */
function launchTime({ calculation }: Signals, { launch }: CheckedEnd): number {
  const clock = launch && calculation.constraints.clocks[launch.clock];
  return clock ? clock.period * clock.phases[launch.clockEdge] : 0;
}

/** The worst check at each endpoint. */
export function describeEndpoints(signals: Signals, ends: readonly CheckedEnd[]): EndpointTiming[] {
  const worst = new Map<Point, CheckedEnd>();
  for (const end of ends) {
    const known = worst.get(end.point);
    const isWorse =
      !known || end.slack < known.slack || (end.slack === known.slack && end.needed > known.needed);
    if (isWorse) worst.set(end.point, end);
  }
  return [...worst.values()].map((end) => ({
    name: pointName(signals.calculation.graph.netlist, end.cell, end.point),
    arrival: rounded(launchTime(signals, end) + end.arrival),
    required: rounded(launchTime(signals, end) + end.required),
    slack: rounded(end.slack),
  }));
}

export function describePaths(signals: Signals, ends: readonly CheckedEnd[], count: number): TimingPath[] {
  // Checks under different conditions share a node, and would give one path several times.
  const byNode = new Map<number, CheckedEnd[]>();
  const distinct =
    count === 1
      ? ends
      : ends
          .toSorted((a, b) => a.slack - b.slack)
          .filter((end) => {
            const seen = byNode.get(end.node) ?? [];
            byNode.set(end.node, seen);
            return !seen.some(({ point }) => point === end.point) && seen.push(end) > 0;
          });
  const limits = count > 1 ? latestAllowed(signals, ends) : undefined;
  return worstPaths(signals, distinct, count).map((path) => describePath(signals, path, limits));
}

/** For each node, the latest arrival that meets every check after it. */
function latestAllowed(signals: Signals, ends: readonly CheckedEnd[]): Float64Array {
  const limits = new Float64Array(2 * signals.count).fill(Infinity);
  for (const { node, slack } of ends) limits[node] = Math.min(limits[node], signals.arrivals[node] + slack);
  for (let node = limits.length - 1; node >= 0; node--) {
    if (limits[node] === Infinity) continue;
    signals.eachArcInto(node, (from, delay) => {
      limits[from] = Math.min(limits[from], limits[node] - delay);
    });
  }
  return limits;
}

function describePath(
  signals: Signals,
  { end, start, slack }: FoundPath<CheckedEnd>,
  limits?: Float64Array,
): TimingPath {
  const { sign, entryNets, entryTags, calculation } = signals;
  const { graph, constraints, slews, loads } = calculation;
  const { netlist } = graph;
  const origin = launchTime(signals, end);
  let arrival = sign * signals.arrivals[start.node];
  const cells: PathStep[] = [];
  const addStep = (node: number, delay: number): void => {
    const [net, edge] = [entryNets[node >> 1], node & 1];
    const { cell, type, block, net: name } = stepNames(netlist, net);
    const hasTables = typeOf(netlist, netlist.drivers[net]).model !== undefined;
    cells.push({
      cell,
      type,
      block,
      net: name,
      edge: hasTables ? (edge === RISE ? 'rise' : 'fall') : undefined,
      slew: hasTables ? rounded(slews[2 * net + edge]) : undefined,
      load: hasTables ? rounded(loads[2 * net + edge]) : undefined,
      delay: rounded(delay),
      arrival: rounded(origin + arrival),
      required: rounded(origin + (limits ? sign * limits[node] : arrival + sign * slack)),
    });
  };

  const firstNet = entryNets[start.node >> 1];
  const begun = signals
    .startsOf(firstNet)
    .find(
      ({ tag, edge, time }) =>
        tag === entryTags[start.node >> 1] && edge === (start.node & 1) && time === arrival,
    );
  if (begun?.pin !== undefined) addStep(start.node, begun.delay);
  for (let link = start; link.next; link = link.next) {
    arrival += sign * link.delay;
    addStep(link.next.node, sign * link.delay);
  }
  const clocks = constraints.assumesClock
    ? {}
    : {
        check: end.kind,
        launch: end.launch && constraints.clocks[end.launch.clock]?.name,
        capture: end.capture && constraints.clocks[end.capture.clock].name,
      };
  return {
    from:
      begun?.pin === undefined
        ? netName(netlist, firstNet)
        : pointName(netlist, netlist.drivers[firstNet], begun.pin),
    to: pointName(netlist, end.cell, end.point),
    delay: rounded((sign > 0 ? end.length : end.arrival) + arrival - sign * signals.arrivals[end.node]),
    slack: rounded(slack),
    ...clocks,
    blocks: stagesOf(cells),
    cells,
  };
}
