import {
  type Clock,
  driverPoint,
  inputPoint,
  outputPoint,
  type Point,
} from '../../analysis/timing/constraints.ts';
import type { MappedNetlist } from '../../library/library.ts';
import {
  bitName,
  blockPaths,
  cellName,
  fanoutOf,
  netName,
  type Port,
  typeOf,
} from '../../netlist/netlist.ts';
import type { Net } from '../../netlist/words.ts';
import { times } from '../../support/lists.ts';
import { BARRIER } from '../tcl/patterns.ts';
import { Unsupported } from '../tcl/values.ts';
import { matcherOf, NameIndex, type Search } from './names.ts';

export type ObjectKind = 'clock' | 'port' | 'pin' | 'cell' | 'net';

/** Something that a constraint can name. */
export interface DesignObject {
  readonly kind: ObjectKind;
  readonly name: string;
  /** The index of a clock; or of a cell or a block, also for its pins. */
  readonly index: number;
  /** An instance of a module, or a pin of one. Such a pin has no point of its own. */
  readonly isBlock?: boolean;
  /** For a port, a pin or a net. A net's point is what drives it. */
  readonly net: Net;
  readonly point: Point;
  readonly isInput?: boolean;
}

const bitsOf = (ports: readonly Port[]): { name: string; net: Net }[] =>
  ports.flatMap((port) => port.nets.map((net, bit) => ({ name: bitName(port, bit), net })));

/** The clocks, ports, pins, cells and nets of a design. */
export class DesignObjects {
  readonly ports: readonly DesignObject[];
  /** How many names have been held against patterns. */
  compared = 0;
  private readonly indices = new Map<ObjectKind, NameIndex>();
  /** The blocks that are instances in a file, by their paths. Those of a built circuit name no cells. */
  private readonly blocks: ReadonlyMap<string, number>;
  private blockPins?: readonly DesignObject[];

  constructor(
    private readonly netlist: MappedNetlist,
    private readonly clocks: readonly Clock[] = [],
  ) {
    const port = (name: string, net: Net, point: Point, isInput: boolean): DesignObject => ({
      kind: 'port',
      name,
      index: -1,
      net,
      point,
      isInput,
    });
    this.ports = [
      ...bitsOf([...netlist.clocks, ...netlist.inputs]).map(({ name, net }) =>
        port(name, net, inputPoint(netlist, net), true),
      ),
      ...bitsOf(netlist.outputs).map(({ name, net }, i) => port(name, net, outputPoint(netlist, i), false)),
    ];
    this.blocks = new Map(
      netlist.file
        ? blockPaths(netlist)
            .map((path, block) => [path, block] as const)
            .slice(1)
        : [],
    );
  }

  find(kind: ObjectKind, given: string, search: Search = {}): DesignObject[] {
    const pattern = search.regexp ? given : given.replaceAll('\\', '');
    if (kind === 'clock') {
      const fits = matcherOf(pattern, search);
      return times(this.clocks.length, (index) => this.clock(index)).filter(({ name }) =>
        fits(name.replaceAll('\\', '')),
      );
    }
    if (kind === 'pin') return this.findPins(pattern, search);
    const index = this.indexOf(kind);
    const isPlain = !(search.hierarchical || search.regexp || search.nocase);
    let found = isPlain && pattern !== '*' ? index.named(pattern) : [];
    if (found.length === 0 && (!isPlain || /[*?:]/.test(pattern))) {
      this.compared += index.size;
      found = index.matching(matcherOf(pattern, search));
    }
    return found.map((at) => this.objectAt(kind, at));
  }

  /** The one of just this name, which is no pattern. */
  named(kind: 'port' | 'cell' | 'net', name: string): DesignObject | undefined {
    const found = this.indexOf(kind).named(name.replaceAll('\\', ''));
    return found.length === 1 ? this.objectAt(kind, found[0]) : undefined;
  }

  clock(index: number): DesignObject {
    return { kind: 'clock', name: this.clocks[index].name, index, net: -1, point: -1 };
  }

  cell(index: number, isBlock = false): DesignObject {
    const name = isBlock ? blockPaths(this.netlist)[index] : cellName(this.netlist, index);
    return { kind: 'cell', name, index, isBlock, net: -1, point: -1 };
  }

  net(net: Net, name: string = netName(this.netlist, net)): DesignObject {
    return { kind: 'net', name, index: -1, net, point: driverPoint(this.netlist, net) };
  }

  /** Of a cell, or of the cell that a pin belongs to. */
  pinsOf({ index, isBlock }: Pick<DesignObject, 'index' | 'isBlock'>): DesignObject[] {
    const { netlist } = this;
    const prefix = `${this.cell(index, isBlock).name}/`;
    if (isBlock) {
      const { inputs = [], outputs } = netlist.blocks[index];
      return [inputs, outputs].flatMap((ports) =>
        bitsOf(ports).map(
          ({ name, net }): DesignObject => ({
            kind: 'pin',
            name: prefix + name,
            index,
            isBlock,
            net,
            point: -1,
            isInput: ports === inputs,
          }),
        ),
      );
    }
    const { inputs, outputs } = typeOf(netlist, index);
    return [...inputs, ...outputs].map((name, pin) => {
      const point = netlist.pinStart[index] + pin;
      return {
        kind: 'pin',
        name: prefix + name,
        index,
        net: netlist.pins[point],
        point,
        isInput: pin < inputs.length,
      };
    });
  }

  /** The pins of cells on a net: its driver, and then its loads. */
  pinsOn(net: Net): DesignObject[] {
    const { start, cells, pins } = fanoutOf(this.netlist);
    const driver = this.netlist.drivers[net];
    return [
      ...(driver < 0 ? [] : this.pinsOf({ index: driver }).filter((pin) => pin.net === net && !pin.isInput)),
      ...times(
        start[net + 1] - start[net],
        (i) => this.pinsOf({ index: cells[start[net] + i] })[pins[start[net] + i]],
      ),
    ];
  }

  /** The input pins and output ports on a net. */
  loadsOn(net: Net): DesignObject[] {
    return [
      ...this.pinsOn(net).filter(({ isInput }) => isInput),
      ...this.ports.filter((port) => port.net === net && !port.isInput),
    ];
  }

  /** Those that a signal comes to by way of a module's pin. */
  loadsBehind(pin: DesignObject): DesignObject[] {
    const { blocks, cellBlocks } = this.netlist;
    if (this.pinsOf(pin).some(({ net, name }) => net === pin.net && name !== pin.name))
      throw new Unsupported(
        `${pin.name} shares its net with another pin of its module. Name a pin of a cell`,
      );
    const isInside = ({ kind, index }: DesignObject): boolean => {
      let block = kind === 'pin' ? cellBlocks[index] : 0;
      while (block > pin.index) block = blocks[block].parent;
      return block === pin.index;
    };
    return this.loadsOn(pin.net).filter((load) => isInside(load) === pin.isInput);
  }

  /** The name without the modules that it lies in. */
  localName({ kind, name, index, isBlock }: DesignObject): string {
    if (kind === 'pin') return name.slice(this.cell(index, isBlock).name.length + 1);
    return kind === 'cell' || kind === 'net'
      ? name.slice(this.inLevels(name).lastIndexOf(BARRIER) + 1)
      : name;
  }

  private findPins(pattern: string, search: Search): DesignObject[] {
    const slash = pattern.lastIndexOf('/');
    const isWhole = search.regexp || slash < 0;
    if (slash < 0 && !search.regexp && !search.hierarchical && !pattern.startsWith('*')) return [];
    const cells = isWhole
      ? this.find('cell', '*', { hierarchical: search.hierarchical || search.regexp })
      : this.find('cell', pattern.slice(0, slash), search);
    const fits = matcherOf(isWhole ? pattern : pattern.slice(slash + 1), { ...search, hierarchical: false });
    const fitsPin = (pin: DesignObject): boolean => {
      if (!isWhole) return fits(this.localName(pin));
      const own = `${this.localName(this.cell(pin.index, pin.isBlock))}/${this.localName(pin)}`;
      return fits(pin.name) || (search.hierarchical === true && (fits(own) || fits(this.localName(pin))));
    };
    this.compared += 4 * cells.length;
    return cells.flatMap((cell) => this.pinsOf(cell).filter(fitsPin));
  }

  /** A `/` is a level only where a module stands before it. A flattened netlist has others in its names. */
  private inLevels(name: string): string {
    if (this.blocks.size === 0) return name;
    let [path, from] = ['', 0];
    for (let at = name.indexOf('/'); at >= 0; at = name.indexOf('/', at + 1)) {
      if (!this.blocks.has(name.slice(0, at))) continue;
      path += name.slice(from, at) + BARRIER;
      from = at + 1;
    }
    return path + name.slice(from);
  }

  /** After the cells come the modules. A net also goes by the names of the ports that it lies on. */
  private objectAt(kind: ObjectKind, at: number): DesignObject {
    const { cellCount, netCount } = this.netlist;
    if (kind === 'port') return this.ports[at];
    if (kind === 'cell') return at < cellCount ? this.cell(at) : this.cell(at - cellCount + 1, true);
    if (at + 2 < netCount) return this.net(at + 2);
    const { net, name } = this.otherNames()[at + 2 - netCount];
    return this.net(net, name);
  }

  private otherNames(): readonly DesignObject[] {
    this.blockPins ??= [
      ...this.ports,
      ...[...this.blocks.values()].flatMap((index) => this.pinsOf({ index, isBlock: true })),
    ].filter(({ net, name }) => name !== netName(this.netlist, net));
    return this.blockPins;
  }

  private indexOf(kind: ObjectKind): NameIndex {
    const known = this.indices.get(kind);
    if (known) return known;
    const { cellCount, netCount } = this.netlist;
    const count =
      kind === 'port'
        ? this.ports.length
        : kind === 'cell'
          ? cellCount + this.blocks.size
          : netCount - 2 + this.otherNames().length;
    const index = new NameIndex(count, (at) => this.inLevels(this.objectAt(kind, at).name));
    this.indices.set(kind, index);
    return index;
  }
}
