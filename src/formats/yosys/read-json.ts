import type { CellType } from '../../netlist/cells.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { coverCell, coverOf } from '../blif/covers.ts';
import { JsonValue } from '../json/json-file.ts';
import { cellsByName, elaborate, type ModuleOptions } from '../modules/elaborate.ts';
import { findTop, type Modules } from '../modules/hierarchy.ts';
import { Module } from '../modules/module.ts';
import {
  type Direction,
  type Expression,
  HIGH,
  LOW,
  type Range,
  reference,
  type Shape,
} from '../modules/syntax.ts';
import { operatorCell } from '../rtl/operators.ts';
import { fromExpression } from '../rtl/origins.ts';
import { YOSYS_CELLS } from './cells.ts';
import { WORD_CELLS } from './passes.ts';

type Json = Readonly<Record<string, unknown>>;
/** The number of a net, or a constant: 0, 1, x or z. */
type Bit = number | string;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isBit = (bit: unknown): bit is Bit =>
  Number.isInteger(bit) || (typeof bit === 'string' && /^[01xz]$/.test(bit));
/** Yosys writes a value as binary digits, or in old versions as a number. */
const digitsOf = (value: unknown): string =>
  typeof value === 'number' ? value.toString(2) : typeof value === 'string' ? value : '';
const attribute = ({ attributes }: Json, name: string): string =>
  isObject(attributes) ? digitsOf(attributes[name]) : '';

/** What is known of a design that we had Yosys read. */
export interface Origin {
  /** Where in the user's files the `src` attribute of a module, cell or wire points. */
  placeOf(source: string): Place;
  /** The modules that Yosys saw only as black boxes. */
  readonly modules: Modules;
}

/** Reads what Yosys's `write_json` gives for a design of gates or library cells. */
export function parseYosysJson(
  text: string,
  file: string,
  options: ModuleOptions = {},
  origin?: Origin,
): Netlist {
  let root: unknown;
  try {
    root = JSON.parse(text);
  } catch {
    JsonValue.parse(text, file);
    throw new InputError('this is not plain JSON. Remove its comments and trailing commas.', { file });
  }
  if (!isObject(root) || !isObject(root.modules))
    throw new InputError('there are no "modules" in it. Name a file from Yosys\'s write_json.', { file });
  const modules = new Map<string, Module>(origin?.modules);
  let marked: string | undefined;
  for (const [name, json] of Object.entries(root.modules)) {
    const place = isObject(json) ? origin?.placeOf(attribute(json, 'src')) : undefined;
    const reader = new ModuleReader(new Module(name, place?.file ?? file, place?.line ?? 0), origin);
    const body = reader.object(json, 'its entry');
    if (attribute(body, 'blackbox').includes('1')) continue;
    if (attribute(body, 'top').includes('1')) marked = name;
    modules.set(name, reader.read(body));
  }
  return elaborate(findTop(modules, cellsByName(options), file, options.top ?? marked), modules, options);
}

class ModuleReader {
  private readonly signals = new Map<Bit, Expression>([
    ['0', LOW],
    ['1', HIGH],
  ]);
  private readonly startAtOne = new Set<Bit>();
  private readonly madeTypes = new Map<string, CellType>();

  constructor(
    private readonly module: Module,
    private readonly origin?: Origin,
  ) {}

  read(body: Json): Module {
    const entries = (key: string): [string, Json][] =>
      Object.entries(this.object(body[key] ?? {}, `"${key}"`)).map(([name, value]) => [
        name,
        this.object(value, name),
      ]);
    const wires = entries('netnames');
    const lines = new Map(wires.map(([name, wire]) => [name, this.lineOf(wire)]));
    // Where ports share a net, the input must be its source.
    const ports = entries('ports').sort(
      ([, a], [, b]) => Number(b.direction === 'input') - Number(a.direction === 'input'),
    );
    for (const [name, port] of ports) this.port(name, port, lines.get(name) ?? 0);
    for (const [name, wire] of wires) this.nameBits(name, wire);
    for (const [name, cell] of entries('cells')) this.cell(name, cell);
    return this.module;
  }

  object(value: unknown, what: string): Json {
    return isObject(value) ? value : this.refuse(`${what} must be an object in { }`);
  }

  private refuse(cause: string): never {
    const { name, file } = this.module;
    throw new InputError(`in module ${name}, ${cause}. Write the file again with Yosys.`, { file });
  }

  private bits(value: unknown, owner: string): Bit[] {
    if (!Array.isArray(value) || !value.every(isBit))
      return this.refuse(`the bits of ${owner} must be net numbers or constants`);
    checkLimit(value.length, LIMITS.wordBits, 'bits in a word', { file: this.module.file });
    return value;
  }

  private lineOf(json: Json): number {
    return this.origin?.placeOf(attribute(json, 'src')).line ?? 0;
  }

  private signal(bit: Bit, line: number): Expression {
    let signal = this.signals.get(bit);
    if (!signal) {
      if (typeof bit === 'string') this.module.unknownBits ??= { text: `1'b${bit}`, line };
      signal = typeof bit === 'string' ? LOW : reference(this.module.addWire(''));
      this.signals.set(bit, signal);
    }
    return signal;
  }

  private word(bits: readonly Bit[], line: number): Expression | undefined {
    const parts = bits.map((bit) => this.signal(bit, line)).reverse();
    return parts.length > 1 ? { kind: 'concat', parts, copies: 1 } : parts[0];
  }

  private port(name: string, port: Json, line: number): void {
    const { module } = this;
    const bits = this.bits(port.bits, name);
    const direction = port.direction as Direction;
    if (!['input', 'output', 'inout'].includes(direction)) this.refuse(`port ${name} has no direction`);
    if (bits.length === 0) return;
    const wire = module.wire(name);
    const range = rangeOf(port, bits.length);
    module.declare(wire, { direction, range }, line);
    module.ports.push(wire);
    for (const [i, bit] of bits.entries()) {
      const own = reference(wire, range && { msb: indexIn(range, i), lsb: indexIn(range, i) });
      if (typeof bit === 'number' && !this.signals.has(bit)) this.signals.set(bit, own);
      else module.assign(own, this.signal(bit, line), line);
    }
  }

  private nameBits(name: string, wire: Json): void {
    const bits = this.bits(wire.bits, name);
    const range = rangeOf(wire, bits.length);
    const start = attribute(wire, 'init');
    for (const [i, bit] of bits.entries()) {
      if (start.at(-1 - i) === '1') this.startAtOne.add(bit);
      if (typeof bit === 'string' || wire.hide_name || this.signals.has(bit)) continue;
      this.signals.set(bit, reference(this.module.addWire(range ? `${name}[${indexIn(range, i)}]` : name)));
    }
  }

  private cell(name: string, cell: Json): void {
    const { type } = cell;
    if (typeof type !== 'string') this.refuse(`cell ${name} has no type`);
    if (/^\$(scopeinfo|print|check|assert|assume|cover|specify\d|specrule)$/.test(type)) return;
    const line = this.lineOf(cell);
    const pins = this.object(cell.connections ?? {}, `the connections of ${name}`);
    const bitsOn = (pin: string): Bit[] => this.bits(pins[pin], `${name}.${pin}`);
    if (type === '$_DFF_P_' && this.startAtOne.has(bitsOn('Q')[0])) {
      const signals = ['D', 'C', 'Q'].map((pin) => this.word(bitsOn(pin), line) ?? LOW);
      this.module.addRegister(signals, true, line);
      return;
    }
    const known = this.spelledOut(name, type, cell, bitsOn);
    const ports = known ? undefined : Object.keys(pins);
    const connections = known
      ? known.bits.map((bit) => this.signal(bit, line))
      : (ports?.map((pin) => this.word(bitsOn(pin), line)) ?? []);
    const shape = {
      type: known?.type ?? type,
      ports,
      parameters: type[0] === '$' ? undefined : parametersOf(cell),
      connectionCount: connections.length,
    };
    this.module.items.add({
      kind: 'instance',
      line,
      shape,
      name: name[0] === '$' ? undefined : name,
      connections,
    });
  }

  /** The type of a cell that needs no module or library, and the bits on its pins. */
  private spelledOut(
    name: string,
    type: string,
    cell: Json,
    bitsOn: (pin: string) => Bit[],
  ): { type: CellType; bits: Bit[] } | undefined {
    if (type === '$lut')
      return {
        type: this.lookup(name, cell, bitsOn('A').length),
        bits: [...bitsOn('A'), bitsOn('Y')[0] ?? '0'],
      };
    if (!this.origin) return undefined;
    // In a design that we had Yosys read, a gate with no name stands for part of an expression.
    const gate = name[0] === '$' ? YOSYS_CELLS.get(type) : undefined;
    if (gate) {
      const pins = [...gate.inputs, ...gate.outputs].map((pin) => (pin === 'CLK' ? 'C' : pin));
      return { type: fromExpression(gate), bits: pins.flatMap(bitsOn) };
    }
    const kind = WORD_CELLS.get(type);
    if (!kind) return undefined;
    const operands = (kind === 'neg' ? ['A'] : ['A', 'B']).map(bitsOn);
    const signed = digitsOf(this.object(cell.parameters, `the parameters of ${name}`).A_SIGNED).includes('1');
    const operator = { kind, widths: operands.map(({ length }) => length), signed };
    const key = JSON.stringify([operator, bitsOn('Y').length]);
    if (!this.madeTypes.has(key)) this.madeTypes.set(key, operatorCell(operator, bitsOn('Y').length));
    return { type: this.madeTypes.get(key) as CellType, bits: [...operands.flat(), ...bitsOn('Y')] };
  }

  private lookup(name: string, cell: Json, inputCount: number): CellType {
    const digits = digitsOf(this.object(cell.parameters, `the parameters of ${name}`).LUT).replaceAll(
      'x',
      '0',
    );
    if (!/^[01]+$/.test(digits)) this.refuse(`cell ${name} has no table`);
    checkLimit(inputCount, LIMITS.tableAddressBits, 'address bits of a table', { file: this.module.file });
    const key = `${inputCount} ${digits}`;
    const table = BigInt.asUintN(2 ** inputCount, BigInt(`0b${digits}`));
    if (!this.madeTypes.has(key))
      this.madeTypes.set(key, coverCell(inputCount, coverOf(table, inputCount), true));
    return this.madeTypes.get(key) as CellType;
  }
}

/** Yosys writes text that could be taken for digits with a blank after it. */
function parametersOf({ parameters }: Json): Shape['parameters'] {
  const entries = Object.entries(isObject(parameters) ? parameters : {}).map(([name, value]) => {
    const text = digitsOf(value);
    return [
      name,
      /^[01xz]+$/.test(text) ? BigInt(`0b${text.replace(/[xz]/g, '0')}`) : text.trimEnd(),
    ] as const;
  });
  return entries.length > 0 ? new Map(entries) : undefined;
}

function rangeOf({ offset, upto }: Json, width: number): Range | undefined {
  const low = typeof offset === 'number' && Math.abs(offset) < 2 ** 30 ? offset | 0 : 0;
  if (width === 1 && low === 0) return undefined;
  return upto ? { msb: low, lsb: low + width - 1 } : { msb: low + width - 1, lsb: low };
}

const indexIn = ({ msb, lsb }: Range, bit: number): number => (msb >= lsb ? lsb + bit : lsb - bit);
