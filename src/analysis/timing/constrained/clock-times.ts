import type { Edge } from '../../../library/cell-model.ts';
import type { Net } from '../../../netlist/words.ts';
import {
  type ClockSettings,
  CORNERS,
  type Constraints,
  type Corner,
  driverPoint,
  EARLY,
  LATE,
  type Point,
  type PortDelay,
} from '../constraints.ts';
import type { DelayCalculation } from '../delay-calculation.ts';
import { type ClockNetwork, type ClockNode, nodesAt, settingsAt, WIRE } from './clock-network.ts';

/** When an edge arrives at a node, in one corner, counted from its ideal time. */
export interface ClockTime {
  /** The whole of it, and the part that lies before the clock's source. */
  readonly latency: number;
  readonly source: number;
  /** Whether the rest is stated, in place of the delays on the way. */
  readonly isIdeal: boolean;
  readonly uncertainty: number;
  /** The node that this time came by. For the source of a generated clock, it is one of the master's. */
  readonly parent?: ClockNode;
}

interface Way {
  readonly time: number;
  readonly parent: ClockNode;
}

const AT_ONCE: ClockTime = { latency: 0, source: 0, isIdeal: true, uncertainty: 0 };

/** The part of a clock's latency that a port's delay does not hold already. */
export function portLatency(
  { latency, source }: ClockTime,
  { includes }: Pick<PortDelay, 'includes'>,
): number {
  return (includes?.source ? 0 : source) + (includes?.network ? 0 : latency - source);
}

/** The times of a whole clock network, for setup checks or for hold checks. */
export class ClockTimes {
  private readonly network: ClockNetwork;
  private readonly constraints: Constraints;
  /** By corner and node. */
  private readonly times: ClockTime[][] = [[], []];

  /** `calculations` are by corner. */
  constructor(
    private readonly calculations: readonly DelayCalculation[],
    private readonly check: Corner,
  ) {
    ({ network: this.network, constraints: this.constraints } = calculations[LATE]);
    const { clocks } = this.constraints;
    const generation = (clock: number): number => {
      let count = 0;
      for (let { master } = clocks[clock]; master && count < clocks.length; { master } = clocks[master.clock])
        count++;
      return count;
    };
    const generations = clocks.map((_, clock) => generation(clock));
    for (const node of this.network.nodes.toSorted((a, b) => generations[a.clock] - generations[b.clock]))
      for (const corner of CORNERS) this.times[corner][node.id] = this.timeOf(node, corner);
  }

  /** What no clock launches comes at once. */
  at(node: ClockNode | undefined, corner: number): ClockTime {
    return this.times[corner][node?.id ?? -1] ?? AT_ONCE;
  }

  /** The most credit that a signal which this node launches can earn. */
  spreadOf(node: ClockNode): number {
    const [late, early] = CORNERS.map((corner) => this.at(node, corner));
    return Math.max(0, late.isIdeal ? late.source - early.source : late.latency - early.latency);
  }

  /** The time wrongly lost by taking the part of the network that two edges share as both late and early. */
  sharedPessimism(launch: ClockNode, capture: ClockNode): number {
    const [own, other] = this.check === LATE ? [LATE, EARLY] : [EARLY, LATE];
    if (this.spreadOf(launch) === 0 || this.spreadOf(capture) === 0) return 0;
    const isIdeal = this.at(launch, own).isIdeal || this.at(capture, other).isIdeal;
    const spread = (node: ClockNode): number =>
      isIdeal ? this.at(node, LATE).source - this.at(node, EARLY).source : this.spreadOf(node);
    for (let a = this.onNetwork(launch); a; a = this.at(a, own).parent) {
      for (let b = this.onNetwork(capture); b; b = this.at(b, other).parent)
        if (a.point === b.point && a.clock === b.clock) return Math.max(0, Math.min(spread(a), spread(b)));
    }
    return 0;
  }

  /** What lies beyond a port shares nothing with the design, unless its clock is generated there. */
  private onNetwork(node: ClockNode): ClockNode | undefined {
    if (node.point >= 0) return node;
    const { master, sources } = this.constraints.clocks[node.clock];
    const atSource =
      master && sources.length > 0 ? nodesAt(this.network, sources[0].point, sources[0].net) : [];
    return atSource.find(({ clock, clockEdge }) => clock === node.clock && clockEdge === node.clockEdge);
  }

  private timeOf(node: ClockNode, corner: Corner): ClockTime {
    const { constraints } = this;
    const clock = constraints.clocks[node.clock];
    const at = 2 * corner + node.clockEdge;
    const settings = settingsAt(constraints, node.point, node.clock);
    const stated = (of: (each: ClockSettings) => number | undefined): number | undefined =>
      settings.map(of).find((value) => value !== undefined);
    const latency = stated((each) => each.latency[at]);
    const uncertainty = stated((each) => each.uncertainty[this.check]);

    if (node.sources.length > 0) {
      const ways = node.sources.map(({ from, arc }): Way => {
        const before = this.at(from, corner);
        return {
          parent: from,
          time: before.latency + (before.isIdeal ? 0 : this.delayOf(arc, node.point, node.edge, corner)),
        };
      });
      const { parent, time } = extreme(ways, corner) as Way;
      const before = this.at(parent, corner);
      return {
        latency: latency === undefined ? time : before.source + latency,
        source: before.source,
        isIdeal: before.isIdeal || latency !== undefined,
        uncertainty: uncertainty ?? before.uncertainty,
        parent,
      };
    }
    const given = stated((each) => each.sourceLatency[at]) ?? clock.sourceLatency[at];
    const way = given === undefined ? this.fromMaster(node, corner) : undefined;
    const source = given ?? way?.time ?? 0;
    const isIdeal = !node.propagated || latency !== undefined;
    const driven = this.calculations[corner].driveDelays.get(node.net)?.[node.edge] ?? 0;
    return {
      latency:
        source + (isIdeal ? (latency ?? clock.latency[at] ?? 0) : constraints.derates.clock[corner] * driven),
      source,
      isIdeal,
      uncertainty: uncertainty ?? clock.uncertainty[this.check] ?? 0,
      parent: way?.parent,
    };
  }

  /** Of an arc, or of the wire to a point. */
  private delayOf(arc: number, point: Point, edge: Edge, corner: Corner): number {
    const { delays, wires } = this.calculations[corner];
    const { derates } = this.constraints;
    return arc === WIRE
      ? derates.clockWire[corner] * (wires?.[2 * point + edge] ?? 0)
      : derates.clock[corner] * delays[arc];
  }

  /** How a propagated master's edge comes to the source of a generated clock, through dividers too. */
  private fromMaster({ clock, point, net, edge }: ClockNode, corner: Corner): Way | undefined {
    const { master, sources } = this.constraints.clocks[clock];
    const { graph } = this.calculations[corner];
    const { pins, pinStart, drivers } = graph.netlist;
    if (!master || sources.length === 0) return undefined;
    const isMasters = (node: ClockNode, at: Edge): boolean =>
      node.clock === master.clock &&
      node.clockEdge === master.edges[edge] &&
      node.edge === at &&
      node.propagated &&
      (node.sources.length === 0 || !this.at(node, corner).isIdeal);
    // A latency that is stated on the way is for the master's own registers.
    const wayFrom = (parent: ClockNode): Way => {
      const { isIdeal, source, latency } = this.at(parent, corner);
      return { parent, time: isIdeal ? source : latency };
    };

    const known = new Map<number, Way | undefined>();
    const toPoint = (point: Point, net: Net, at: Edge, depth: number): Way | undefined => {
      const isLoad = point !== driverPoint(graph.netlist, net);
      const parent = nodesAt(this.network, point, net).find((node) => isMasters(node, at));
      const way = parent ? wayFrom(parent) : toNet(net, at, depth);
      if (!way || !isLoad || parent?.point === point) return way;
      return { ...way, time: way.time + this.delayOf(WIRE, point, at, corner) };
    };
    const toNet = (net: Net, at: Edge, depth: number): Way | undefined => {
      const [cell, key] = [drivers[net], 2 * net + at];
      const parent = this.network.nets.get(net)?.find((node) => isMasters(node, at));
      if (parent) return wayFrom(parent);
      if (cell < 0 || known.has(key) || depth > LONGEST_WAY) return known.get(key);
      known.set(key, undefined);
      const ways = graph.plans[graph.cellPlans[cell]].arcs.flatMap(
        ({ open, kind, from, to, fromEdge, toEdge }, a) => {
          const passes = open || (kind === 'clock' && master.isDivided);
          if (!passes || toEdge !== at || pins[pinStart[cell] + to] !== net) return [];
          const way = toPoint(pinStart[cell] + from, pins[pinStart[cell] + from], fromEdge, depth + 1);
          return way
            ? { ...way, time: way.time + this.delayOf(graph.arcStart[cell] + a, -1, at, corner) }
            : [];
        },
      );
      known.set(key, extreme(ways, corner));
      return known.get(key);
    };
    return point < 0 ? toPoint(sources[0].point, sources[0].net, edge, 0) : toPoint(point, net, edge, 0);
  }
}

/** The cells between a master and its generated clock. It keeps the search within the stack. */
const LONGEST_WAY = 500;

function extreme(ways: readonly Way[], corner: Corner): Way | undefined {
  const sign = corner === LATE ? 1 : -1;
  return ways.reduce<Way | undefined>(
    (worst, way) => (worst && sign * worst.time >= sign * way.time ? worst : way),
    undefined,
  );
}
