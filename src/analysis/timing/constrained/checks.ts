import { EDGES, type Edge, type TimingCheck } from '../../../library/cell-model.ts';
import { lookup } from '../../../library/lookup-table.ts';
import { storageCells, typeOf } from '../../../netlist/netlist.ts';
import type { Net } from '../../../netlist/words.ts';
import { NEVER } from '../arrivals.ts';
import {
  type Clock,
  type Constraints,
  type Corner,
  cellAt,
  driverPoint,
  EARLY,
  type Exception,
  LATE,
  outputPoint,
  type Point,
  type PortDelay,
} from '../constraints.ts';
import { clockSlew, type DelayCalculation } from '../delay-calculation.ts';
import { modelOf, stoppedNets } from '../timing-graph.ts';
import type { PathEnd } from '../worst-paths.ts';
import type { ClockNode } from './clock-network.ts';
import { portLatency } from './clock-times.ts';
import { selects } from './exceptions.ts';
import type { Borrowing, Signals } from './signals.ts';

/** One kind of signal at one endpoint, against one capturing edge. Times count from the ideal launching edge. */
export interface CheckedEnd extends PathEnd {
  readonly point: Point;
  /** Its cell, or -1 at an output. */
  readonly cell: number;
  readonly kind: TimingCheck['kind'];
  readonly launch?: ClockNode;
  readonly capture?: ClockNode;
  /** With the wire to the endpoint. */
  readonly arrival: number;
  readonly required: number;
  /** The time between the two ideal edges; undefined if a delay exception sets the requirement. */
  readonly window?: number;
  /** How much of the window the signal needs. For a latch, the window ends when it closes. */
  readonly needed: number;
  /** The same, less what lies beyond an output. */
  readonly length: number;
  readonly borrowing?: Borrowing;
}

/** Something that wants a signal to be steady. */
interface Demand {
  readonly point: Point;
  readonly cell: number;
  readonly kind: TimingCheck['kind'];
  readonly capture?: ClockNode;
  /** For a latch, the edge that opens it. */
  readonly opening?: ClockNode;
  /** How long before the capturing edge. */
  readonly margin: number;
  /** At a clock gate: the capturing edge ends the pulse whose start an ordinary hold check would take. */
  readonly endsPulse?: boolean;
  readonly includes?: PortDelay['includes'];
}

/** Periods that agree to this share count as equal. */
const TOLERANCE = 1e-6;

/** The time from a launching edge to the nearest later capturing edge, and the step between such times. */
function nearestEdges(
  clocks: readonly Clock[],
  launch: ClockNode,
  capture: ClockNode,
): { after: number; step: number } {
  const [from, to] = [clocks[launch.clock], clocks[capture.clock]];
  let [step, rest] = [to.period, from?.period ?? 0];
  while (rest > TOLERANCE * to.period) [step, rest] = [rest, Math.abs(step - rest * Math.round(step / rest))];
  const offset =
    to.period * to.phases[capture.clockEdge] - (from ? from.period * from.phases[launch.clockEdge] : 0);
  return { after: offset - step * Math.ceil(offset / step - TOLERANCE - 1), step };
}

/** The time to an edge of a clock from the opposite edge before it. */
const pulseBefore = ({ period, phases }: Clock, edge: Edge): number =>
  period * ((((phases[edge] - phases[1 - edge]) % 1) + 1) % 1);

function windowOf(
  { clocks }: Constraints,
  corner: Corner,
  launch: ClockNode,
  capture: ClockNode,
  exceptions: readonly Exception[],
  endsPulse = false,
): number {
  const clockEdge = (endsPulse ? 1 - capture.clockEdge : capture.clockEdge) as Edge;
  const { after, step } = nearestEdges(clocks, launch, { ...capture, clockEdge });
  const pulse = endsPulse ? pulseBefore(clocks[capture.clock], capture.clockEdge) : 0;
  const shift = (of: Corner): number => {
    const cycles = exceptions.find((exception) => exception.kind === 'cycles' && exception.corner === of);
    if (!cycles) return 0;
    const { period } = (cycles.counted === 'launch' && clocks[launch.clock]) || clocks[capture.clock];
    return period * (of === LATE ? cycles.value - 1 : cycles.value);
  };
  return after + pulse + shift(LATE) - (corner === EARLY ? step + shift(EARLY) : 0);
}

function uncertaintyOf(
  {
    calculation: {
      constraints: { crossings },
      corner,
    },
    clockTimes,
  }: Signals,
  launch: ClockNode | undefined,
  capture: ClockNode,
): number {
  const crossing = crossings.findLast(
    (each) => each.corner === corner && selects(each.from, [], 0, launch) && selects(each.to, [], 0, capture),
  );
  return crossing?.uncertainty ?? clockTimes.at(capture, 1 - corner).uncertainty;
}

/** Checks every signal at every output and register. `opposite` is the other corner, which capturing clocks take. */
export function checkEnds(signals: Signals, opposite: DelayCalculation): CheckedEnd[] {
  const { calculation, sign } = signals;
  const { graph, constraints, network, corner, slews } = calculation;
  const { netlist } = graph;
  const ends: CheckedEnd[] = [];
  const stopped = stoppedNets(netlist, constraints);
  const meet = (net: Net, edge: Edge, demand: Demand): void => {
    if (stopped.has(net) && demand.point !== driverPoint(netlist, net)) return;
    for (let entry = signals.first[net]; entry < signals.last[net]; entry++) {
      const end =
        signals.arrivals[2 * entry + edge] === NEVER ? undefined : check(signals, 2 * entry + edge, demand);
      if (end) ends.push(end);
    }
  };

  const plainKind = corner === LATE ? 'setup' : 'hold';
  const unstated: PortDelay = { clock: -1, clockEdge: 0, delay: [0, 0, 0, 0] };
  netlist.outputs
    .flatMap(({ nets }) => nets)
    .forEach((net, bit) => {
      const point = outputPoint(netlist, bit);
      for (const { clock, clockEdge, delay, includes } of constraints.outputDelays.get(point) ?? [unstated]) {
        const capture = network.roots[constraints.assumesClock ? 0 : clock]?.[clockEdge];
        for (const edge of EDGES) {
          const margin = delay[2 * corner + edge];
          if (margin !== undefined)
            meet(net, edge, { point, cell: -1, kind: plainKind, capture, margin, includes });
        }
      }
    });

  for (const cell of storageCells(netlist)) {
    const base = netlist.pinStart[cell];
    const { arcs, checks } = graph.plans[graph.cellPlans[cell]];
    for (const each of checks) {
      const { kind, pin, clock, clockEdge, margin: tables } = each;
      if ((kind === 'setup' || kind === 'recovery') !== (corner === LATE)) continue;
      const net = netlist.pins[base + pin];
      const captures = signals.clocksAt(base + clock, clockEdge);
      const lends = kind === 'setup' && arcs.some((arc) => arc.kind === 'latch' && arc.from === pin);
      const openings = lends ? signals.clocksAt(base + clock, (1 - clockEdge) as Edge) : [];
      for (const edge of EDGES) {
        const table = tables[edge];
        if (!table) continue;
        const time =
          annotatedMargin(calculation, cell, each, edge) ??
          lookup(table, clockSlew(opposite, base + clock, clockEdge), slews[2 * net + edge]);
        const margin = sign * constraints.derates.check[corner] * time;
        for (const capture of captures.length > 0 ? captures : [undefined]) {
          const opening = openings.find((node) => node.clock === capture?.clock);
          meet(net, edge, { point: base + pin, cell, kind, capture, opening, margin });
        }
      }
    }
  }

  for (const { cell, enable, clock, opens } of network.gates) {
    const margin = sign * constraints.gatingMargins[corner];
    for (const capture of signals.clocksAt(clock, (corner === LATE ? opens : 1 - opens) as Edge)) {
      const demand = {
        point: enable,
        cell,
        kind: plainKind,
        capture,
        margin,
        endsPulse: corner === EARLY,
      } as const;
      for (const edge of EDGES) meet(netlist.pins[enable], edge, demand);
    }
  }

  for (const point of constraints.innerEnds) {
    const demand = {
      point,
      cell: cellAt(netlist, point),
      kind: plainKind,
      margin: 0,
    } as const;
    for (const edge of EDGES) meet(netlist.pins[point], edge, demand);
  }
  return ends;
}

function annotatedMargin(
  { graph, constraints: { annotation }, corner }: DelayCalculation,
  cell: number,
  check: TimingCheck,
  edge: Edge,
): number | undefined {
  if (!annotation) return undefined;
  const { arcs, checks } = modelOf(typeOf(graph.netlist, cell));
  const margin =
    annotation.figures[corner][annotation.start[cell] + 4 * arcs.length + 2 * checks.indexOf(check) + edge];
  return Number.isNaN(margin) ? undefined : margin;
}

function check(
  signals: Signals,
  node: number,
  { point, cell, kind, capture, opening, margin, includes, endsPulse }: Demand,
): CheckedEnd | undefined {
  const { calculation, clockTimes, tags, sign } = signals;
  const { constraints, corner, graph } = calculation;
  const edge = (node & 1) as Edge;
  const tag = tags.all[tags.pass(signals.entryTags[node >> 1], point, edge)];
  const { launch } = tag;
  const exceptions = tags.met(tag).filter(({ to }) => !to || selects(to, [point], edge, capture));
  const own = exceptions.filter((exception) => exception.corner === corner);
  const ignoresGroups = cell < 0 && own.some((exception) => exception.kind === 'delay');
  const ruling = own.find(({ isGroup }) => !(isGroup && ignoresGroups));
  if (ruling?.kind === 'false') return undefined;
  const isClocked = launch && capture && ruling?.kind !== 'delay';
  if (!isClocked && ruling?.kind !== 'delay') return undefined;
  // As in OpenSTA, a delay to an output takes nothing from that port's clock: no latency, uncertainty or group.
  const isToIdealEdge = ruling?.ignoresLatency || (ruling?.kind === 'delay' && cell < 0);
  const latencyOf = (at?: ClockNode): number =>
    isToIdealEdge ? 0 : portLatency(clockTimes.at(at, 1 - corner), { includes });

  /** How much later than its ideal time a capturing edge may be taken to come. */
  const lateness = (at?: ClockNode): number => {
    if (!at || isToIdealEdge) return 0;
    const credit = launch ? clockTimes.sharedPessimism(launch, at) : 0;
    return latencyOf(at) + sign * (credit - uncertaintyOf(signals, launch, at));
  };
  const wire = signals.wireDelay(signals.entryTags[node >> 1], point, edge);
  const unseen = ruling?.ignoresLatency ? clockTimes.at(launch, corner).latency : 0;
  const arrival = sign * signals.arrivals[node] + wire - unseen;
  const window = isClocked
    ? windowOf(constraints, corner, launch, capture, exceptions, endsPulse)
    : undefined;
  const needed = arrival + margin - lateness(capture);
  let required = (window ?? ruling?.value ?? 0) + lateness(capture) - margin;
  let length = arrival + (cell < 0 ? 0 : margin) - latencyOf(capture);
  let borrowing: Borrowing | undefined;
  if (opening && capture && window !== undefined) {
    const opens = window - pulseBefore(constraints.clocks[capture.clock], capture.clockEdge);
    const passes = Math.min(arrival, required);
    if (passes > opens + lateness(opening)) {
      const time = passes - opens;
      borrowing = { pin: point - graph.netlist.pinStart[cell], edge, opening, time };
    }
    required = Math.max(passes, Math.min(required, opens + lateness(opening)));
    length = arrival - latencyOf(opening);
  }
  const slack = sign * (required - arrival);
  return {
    node,
    slack,
    point,
    cell,
    kind,
    launch,
    capture,
    arrival,
    required,
    window,
    needed,
    length,
    borrowing,
  };
}
