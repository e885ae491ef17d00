import { EDGES, type Edge } from '../../../library/cell-model.ts';
import { clockPins } from '../../../netlist/cells.ts';
import { storageCells, typeOf } from '../../../netlist/netlist.ts';
import type { Net } from '../../../netlist/words.ts';
import { type ClockSettings, type Constraints, driverPoint, NO_CLOCK, type Point } from '../constraints.ts';
import type { TimingGraph } from '../timing-graph.ts';
import { type ClockGate, clockGates } from './clock-gates.ts';

/** One edge of a clock, as it arrives on one net or at one input pin. */
export interface ClockNode {
  readonly id: number;
  readonly net: Net;
  /** The net's driver or that pin; -1 at a root. */
  readonly point: Point;
  readonly clock: number;
  /** The edge at the clock's source, and the edge that it has become here. */
  readonly clockEdge: Edge;
  readonly edge: Edge;
  readonly propagated: boolean;
  /** Each arc that brings it, or WIRE, and from where. */
  readonly sources: { readonly from: ClockNode; readonly arc: number }[];
}

export const WIRE = -1;

export interface ClockNetwork {
  readonly nets: ReadonlyMap<Net, readonly ClockNode[]>;
  /** The input pins that do not simply have what their net has: a constraint names them, or their wire has a delay. */
  readonly pins: ReadonlyMap<Point, readonly ClockNode[]>;
  /** By clock and edge, where it begins. The ports are timed from these. */
  readonly roots: readonly (readonly ClockNode[])[];
  readonly gates: readonly ClockGate[];
  /** By id. Each comes after its sources. */
  readonly nodes: readonly ClockNode[];
}

export function nodesAt({ nets, pins }: ClockNetwork, point: Point, net: Net): readonly ClockNode[] {
  return pins.get(point) ?? nets.get(net) ?? [];
}

/** What constraints say of a clock at one point: first what they say of it by name. */
export function settingsAt({ clockPoints }: Constraints, point: Point, clock: number): ClockSettings[] {
  const all = clockPoints.get(point);
  return all ? [clock, NO_CLOCK].flatMap((key) => all.get(key) ?? []) : [];
}

/** Follows each clock from its sources through buffers, gates and multiplexers, as far as another clock's source. */
export function clockNetwork(graph: TimingGraph, constraints: Constraints): ClockNetwork {
  const { netlist, order, plans, cellPlans, arcStart } = graph;
  const { pinStart } = netlist;
  const { clocks, clockPoints, annotation } = constraints;
  const nodes: ClockNode[] = [];
  const add = (node: Omit<ClockNode, 'id' | 'sources'>, sources: ClockNode['sources'] = []): ClockNode =>
    nodes[nodes.push({ ...node, id: nodes.length, sources }) - 1];
  const begin = (clock: number, net: Net, point: Point): ClockNode[] => {
    const propagated = [clocks[clock], ...settingsAt(constraints, point, clock)].some(
      (each) => each.propagated,
    );
    return EDGES.map((edge) => add({ net, point, clock, clockEdge: edge, edge, propagated }));
  };
  const roots = clocks.map((_, clock) => begin(clock, -1, -1));
  const [nets, pins] = [new Map<Net, ClockNode[]>(), new Map<Point, ClockNode[]>()];
  const [REACHED, SOURCE] = [1, 2];
  const marks = new Uint8Array(netlist.netCount);
  clocks.forEach(({ sources }, clock) => {
    for (const { net, point } of sources) {
      const [places, key] = point === driverPoint(netlist, net) ? [nets, net] : [pins, point];
      places.set(key, [...(places.get(key) ?? []), ...begin(clock, net, point)]);
      marks[net] = Math.max(marks[net], places === nets ? SOURCE : REACHED);
    }
  });
  const reach = (point: Point): readonly ClockNode[] => {
    const onNet = nets.get(netlist.pins[point]) ?? [];
    if (onNet.length > 0 && !pins.has(point) && (annotation || clockPoints.has(point)))
      pins.set(
        point,
        onNet.map((from) => add({ ...from, point }, [{ from, arc: WIRE }])),
      );
    return pins.get(point) ?? onNet;
  };
  for (let i = 0; i < order.length && nodes.length > 2 * clocks.length; i++) {
    const cell = order[i];
    const base = pinStart[cell];
    let isReached = false;
    for (let point = base; point < pinStart[cell + 1]; point++) isReached ||= marks[netlist.pins[point]] > 0;
    if (!isReached) continue;
    const { arcs } = plans[cellPlans[cell]];
    for (const { open, from } of arcs)
      if (open && from < typeOf(netlist, cell).inputs.length) reach(base + from);
    arcs.forEach(({ open, from: pin, to, fromEdge, toEdge: edge }, a) => {
      const net = netlist.pins[base + to];
      if (!open || marks[net] === SOURCE) return;
      for (const from of pins.get(base + pin) ?? nets.get(netlist.pins[base + pin]) ?? []) {
        if (from.edge !== fromEdge) continue;
        const reached = nets.get(net) ?? [];
        nets.set(net, reached);
        marks[net] = REACHED;
        const known = reached.find(
          (n) => n.clock === from.clock && n.clockEdge === from.clockEdge && n.edge === edge,
        );
        const node = known ?? add({ ...from, net, point: base + to, edge });
        if (!known) reached.push(node);
        node.sources.push({ from, arc: arcStart[cell] + a });
      }
    });
  }
  const clocking = new Set([...withSources(clockPinsOf(graph).flatMap(reach))].map(({ net }) => net));
  const gates = constraints.assumesClock ? [] : clockGates(netlist, clocking, nets);
  return { nets, pins, roots, nodes, gates };
}

function clockPinsOf({ netlist }: TimingGraph): Point[] {
  return storageCells(netlist).flatMap((cell) =>
    clockPins(typeOf(netlist, cell)).map((pin) => netlist.pinStart[cell] + pin),
  );
}

/** The nodes by which an ideal clock comes to a register. */
export function idealNodes(graph: TimingGraph, network: ClockNetwork): Set<ClockNode> {
  const atRegisters = clockPinsOf(graph).flatMap((point) =>
    nodesAt(network, point, graph.netlist.pins[point]),
  );
  return withSources(atRegisters.filter(({ propagated }) => !propagated));
}

function withSources(ends: readonly ClockNode[]): Set<ClockNode> {
  const nodes = new Set(ends);
  for (const { sources } of nodes) for (const { from } of sources) nodes.add(from);
  return nodes;
}
