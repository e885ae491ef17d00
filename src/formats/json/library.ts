import { basename } from 'node:path';
import type { Library, LibraryCell } from '../../library/library.ts';
import { cellLibrary } from '../../mapping/mapping.ts';
import { type CellType, DFF, LATCH } from '../../netlist/cells.ts';
import { logicOf } from '../../netlist/logic/logic.ts';
import { parseBooleanExpression } from '../common/boolean-expression.ts';
import { JsonValue } from './json-file.ts';

const VERSION = 1;

/** Reads a library of abstract costs. docs/libraries.md gives the format. */
export function parseLibraryJson(text: string, file: string): Library {
  const root = JsonValue.parse(text, file);
  const version = root.entries().get('version');
  if (version && version.amount() !== VERSION)
    version.refuse(`is not ${VERSION}, the only one known here. Upgrade rnsgate.`);
  const { name, units, cells } = root.fields(['version', 'cells'], ['name', 'description', 'units']);
  const unit = units?.fields([], ['area', 'time', 'energy']);
  return cellLibrary(
    name?.string() ?? basename(file).replace(/\.json(\.gz)?$/i, ''),
    {
      area: unit?.area?.string() ?? '',
      time: unit?.time?.string() ?? '',
      energy: unit?.energy?.string() ?? '',
    },
    [...cells.entries()].map(([cellName, value]) => parseCell(cellName, value)),
  );
}

function parseCell(name: string, value: JsonValue): LibraryCell {
  const fields = value.fields(
    ['area', 'delay'],
    ['inputs', 'outputs', 'flipFlop', 'latch', 'energy', 'setup', 'clockEnergy', 'description'],
  );
  const type = fields.flipFlop
    ? flipFlopType(name, fields.flipFlop)
    : fields.latch
      ? latchType(name, fields.latch)
      : gateType(name, value, fields.inputs, fields.outputs);
  if (new Set([...type.inputs, ...type.outputs]).size < type.inputs.length + type.outputs.length) {
    value.refuse('uses a pin name twice. Give each pin its own.');
  }
  const area = fields.area.amount();
  const delays = perPin(fields.delay, type.outputs).flatMap((delay) =>
    perPin(delay, type.inputs).map((arc) => arc.amount()),
  );
  return {
    ...type,
    area,
    rise: delays,
    fall: delays,
    energy: fields.energy
      ? perPin(fields.energy, type.outputs).map((energy) => energy.amount())
      : type.outputs.map(() => area / type.outputs.length),
    setup: fields.setup?.amount() ?? 0,
    clockEnergy: fields.clockEnergy?.amount() ?? 0,
  };
}

/** One value for all the pins, or an object with a value for each. */
function perPin(value: JsonValue, pins: readonly string[]): JsonValue[] {
  const byPin = value.isObject ? value.fields(pins) : undefined;
  return pins.map((pin) => byPin?.[pin] ?? value);
}

function flipFlopType(name: string, value: JsonValue): CellType {
  const { data, clock, output } = value.fields(['data', 'clock', 'output']);
  return { ...DFF, name, inputs: [data.string(), clock.string()], outputs: [output.string()] };
}

function latchType(name: string, value: JsonValue): CellType {
  const { data, enable, output } = value.fields(['data', 'enable', 'output']);
  return { ...LATCH, name, inputs: [data.string(), enable.string()], outputs: [output.string()] };
}

function gateType(name: string, cell: JsonValue, inputList?: JsonValue, outputList?: JsonValue): CellType {
  if (!inputList || !outputList) return cell.refuse('needs "inputs" and "outputs", or "flipFlop". Add them.');
  const inputs = inputList.items().map((pin) => pin.string());
  const outputs = [...outputList.entries()];
  if (outputs.length === 0) outputList.refuse('is empty. Add an output, such as "Y": "A & B".');
  const logic = logicOf(inputs.length, (builder, literals) => {
    const pins = new Map(inputs.map((pin, i) => [pin, literals[i]]));
    return outputs.map(([, formula]) =>
      parseBooleanExpression(formula.string(), builder, pins, formula.place),
    );
  });
  return { name, inputs, outputs: outputs.map(([pin]) => pin), logic };
}
