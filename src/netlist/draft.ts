import { InputError, type Place } from '../support/errors.ts';
import { IntList } from '../support/int-list.ts';
import { checkLimit, LIMITS } from '../support/limits.ts';
import { times } from '../support/lists.ts';
import type { CellType } from './cells.ts';
import { afterSweep, type DeadGate, type Mark, movedMark } from './marks.ts';
import { bitName, fileOfBlock, type NamedWord, type Netlist, type Port, typeOf } from './netlist.ts';
import { isConstant, type Net, ZERO } from './words.ts';

interface DraftBlock {
  readonly file?: string;
  readonly name: string;
  readonly parent: number;
  module?: string;
  inputs?: readonly Port[];
  outputs: readonly NamedWord[];
  readonly labels: NamedWord[];
}

/** Where a cell belongs and where it came from. */
export interface CellOrigin {
  readonly block?: number;
  readonly name?: string;
  readonly line?: number;
}

export interface FinishOptions {
  /** Leave out the cells that reach no output. */
  readonly sweep?: boolean;
  /** If given, a cell that reaches no output may read a net with no driver, as 0, and this is told of it. */
  readonly onSpare?: (net: string, place: Place) => void;
}

export interface NetUses {
  isRead(net: Net): boolean;
  isDriven(net: Net): boolean;
}

const UNDRIVEN = -2;
const EXTERNAL = -1;

/** A netlist being written, by the builder, a file reader or a mapper. It folds nothing. */
export class Draft<Type extends CellType = CellType> {
  inputs: Port[] = [];
  clocks: Port[] = [];
  outputs: Port[] = [];
  blocks: DraftBlock[];
  marks: Mark[] = [];
  interpretation: Netlist['interpretation'];
  hdl: Netlist['hdl'];
  private readonly types = new Map<Type, number>();
  private readonly cellTypes = new IntList();
  private readonly cellBlocks = new IntList();
  private readonly cellLines = new IntList();
  private readonly cellNames: (string | undefined)[] = [];
  private readonly pinStart = new IntList();
  private readonly pins = new IntList();
  private readonly netNames: (string | undefined)[] = [];
  private readonly netLines = new IntList();
  /** Union-find over nets: joined nets lead to the lowest of them. */
  private readonly joined = new IntList();

  constructor(
    readonly name: string,
    readonly file?: string,
  ) {
    this.blocks = [{ name, parent: -1, outputs: [], labels: [] }];
    this.pinStart.push(0);
    this.addNet("1'b0");
    this.addNet("1'b1");
  }

  /** A draft with the nets, ports and blocks of `netlist`, and no cells yet. */
  static around<Type extends CellType>(netlist: Netlist): Draft<Type> {
    const draft = new Draft<Type>(netlist.name, netlist.file);
    for (let net = 2; net < netlist.netCount; net++) draft.addNet(netlist.netNames[net]);
    draft.inputs = [...netlist.inputs];
    draft.clocks = [...netlist.clocks];
    draft.outputs = [...netlist.outputs];
    draft.blocks = netlist.blocks.map((block) => ({ ...block, labels: [...block.labels] }));
    draft.interpretation = netlist.interpretation;
    draft.hdl = netlist.hdl;
    draft.marks = [...(netlist.marks ?? [])];
    return draft;
  }

  get netCount(): number {
    return this.joined.length;
  }

  addNet(name?: string, line = 0): Net {
    const net = this.joined.length;
    if (net >= LIMITS.nets) checkLimit(net + 1, LIMITS.nets, 'nets', this.place(line));
    this.joined.push(net);
    this.netLines.push(line);
    if (name !== undefined) setSparse(this.netNames, net, name);
    return net;
  }

  nameOf(net: Net): string {
    return this.netNames[net] ?? `n${net}`;
  }

  nameNet(net: Net, name: string): void {
    setSparse(this.netNames, net, name);
  }

  addBlock(name: string, parent: number, file?: string): number {
    return this.blocks.push({ name, parent, ...(file && { file }), outputs: [], labels: [] }) - 1;
  }

  /** `pins` holds the nets on the inputs, then on the outputs. */
  addCell(type: Type, pins: ArrayLike<Net>, { block = 0, name, line = 0 }: CellOrigin = {}): void {
    const cell = this.cellTypes.length;
    if (cell >= LIMITS.cells) checkLimit(cell + 1, LIMITS.cells, 'cells', this.place(line));
    const known = this.types.get(type);
    this.cellTypes.push(known ?? this.types.size);
    if (known === undefined) this.types.set(type, this.types.size);
    this.cellBlocks.push(block);
    this.cellLines.push(line);
    if (name !== undefined) setSparse(this.cellNames, cell, name);
    for (let pin = 0; pin < pins.length; pin++) this.pins.push(pins[pin]);
    this.pinStart.push(this.pins.length);
  }

  /** Adds every cell of a netlist. With `nets`, which gives ours for each of its own, they have no names or blocks. */
  addCellsOf(netlist: Netlist<Type>, nets?: Int32Array): void {
    const pins = nets ? netlist.pins.map((net) => nets[net]) : netlist.pins;
    if (nets) for (const mark of netlist.marks ?? []) this.marks.push(movedMark(mark, (net) => nets[net]));
    for (let cell = 0; cell < netlist.cellCount; cell++) {
      const origin = nets
        ? {}
        : { block: netlist.cellBlocks[cell], name: netlist.cellNames[cell], line: netlist.cellLines[cell] };
      this.addCell(
        typeOf(netlist, cell),
        pins.subarray(netlist.pinStart[cell], netlist.pinStart[cell + 1]),
        origin,
      );
    }
  }

  /** Makes two nets one. */
  join(a: Net, b: Net, line = 0): void {
    const low = Math.min(this.find(a), this.find(b));
    const high = Math.max(this.find(a), this.find(b));
    if (low !== high && isConstant(high)) {
      throw new InputError(`net ${this.describe(a)} is tied to both 0 and 1. Remove one.`, this.place(line));
    }
    this.joined.items[high] = low;
  }

  /** What the cells so far do with each net. The `outputs` count as read, and a constant as only driven. */
  netUses(outputs: readonly Net[]): NetUses {
    const types = [...this.types.keys()];
    const [read, driven] = [new Uint8Array(this.netCount), new Uint8Array(this.netCount).fill(1, 0, 2)];
    for (const net of outputs) read[this.find(net)] = 1;
    for (let cell = 0; cell < this.cellTypes.length; cell++) {
      const firstOutput = this.pinStart.items[cell] + types[this.cellTypes.items[cell]].inputs.length;
      for (let pin = this.pinStart.items[cell]; pin < this.pinStart.items[cell + 1]; pin++)
        (pin < firstOutput ? read : driven)[this.find(this.pins.items[pin])] = 1;
    }
    read.fill(0, 0, 2);
    return { isRead: (net) => read[this.find(net)] === 1, isDriven: (net) => driven[this.find(net)] === 1 };
  }

  /** Checks that every net in use has one driver, and freezes the netlist. */
  finish({ sweep = false, onSpare }: FinishOptions = {}): Netlist<Type> {
    const types = [...this.types.keys()];
    const pins = this.pins.toArray();
    for (let pin = 0; pin < pins.length; pin++) pins[pin] = this.find(pins[pin]);
    const drivers = this.findDrivers(types, pins);
    const kept = sweep ? this.liveCells(types, pins, drivers) : new Uint8Array(this.cellTypes.length).fill(1);
    this.checkDriven(types, pins, drivers, kept, onSpare);
    if (sweep) this.sweepMarks(types, pins, drivers, kept);
    return this.compact(types, pins, drivers, kept);
  }

  /** The net that stands for all those joined to this one. */
  find(net: Net): Net {
    const joined = this.joined.items;
    let at = net;
    while (joined[at] !== at) {
      joined[at] = joined[joined[at]];
      at = joined[at];
    }
    return at;
  }

  private findDrivers(types: Type[], pins: Int32Array): Int32Array {
    const drivers = new Int32Array(this.netCount).fill(UNDRIVEN).fill(EXTERNAL, 0, 2);
    const claim = (net: Net, driver: number, by: () => string, line: number): void => {
      if (drivers[net] !== UNDRIVEN) {
        const outside = isConstant(net) ? 'a constant' : 'an input port';
        const first = drivers[net] === EXTERNAL ? outside : this.describeCell(types, drivers[net]);
        const cause = `net ${this.describe(net)} is driven twice, by ${first} and by ${by()}`;
        throw new InputError(`${cause}. Give each driver its own net.`, this.place(line, driver));
      }
      drivers[net] = driver;
    };
    for (const port of [...this.clocks, ...this.inputs]) {
      port.nets.forEach((net, bit) => {
        claim(this.find(net), EXTERNAL, () => `input ${bitName(port, bit)}`, this.netLines.items[net]);
      });
    }
    let cell = 0;
    const thisCell = (): string => this.describeCell(types, cell);
    for (; cell < this.cellTypes.length; cell++) {
      const end = this.pinStart.items[cell + 1];
      for (let pin = end - types[this.cellTypes.items[cell]].outputs.length; pin < end; pin++) {
        claim(pins[pin], cell, thisCell, this.cellLines.items[cell]);
      }
    }
    return drivers;
  }

  private liveCells(types: Type[], pins: Int32Array, drivers: Int32Array): Uint8Array {
    const live = new Uint8Array(this.cellTypes.length);
    const pending = this.outputs.flatMap((port) => port.nets.map((net) => this.find(net)));
    while (pending.length > 0) {
      const cell = drivers[pending.pop() as Net];
      if (cell < 0 || live[cell]) continue;
      live[cell] = 1;
      const count = types[this.cellTypes.items[cell]].inputs.length;
      for (let pin = 0; pin < count; pin++) pending.push(pins[this.pinStart.items[cell] + pin]);
    }
    return live;
  }

  private checkDriven(
    types: Type[],
    pins: Int32Array,
    drivers: Int32Array,
    kept: Uint8Array,
    onSpare: FinishOptions['onSpare'],
  ): void {
    let live: Uint8Array | undefined;
    const refuse = (what: string, line: number, cell?: number): never => {
      throw new InputError(
        `${what} has no driver. Connect it to a gate, an input or a constant.`,
        this.place(line, cell),
      );
    };
    for (let cell = 0; cell < kept.length; cell++) {
      if (!kept[cell]) continue;
      for (let pin = this.pinStart.items[cell]; pin < this.pinStart.items[cell + 1]; pin++) {
        if (drivers[pins[pin]] !== UNDRIVEN) continue;
        if (onSpare && !live) {
          live = this.liveCells(types, pins, drivers);
          onSpare(this.describe(pins[pin]), this.place(this.cellLines.items[cell], cell));
        }
        if (live?.[cell] === 0) {
          pins[pin] = ZERO;
          continue;
        }
        const reader = this.describeCell(types, cell);
        refuse(`net ${this.describe(pins[pin])}, read by ${reader},`, this.cellLines.items[cell], cell);
      }
    }
    for (const port of this.outputs) {
      const bit = port.nets.findIndex((net) => drivers[this.find(net)] === UNDRIVEN);
      if (bit >= 0) refuse(`output ${bitName(port, bit)}`, this.netLines.items[port.nets[bit]]);
    }
  }

  private sweepMarks(types: Type[], pins: Int32Array, drivers: Int32Array, kept: Uint8Array): void {
    const deadGateOf = (net: Net): DeadGate | undefined => {
      const cell = drivers[net];
      if (cell < 0 || kept[cell] !== 0) return undefined;
      const { logic, inputs } = types[this.cellTypes.items[cell]];
      const own = pins.subarray(this.pinStart.items[cell], this.pinStart.items[cell + 1]);
      return {
        cell,
        logic,
        inputs: own.subarray(0, inputs.length),
        output: own.lastIndexOf(net) - inputs.length,
      };
    };
    this.marks = this.marks.flatMap((mark) =>
      afterSweep(
        movedMark(mark, (net) => this.find(net)),
        deadGateOf,
      ),
    );
  }

  /** Renumbers what is left after joining and sweeping. */
  private compact(allTypes: Type[], pins: Int32Array, drivers: Int32Array, kept: Uint8Array): Netlist<Type> {
    const renumbered = new Int32Array(this.netCount).fill(ZERO);
    // Made at full length, since growing a list of a million names costs more than filling it.
    const netNames = new Array<string | undefined>(this.netNames.length);
    let netCount = 0;
    for (let net = 0; net < this.netCount; net++) {
      if (drivers[net] !== EXTERNAL && (drivers[net] === UNDRIVEN || !kept[drivers[net]])) continue;
      if (net > 1 && net < netNames.length) netNames[netCount] = this.netNames[net];
      renumbered[net] = netCount++;
    }
    netNames.length = Math.min(netNames.length, netCount);
    const rewire = <T extends NamedWord>(word: T): T => ({
      ...word,
      nets: word.nets.map((net) => renumbered[this.find(net)]),
    });

    let cellCount = 0;
    for (let cell = 0; cell < kept.length; cell++) cellCount += kept[cell];
    const [cellTypes, cellBlocks, cellLines] = times(3, () => new Int32Array(cellCount));
    const cellNames = new Array<string | undefined>(this.cellNames.length > 0 ? cellCount : 0);
    const types: Type[] = [];
    const typeIndex = new Int32Array(allTypes.length).fill(-1);
    const pinStart = new Int32Array(cellCount + 1);
    const newDrivers = new Int32Array(netCount).fill(EXTERNAL);
    // Pins only move down, so they are rewritten in place.
    let pinCount = 0;
    for (let old = 0, cell = 0; old < kept.length; old++) {
      if (!kept[old]) continue;
      for (let pin = this.pinStart.items[old]; pin < this.pinStart.items[old + 1]; pin++) {
        const net = pins[pin];
        pins[pinCount++] = renumbered[net];
        if (drivers[net] === old) newDrivers[renumbered[net]] = cell;
      }
      const type = this.cellTypes.items[old];
      if (typeIndex[type] < 0) typeIndex[type] = types.push(allTypes[type]) - 1;
      cellTypes[cell] = typeIndex[type];
      cellBlocks[cell] = this.cellBlocks.items[old];
      cellLines[cell] = this.cellLines.items[old];
      if (old < this.cellNames.length) cellNames[cell] = this.cellNames[old];
      pinStart[++cell] = pinCount;
    }

    return Object.freeze({
      name: this.name,
      file: this.file,
      interpretation: this.interpretation,
      hdl: this.hdl,
      inputs: this.inputs.map(rewire),
      clocks: this.clocks.map(rewire),
      outputs: this.outputs.map(rewire),
      blocks: this.blocks.map((block) => ({
        ...block,
        ...(block.inputs && { inputs: block.inputs.map(rewire) }),
        outputs: block.outputs.map(rewire),
        labels: block.labels.map(rewire),
      })),
      marks: this.marks.map((mark) => movedMark(mark, (net) => renumbered[this.find(net)])),
      types,
      cellCount,
      cellTypes,
      cellBlocks,
      cellLines,
      pinStart,
      pins: pinCount === pins.length ? pins : pins.slice(0, pinCount),
      netCount,
      drivers: newDrivers,
      cellNames,
      netNames,
    });
  }

  private place(line: number, cell = -1): Place {
    return { file: fileOfBlock(this, cell < 0 ? 0 : this.cellBlocks.items[cell]), line: line || undefined };
  }

  private describe(net: Net): string {
    const named = this.netNames.findIndex(
      (name, other) => other > 1 && name && this.find(other) === this.find(net),
    );
    return this.netNames[named] ?? `n${net}`;
  }

  private describeCell(types: Type[], cell: number): string {
    const [block, line] = [this.cellBlocks.items[cell], this.cellLines.items[cell]];
    const name = this.cellNames[cell] === undefined ? '' : ` ${this.cellNames[cell]}`;
    const where = line ? ` on line ${line}` : block ? ` in block ${this.blocks[block].name}` : '';
    return `${types[this.cellTypes.items[cell]].name}${name}${where}`;
  }
}

/** Fills the gap first, so that the array stays a fast, dense one. */
function setSparse<T>(list: (T | undefined)[], index: number, value: T): void {
  while (list.length < index) list.push(undefined);
  list[index] = value;
}
