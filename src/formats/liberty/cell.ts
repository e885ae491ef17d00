import { type CellModel, EDGES, type Edge, FALL, RISE } from '../../library/cell-model.ts';
import type { LibraryCell } from '../../library/library.ts';
import { lookup, type Table } from '../../library/lookup-table.ts';
import { type CellType, clockPins } from '../../netlist/cells.ts';
import { logicOf } from '../../netlist/logic/logic.ts';
import { sum } from '../../support/lists.ts';
import { readBehaviour } from './behaviour.ts';
import { readModel } from './model.ts';
import type { Pins } from './pins.ts';
import type { Group } from './syntax.ts';
import type { Context } from './tables.ts';

/** The load and the supply at which a cell's fixed figures are taken. */
export interface Typical {
  readonly load: number;
  readonly voltage: number;
}

/** Cells with these serve power domains, clocks or pads, and are not for ordinary logic. */
const SPECIAL_FLAGS = [
  'dont_use',
  'is_isolation_cell',
  'is_level_shifter',
  'always_on',
  'pad_cell',
  'is_macro_cell',
];
const SPECIAL_KINDS = ['retention_cell', 'clock_gating_integrated_cell', 'switch_cell_type'];

type Figures = Pick<LibraryCell, 'rise' | 'fall' | 'energy' | 'setup' | 'clockEnergy'>;

/** A cell whose tables are read when they are first asked for. A copy of it, or a clone, is plain data. */
export function readCell(group: Group, pins: Pins, context: Context, typical: Typical): LibraryCell {
  const type: CellType = {
    name: group.name,
    inputs: pins.inputs.map(({ name }) => name),
    outputs: pins.outputs.map(({ name }) => name),
    powerPins: pins.power,
    ...readBehaviour(group, pins),
  };
  let [model, figures]: [CellModel?, Figures?] = [];
  const modelOf = (): CellModel => (model ??= readModel(group, pins, type, context));
  const details = (): Figures => (figures ??= typicalFigures(type, modelOf(), typical));
  return {
    ...type,
    area: group.number('area') ?? 0,
    dontUse:
      SPECIAL_FLAGS.some((flag) => group.keyword(flag) === 'true') ||
      SPECIAL_KINDS.some((kind) => group.attribute(kind)),
    get model() {
      return modelOf();
    },
    get rise() {
      return details().rise;
    },
    get fall() {
      return details().fall;
    },
    get energy() {
      return details().energy;
    },
    get setup() {
      return details().setup;
    },
    get clockEnergy() {
      return details().clockEnergy;
    },
  };
}

/** Stands for a cell that cannot be read. It has no pins, and only a design that uses it is refused. */
export function faultyCell(name: string, fault: string): LibraryCell {
  const figures = { area: 0, rise: [], fall: [], energy: [], setup: 0, clockEnergy: 0 };
  return {
    name,
    inputs: [],
    outputs: [],
    logic: logicOf(0, () => []),
    opaque: 'cannot be read',
    fault,
    ...figures,
  };
}

/** The tables at a typical load and at the slew a third of the way along their indices. */
function typicalFigures(type: CellType, model: CellModel, { load, voltage }: Typical): Figures {
  const third = (axis: Float64Array): number => axis[Math.floor(axis.length / 3)];
  const at = (table?: Table, y = load): number => (table ? lookup(table, third(table.x), y) : 0);
  const inputCount = type.inputs.length;
  const delays = (edge: Edge): number[] => {
    const worst = new Array<number>(inputCount * type.outputs.length).fill(Number.NaN);
    for (const { from, to, delay } of model.arcs) {
      const arc = (to - inputCount) * inputCount + from;
      if (from < inputCount) worst[arc] = Math.max(worst[arc] || 0, at(delay[edge] ?? delay[1 - edge]));
    }
    return worst;
  };
  const meanEnergy = (pin: number): number => {
    const tables = model.internalPower.filter((power) => power.pin === pin).flatMap(({ energy }) => energy);
    return sum(tables.map((table) => at(table))) / (tables.length || 1);
  };
  const setups = model.checks
    .filter(({ kind }) => kind === 'setup')
    .flatMap(({ margin }) => EDGES.map((edge) => at(margin[edge], margin[edge]?.y[0])));
  return {
    rise: delays(RISE),
    fall: delays(FALL),
    energy: type.outputs.map((_, output) => meanEnergy(inputCount + output) + (load * voltage ** 2) / 2),
    setup: setups.reduce((most, setup) => Math.max(most, setup), 0),
    clockEnergy: 2 * sum(clockPins(type).map(meanEnergy)),
  };
}
