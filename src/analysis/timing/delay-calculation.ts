import { EDGES, type Edge, RISE, type WireLoad } from '../../library/cell-model.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import { lookup, type Table } from '../../library/lookup-table.ts';
import { storageCells, typeOf } from '../../netlist/netlist.ts';
import type { Net } from '../../netlist/words.ts';
import { type ClockNetwork, clockNetwork, idealNodes, nodesAt } from './constrained/clock-network.ts';
import {
  type Constraints,
  type Corner,
  type Driver,
  EARLY,
  LATE,
  type Point,
  withAssumedClock,
} from './constraints.ts';
import { hasOneLoad, netLoads, wireLoadFor } from './loads.ts';
import { sweep } from './sweep.ts';
import { type EdgeArc, modelOf, type TimingGraph, timingGraph } from './timing-graph.ts';

interface Subject {
  readonly graph: TimingGraph;
  readonly constraints: Constraints;
  readonly network: ClockNetwork;
  readonly wireLoad?: WireLoad;
}

/** The tables of every cell, read at the slews and loads that it has in a netlist. Wires add load, and no delay of their own. */
export interface DelayCalculation extends Subject {
  readonly corner: Corner;
  /** At `2 * net + edge`. A net's slew is the worst that any arc gives it, or in the early corner the best. */
  readonly loads: Float64Array;
  readonly slews: Float64Array;
  /** By the number of an arc in `graph`. */
  readonly delays: Float32Array;
  /** With an SDF file, the delay of the wire to each pin and port, at `2 * point + edge`. */
  readonly wires?: Float32Array;
  /** By edge, how much an input's load slows the cell that drives it. */
  readonly driveDelays: ReadonlyMap<Net, readonly number[]>;
}

/** The late corner. Without constraints, inputs have no slew, outputs no load, and the clock is ideal. */
export function calculateDelays(
  netlist: MappedNetlist,
  { process }: Pick<Library, 'process'>,
  constraints: Constraints = withAssumedClock(netlist),
): DelayCalculation {
  const graph = timingGraph(netlist, constraints);
  const wireLoad = wireLoadFor(netlist, process, constraints);
  return calculate({ graph, constraints, network: clockNetwork(graph, constraints), wireLoad }, LATE);
}

export const earlyDelays = (late: DelayCalculation): DelayCalculation =>
  calculate(late, EARLY, hasOneLoad(late.constraints) ? late.loads : undefined);

/** The slew at a clock pin: that of an ideal clock which reaches it, else that of its net. */
export function clockSlew(
  { graph, constraints, network, slews, corner }: DelayCalculation,
  point: Point,
  edge: Edge,
): number {
  if (constraints.assumesClock) return 0;
  const net = graph.netlist.pins[point];
  let worst: number | undefined;
  for (const node of nodesAt(network, point, net)) {
    const ideal = constraints.clocks[node.clock].slew[2 * corner + edge] ?? 0;
    if (!node.propagated)
      worst = corner === LATE ? Math.max(worst ?? ideal, ideal) : Math.min(worst ?? ideal, ideal);
  }
  return worst ?? slews[2 * net + edge];
}

function calculate(
  { graph, constraints, network, wireLoad }: Subject,
  corner: Corner,
  loads: Float64Array = netLoads(graph.netlist, wireLoad, constraints, corner),
): DelayCalculation {
  const { netlist, arcStart } = graph;
  const slews = new Float64Array(loads.length);
  const driveDelays = new Map<Net, number[]>();
  for (const [net, drives] of constraints.drives) {
    const driven = EDGES.map((edge) =>
      driveOf(drives[2 * corner + edge] ?? 0, edge, loads[2 * net + edge], corner),
    );
    driveDelays.set(
      net,
      driven.map(({ delay }) => delay),
    );
    slews.set(
      driven.map(({ slew }) => slew),
      2 * net,
    );
  }
  const delays = new Float32Array(arcStart[netlist.cellCount]);
  const wires = constraints.annotation?.wires[corner];
  const calculation = {
    graph,
    constraints,
    network,
    wireLoad,
    corner,
    loads,
    slews,
    delays,
    wires,
    driveDelays,
  };
  const sweepOnce = (): void => sweep(calculation, (pin, edge) => clockSlew(calculation, pin, edge));
  sweepOnce();
  // A storage cell may come in the order before the slews of their clocks, latch inputs and resets are known.
  const isIdeal = (net: Net): boolean =>
    constraints.assumesClock || (network.nets.get(net) ?? []).some(({ propagated }) => !propagated);
  const readsUnknown = (cell: number): boolean =>
    graph.plans[graph.cellPlans[cell]].arcs.some(({ kind, from }) => {
      const net = netlist.pins[netlist.pinStart[cell] + from];
      return netlist.drivers[net] >= 0 && !(kind === 'clock' && isIdeal(net));
    });
  if (storageCells(netlist).some(readsUnknown)) sweepOnce();
  if (constraints.annotation) annotate(calculation);
  return calculation;
}

function driveOf(
  drive: number | Driver,
  edge: Edge,
  load: number,
  corner: Corner,
): { delay: number; slew: number } {
  if (typeof drive === 'number') return { delay: 0, slew: drive };
  const arcs = modelOf(drive.cell).arcs.filter(({ from, to }) => from === drive.from && to === drive.to);
  const worst = (read: (arc: (typeof arcs)[number], slew: number) => number): number => {
    const values = arcs.flatMap((arc) => arc.causes[edge].map((cause) => read(arc, drive.slews[cause])));
    return values.length === 0 ? 0 : corner === LATE ? Math.max(...values) : Math.min(...values);
  };
  const at = (table: Table | undefined, slew: number, y: number): number =>
    table ? lookup(table, slew, y) : 0;
  return {
    delay: worst(({ delay }, slew) => at(delay[edge], slew, load) - at(delay[edge], slew, 0)),
    slew: worst((arc, slew) => at(arc.slew[edge], slew, load)),
  };
}

/** The delay of one of the tables of a cell's arc: as an SDF file gives it, or else at the arc's slew and load. */
export function tableDelay(calculation: DelayCalculation, cell: number, arc: EdgeArc, table: number): number {
  const { graph, constraints, corner, slews, loads } = calculation;
  const { from, to, fromEdge, toEdge } = arc;
  const { pins, pinStart } = graph.netlist;
  const { annotation } = constraints;
  const given =
    annotation?.figures[corner][annotation.start[cell] + 4 * arc.origins[table] + 2 * fromEdge + toEdge];
  if (given !== undefined && !Number.isNaN(given)) return given;
  const point = pinStart[cell] + from;
  const slew =
    arc.kind === 'clock' ? clockSlew(calculation, point, fromEdge) : slews[2 * pins[point] + fromEdge];
  return lookup(arc.delays[table], slew, loads[2 * pins[pinStart[cell] + to] + toEdge]);
}

function annotate(calculation: DelayCalculation): void {
  const { graph, corner, delays } = calculation;
  for (let cell = 0; cell < graph.netlist.cellCount; cell++) {
    graph.plans[graph.cellPlans[cell]].arcs.forEach((arc, a) => {
      const each = arc.delays.map((_, table) => tableDelay(calculation, cell, arc, table));
      delays[graph.arcStart[cell] + a] = corner === LATE ? Math.max(...each) : Math.min(...each);
    });
  }
}

/** A delay for each pair of an input and an output, by the edge of the output. */
export interface PinDelays {
  /** A cell's delays begin at `arcStart[cell]`, in the order `output * inputs + input`; NaN where no arc is. */
  readonly arcStart: Int32Array;
  readonly rise: Float64Array;
  readonly fall: Float64Array;
}

/**
 * The delays for a simulation. A way through another output counts, an arc that constants block is typical,
 * and the tree of an ideal clock takes no time.
 */
export function pinDelays({ graph, delays: calculated, network }: DelayCalculation): PinDelays {
  const delays = calculated.slice();
  for (const { sources } of idealNodes(graph, network))
    for (const { arc } of sources) if (arc >= 0) delays[arc] = 0;
  const { netlist, plans, cellPlans } = graph;
  const arcStart = new Int32Array(netlist.cellCount + 1);
  for (let cell = 0; cell < netlist.cellCount; cell++)
    arcStart[cell + 1] = arcStart[cell] + typeOf(netlist, cell).rise.length;
  const byEdge = EDGES.map(() => new Float64Array(arcStart[netlist.cellCount]).fill(-Infinity));
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const type = typeOf(netlist, cell);
    const inputs = type.inputs.length;
    const row = (pin: number): number => arcStart[cell] + (pin - inputs) * inputs;
    plans[cellPlans[cell]].arcs.forEach(({ from, to, fromEdge, toEdge }, a) => {
      const delay = Math.max(0, delays[graph.arcStart[cell] + a]);
      for (let pin = from < inputs ? from : 0; pin < Math.min(inputs, from + 1); pin++) {
        const before = from < inputs ? 0 : byEdge[fromEdge][row(from) + pin];
        byEdge[toEdge][row(to) + pin] = Math.max(byEdge[toEdge][row(to) + pin], before + delay);
      }
    });
    for (const edge of EDGES) {
      (edge === RISE ? type.rise : type.fall).forEach((typical, arc) => {
        if (byEdge[edge][arcStart[cell] + arc] < 0) byEdge[edge][arcStart[cell] + arc] = Math.max(0, typical);
      });
    }
  }
  return { arcStart, rise: byEdge[0], fall: byEdge[1] };
}

/** At `2 * net + edge`, the latest change after inputs and clocks change at 0; -Infinity if there is none. */
export function latestArrivals({ graph, delays, wires, driveDelays }: DelayCalculation): Float64Array {
  const { netlist, order, plans, cellPlans, arcStart } = graph;
  const { pins, pinStart } = netlist;
  const arrivals = new Float64Array(2 * netlist.netCount).fill(-Infinity);
  for (const { nets } of [...netlist.inputs, ...netlist.clocks]) {
    for (const net of nets) arrivals.set(driveDelays.get(net) ?? [0, 0], 2 * net);
  }
  for (const cell of order) {
    const { arcs } = plans[cellPlans[cell]];
    for (let a = 0; a < arcs.length; a++) {
      const { from, to, fromEdge, toEdge, kind, open } = arcs[a];
      if (!open && kind !== 'clock') continue;
      const point = pinStart[cell] + from;
      const start = open
        ? arrivals[2 * pins[point] + fromEdge] + (wires ? wires[2 * point + fromEdge] : 0)
        : 0;
      const output = 2 * pins[pinStart[cell] + to] + toEdge;
      arrivals[output] = Math.max(arrivals[output], start + delays[arcStart[cell] + a]);
    }
  }
  return arrivals;
}
