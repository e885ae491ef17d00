import {
  type CellModel,
  EDGES,
  type Edge,
  RISE,
  type TimingArc,
  type TimingCheck,
} from '../../library/cell-model.ts';
import { arcDelay, type LibraryCell, type MappedNetlist } from '../../library/library.ts';
import { constantTable, type Table } from '../../library/lookup-table.ts';
import { senseOf } from '../../library/sense.ts';
import { clockPins } from '../../netlist/cells.ts';
import { evaluateNodes, literalValue, UNKNOWN } from '../../netlist/logic/evaluate.ts';
import { type Logic, logicOf, nodeCount, TRUE } from '../../netlist/logic/logic.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import { cached } from '../../support/lists.ts';
import { type Constraints, driverPoint } from './constraints.ts';
import { orderForSlews } from './loops/order.ts';

/** From one edge of a pin to one edge of an output. Its delay is the worst of its tables, one for each `when`. */
export interface EdgeArc {
  readonly from: number;
  readonly to: number;
  readonly fromEdge: Edge;
  readonly toEdge: Edge;
  readonly kind: TimingArc['kind'];
  /** Whether a path can take it. One that cannot still has a delay. */
  readonly open: boolean;
  /** Whether a delay exception starts at one of its pins or ends before it, so that no other path takes it. */
  readonly cut: boolean;
  readonly delays: Table[];
  /** For each of those, its arc among the model's. */
  readonly origins: number[];
  readonly slews: Table[];
}

/** What is timed in a cell, given which of its pins are constant. Cells that agree in that share one. */
export interface CellPlan {
  /** Those of one output stand together. */
  readonly arcs: readonly EdgeArc[];
  readonly checks: readonly TimingCheck[];
}

export interface TimingGraph {
  readonly netlist: MappedNetlist;
  readonly order: Int32Array;
  readonly plans: readonly CellPlan[];
  readonly cellPlans: Int32Array;
  /** The arcs of all cells are numbered; those of cell c begin at `arcStart[c]`. */
  readonly arcStart: Int32Array;
}

/** A cell's tables. One with fixed delays gets constant ones. */
export const modelOf: (cell: LibraryCell) => CellModel = cached(
  (cell: LibraryCell) => cell.model ?? fixedModel(cell),
);

const plainPlanOf = cached((type: LibraryCell) => planOf(type, [], [], []));

function fixedModel(cell: LibraryCell): CellModel {
  const pins = [...cell.inputs, ...cell.outputs];
  const clocks = clockPins(cell);
  const twice = (value: number): [Table, Table] => [constantTable(value), constantTable(value)];
  const arcs = cell.outputs.flatMap((_, output) =>
    (cell.storage ? clocks : [...cell.inputs.keys()]).flatMap((from): TimingArc[] => {
      const [to, delay] = [cell.inputs.length + output, arcDelay(cell, output, from)];
      if (Number.isNaN(delay)) return [];
      const flips = Number(senseOf(cell, from, to) === 'negative');
      const cause = (edge: Edge): Edge[] => [cell.storage ? RISE : ((edge ^ flips) as Edge)];
      const kind = cell.storage ? 'clock' : 'logic';
      return [
        { from, to, kind, causes: [cause(0), cause(1)], when: TRUE, delay: twice(delay), slew: twice(0) },
      ];
    }),
  );
  const checks = clocks.flatMap((clock) =>
    [...cell.inputs.keys()]
      .filter((pin) => !clocks.includes(pin))
      .map(
        (pin): TimingCheck => ({
          kind: 'setup',
          pin,
          clock,
          clockEdge: RISE,
          when: TRUE,
          margin: twice(cell.setup),
        }),
      ),
  );
  return {
    capacitance: pins.map(() => [0, 0]),
    maxCapacitance: pins.map(() => Infinity),
    arcs,
    checks,
    internalPower: [],
    leakage: 0,
    stateLeakage: [],
    conditions: logicOf(pins.length + 1, () => []),
  };
}

/** Spreads the constants of tie cells and case analysis, and leaves out the arcs that they block. */
export function timingGraph(netlist: MappedNetlist, constraints: Constraints): TimingGraph {
  const { constants, pinConstants, disabledArcs, innerStarts, innerEnds } = constraints;
  const { pins, pinStart, cellTypes, cellCount, types } = netlist;
  const order = constraints.order ?? orderForSlews(netlist);
  const levels = new Uint8Array(netlist.netCount).fill(UNKNOWN);
  for (const [net, level] of [[ZERO, 0], [ONE, 1], ...constants]) levels[net] = level;

  const plans = types.map(plainPlanOf);
  const hasPinRules = pinConstants.size + innerStarts.size + innerEnds.size > 0;
  const stopped = stoppedNets(netlist, constraints);
  const isCut = (pin: number, isInput: boolean): boolean =>
    innerStarts.has(pin) || (isInput && (innerEnds.has(pin) || stopped.has(pins[pin])));
  const cellPlans = cellTypes.slice();
  const variants = new Map<string, number>();
  for (let i = 0; i < order.length; i++) {
    const cell = order[i];
    const type = types[cellTypes[cell]];
    let plain = type.inputs.length > 0 && !(disabledArcs.size > 0 && disabledArcs.has(cell));
    for (let pin = pinStart[cell]; plain && pin < pinStart[cell + 1]; pin++)
      plain = levels[pins[pin]] === UNKNOWN && !(hasPinRules && (pinConstants.has(pin) || isCut(pin, true)));
    if (plain) continue;

    const nets = [...pins.subarray(pinStart[cell], pinStart[cell + 1])];
    const levelAt = (net: number, pin: number): number =>
      pinConstants.get(pinStart[cell] + pin) ?? levels[net];
    if (!type.storage && !type.opaque) {
      const values = nodeValues(type.logic, nets.map(levelAt));
      nets.slice(type.inputs.length).forEach((net, output) => {
        if (levels[net] === UNKNOWN) levels[net] = literalValue(values, type.logic.outputs[output]);
      });
    }
    const fixed = nets.map(levelAt);
    const cuts = [...nets.keys()].filter((pin) => isCut(pinStart[cell] + pin, pin < type.inputs.length));
    const disabled = disabledArcs.get(cell) ?? [];
    const key = `${cellTypes[cell]} ${fixed.join('')} ${disabled} ${cuts}`;
    if (!variants.has(key)) variants.set(key, plans.push(planOf(type, fixed, disabled, cuts)) - 1);
    cellPlans[cell] = variants.get(key) as number;
  }
  const arcStart = new Int32Array(cellCount + 1);
  for (let cell = 0; cell < cellCount; cell++)
    arcStart[cell + 1] = arcStart[cell] + plans[cellPlans[cell]].arcs.length;
  return { netlist, order, plans, cellPlans, arcStart };
}

/** The nets that no signal gets onto, since a delay exception ends at their driver. */
export function stoppedNets(netlist: MappedNetlist, { innerEnds }: Constraints): Set<Net> {
  const atDrivers = [...innerEnds].filter((point) => point === driverPoint(netlist, netlist.pins[point]));
  return new Set(atDrivers.map((point) => netlist.pins[point]));
}

export function nodeValues(logic: Logic, inputs: readonly number[]): Uint8Array {
  const values = new Uint8Array(nodeCount(logic));
  for (let i = 0; i < logic.inputCount; i++) values[i + 1] = inputs[i] ?? UNKNOWN;
  evaluateNodes(logic, values);
  return values;
}

function planOf(
  type: LibraryCell,
  fixed: readonly number[],
  disabled: readonly (readonly number[])[],
  cuts: readonly number[],
): CellPlan {
  const model = modelOf(type);
  const conditions = nodeValues(model.conditions, fixed);
  const holds = ({ when }: { when: number }): number => literalValue(conditions, when);
  const isTimed = (from: number, to: number): boolean =>
    [from, to].every((pin) => (fixed[pin] ?? UNKNOWN) === UNKNOWN) &&
    !disabled.some(([a, b]) => a === from && b === to);
  // An arc without a condition gives way to one whose condition is known to hold.
  const certain = model.arcs.filter((arc) => arc.when !== TRUE && holds(arc) === 1);
  const isOverridden = ({ from, to, when }: TimingArc): boolean =>
    when === TRUE && certain.some((other) => other.from === from && other.to === to);

  const byOutput = new Map<number, Map<string, EdgeArc>>();
  for (const [origin, arc] of model.arcs.entries()) {
    const { from, to, kind } = arc;
    const sense = fixed.length > 0 && kind === 'logic' ? senseOf(type, from, to, fixed) : 'both';
    if (!isTimed(from, to) || holds(arc) === 0 || isOverridden(arc) || sense === 'none') continue;
    const merged = byOutput.get(to) ?? new Map<string, EdgeArc>();
    byOutput.set(to, merged);
    for (const toEdge of EDGES) {
      for (const fromEdge of arc.causes[toEdge]) {
        const key = `${from} ${fromEdge} ${toEdge} ${kind}`;
        const possible = sense === 'both' || (sense === 'positive') === (fromEdge === toEdge);
        const open = possible && (kind === 'logic' || kind === 'three-state');
        const cut = cuts.includes(from) || cuts.includes(to);
        const edgeArc = merged.get(key) ?? {
          from,
          to,
          fromEdge,
          toEdge,
          kind,
          open,
          cut,
          delays: [],
          origins: [],
          slews: [],
        };
        merged.set(key, edgeArc);
        const [delay, slew] = [arc.delay[toEdge], arc.slew[toEdge]];
        if (delay) edgeArc.origins[edgeArc.delays.push(delay) - 1] = origin;
        if (slew) edgeArc.slews.push(slew);
      }
    }
  }
  return {
    arcs: [...byOutput.values()].flatMap((merged) => [...merged.values()]),
    checks: model.checks.filter((check) => isTimed(check.clock, check.pin) && holds(check) !== 0),
  };
}
