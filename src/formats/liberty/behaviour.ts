import type { CellType } from '../../netlist/cells.ts';
import { FALSE, invert, type Literal, LogicBuilder, logicOf, TRUE } from '../../netlist/logic/logic.ts';
import { LIMITS } from '../../support/limits.ts';
import { namesIn, readFunction } from './functions.ts';
import { holder, type Pin, type Pins, pinsNamed } from './pins.ts';
import type { Group } from './syntax.ts';

export type Behaviour = Pick<CellType, 'logic' | 'storage' | 'opaque' | 'enable'>;
type Signal = (name: string) => Literal | undefined;

/** The names that a state group defines, and the outputs that a storage cell's logic adds. */
interface State {
  readonly variables: readonly (readonly [name: string, value: Literal])[];
  readonly outputs: readonly Literal[];
}

export const STATE_GROUPS = ['ff', 'latch', 'statetable', 'ff_bank', 'latch_bank', 'memory'];

const formulaOf = (pin: Pin): string | undefined =>
  ['function', 'state_function', 'internal_node'].find((name) => holder(pin, name).text(name)?.trim());

/** What a cell computes. If its library does not say, or says more than `Logic` can hold, it is opaque. */
export function readBehaviour(cell: Group, pins: Pins): Behaviour {
  const states = cell.groups(...STATE_GROUPS);
  const state = states.find(({ kind }) => kind !== 'statetable') ?? states.at(0);
  const opaque = obstacleIn(pins, states, state);
  if (opaque) return { ...dependencies(pins), opaque };

  const logic = new LogicBuilder(pins.inputs.length + (state ? 1 : 0));
  const known = new Map(pins.inputs.map(({ name }, i) => [name, logic.inputs[i]]));
  const driven = [...pins.outputs, ...pins.internal];
  let depth = 0;
  let unknown: string | undefined;
  const signalFor =
    (reader?: Pin): Signal =>
    (given) => {
      const bits = reader?.bus === undefined ? [] : pinsNamed(pins, given, reader);
      const name = bits.length === 1 ? pins.signals[bits[0]].name : given;
      const pin = known.has(name) ? undefined : driven.find((each) => each.name === name);
      const value = pin ? valueOfPin(pin) : known.get(name);
      if (value !== undefined || !isDeclared(name, pins, states)) return value;
      unknown = name;
      return FALSE;
    };
  const valueOfPin = (pin: Pin): Literal | undefined => {
    const formula = formulaOf(pin);
    if (!formula) return undefined;
    if (++depth > LIMITS.nesting / 8)
      cell.refuse(`the function of pin ${pin.name} depends on itself. Write it in terms of the inputs.`);
    const value = readFunction(holder(pin, formula), formula, logic, signalFor(pin));
    depth--;
    if (value !== undefined) known.set(pin.name, value);
    return value;
  };

  const stored = logic.inputs[pins.inputs.length];
  if (state) for (const [name, value] of plainVariables(state, stored)) known.set(name, value);
  const read = state?.kind === 'statetable' ? readStateTable : readRegister;
  const { variables = [], outputs = [] } = state ? read(state, logic, stored, signalFor()) : {};
  for (const [name, value] of variables) known.set(name, value);
  const values = pins.outputs.map((pin) => valueOfPin(pin) ?? FALSE);
  const floats = pins.outputs.some((pin) => holder(pin, 'three_state').text('three_state'));
  const [only] = pins.outputs;
  const isPlainDriver = floats && !state && pins.outputs.length === 1;
  const isOff = isPlainDriver
    ? readFunction(holder(only, 'three_state'), 'three_state', logic, signalFor(only))
    : undefined;
  if (unknown) return { ...dependencies(pins), opaque: `depends on ${unknown}, which is no plain signal` };
  return {
    logic: logic.finish(
      isOff === undefined ? [...values, ...outputs] : [logic.and(values[0], invert(isOff))],
    ),
    enable: isOff === undefined ? undefined : logic.finish([invert(isOff)]),
    storage: state && (state.kind === 'ff' ? 'flip-flop' : 'latch'),
    opaque: floats ? 'has a three-state output' : undefined,
  };
}

/** The names of the stored bit and of its complement. */
export function plainVariables({ kind, names }: Group, stored: Literal): [string, Literal][] {
  if (kind === 'statetable') return [[(names[1] ?? '').trim(), stored]];
  return names.slice(0, 2).map((name, i) => [name, stored ^ i]);
}

/** Whether a cell knows a name, if only as a supply, a whole bus or a node of a state table. */
function isDeclared(name: string, { power, internal, signals }: Pins, states: readonly Group[]): boolean {
  const stateNames = states.flatMap(({ names }) => names.flatMap((each) => namesIn(each)));
  return [
    ...power,
    ...stateNames,
    ...internal.map((pin) => pin.name),
    ...signals.map(({ bus }) => bus),
  ].includes(name);
}

function obstacleIn(pins: Pins, states: readonly Group[], state?: Group): string | undefined {
  if (states.some(({ kind }) => kind === 'memory')) return 'is a memory';
  if (pins.outputs.some((pin) => !formulaOf(pin))) return 'has no function in its library';
  if (state?.kind.endsWith('bank') || states.filter(({ kind }) => kind !== 'statetable').length > 1)
    return 'stores more than one bit';
  if (state?.attribute('clocked_on_also') || state?.attribute('enable_also')) return 'has two clocks';
  if (state?.kind === 'statetable') {
    const plain = namesIn(state.names[1]).length === 1 && !/[RF]/.test(state.text('table') ?? 'R');
    if (!plain) return 'is given by a state table with edges or several bits';
  }
  return undefined;
}

/** An `ff` or a `latch` group. */
function readRegister(group: Group, logic: LogicBuilder, stored: Literal, signal: Signal): State {
  const read = (name: string): Literal | undefined => readFunction(group, name, logic, signal);
  const [clear, preset] = [read('clear') ?? FALSE, read('preset') ?? FALSE];
  const both = logic.and(clear, preset);
  const whenBoth = (name: string, unchanged: Literal): Literal =>
    group.keyword(name) === 'h' ? TRUE : group.keyword(name) === 'n' ? unchanged : FALSE;
  const forced = (value: Literal): Literal =>
    logic.mux(both, whenBoth('clear_preset_var1', stored), logic.and(invert(clear), logic.or(preset, value)));
  const complement = logic.mux(both, whenBoth('clear_preset_var2', invert(stored)), invert(stored));
  const variables = group.names.slice(1, 2).map((name) => [name, complement] as const);

  if (group.kind === 'latch') {
    const enable = read('enable') ?? FALSE;
    const value = forced(logic.mux(enable, read('data_in') ?? stored, stored));
    return { variables, outputs: [value, enable, value] };
  }
  const [next, clock] = ['next_state', 'clocked_on'].map(
    (name) => read(name) ?? group.refuse(`this ff has no ${name}. Add it.`),
  );
  const atOnce = clear === FALSE && preset === FALSE ? [] : [forced(stored)];
  return { variables, outputs: [forced(next), clock, ...atOnce] };
}

/** A `statetable` of one bit without edges, as clock gates have: a latch. The first row that fits decides. */
function readStateTable(group: Group, logic: LogicBuilder, stored: Literal, signal: Signal): State {
  const inputs = namesIn(group.name).map(
    (name) =>
      signal(name) ?? group.refuse(`this statetable reads ${name}, which is no pin of the cell. Correct it.`),
  );
  const rows = (group.text('table') ?? '').split(',').filter((row) => row.trim() !== '');
  let value = stored;
  let holds = FALSE;
  for (const row of rows.reverse()) {
    const levels = row.toUpperCase().match(/[LH]\/[LH]|[^\s:\\]/g) ?? [];
    if (levels.length !== inputs.length + 2)
      group.refuse(`the row "${row.trim()}" does not fit its statetable. Correct it.`);
    // L/H and H/L write two rows as one.
    for (const side of [0, -1]) {
      const level = (column: number): string | undefined => levels[column].at(side);
      const terms = [...inputs, stored].map((input, i) =>
        level(i) === 'H' ? input : level(i) === 'L' ? invert(input) : TRUE,
      );
      const fits = logic.tree('and', terms);
      const result = level(inputs.length + 1);
      value = logic.mux(fits, result === 'H' ? TRUE : result === 'L' ? FALSE : stored, value);
      if (result === 'N') holds = logic.or(holds, fits);
    }
  }
  return { variables: [], outputs: [value, invert(holds), value] };
}

/** For an opaque cell, a logic in which each output depends on the pins that have timing arcs to it. */
function dependencies(pins: Pins): Behaviour {
  const clocks = new Set<number>();
  const sources = pins.signals.map((pin) =>
    pin.groups
      .flatMap((group) => group.groups('timing'))
      .flatMap((timing) => {
        const type = timing.keyword('timing_type') ?? 'combinational';
        const related = namesIn(timing.text('related_pin')).flatMap((name) => pinsNamed(pins, name, pin));
        const inputs = related.filter((index) => index < pins.inputs.length);
        if (/^(setup|hold)_|_edge$/.test(type)) for (const input of inputs) clocks.add(input);
        return /^(combinational|three_state)/.test(type) ? inputs : [];
      }),
  );
  const stores = clocks.size > 0;
  const logic = logicOf(pins.inputs.length + (stores ? 1 : 0), (builder, inputs) => {
    const any = (indices: Iterable<number>): Literal =>
      builder.tree(
        'or',
        [...indices].map((i) => inputs[i]),
      );
    const outputs = sources.slice(pins.inputs.length).map(any);
    return stores ? [...outputs, inputs[pins.inputs.length], any(clocks)] : outputs;
  });
  return { logic, storage: stores ? 'flip-flop' : undefined };
}
