import { BUF, type CellType } from '../../netlist/cells.ts';
import type { WithDontCares } from '../../netlist/logic/dont-cares.ts';
import { storageCells } from '../../netlist/netlist.ts';
import { InputError, located, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { elaborate, type ModuleOptions } from '../modules/elaborate.ts';
import { findTop } from '../modules/hierarchy.ts';
import { defineModule, Module } from '../modules/module.ts';
import { complement, type Direction, type Expression, HIGH, LOW, reference } from '../modules/syntax.ts';
import { numberedLines } from '../text-file.ts';
import { coverCell } from './covers.ts';
import { addStorage, addYosysRegister, LATCH_CELLS } from './registers.ts';

interface Statement {
  readonly line: number;
  readonly fields: readonly string[];
  /** The rows of the cover that follows it. */
  readonly rows: { readonly line: number; readonly text: string }[];
}

/** Timing data and annotations, which leave the function as it is. */
const IGNORED =
  /^\.(area|delay|wire(_load_slope)?|(default_)?(max_)?(input|output)_\w+|cycle|clock_event|latch_order|cname|attr|param|blackbox)$/;

/** Reads BLIF. Its first model is the top one, and each `.names` becomes one cell. */
export function parseBlif(
  text: string,
  file: string,
  name: string,
  options: ModuleOptions = {},
): WithDontCares {
  const modules = new Map<string, Module>();
  const dontCares = new Map<Module, Model>();
  const covers = new Map<string, CellType>();
  const blackBoxes: string[] = [];
  let model: Model | undefined;
  let inDontCares = false;
  for (const statement of statementsOf(text, file)) {
    const { fields, line } = statement;
    const keyword = fields[0].toLowerCase();
    if (keyword === '.model' || (!model && keyword !== '.end')) {
      model = new Model(new Module((keyword === '.model' && fields[1]) || name, file, line), covers);
      defineModule(modules, model.module);
      inDontCares = false;
    }
    if (keyword === '.end') model = undefined;
    else if (keyword === '.exdc' && model) {
      const { module } = model;
      model = model.withSamePorts(line);
      dontCares.set(module, model);
      inDontCares = true;
    } else if (keyword === '.blackbox') blackBoxes.push(model?.module.name ?? '');
    else if (
      keyword !== '.model' &&
      !IGNORED.test(keyword) &&
      !(inDontCares && /^\.(in|out)puts$/.test(keyword))
    )
      model?.add(keyword, statement);
  }
  for (const box of blackBoxes) modules.delete(box);
  const [first] = modules.keys();
  const top = findTop(modules, new Set(), file, options.top ?? first);
  const netlist = elaborate(top, modules, options);
  const rest = dontCares.get(top);
  if (!rest) return netlist;
  if (storageCells(netlist).length === 0)
    return { ...netlist, dontCares: elaborate(rest.completed(), modules, {}) };
  options.warn?.(located("the don't cares of a model with latches are left out.", rest.module));
  return netlist;
}

function* statementsOf(text: string, file: string): Generator<Statement> {
  let statement: Statement | undefined;
  let held: string[] = [];
  for (const [last, raw] of numberedLines(`${text}\n\n`)) {
    const piece = (raw.includes('#') ? raw.slice(0, raw.indexOf('#')) : raw).trim();
    if (piece.endsWith('\\')) {
      held.push(piece.slice(0, -1));
      continue;
    }
    const [line, whole] = [last - held.length, held.length === 0 ? piece : [...held, piece].join(' ').trim()];
    held = [];
    if (whole[0] === '.') {
      if (statement) yield statement;
      statement = { line, fields: whole.split(/\s+/), rows: [] };
    } else if (whole !== '') {
      if (statement?.fields[0].toLowerCase() !== '.names') {
        const cause = `${JSON.stringify(whole.slice(0, 40))} follows no .names`;
        throw new InputError(`${cause}. Begin a statement with a keyword such as .model.`, { file, line });
      }
      statement.rows.push({ line, text: whole });
    }
  }
  if (statement) yield statement;
}

class Model {
  /** The names that a `.names` gives a value. */
  private readonly defined = new Set<string>();

  constructor(
    readonly module: Module,
    /** The cells of the whole file, by the text of their cover. */
    private readonly covers: Map<string, CellType>,
  ) {}

  add(keyword: string, { fields, line, rows }: Statement): void {
    const operands = fields.slice(1);
    const place = { file: this.module.file, line };
    if (keyword === '.names') this.cover(operands, rows, place);
    else if (keyword === '.inputs' || keyword === '.clock') this.ports(operands, 'input', line);
    else if (keyword === '.outputs') this.ports(operands, 'output', line);
    else if (keyword === '.latch') this.latch(operands, place);
    else if (keyword === '.subckt' || keyword === '.gate') this.instance(operands, place);
    else if ((keyword === '.conn' || keyword === '.barbuf') && operands.length === 2)
      this.module.assign(this.signal(operands[1]), this.signal(operands[0]), line);
    else {
      const known = '.model, .inputs, .outputs, .names, .latch, .subckt, .gate and .end';
      throw new InputError(`${keyword.slice(0, 40)} is not read here. Keep to ${known}.`, place);
    }
  }

  /** A model for the section `.exdc`. */
  withSamePorts(line: number): Model {
    const { name, file, ports, wireNames } = this.module;
    const twin = new Model(new Module(name, file, line), this.covers);
    for (const wire of ports)
      twin.ports([wireNames[wire]], this.module.declarationOf(wire).direction as Direction, line, false);
    return twin;
  }

  /** The module, with 0 on each output that has no cover. */
  completed(): Module {
    const { module } = this;
    for (const wire of module.ports) {
      const name = module.wireNames[wire];
      const isOpen = module.wire(name) === wire && !this.defined.has(name);
      if (isOpen && module.declarationOf(wire).direction === 'output')
        module.assign(reference(wire), LOW, module.line);
    }
    return module;
  }

  private signal(name: string): Expression {
    return reference(this.module.wire(name));
  }

  private ports(names: readonly string[], direction: Direction, line: number, passesInputs = true): void {
    const { module } = this;
    for (const name of names) {
      let wire = module.wire(name);
      const known = module.declarationOf(wire).direction;
      if (known === direction) continue;
      if (known === 'input') {
        // An input may be an output too.
        wire = module.addWire(name);
        module.assign(reference(wire), passesInputs ? this.signal(name) : LOW, line);
      }
      module.declare(wire, { direction }, line);
      module.ports.push(wire);
    }
  }

  private cover(signals: readonly string[], rows: Statement['rows'], place: Place & { line: number }): void {
    if (signals.length === 0) throw new InputError('.names has no output. Name one.', place);
    const count = signals.length - 1;
    this.defined.add(signals[count]);
    checkLimit(count, LIMITS.wordBits, 'inputs of a gate', place);
    const key = `${count} ${rows.map(({ text }) => text).join('\n')}`;
    const type = this.covers.get(key) ?? cellOf(count, rows, place);
    this.covers.set(key, type);
    const connections = signals.map((name) => this.signal(name));
    const [output] = type.logic.outputs;
    // BLIF has no other way to write a constant, or to give a net a second name.
    if (output < 2) this.module.assign(connections[count], output === 1 ? HIGH : LOW, place.line);
    else if (type === BUF) this.module.assign(connections[1], connections[0], place.line);
    else {
      const shape = { type, connectionCount: signals.length };
      this.module.items.add({ kind: 'instance', line: place.line, shape, connections });
    }
  }

  private latch(operands: readonly string[], place: Place & { line: number }): void {
    const [kind = 're', clock = 'NIL'] = operands.length > 3 ? operands.slice(2) : [];
    const start = operands.length % 2 === 1 ? operands[operands.length - 1] : '3';
    if (operands.length < 2 || operands.length > 5 || !/^[0-3]$/.test(start))
      throw new InputError('cannot read this latch. Write .latch D Q, or .latch D Q re CLOCK 0.', place);
    const edge: Expression = clock === 'NIL' ? { kind: 'clock' } : this.signal(clock);
    const [data, output] = [this.signal(operands[0]), this.signal(operands[1])];
    const cell = LATCH_CELLS.get(kind.toLowerCase());
    if (kind.toLowerCase() === 're') this.module.addRegister([data, edge, output], start === '1', place.line);
    else if (!cell)
      throw new InputError(`a latch of the type ${kind} cannot be simulated. Use re, fe, ah or al.`, place);
    else if (start !== '1') addStorage(this.module, cell, [data, edge, output], place.line);
    else {
      const stored = reference(this.module.addWire(''));
      addStorage(this.module, cell, [complement(data), edge, stored], place.line);
      this.module.assign(output, complement(stored), place.line);
    }
  }

  private instance([type, ...pins]: readonly string[], place: Place & { line: number }): void {
    const pairs = pins.map((pin) => /^([^=]+)=(.+)$/.exec(pin)).filter((pair) => pair !== null);
    if (type === undefined || pairs.length < pins.length)
      throw new InputError('cannot read this instance. Write its type, and then each pin as PIN=NET.', place);
    const connections = pairs.map((pair) => this.signal(pair[2]));
    // ABC's constants, where its library has no tie cells.
    if (/^_const[01]_$/.test(type) && pairs.length === 1)
      this.module.assign(connections[0], type === '_const1_' ? HIGH : LOW, place.line);
    else if (
      !addYosysRegister(
        this.module,
        type,
        new Map(pairs.map((pair, i) => [pair[1], connections[i]])),
        place.line,
      )
    ) {
      const shape = { type, ports: pairs.map((pair) => pair[1]), connectionCount: pairs.length };
      this.module.items.add({ kind: 'instance', line: place.line, shape, connections });
    }
  }
}

function cellOf(inputCount: number, rows: Statement['rows'], { file }: Place): CellType {
  const value = rows[0]?.text.at(-1) ?? '1';
  const cubes = rows.map(({ text, line }) => {
    const symbols = text.replace(/\s/g, '');
    if (symbols.length !== inputCount + 1 || !/^[01-]*[01]$/.test(symbols))
      throw new InputError(`cannot read this row. Write ${inputCount} of 0, 1 or -, and then 1 or 0.`, {
        file,
        line,
      });
    if (!symbols.endsWith(value))
      throw new InputError('this cover mixes rows for 1 and for 0. Keep one kind.', { file, line });
    return symbols.slice(0, -1);
  });
  return coverCell(inputCount, cubes, value === '1');
}
