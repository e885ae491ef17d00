import {
  type ByEdge,
  type CellModel,
  FALL,
  type Process,
  RISE,
  type TimingArc,
} from '../../library/cell-model.ts';
import type { LibraryCell } from '../../library/library.ts';
import type { Table } from '../../library/lookup-table.ts';
import { pinsBehind } from '../../netlist/cells.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import { FALSE, invert, type Literal, type Logic, logicOf, TRUE } from '../../netlist/logic/logic.ts';
import { chunks } from '../../support/lists.ts';
import { coverOf } from '../blif/covers.ts';

const NANOWATTS_PER_MILLIWATT = 1e6;

const number = (value: number): string => String(Number(value.toPrecision(6)));
const list = (values: Iterable<number>): string => `"${Array.from(values, number).join(', ')}"`;

/** A group on one line if it holds little, and else indented. */
function group(kind: string, name: string, body: readonly string[]): string[] {
  const line = `${kind} (${name}) { ${body.join(' ')} }`;
  return line.length <= 100 ? [line] : [`${kind} (${name}) {`, ...body.map((each) => `  ${each}`), '}'];
}

/**
 * Liberty for cells with plain names, in ns, pF and nW. It leaves out `when` conditions, and a storage cell may
 * have only one data pin: enough for the bundled library, and for a synthesis tool.
 */
export function libertyLines(name: string, cells: readonly LibraryCell[], process?: Process): string[] {
  const templates = new Templates();
  const body = cells.flatMap((cell) => group('cell', cell.name, cellBody(cell, templates)));
  const thresholds = Object.entries({ input: 50, output: 50, slew_lower: 20, slew_upper: 80 });
  return group('library', name, [
    'delay_model : table_lookup;',
    'time_unit : "1ns";',
    'voltage_unit : "1V";',
    'current_unit : "1mA";',
    'pulling_resistance_unit : "1kohm";',
    'leakage_power_unit : "1nW";',
    'capacitive_load_unit (1, pf);',
    ...thresholds.flatMap(([kind, percent]) =>
      ['rise', 'fall'].map((edge) => `${kind}_threshold_pct_${edge} : ${percent};`),
    ),
    ...(process ? processLines(process) : []),
    ...templates.lines,
    ...body,
  ]);
}

function processLines({ voltage = 1, defaultWireLoad: wire }: Process): string[] {
  const supply = [
    `nom_voltage : ${voltage};`,
    'nom_process : 1;',
    'nom_temperature : 25;',
    ...group('operating_conditions', 'typical', [
      `voltage : ${voltage};`,
      'process : 1;',
      'temperature : 25;',
    ]),
    'default_operating_conditions : typical;',
  ];
  if (!wire) return supply;
  const lengths = wire.lengths.map(([fanout, length]) => `fanout_length (${fanout}, ${number(length)});`);
  const model = [
    `capacitance : ${number(wire.capacitance)};`,
    'resistance : 0;',
    `slope : ${number(wire.slope)};`,
  ];
  return [
    ...supply,
    ...group('wire_load', wire.name, [...model, ...lengths]),
    `default_wire_load : ${wire.name};`,
  ];
}

/** One template for each grid, so that a table is only its values. */
class Templates {
  readonly lines: string[] = [];
  private readonly names = new Map<string, string>();

  table(kind: string, { x, y, values }: Table): string[] {
    const isPower = kind.endsWith('power');
    const variables = kind.endsWith('constraint')
      ? ['related_pin_transition', 'constrained_pin_transition']
      : [isPower ? 'input_transition_time' : 'input_net_transition', 'total_output_net_capacitance'];
    const axes = [x, y]
      .map((points, i) => ({ points, variable: variables[i] }))
      .filter(({ points }) => points.length > 1);
    const body = [
      ...axes.map(({ variable }, i) => `variable_${i + 1} : ${variable};`),
      ...axes.map(({ points }, i) => `index_${i + 1} (${list(points)});`),
    ];
    const key = `${isPower} ${body}`;
    if (axes.length > 0 && !this.names.has(key)) {
      const name = `grid${this.names.size + 1}`;
      this.names.set(key, name);
      this.lines.push(...group(isPower ? 'power_lut_template' : 'lu_table_template', name, body));
    }
    const rows = axes.length === 2 ? chunks([...values], y.length) : [values];
    return group(kind, this.names.get(key) ?? 'scalar', [`values (${rows.map(list).join(', ')});`]);
  }

  /** `kind` has a star in place of the edge. */
  byEdge(kind: string, tables: ByEdge<Table | undefined>): string[] {
    return tables.flatMap((table, edge) =>
      table ? this.table(kind.replace('*', edge === RISE ? 'rise' : 'fall'), table) : [],
    );
  }
}

function cellBody(cell: LibraryCell, templates: Templates): string[] {
  const model = cell.model as CellModel;
  const pins = [...cell.inputs, ...cell.outputs];
  const related = (pin: number): string[] => (pin < 0 ? [] : [`related_pin : "${pins[pin]}";`]);
  const pinBody = (pin: number): string[] => [
    ...(pin < cell.inputs.length ? inputLines(model, pin) : outputLines(cell, pin)),
    ...model.arcs
      .filter(({ to }) => to === pin)
      .flatMap((arc) =>
        group('timing', '', [
          ...related(arc.from),
          ...kindLines(arc),
          ...templates.byEdge('cell_*', arc.delay),
          ...templates.byEdge('*_transition', arc.slew),
        ]),
      ),
    ...model.checks
      .filter((check) => check.pin === pin)
      .flatMap(({ kind, clock, clockEdge, margin }) =>
        group('timing', '', [
          ...related(clock),
          `timing_type : ${kind}_${clockEdge === RISE ? 'rising' : 'falling'};`,
          ...templates.byEdge('*_constraint', margin),
        ]),
      ),
    ...model.internalPower
      .filter((power) => power.pin === pin)
      .flatMap(({ related: from, energy }) =>
        group('internal_power', '', [...related(from), ...templates.byEdge('*_power', energy)]),
      ),
  ];
  return [
    `area : ${number(cell.area)};`,
    `cell_leakage_power : ${number(model.leakage * NANOWATTS_PER_MILLIWATT)};`,
    ...(cell.storage ? stateGroup(cell) : []),
    ...pins.flatMap((name, pin) => group('pin', name, pinBody(pin))),
  ];
}

function inputLines({ capacitance, arcs }: CellModel, pin: number): string[] {
  const isClock = arcs.some(({ from, kind }) => from === pin && kind === 'clock');
  return [
    'direction : input;',
    ...(isClock ? ['clock : true;'] : []),
    `capacitance : ${number(Math.max(...capacitance[pin]))};`,
  ];
}

function outputLines({ logic, inputs, model }: LibraryCell, pin: number): string[] {
  const most = (model as CellModel).maxCapacitance[pin];
  return [
    'direction : output;',
    `function : "${formulaOf({ ...logic, outputs: [logic.outputs[pin - inputs.length]] }, [...inputs, 'IQ'])}";`,
    ...(Number.isFinite(most) ? [`max_capacitance : ${number(most)};`] : []),
  ];
}

function kindLines({ kind, causes }: TimingArc): string[] {
  if (kind === 'clock') return [`timing_type : ${causes.flat().includes(RISE) ? 'rising' : 'falling'}_edge;`];
  const follows = causes[RISE].includes(RISE) || causes[FALL].includes(FALL);
  const opposes = causes[RISE].includes(FALL) || causes[FALL].includes(RISE);
  const sense = `timing_sense : ${follows === opposes ? 'non' : follows ? 'positive' : 'negative'}_unate;`;
  return kind === 'reset'
    ? [sense, `timing_type : ${causes[RISE].length > 0 ? 'preset' : 'clear'};`]
    : [sense];
}

function stateGroup(cell: LibraryCell): string[] {
  const { logic, inputs, outputs, storage } = cell;
  const [, clock, atOnce] = logic.outputs.slice(outputs.length);
  const isLatch = storage === 'latch';
  const formula = (literal: Literal, stored: Literal = FALSE): string =>
    formulaOf(
      logicOf(inputs.length, (builder, pins) =>
        builder.inline({ ...logic, outputs: [literal] }, [...pins, stored]),
      ),
      inputs,
    );
  const forces =
    isLatch || atOnce === undefined ? {} : { clear: formula(invert(atOnce), TRUE), preset: formula(atOnce) };
  const controls = pinsBehind(cell, clock, isLatch ? clock : (atOnce ?? clock));
  const data = inputs.find((_, pin) => !controls.includes(pin));
  const attributes = isLatch
    ? { data_in: data, enable: formula(clock) }
    : { next_state: data, clocked_on: formula(clock), ...forces };
  return group(
    isLatch ? 'latch' : 'ff',
    'IQ, IQN',
    Object.entries(attributes).flatMap(([name, value]) => (value === '0' ? [] : `${name} : "${value}";`)),
  );
}

/** A sum of products. */
function formulaOf(logic: Logic, names: readonly string[]): string {
  const products = coverOf(truthTables(logic)[0], logic.inputCount).map(
    (row) =>
      [...row]
        .flatMap((level, i) => (level === '-' ? [] : `${level === '0' ? '!' : ''}${names[i]}`))
        .join('&') || '1',
  );
  return products.length > 1 ? products.map((product) => `(${product})`).join(' | ') : (products[0] ?? '0');
}
