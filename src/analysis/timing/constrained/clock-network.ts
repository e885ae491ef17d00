import { EDGES, type Edge } from '../../../library/cell-model.ts';
import { clockPins } from '../../../netlist/cells.ts';
import { inputNets, storageCells, typeOf } from '../../../netlist/netlist.ts';
import type { Net } from '../../../netlist/words.ts';
import { CORNERS, type Constraints, EARLY, LATE } from '../constraints.ts';
import type { TimingGraph } from '../timing-graph.ts';

/** One edge of a clock, as it arrives on one net. */
export interface ClockNode {
  readonly id: number;
  readonly net: Net;
  readonly clock: number;
  /** The edge at the clock's source, and the edge that it has become here. */
  readonly clockEdge: Edge;
  readonly edge: Edge;
  /** Each arc that brings it, and from where. The first is its parent in the tree. */
  readonly sources: { readonly from: ClockNode; readonly arc: number }[];
  /** By corner, the time since the ideal edge. `timeClocks` sets it. */
  readonly latency: number[];
}

export interface ClockNetwork {
  /** Each net after those that lead to it. */
  readonly nets: ReadonlyMap<Net, readonly ClockNode[]>;
  /** By clock and edge, where it begins. The ports are timed from these. */
  readonly roots: readonly (readonly ClockNode[])[];
}

/** Follows each clock from its sources through buffers, gates and multiplexers, as far as another clock's source. */
export function clockNetwork(graph: TimingGraph, { clocks }: Constraints): ClockNetwork {
  const { netlist, order, plans, cellPlans, arcStart } = graph;
  const { pins, pinStart } = netlist;
  let count = 0;
  const node = (net: Net, clock: number, clockEdge: Edge, edge: Edge): ClockNode => ({
    id: count++,
    net,
    clock,
    clockEdge,
    edge,
    sources: [],
    latency: [0, 0],
  });
  const roots = clocks.map((_, clock) => EDGES.map((edge) => node(-1, clock, edge, edge)));
  const nets = new Map<Net, ClockNode[]>();
  const [REACHED, SOURCE] = [1, 2];
  const marks = new Uint8Array(netlist.netCount);
  clocks.forEach(({ sources }, clock) => {
    for (const net of sources) {
      nets.set(net, [...(nets.get(net) ?? []), ...EDGES.map((edge) => node(net, clock, edge, edge))]);
      marks[net] = SOURCE;
    }
  });
  for (let i = 0; i < order.length && nets.size > 0; i++) {
    const cell = order[i];
    const { arcs } = plans[cellPlans[cell]];
    for (let a = 0; a < arcs.length; a++) {
      const arc = arcs[a];
      const input = pins[pinStart[cell] + arc.from];
      if (!arc.open || !marks[input]) continue;
      const output = pins[pinStart[cell] + arc.to];
      if (marks[output] === SOURCE) continue;
      const reached = nets.get(output) ?? [];
      nets.set(output, reached);
      marks[output] = REACHED;
      for (const from of nets.get(input) ?? []) {
        if (from.edge !== arc.fromEdge) continue;
        const { clock, clockEdge } = from;
        const known = reached.find(
          (n) => n.clock === clock && n.clockEdge === clockEdge && n.edge === arc.toEdge,
        );
        const to = known ?? node(output, clock, clockEdge, arc.toEdge);
        if (!known) reached.push(to);
        to.sources.push({ from, arc: arcStart[cell] + a });
      }
    }
  }
  return { nets, roots };
}

/** The arcs that bring an ideal clock to a register. */
export function idealArcs(
  { netlist }: TimingGraph,
  { nets }: ClockNetwork,
  { clocks }: Constraints,
): number[] {
  const clockNets = storageCells(netlist).flatMap((cell) =>
    clockPins(typeOf(netlist, cell)).map((pin) => inputNets(netlist, cell)[pin]),
  );
  const nodes = new Set(
    clockNets.flatMap((net) => nets.get(net) ?? []).filter(({ clock }) => !clocks[clock].propagated),
  );
  for (const { sources } of nodes) for (const { from } of sources) nodes.add(from);
  return [...nodes].flatMap(({ sources }) => sources.map(({ arc }) => arc));
}

interface CornerDelays {
  readonly delays: Float32Array;
  readonly driveDelays: ReadonlyMap<Net, readonly number[]>;
}

/** Sets every node's latency: from the delays of its network if the clock is propagated, else as constrained. */
export function timeClocks(
  { nets, roots }: ClockNetwork,
  { clocks, derates }: Constraints,
  corners: readonly CornerDelays[],
): void {
  for (const node of [...roots, ...nets.values()].flat()) {
    const { propagated, sourceLatency, latency } = clocks[node.clock];
    for (const corner of CORNERS) {
      const { delays, driveDelays } = corners[corner] ?? corners[LATE];
      const at = 2 * corner + node.clockEdge;
      const derate = derates.clock[corner];
      if (propagated && node.sources.length > 0) {
        const times = node.sources.map(({ from, arc }) => from.latency[corner] + derate * delays[arc]);
        node.latency[corner] = corner === LATE ? Math.max(...times) : Math.min(...times);
      } else {
        const network = propagated
          ? derate * (driveDelays.get(node.net)?.[node.edge] ?? 0)
          : (latency[at] ?? 0);
        node.latency[corner] = (sourceLatency[at] ?? 0) + network;
      }
    }
  }
}

export const spreadOf = ({ latency }: ClockNode): number => Math.max(0, latency[LATE] - latency[EARLY]);

/** The time wrongly lost by taking the part of the network that two edges share as both late and early. */
export function sharedPessimism(launch: ClockNode, capture: ClockNode, { clocks }: Constraints): number {
  if (launch.clock !== capture.clock) return 0;
  for (let a: ClockNode | undefined = launch; a; a = a.sources[0]?.from) {
    for (let b: ClockNode | undefined = capture; b; b = b.sources[0]?.from) {
      if (a.net === b.net) return Math.min(spreadOf(a), spreadOf(b));
    }
  }
  const { sourceLatency } = clocks[launch.clock];
  const atSource = (edge: Edge): number =>
    (sourceLatency[2 * LATE + edge] ?? 0) - (sourceLatency[2 * EARLY + edge] ?? 0);
  return Math.max(0, Math.min(atSource(launch.clockEdge), atSource(capture.clockEdge)));
}
