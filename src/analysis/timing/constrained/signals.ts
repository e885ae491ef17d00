import { EDGES, type Edge } from '../../../library/cell-model.ts';
import { clockPins } from '../../../netlist/cells.ts';
import { outputNets, storageCells, typeOf } from '../../../netlist/netlist.ts';
import type { Net } from '../../../netlist/words.ts';
import { NEVER } from '../arrivals.ts';
import {
  cellAt,
  driverPoint,
  inputPoint,
  LATE,
  NO_CLOCK,
  type Point,
  type PortDelay,
} from '../constraints.ts';
import type { DelayCalculation } from '../delay-calculation.ts';
import type { PathGraph } from '../worst-paths.ts';
import { type ClockNode, nodesAt } from './clock-network.ts';
import { type ClockTimes, portLatency } from './clock-times.ts';
import type { Tags } from './exceptions.ts';

/** How a signal begins: at a port, or at the output of a register. */
export interface Start {
  readonly tag: number;
  readonly edge: Edge;
  readonly time: number;
  /** For a register, the delay of its own arc, and the pin that the arc comes from. */
  readonly delay: number;
  readonly pin?: Point;
}

/** A signal that reaches a latch while it is open: how long after the clock's ideal edge. */
export interface Borrowing {
  readonly pin: number;
  readonly edge: Edge;
  readonly opening: ClockNode;
  readonly time: number;
}

/**
 * Every kind of signal on every net, in one corner. A net's entries are `first[net]..last[net]`, each with a tag;
 * the node `2 * entry + edge` has an arrival, counted from the ideal edge that launched it.
 * Early times are kept negated, so that in both corners the worst is the largest.
 */
export class Signals implements PathGraph {
  readonly sign: number;
  readonly first: Int32Array;
  readonly last: Int32Array;
  count = 0;
  arrivals: Float64Array;
  entryTags: Int32Array;
  entryNets: Int32Array;
  /** By tag. */
  private readonly latestEntries: number[] = [];
  private readonly derate: number;
  private readonly clockDerate: number;
  private readonly hasWaypoints: boolean;
  /** An exception leaves out the latency of each register's own clock, so their signals must be kept apart. */
  private readonly keepsRegisters: boolean;

  constructor(
    readonly calculation: DelayCalculation,
    readonly clockTimes: ClockTimes,
    readonly tags: Tags,
    private readonly borrowings: ReadonlyMap<number, readonly Borrowing[]>,
  ) {
    const { graph, corner, constraints } = calculation;
    const { netlist } = graph;
    this.sign = corner === LATE ? 1 : -1;
    this.derate = constraints.derates.data[corner];
    this.clockDerate = constraints.derates.clock[corner];
    this.hasWaypoints = tags.waypoints.size > 0;
    this.keepsRegisters = constraints.exceptions.some(({ ignoresLatency }) => ignoresLatency);
    this.first = new Int32Array(netlist.netCount);
    this.last = new Int32Array(netlist.netCount);
    this.entryTags = new Int32Array(netlist.netCount);
    this.entryNets = new Int32Array(netlist.netCount);
    this.arrivals = new Float64Array(2 * netlist.netCount).fill(NEVER);
    for (const { nets } of [...netlist.inputs, ...netlist.clocks]) for (const net of nets) this.begin(net);
    this.propagate(this.beginnings());
  }

  /** The edges that clock a register on an edge of its pin. */
  clocksAt(point: Point, edge: Edge): readonly ClockNode[] {
    const { graph, network, constraints } = this.calculation;
    const nodes = nodesAt(network, point, graph.netlist.pins[point]).filter((node) => node.edge === edge);
    return nodes.length === 0 && constraints.assumesClock ? [network.roots[0][edge]] : nodes;
  }

  /** The signals that begin on a net. */
  startsOf(net: Net): Start[] {
    const cell = this.calculation.graph.netlist.drivers[net];
    return [
      ...(cell < 0 ? this.portStarts(net) : this.registerStarts(cell, net)),
      ...this.innerStarts(cell, net),
      ...this.clockStarts(net),
    ];
  }

  /** How long a signal takes along the wire to a pin or a port. */
  wireDelay(tag: number, point: Point, edge: Edge): number {
    const { wires, constraints, corner } = this.calculation;
    if (!wires) return 0;
    return (
      constraints.derates[this.tags.all[tag].isClock ? 'clockWire' : 'dataWire'][corner] *
      wires[2 * point + edge]
    );
  }

  eachArcInto(node: number, visit: (from: number, delay: number) => void): void {
    const { graph, delays } = this.calculation;
    const { pins, pinStart, drivers } = graph.netlist;
    const [net, tag] = [this.entryNets[node >> 1], this.entryTags[node >> 1]];
    const cell = drivers[net];
    if (cell < 0) return;
    const base = pinStart[cell];
    graph.plans[graph.cellPlans[cell]].arcs.forEach((arc, a) => {
      const { from, to, fromEdge, toEdge } = arc;
      if (!arc.open || arc.cut || toEdge !== (node & 1) || pins[base + to] !== net) return;
      const delay =
        this.scaleOf(tag) * delays[graph.arcStart[cell] + a] +
        this.sign * this.wireDelay(tag, base + from, fromEdge);
      for (let entry = this.first[pins[base + from]]; entry < this.last[pins[base + from]]; entry++) {
        const passed = this.tags.pass(
          this.tags.pass(this.entryTags[entry], base + from, fromEdge),
          base + to,
          toEdge,
        );
        if (passed === tag) visit(2 * entry + fromEdge, delay);
      }
    });
  }

  /** The nets on which signals may begin, though a cell drives them. */
  private beginnings(): Uint8Array {
    const { graph, constraints } = this.calculation;
    const { netlist, plans, cellPlans } = graph;
    const begins = new Uint8Array(netlist.netCount);
    for (const { sources } of constraints.clocks) for (const { net } of sources) begins[net] = 1;
    for (const cell of storageCells(netlist)) {
      for (const { kind, to } of plans[cellPlans[cell]].arcs)
        if (kind === 'clock') begins[netlist.pins[netlist.pinStart[cell] + to]] = 1;
    }
    for (const point of constraints.innerStarts)
      for (const net of outputNets(netlist, cellAt(netlist, point))) begins[net] = 1;
    return begins;
  }

  private propagate(begins: Uint8Array): void {
    const { graph, delays, wires } = this.calculation;
    const { netlist, order, plans, cellPlans, arcStart } = graph;
    const { pins, pinStart } = netlist;
    const { first, last, tags, hasWaypoints } = this;
    const isPlain = !wires && this.derate === this.clockDerate;
    const scale = this.sign * this.derate;
    const prunes =
      !this.keepsRegisters &&
      this.calculation.network.nodes.some((node) => this.clockTimes.spreadOf(node) > 0);
    for (let i = 0; i < order.length; i++) {
      const cell = order[i];
      const base = pinStart[cell];
      const { arcs } = plans[cellPlans[cell]];
      for (let a = 0; a < arcs.length; ) {
        const { to } = arcs[a];
        const output = pins[base + to];
        if (begins[output] === 1) this.begin(output);
        else first[output] = this.count;
        for (; a < arcs.length && arcs[a].to === to; a++) {
          const { open, cut, from, fromEdge, toEdge } = arcs[a];
          if (!open || cut) continue;
          const input = pins[base + from];
          const delay = delays[arcStart[cell] + a];
          for (let entry = first[input]; entry < last[input]; entry++) {
            let time = this.arrivals[2 * entry + fromEdge];
            if (time === NEVER) continue;
            let tag = this.entryTags[entry];
            if (hasWaypoints) tag = tags.pass(tags.pass(tag, base + from, fromEdge), base + to, toEdge);
            time += isPlain
              ? scale * delay
              : this.scaleOf(tag) * delay + this.sign * this.wireDelay(tag, base + from, fromEdge);
            const node = 2 * this.entryOf(output, tag) + toEdge;
            if (time > this.arrivals[node]) this.arrivals[node] = time;
          }
        }
        last[output] = this.count;
        if (this.count - first[output] > 2 && prunes) this.prune(output);
      }
    }
  }

  private scaleOf(tag: number): number {
    return this.sign * (this.tags.all[tag].isClock ? this.clockDerate : this.derate);
  }

  private begin(net: Net): void {
    this.first[net] = this.count;
    for (const { tag, edge, time } of this.startsOf(net)) {
      const node = 2 * this.entryOf(net, tag) + edge;
      this.arrivals[node] = Math.max(this.arrivals[node], this.sign * time);
    }
    this.last[net] = this.count;
  }

  /** Of the net that is being worked out. */
  private entryOf(net: Net, tag: number): number {
    const { latestEntries } = this;
    while (latestEntries.length <= tag) latestEntries.push(-1);
    if (latestEntries[tag] < this.first[net]) {
      if (this.count === this.entryTags.length) this.grow();
      latestEntries[tag] = this.count;
      this.entryTags[this.count] = tag;
      this.entryNets[this.count++] = net;
    }
    return latestEntries[tag];
  }

  private grow(): void {
    const { arrivals, entryTags, entryNets, count } = this;
    this.arrivals = new Float64Array(4 * count).fill(NEVER);
    this.entryTags = new Int32Array(2 * count);
    this.entryNets = new Int32Array(2 * count);
    this.arrivals.set(arrivals);
    this.entryTags.set(entryTags);
    this.entryNets.set(entryNets);
  }

  /** Drops signals that differ from a worse one only in their register, and that no credit could make the worst. */
  private prune(net: Net): void {
    const { arrivals, entryTags, tags } = this;
    const floors = new Map<number, number>();
    const clockEdges = 2 * (this.calculation.constraints.clocks.length + 1);
    for (const isDropping of [false, true]) {
      for (let node = 2 * this.first[net]; node < 2 * this.last[net]; node++) {
        const { launch, state, isClock } = tags.all[entryTags[node >> 1]];
        if (!launch || isClock) continue;
        const family = 2 * (state * clockEdges + 2 * launch.clock + launch.clockEdge) + (node & 1);
        const floor = floors.get(family) ?? NEVER;
        if (!isDropping)
          floors.set(family, Math.max(floor, arrivals[node] - this.clockTimes.spreadOf(launch)));
        else if (arrivals[node] < floor) arrivals[node] = NEVER;
      }
    }
  }

  private portStarts(net: Net): Start[] {
    const { graph, constraints, network, driveDelays, corner } = this.calculation;
    const point = inputPoint(graph.netlist, net);
    if (constraints.constants.has(net) || network.nets.has(net)) return [];
    const unstated: PortDelay = { clock: NO_CLOCK, clockEdge: 0, delay: [0, 0, 0, 0] };
    return (constraints.inputDelays.get(point) ?? [unstated]).flatMap((given) =>
      EDGES.flatMap((edge) => {
        const outside = given.delay[2 * corner + edge];
        if (outside === undefined) return [];
        const clock = constraints.assumesClock ? 0 : given.clock;
        const launch =
          given === unstated && !constraints.assumesClock
            ? undefined
            : (network.roots[clock]?.[given.clockEdge] ?? UNCLOCKED);
        const latency = portLatency(this.clockTimes.at(launch, corner), given);
        const time = latency + outside + this.derate * (driveDelays.get(net)?.[edge] ?? 0);
        return [
          {
            tag: this.tags.pass(this.tags.begin(launch, [[point, edge]]), point, edge),
            edge,
            time,
            delay: 0,
          },
        ];
      }),
    );
  }

  /** A clock is also a signal like any other, where it reaches an output or a data pin. */
  private clockStarts(net: Net): Start[] {
    const { network, corner } = this.calculation;
    const sources = network.nets.get(net)?.filter((node) => node.sources.length === 0) ?? [];
    return sources.map((node) => {
      const { point, edge, clock } = node;
      const { isIdeal, source, latency } = this.clockTimes.at(node, corner);
      const tag = this.tags.begin(isIdeal ? network.roots[clock][edge] : node, [[point, edge]], true);
      return { tag: this.tags.pass(tag, point, edge), edge, time: isIdeal ? source : latency, delay: 0 };
    });
  }

  /** Where a delay exception starts at an inner pin, a signal without a clock does so at time 0. */
  private innerStarts(cell: number, net: Net): Start[] {
    const { graph, constraints, delays } = this.calculation;
    if (cell < 0 || constraints.innerStarts.size === 0) return [];
    const { tags } = this;
    const [base, output] = [graph.netlist.pinStart[cell], driverPoint(graph.netlist, net)];
    const tagAt = (pin: Point, edge: Edge): number =>
      tags.pass(tags.begin(undefined, [[pin, edge]]), pin, edge);
    if (constraints.innerStarts.has(output))
      return EDGES.map((edge) => ({ tag: tagAt(output, edge), edge, time: 0, delay: 0, pin: output }));
    return graph.plans[graph.cellPlans[cell]].arcs.flatMap(
      ({ open, from, to, fromEdge, toEdge: edge }, a) => {
        if (!open || base + to !== output || !constraints.innerStarts.has(base + from)) return [];
        const delay = this.derate * delays[graph.arcStart[cell] + a];
        return {
          tag: tags.pass(tagAt(base + from, fromEdge), output, edge),
          edge,
          time: delay,
          delay,
          pin: base + from,
        };
      },
    );
  }

  private registerStarts(cell: number, net: Net): Start[] {
    const { graph, constraints, network, delays, corner } = this.calculation;
    const { pins, pinStart } = graph.netlist;
    const { arcs } = graph.plans[graph.cellPlans[cell]];
    const base = pinStart[cell];
    const starts: Start[] = [];
    if (network.nets.has(net)) return starts;
    arcs.forEach(({ kind, from, to, fromEdge, toEdge: edge }, a) => {
      if (pins[base + to] !== net || constraints.innerStarts.has(base + to)) return;
      const delay = this.derate * delays[graph.arcStart[cell] + a];
      const start = (node: ClockNode, time: number): void => {
        const keepsNode = node === UNCLOCKED || this.keepsRegisters || this.clockTimes.spreadOf(node) > 0;
        const launch = keepsNode ? node : network.roots[node.clock][node.clockEdge];
        const places: [Point, Edge][] = [
          [base + from, fromEdge],
          [base + to, edge],
        ];
        if (kind === 'latch') places.push([base + clockPins(typeOf(graph.netlist, cell))[0], node.edge]);
        const tag = this.tags.pass(this.tags.begin(launch, places), base + to, edge);
        starts.push({ tag, edge, time: time + delay, delay, pin: base + from });
      };
      if (kind === 'clock') {
        const nodes = this.clocksAt(base + from, fromEdge);
        for (const node of nodes) start(node, this.clockTimes.at(node, corner).latency);
        if (nodes.length === 0) start(UNCLOCKED, 0);
      } else if (kind === 'latch') {
        for (const lent of this.borrowings.get(cell) ?? []) {
          if (lent.pin === from && lent.edge === fromEdge) start(lent.opening, lent.time);
        }
      }
    });
    return starts;
  }
}

/** What launches a register that no clock reaches, and an input whose delay names no clock: time 0. */
const UNCLOCKED: ClockNode = {
  id: -1,
  net: -1,
  point: -1,
  clock: NO_CLOCK,
  clockEdge: 0,
  edge: 0,
  sources: [],
  propagated: false,
};
