import {
  type ByEdge,
  type CellModel,
  EDGES,
  type Edge,
  FALL,
  type InternalPower,
  RISE,
  type TimingArc,
  type TimingCheck,
} from '../../library/cell-model.ts';
import type { Table } from '../../library/lookup-table.ts';
import { senseOf } from '../../library/sense.ts';
import { type CellType, clockPins } from '../../netlist/cells.ts';
import { type Literal, LogicBuilder, TRUE } from '../../netlist/logic/logic.ts';
import { sum } from '../../support/lists.ts';
import { plainVariables, STATE_GROUPS } from './behaviour.ts';
import { deratingOf } from './derating.ts';
import { namesIn, readFunction } from './functions.ts';
import { expandRange, holder, type Pin, type Pins, pinsNamed } from './pins.ts';
import type { Group } from './syntax.ts';
import { type Context, readTable } from './tables.ts';
import type { Scales } from './units.ts';

const SENSES = new Map([
  ['positive_unate', 'positive'],
  ['negative_unate', 'negative'],
  ['non_unate', 'both'],
]);

/** The tables of a cell. */
export function readModel(cell: Group, pins: Pins, type: CellType, context: Context): CellModel {
  const { scales, library } = context;
  const conditions = new LogicBuilder(pins.signals.length + 1);
  const stored = conditions.inputs[pins.signals.length];
  const signals = new Map([
    ...pins.internal.map(({ name }) => [name, stored] as const),
    ...cell.groups(...STATE_GROUPS).flatMap((state) => plainVariables(state, stored)),
    ...pins.signals.map(({ name }, i) => [name, conditions.inputs[i]] as const),
  ]);
  // Conditions of macros name buses and supplies. Such a condition may hold at any time.
  const when = (group: Group): Literal =>
    namesIn(group.text('when')).every((name) => signals.has(name))
      ? (readFunction(group, 'when', conditions, (name) => signals.get(name)) ?? TRUE)
      : stored;
  const derating = deratingOf(library, cell);
  const tables = (
    group: Group,
    kind: string,
    quantity: keyof Scales,
    figure = kind,
  ): ByEdge<Table | undefined> => {
    const read = (edge: string): Table | undefined =>
      readTable(group, kind.replace('*', edge), quantity, context, derating(figure.replace('*', edge)));
    return [read('rise'), read('fall')];
  };

  const arcs: TimingArc[] = [];
  const checks: TimingCheck[] = [];
  pins.signals.forEach((pin, index) => {
    for (const timing of groupsOf(pin, 'timing')) {
      const timingType = timing.keyword('timing_type') ?? 'combinational';
      const [, check, edge] = /^(setup|hold|recovery|removal)_(rising|falling)$/.exec(timingType) ?? [];
      if (check) {
        const margin = tables(timing, '*_constraint', 'time', `${check}_*`);
        for (const clock of relatedPins(timing, pins, pin)) {
          const kind = check as TimingCheck['kind'];
          checks.push({
            kind,
            pin: index,
            clock,
            clockEdge: edge === 'rising' ? RISE : FALL,
            when: when(timing),
            margin,
          });
        }
      } else if (
        index >= pins.inputs.length &&
        /^(combinational|three_state|clear|preset)|_edge$/.test(timingType)
      ) {
        const [delay, slew] = [tables(timing, 'cell_*', 'time'), tables(timing, '*_transition', 'slew')];
        if (timing.attribute('intrinsic_rise') && !delay[RISE])
          timing.refuse('this arc has a linear delay model. Use a library with delay_model table_lookup.');
        for (const from of relatedPins(timing, pins, pin)) {
          const sense = SENSES.get(timing.keyword('timing_sense') ?? '') ?? senseOf(type, from, index);
          const causes = (to: Edge): readonly Edge[] => (delay[to] ? causesOf(timingType, sense, to) : []);
          const kind = kindOf(timingType, type, from);
          arcs.push({
            from,
            to: index,
            kind,
            causes: [causes(RISE), causes(FALL)],
            when: when(timing),
            delay,
            slew,
          });
        }
      }
    }
  });

  // Conditions are read now, while they can still join the others. Timing never asks for the tables.
  const powers = pins.signals.flatMap((pin, index) =>
    groupsOf(pin, 'internal_power').map((group) => ({
      group,
      index,
      related: relatedPins(group, pins, pin),
      when: when(group),
    })),
  );
  let internalPower: InternalPower[] | undefined;
  const readPowers = (): InternalPower[] =>
    powers.flatMap(({ group, index, related, when }) => {
      const either = readTable(group, 'power', 'energy', context, derating('internal_power'));
      const [rise = either, fall = either] = tables(group, '*_power', 'energy', 'internal_power');
      return (related.length > 0 ? related : [-1]).map((from) => ({
        pin: index,
        related: from,
        when,
        energy: [rise, fall] as const,
      }));
    });

  const leakageScale = scales.power * derating('cell_leakage_power');
  const leaks = cell
    .groups('leakage_power')
    .map((group) => ({ when: when(group), power: (group.number('value') ?? 0) * leakageScale }));
  const always = leaks.filter((leak) => leak.when === TRUE).map(({ power }) => power);
  const stated =
    cell.number('cell_leakage_power') ??
    (always.length > 0 ? undefined : library.number('default_cell_leakage_power'));
  return {
    capacitance: pins.signals.map((pin) => capacitanceOf(pin, context, derating('pin_cap'))),
    maxCapacitance: pins.signals.map(
      (pin) => (holder(pin, 'max_capacitance').number('max_capacitance') ?? Infinity) * scales.capacitance,
    ),
    arcs: inOrder(arcs),
    checks,
    get internalPower() {
      internalPower ??= readPowers();
      return internalPower;
    },
    leakage: stated === undefined ? sum(always) : stated * leakageScale,
    stateLeakage: leaks.filter((leak) => leak.when !== TRUE),
    conditions: conditions.finish([]),
  };
}

const groupsOf = (pin: Pin, kind: string): Group[] => pin.groups.flatMap((group) => group.groups(kind));

export function capacitanceOf(pin: Pin, { library, scales }: Context, derating = 1): ByEdge<number> {
  const own = (name: string): number | undefined => holder(pin, name).number(name);
  const direction = holder(pin, 'direction').keyword('direction');
  const either = own('capacitance') ?? library.number(`default_${direction}_pin_cap`) ?? 0;
  return [
    (own('rise_capacitance') ?? either) * scales.capacitance * derating,
    (own('fall_capacitance') ?? either) * scales.capacitance * derating,
  ];
}

function relatedPins(group: Group, pins: Pins, pin: Pin): number[] {
  const named = (attribute: string, from?: Pin): number[] =>
    (group.text(attribute)?.match(/\S+/g) ?? [])
      .flatMap((name) => expandRange(name, group))
      .flatMap((name) => {
        const found = pinsNamed(pins, name, from);
        if (found.length > 0 || pins.power.includes(name) || pins.internal.some((each) => each.name === name))
          return found;
        return group.refuse(
          `${attribute} names ${name}, which is no pin of the cell. Correct it.`,
          group.attribute(attribute)?.at,
        );
      });
  return [...named('related_pin', pin), ...named('related_bus_pins')];
}

function kindOf(timingType: string, type: CellType, from: number): TimingArc['kind'] {
  if (timingType.endsWith('_edge')) return 'clock';
  if (timingType.startsWith('three_state')) return 'three-state';
  if (!timingType.startsWith('combinational')) return 'reset';
  return type.storage === 'latch' && from < type.inputs.length && !clockPins(type).includes(from)
    ? 'latch'
    : 'logic';
}

function causesOf(timingType: string, sense: string, to: Edge): readonly Edge[] {
  if (timingType.endsWith('_edge')) return [timingType === 'rising_edge' ? RISE : FALL];
  if (timingType.endsWith(to === RISE ? '_fall' : '_rise')) return [];
  if (sense !== 'positive' && sense !== 'negative') return EDGES;
  // The sense of a three-state arc names the edge of the enable, whichever way the output goes.
  const same = timingType.startsWith('three_state') ? RISE : to;
  return [sense === 'positive' ? same : ((1 - same) as Edge)];
}

/** Arcs by their output, those of an output after those of the outputs that lead to it. */
function inOrder(arcs: readonly TimingArc[]): TimingArc[] {
  const ordered: TimingArc[] = [];
  for (let left = arcs.filter(({ from, to }) => from !== to); left.length > 0; ) {
    const pending = new Set(left.map(({ to }) => to));
    const waiting = new Set(left.filter(({ from }) => pending.has(from)).map(({ to }) => to));
    if (waiting.size === pending.size) {
      // Outputs that are timed from each other, as Q and QN may be: the first is timed from the inputs alone.
      const [first] = waiting;
      left = left.filter(({ from, to }) => to !== first || !pending.has(from));
      continue;
    }
    for (const arc of left) if (!waiting.has(arc.to)) ordered.push(arc);
    left = left.filter(({ to }) => waiting.has(to));
  }
  return ordered;
}
