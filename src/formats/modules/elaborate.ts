import { BUF, type CellType, DFF, type GateKind, gate } from '../../netlist/cells.ts';
import { Draft } from '../../netlist/draft.ts';
import type { Netlist, Port } from '../../netlist/netlist.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import { InputError, located, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import { finishReading } from '../common/drafts.ts';
import { fpgaCell } from '../fpga/cells.ts';
import { type InterpretOptions, interpret, isExpanded } from '../rtl/interpret.ts';
import { pinsAsCell } from '../rtl/own-cells.ts';
import { YOSYS_CELLS } from '../yosys/cells.ts';
import { Aliases } from './aliases.ts';
import { checkHierarchy, type Modules } from './hierarchy.ts';
import type { Module } from './module.ts';
import { type PathDelay, withPathDelays } from './path-delays.ts';
import { connectedPorts, isPhysical, isPowerName, pinsOf, portsOf, refusePort } from './pins.ts';
import { addTopPorts } from './ports.ts';
import { type Flat, Scope, singleInputGate } from './scope.ts';
import {
  type Assignment,
  BehaviouralError,
  type Delay,
  type Expression,
  type Instance,
  PRIMITIVES,
  rangeWidth,
  type Shape,
  type Wire,
} from './syntax.ts';
import { Buses } from './three-state.ts';

export interface ModuleOptions extends InterpretOptions {
  readonly top?: string;
  /** Library cells that the file may instantiate. Its own modules take precedence, unless they are empty. */
  readonly cells?: readonly CellType[];
  /** The cell that an instance stands for, where its reader knows, as for a user-defined primitive. */
  readonly standIn?: (shape: Shape) => { readonly cell: CellType; readonly delay?: Delay } | undefined;
  /** Is told where the gates may differ from a simulator. Default: `warn`. */
  readonly onCaveat?: (caveat: string) => void;
  /** If given, an output bit of the top that nothing drives is 0, and this is told of it. */
  readonly onOpenOutput?: (name: string) => void;
  /** What the specify block of each module says, by its name in the source. */
  readonly pathDelays?: ReadonlyMap<string, readonly PathDelay[]>;
}

export const cellsByName = ({ cells = [] }: ModuleOptions): Map<string, CellType> =>
  new Map(cells.map((cell) => [cell.name, cell]));

/** Flattens a module into one netlist. Each instance of another module becomes a block. */
export function elaborate(top: Module, modules: Modules, options: ModuleOptions): Netlist {
  const cells = cellsByName(options);
  checkHierarchy(top, modules);
  return new Elaborator(new Draft(top.name, top.file), modules, cells, options).run(
    timed(top, modules, options),
  );
}

/** Yosys adds to the name of one whose parameters it set. */
const sourceNameOf = (module: Module): string =>
  /^(?:\$paramod[^\\]*\\)?([^\\$]*)/.exec(module.name)?.[1] ?? '';

/** A module with its path delays, if it has any. */
function timed(module: Module, modules: Modules, options: ModuleOptions): Module {
  const name = sourceNameOf(module);
  const paths = options.pathDelays?.get(name);
  if (!paths) return module;
  const pathDelays = new Map([...(options.pathDelays ?? [])].filter(([each]) => each !== name));
  return withPathDelays(module, elaborate(module, modules, { ...options, pathDelays }), paths);
}

/** Adds an instance of one shape to the netlist. */
type Placer = (scope: Scope, instance: Instance) => void;

const OPEN: Net = -1;
const MOST_WARNINGS = 10;

class Elaborator {
  private readonly flat: Flat;
  private readonly buses: Buses;
  private readonly placers = new Map<Shape, Placer>();
  private readonly delayedTypes = new Map<string, CellType>();
  private readonly supplies = new Set<Net>();
  /** Pins that a library's cell lacks. Those of wells hang on a supply, and are left out. */
  private readonly strayPins: { readonly net: Net; refuse(): never }[] = [];
  private readonly pulled: [net: Net, level: Net, tell?: (name: string) => void][] = [];
  private readonly leftOut = new Map<string, number>();
  /** By subject, and held back until the file is known to be readable. */
  private readonly warnings = new Map<string, string>();

  constructor(
    private readonly draft: Draft,
    private readonly modules: Modules,
    private readonly cells: ReadonlyMap<string, CellType>,
    private readonly options: ModuleOptions,
  ) {
    this.flat = { draft, aliases: new Aliases(draft), declaredBits: 0 };
    this.buses = new Buses(draft);
  }

  run(top: Module): Netlist {
    const scope = new Scope(this.flat, top, '', 0);
    const words = top.ports.map((wire) => scope.word(wire));
    this.addItems(scope);
    this.checkStrayPins();
    this.buses.connect();
    const outputs = words.filter((_, i) => top.declarationOf(top.ports[i]).direction === 'output').flat();
    if (this.options.onOpenOutput)
      for (const net of outputs) this.pulled.push([net, ZERO, this.options.onOpenOutput]);
    this.pull(words.filter((_, i) => top.declarationOf(top.ports[i]).direction !== 'output').flat());
    addTopPorts(this.draft, top, words, this.supplies);
    this.flat.aliases.checkInputs();
    const onSpare = (net: string, place: Place): void =>
      this.warn('spare', `open inputs of cells that reach no output, such as ${net}, are read as 0.`, place);
    const netlist = this.buses.check(
      () => interpret(finishReading(this.draft, this.flat.clock, onSpare), this.options),
      this.options.onCaveat ?? this.options.warn ?? (() => {}),
    );
    if (this.leftOut.size > 0) {
      const counts = [...this.leftOut].map(([name, count]) => `${count} ${name}`).join(', ');
      this.options.warn?.(
        located(`cells with no logic that the library lacks are left out: ${counts}.`, { file: top.file }),
      );
    }
    for (const message of this.warnings.values()) this.options.warn?.(message);
    if (!this.options.fileDelays) return netlist;
    const fileDelay = { rise: 0, fall: 0 };
    return { ...netlist, types: netlist.types.map((type) => ({ fileDelay, ...type })) };
  }

  private warn(subject: string, message: string, place: Place): void {
    if (this.warnings.size < MOST_WARNINGS && !this.warnings.has(subject))
      this.warnings.set(subject, located(message, place));
  }

  /** `open` is given where the module only stands for a cell: the tables that drive those ports are left out. */
  private addItems(scope: Scope, open?: ReadonlySet<Wire>): void {
    const { unknownBits, file, items, overrides, pulled } = scope.module;
    if (unknownBits) {
      const place = { file, line: unknownBits.line || undefined };
      this.warn('unknown', `the x and z bits of constants such as ${unknownBits.text} are read as 0.`, place);
    }
    items.forEach((item) => {
      const output = open && item.kind === 'instance' ? item.connections.at(-1) : undefined;
      if (output?.kind === 'net' && open?.has(output.wire)) return;
      if (!open) scope.line = item.line;
      if (item.kind === 'assignment') this.assign(scope, item);
      else if (overrides.size === 0 || !overrides.has(item.name ?? ''))
        (this.placers.get(item.shape) ?? this.link(item.shape, scope.place))(scope, item);
      else {
        const parameters = new Map([
          ...(item.shape.parameters ?? []),
          ...(overrides.get(item.name ?? '') ?? []),
        ]);
        this.placerOf({ ...item.shape, parameters }, scope.place)(scope, item);
      }
    });
    for (const [wire, isHigh] of pulled)
      for (const net of scope.word(wire)) this.pulled.push([net, isHigh ? ONE : ZERO]);
  }

  /** Gives each `tri0` or `tri1` net that nothing drives its level. */
  private pull(inputs: readonly Net[]): void {
    if (this.pulled.length === 0) return;
    const { draft } = this;
    const { isDriven } = draft.netUses([]);
    const ports = new Set(inputs.map((net) => draft.find(net)));
    for (const [net, level, tell] of this.pulled) {
      if (isDriven(net) || ports.has(draft.find(net))) continue;
      tell?.(draft.nameOf(net));
      draft.join(net, level);
    }
  }

  private assign(scope: Scope, { target, value, delay, clock }: Assignment): void {
    const targets = scope.target(target);
    const sources = scope.value(value, targets.length);
    const clockNet = clock && scope.value(clock, 1)[0];
    const delayed = this.withDelay(clock ? DFF : BUF, delay, scope.place);
    targets.forEach((net, bit) => {
      if (clockNet !== undefined) scope.addCell(delayed, [sources[bit], clockNet, net]);
      else if (delay && this.options.fileDelays) scope.addCell(delayed, [sources[bit], net]);
      else this.flat.aliases.assign(net, sources[bit], scope.line);
    });
  }

  private link(shape: Shape, place: Place): Placer {
    const placer = this.placerOf(shape, place);
    this.placers.set(shape, placer);
    return placer;
  }

  private placerOf(shape: Shape, place: Place): Placer {
    const { type } = shape;
    if (typeof type !== 'string') return this.cell(type, [...type.inputs, ...type.outputs], place);
    const module = this.modules.get(type);
    const order = module?.ports.map((wire) => module.wireNames[wire]);
    const standIn = this.options.standIn?.(shape);
    const cell = standIn?.cell ?? this.cells.get(type) ?? YOSYS_CELLS.get(type);
    if (PRIMITIVES.has(type) && !(shape.ports && (cell || module))) return this.primitive(type, shape, place);
    const defined =
      module?.isStub === false
        ? timed(module, this.modules, this.options)
        : !standIn && fpgaCell(shape, cell, place);
    if (defined) {
      const own = order ?? defined.ports.map((wire) => defined.wireNames[wire]);
      const ports = connectedPorts(shape, type, own, place);
      return (
        (defined === module && this.asCell(module, ports, place)) || this.submodule(defined, ports, place)
      );
    }
    if (cell && 'fault' in cell) throw new InputError(String(cell.fault));
    if (cell) {
      // By position, a cell's pins go as its module in the file has them, or else as a primitive's do.
      const ports = connectedPorts(shape, type, order ?? [...cell.outputs, ...cell.inputs], place);
      return this.cell(
        standIn ? this.withDelay(cell, standIn.delay, place) : cell,
        cell === DFF ? ports.map((port) => (port === 'C' ? 'CLK' : port)) : ports,
        place,
      );
    }
    if (module) return this.submodule(module, connectedPorts(shape, type, order ?? [], place), place);
    if (type[0] === '$') throw new BehaviouralError(`the cell ${type}`, place);
    if (isPhysical(type, shape)) return this.physical(type, shape);
    const hint = didYouMean(type, [...PRIMITIVES, ...this.modules.keys(), ...this.cells.keys()]);
    throw new InputError(
      `there is no module or cell ${type}. Define it, give its folder with -y, or its library with -l.${hint}`,
      place,
    );
  }

  /** Places the library's cell of a module's name, if the module is shown to have its function. */
  private asCell(module: Module, ports: readonly string[], place: Place): Placer | undefined {
    const { modules, options } = this;
    const cell = isExpanded(options) ? undefined : this.cells.get(sourceNameOf(module));
    const pins =
      cell &&
      pinsAsCell(cell, () =>
        elaborate(module, modules, { ...options, warn: undefined, onCaveat: undefined }),
      );
    const isOwnPort = (port: string): boolean => module.ports.some((wire) => module.wireNames[wire] === port);
    return pins && ports.every(isOwnPort)
      ? this.cell(
          cell,
          ports.map((port) => pins.get(port) ?? port),
          place,
        )
      : undefined;
  }

  private primitive(kind: string, { ports, connectionCount, delay }: Shape, place: Place): Placer {
    const outputCount = kind === 'not' || kind === 'buf' ? connectionCount - 1 : 1;
    const arity = connectionCount - outputCount;
    const refuse = (at: Place): never => {
      throw new InputError(
        `${kind} takes its output and then its inputs, by position. Write ${kind} (y, a...).`,
        at,
      );
    };
    if (ports || connectionCount < 2) refuse(place);
    checkLimit(arity, LIMITS.wordBits, 'inputs of a gate', place);
    const type = this.withDelay(
      arity === 1 ? singleInputGate(kind) : gate(kind as GateKind, arity),
      delay,
      place,
    );
    const nets = new Int32Array(arity + 1);
    return (scope, { name, connections }) => {
      for (let i = 0; i < arity; i++)
        nets[i] = scope.pin(connections[outputCount + i] ?? refuse(scope.place), true, kind);
      for (let i = 0; i < outputCount; i++) {
        nets[arity] = scope.pin(connections[i] ?? refuse(scope.place), false, kind);
        scope.addCell(type, nets, i > 0 && name ? `${name}_${i}` : name);
      }
    };
  }

  private cell(type: CellType, ports: readonly string[], place: Place): Placer {
    const pinNames = [...type.inputs, ...type.outputs];
    const pins = pinsOf(type, ports);
    const refuse = (i: number): never => refusePort(type.name, ports[i], [...portsOf(type).keys()], place);
    const nets = new Int32Array(pinNames.length);
    return (scope, { name, connections }) => {
      for (let pin = 0; pin < nets.length; pin++) nets[pin] = OPEN;
      for (let i = 0; i < pins.length; i++) {
        const connection = connections[i];
        const bits = pins[i];
        if (!bits) {
          if (!type.powerPins || connection?.kind !== 'net') refuse(i);
          else this.strayPins.push({ net: scope.pin(connection, true, type.name), refuse: () => refuse(i) });
        } else if (!connection) continue;
        else if (bits.length === 0) this.supply(scope, connection);
        else if (bits.length === 1)
          nets[bits[0]] = scope.pin(connection, bits[0] < type.inputs.length, type.name);
        else {
          this.checkWidth(scope, connection, bits.length, `${ports[i]} of ${name ?? type.name}`);
          const word =
            bits[0] < type.inputs.length ? scope.value(connection, bits.length) : scope.target(connection);
          for (const [bit, pin] of bits.entries()) nets[pin] = word[bit] ?? OPEN;
        }
      }
      for (let pin = 0; pin < nets.length; pin++) {
        if (nets[pin] === OPEN)
          nets[pin] = this.draft.addNet(`${scope.prefix}${name ?? type.name}/${pinNames[pin]}`, scope.line);
      }
      if (type.enable) nets[type.inputs.length] = this.buses.addDriver(type, nets, scope.block, scope.place);
      scope.addCell(type, nets, name);
    };
  }

  private physical(type: string, { ports = [] }: Shape): Placer {
    const isSupply = ports.map(isPowerName);
    return (scope, { connections }) => {
      this.leftOut.set(type, (this.leftOut.get(type) ?? 0) + 1);
      for (const [i, connection] of connections.entries())
        if (connection && isSupply[i]) this.supply(scope, connection);
    };
  }

  private supply(scope: Scope, connection: Expression): void {
    if (connection.kind === 'net') this.supplies.add(scope.pin(connection, true, 'a supply'));
  }

  private checkStrayPins(): void {
    const { draft, supplies } = this;
    const powered = new Set([...supplies].map((net) => draft.find(net)));
    for (const { net, refuse } of this.strayPins) {
      if (!powered.has(draft.find(net)) && !isPowerName(draft.nameOf(net).replace(/^.*\//, ''))) refuse();
      supplies.add(net);
    }
  }

  private submodule(module: Module, ports: readonly string[], place: Place): Placer {
    const byName = new Map(module.ports.map((wire) => [module.wireNames[wire], wire]));
    const wires = ports.map(
      (port) => byName.get(port) ?? refusePort(module.name, port, [...byName.keys()], place),
    );
    const [inputs, outputs] = ['input', 'output'].map((direction) =>
      module.ports.filter((wire) => module.declarationOf(wire).direction === direction),
    );
    return (scope, { name = `${module.name}_${this.draft.blocks.length}`, connections }) => {
      const inner = new Scope(
        this.flat,
        module,
        `${scope.prefix}${name}/`,
        module.isCell ? scope.block : this.draft.addBlock(name, scope.block, module.file),
      );
      const open = module.isCell
        ? new Set(outputs.filter((wire) => !connections[wires.indexOf(wire)]))
        : undefined;
      if (open) inner.line = scope.line;
      for (const [i, connection] of connections.entries()) {
        if (!connection) continue;
        const { direction, range, signed } = module.declarationOf(wires[i]);
        const width = rangeWidth(range);
        this.checkWidth(scope, connection, width, `${ports[i]} of ${name}`);
        const isRead = direction === 'input' || (direction === 'inout' && connection.kind === 'number');
        const outside = isRead ? scope.value(connection, width) : scope.target(connection);
        inner.bind(wires[i], outside);
        for (const net of outside.slice(width))
          this.flat.aliases.assign(net, signed ? outside[width - 1] : ZERO, scope.line);
      }
      this.addItems(inner, open);
      if (open) return;
      const portOf = (wire: number): Port => {
        const { range } = module.declarationOf(wire);
        const isPlain = !range || (range.lsb === 0 && range.msb > 0);
        return { name: module.wireNames[wire], nets: inner.word(wire), ...(!isPlain && { range }) };
      };
      const block = { module: module.name, inputs: inputs.map(portOf), outputs: outputs.map(portOf) };
      Object.assign(this.draft.blocks[inner.block], block);
    };
  }

  private checkWidth(scope: Scope, connection: Expression, width: number, port: string): void {
    const given = connection.kind === 'number' ? width : scope.widthOf(connection);
    if (given === width) return;
    const cause = `port ${port} has ${width} bits, and is connected to ${given}`;
    this.warn(`${scope.line} ${port}`, `${cause}; the high bits are cut or filled.`, scope.place);
  }

  private withDelay(type: CellType, fileDelay: Delay | undefined, place: Place): CellType {
    if (!fileDelay) return type;
    if (!this.options.fileDelays) {
      this.warn('delays', "# delays give way to the library's. Use --file-delays to keep them.", place);
      return type;
    }
    const key = `${type.name} ${fileDelay.rise} ${fileDelay.fall}`;
    if (!this.delayedTypes.has(key)) this.delayedTypes.set(key, { ...type, fileDelay });
    return this.delayedTypes.get(key) as CellType;
  }
}
