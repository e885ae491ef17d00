import { BUF, type CellType, DFF, type GateKind, gate } from '../../netlist/cells.ts';
import { separateClocks } from '../../netlist/clocks.ts';
import { Draft } from '../../netlist/draft.ts';
import type { Netlist, Port } from '../../netlist/netlist.ts';
import { type Net, type Word, ZERO } from '../../netlist/words.ts';
import { InputError, located, type Warn } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import { groupBuses } from '../buses.ts';
import { parseModules } from './parser.ts';
import { Scope, singleInputGate } from './scope.ts';
import {
  type Assignment,
  type Delay,
  type Expression,
  type Instance,
  type Module,
  PRIMITIVES,
  rangeWidth,
} from './syntax.ts';

export interface VerilogOptions {
  readonly top?: string;
  /** Library cells that the text may instantiate. They take precedence over its own modules. */
  readonly cells?: readonly CellType[];
  /** Give every gate the `#` delay that the text does, or none where it gives none. */
  readonly fileDelays?: boolean;
  readonly warn?: Warn;
}

/** Reads structural Verilog into one flat netlist. Each module instance becomes a block. */
export function parseVerilog(text: string, file: string, options: VerilogOptions = {}): Netlist {
  const warn = options.warn ?? ((): void => {});
  const cells = new Map((options.cells ?? []).map((cell) => [cell.name, cell]));
  const modules = parseModules(text, file, warn);
  const top = findTop(modules, cells, file, options.top);
  return new Elaborator(new Draft(top.name, file), modules, cells, { ...options, warn }).run(top);
}

function findTop(
  modules: Map<string, Module>,
  cells: Map<string, CellType>,
  file: string,
  wanted?: string,
): Module {
  const names = [...modules.keys()];
  if (wanted !== undefined) {
    const top = modules.get(wanted);
    if (top) return top;
    throw new InputError(
      `there is no module ${wanted}. Give --top one that it defines.${didYouMean(wanted, names)}`,
      { file },
    );
  }
  if (names.length === 0) throw new InputError('there is no module in it. Name a Verilog netlist.', { file });
  const used = new Set<string>();
  for (const { items } of modules.values())
    for (const item of items) if (item.kind === 'instance') used.add(item.type);
  const tops = names.filter((name) => !used.has(name) && (names.length === 1 || !cells.has(name)));
  if (tops.length > 1)
    throw new InputError(
      `any of ${tops.slice(0, 8).join(', ')} may be the top module. Name one with --top.`,
      { file },
    );
  return modules.get(tops[0] ?? names[0]) as Module;
}

class Elaborator {
  private readonly delayedTypes = new Map<string, CellType>();
  private readonly sizes = new Map<Module, number>();
  private ignoredDelay = false;

  constructor(
    private readonly draft: Draft,
    private readonly modules: Map<string, Module>,
    private readonly cells: Map<string, CellType>,
    private readonly options: VerilogOptions & { readonly warn: Warn },
  ) {}

  run(top: Module): Netlist {
    const { draft } = this;
    const scope = new Scope(draft, top, '', 0);
    checkLimit(this.sizeOf(top, []), LIMITS.cells, 'instances and assignments', scope.place);
    for (const name of new Set(top.ports)) {
      const { range } = top.declarations.get(name) ?? {};
      const isPlain = !range || (range.lsb === 0 && range.msb > 0);
      const port: Port = { name, nets: scope.word(name), range: isPlain ? undefined : range };
      (this.directionOf(top, name) === 'output' ? draft.outputs : draft.inputs).push(port);
    }
    if (draft.outputs.length === 0)
      throw new InputError(`module ${top.name} has no output. Name the design with --top.`, scope.place);
    draft.inputs = groupBuses(draft.inputs);
    draft.outputs = groupBuses(draft.outputs);
    this.elaborate(scope);
    const netlist = separateClocks(draft.finish());
    if (!this.options.fileDelays) return netlist;
    const fileDelay = { rise: 0, fall: 0 };
    return { ...netlist, types: netlist.types.map((type) => ({ fileDelay, ...type })) };
  }

  /** The items of a module once flattened. Counting first refuses a huge hierarchy before it is built. */
  private sizeOf(module: Module, path: readonly string[]): number {
    const place = { file: this.draft.file, line: module.line };
    if (path.includes(module.name)) {
      const circle = [...path.slice(path.indexOf(module.name)), module.name].join(' -> ');
      throw new InputError(
        `module ${module.name} contains itself: ${circle}. Remove one of these instances.`,
        place,
      );
    }
    checkLimit(path.length, LIMITS.nesting, 'levels of hierarchy', place);
    let size = this.sizes.get(module);
    if (size === undefined) {
      size = module.items.length;
      for (const item of module.items) {
        const inner = item.kind === 'instance' && !this.cells.has(item.type) && this.modules.get(item.type);
        if (inner) size += this.sizeOf(inner, [...path, module.name]);
      }
      this.sizes.set(module, size);
    }
    return size;
  }

  private directionOf(module: Module, port: string): string {
    const direction = module.declarations.get(port)?.direction;
    if (direction) return direction;
    const place = { file: this.draft.file, line: module.line };
    throw new InputError(
      `port ${port} of ${module.name} has no direction. Declare it as an input or an output.`,
      place,
    );
  }

  private elaborate(scope: Scope): void {
    for (const [name, { direction, line }] of scope.module.declarations) {
      if (!direction || scope.module.ports.includes(name)) continue;
      throw new InputError(`${direction} ${name} is not in the module's port list. Add it there.`, {
        ...scope.place,
        line,
      });
    }
    for (const item of scope.module.items) {
      scope.line = item.line;
      if (item.kind === 'assignment') this.assign(scope, item);
      else if (PRIMITIVES.has(item.type)) this.primitive(scope, item);
      else if (this.cells.has(item.type))
        this.libraryCell(scope, item, this.cells.get(item.type) as CellType);
      else if (this.modules.has(item.type))
        this.submodule(scope, item, this.modules.get(item.type) as Module);
      else {
        const hint = didYouMean(item.type, [...PRIMITIVES, ...this.modules.keys(), ...this.cells.keys()]);
        throw new InputError(
          `there is no module or cell ${item.type}. Define it, or give its library with -l.${hint}`,
          scope.place,
        );
      }
    }
  }

  private assign(scope: Scope, { target, value, delay, clock }: Assignment): void {
    const targets = scope.target(target);
    const sources = scope.value(value, targets.length);
    const clockNet = clock && scope.value(clock, 1)[0];
    const delayed = this.withDelay(clock ? DFF : BUF, delay, scope);
    targets.forEach((net, bit) => {
      if (clockNet !== undefined) scope.addCell(delayed, [sources[bit], clockNet, net]);
      else if (delay && this.options.fileDelays) scope.addCell(delayed, [sources[bit], net]);
      else this.draft.join(net, sources[bit], scope.line);
    });
  }

  private primitive(scope: Scope, { type, name, delay, ports, connections }: Instance): void {
    if (ports || connections.length < 2 || connections.includes(undefined)) {
      throw new InputError(
        `${type} takes its output and then its inputs, by position. Write ${type} (y, a...).`,
        scope.place,
      );
    }
    const terminals = connections as Expression[];
    const outputCount = type === 'not' || type === 'buf' ? terminals.length - 1 : 1;
    const inputs = terminals.slice(outputCount).map((terminal) => this.inputBit(scope, terminal, type));
    const cell = this.withDelay(
      inputs.length === 1 ? singleInputGate(type) : gate(type as GateKind, inputs.length),
      delay,
      scope,
    );
    for (const [i, terminal] of terminals.slice(0, outputCount).entries()) {
      const output = this.onlyBit(scope, scope.target(terminal), type);
      scope.addCell(cell, [...inputs, output], i > 0 && name ? `${name}_${i}` : name);
    }
  }

  private libraryCell(scope: Scope, instance: Instance, type: CellType): void {
    const pins = [...type.inputs, ...type.outputs];
    // By position, a cell's pins go as its module in the file has them, or else as a primitive's do.
    const order = this.modules.get(type.name)?.ports ?? [...type.outputs, ...type.inputs];
    const connections = this.connectionsOf(scope, instance, instance.ports ? pins : order);
    const nets = pins.map((pin, i) => {
      const connection = connections.get(pin);
      if (!connection)
        return this.draft.addNet(`${scope.prefix}${instance.name ?? type.name}/${pin}`, scope.line);
      return i < type.inputs.length
        ? this.inputBit(scope, connection, type.name)
        : this.onlyBit(scope, scope.target(connection), type.name);
    });
    scope.addCell(type, nets, instance.name);
  }

  private submodule(scope: Scope, instance: Instance, module: Module): void {
    const name = instance.name ?? `${module.name}_${this.draft.blocks.length}`;
    const inner = new Scope(
      this.draft,
      module,
      `${scope.prefix}${name}/`,
      this.draft.addBlock(name, scope.block),
    );
    for (const [port, connection] of this.connectionsOf(scope, instance, module.ports)) {
      const width = rangeWidth(module.declarations.get(port)?.range);
      if (connection.kind !== 'number' && scope.widthOf(connection) !== width) {
        const cause = `port ${port} of ${name} has ${width} bits, and is connected to ${scope.widthOf(connection)}`;
        this.options.warn(located(`${cause}; the high bits are cut or filled with 0.`, scope.place));
      }
      if (this.directionOf(module, port) === 'input') inner.bind(port, scope.value(connection, width));
      else {
        const outside = scope.target(connection);
        if (outside.length >= width) inner.bind(port, outside.slice(0, width));
        outside.forEach((net, bit) => {
          this.draft.join(net, inner.word(port)[bit] ?? ZERO, scope.line);
        });
      }
    }
    this.elaborate(inner);
    const outputs = module.ports.filter((port) => this.directionOf(module, port) === 'output');
    this.draft.blocks[inner.block].outputs = outputs.map((port) => ({ name: port, nets: inner.word(port) }));
  }

  private connectionsOf(
    scope: Scope,
    { type, ports, connections }: Instance,
    known: readonly string[],
  ): Map<string, Expression> {
    if (!ports && connections.length > known.length) {
      throw new InputError(
        `${type} has ${known.length} ports, and ${connections.length} are connected. Remove the rest.`,
        scope.place,
      );
    }
    const byPort = new Map<string, Expression>();
    connections.forEach((connection, i) => {
      const port = (ports ?? known)[i];
      if (!known.includes(port)) {
        throw new InputError(
          `${type} has no port ${port}. Use ${known.slice(0, 12).join(', ')}.${didYouMean(port, known)}`,
          scope.place,
        );
      }
      if (byPort.has(port))
        throw new InputError(`port ${port} of ${type} is connected twice. Remove one.`, scope.place);
      if (connection) byPort.set(port, connection);
    });
    return byPort;
  }

  private inputBit(scope: Scope, connection: Expression, type: string): Net {
    return this.onlyBit(scope, scope.value(connection, connection.kind === 'number' ? 1 : undefined), type);
  }

  private onlyBit(scope: Scope, word: Word, type: string): Net {
    if (word.length === 1) return word[0];
    throw new InputError(
      `a pin of ${type} is connected to ${word.length} bits. Select one bit.`,
      scope.place,
    );
  }

  private withDelay(type: CellType, fileDelay: Delay | undefined, scope: Scope): CellType {
    if (!fileDelay) return type;
    if (!this.options.fileDelays) {
      if (!this.ignoredDelay)
        this.options.warn(
          located("# delays give way to the library's. Use --file-delays to keep them.", scope.place),
        );
      this.ignoredDelay = true;
      return type;
    }
    const key = `${type.name} ${fileDelay.rise} ${fileDelay.fall}`;
    if (!this.delayedTypes.has(key)) this.delayedTypes.set(key, { ...type, fileDelay });
    return this.delayedTypes.get(key) as CellType;
  }
}
