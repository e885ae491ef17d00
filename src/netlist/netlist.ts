import type { Place } from '../support/errors.ts';
import { cached } from '../support/lists.ts';
import type { CellType } from './cells.ts';
import type { Mark } from './marks.ts';
import { isConstant, type Net, type Word } from './words.ts';

export interface NamedWord {
  readonly name: string;
  readonly nets: Word;
}

export interface Port extends NamedWord {
  /** The indices that a file declared for its first and last bit, where they are not [width-1:0]. */
  readonly range?: { readonly msb: number; readonly lsb: number };
}

/** A named part of a circuit. Block 0 is the circuit itself, and a parent precedes its children. */
export interface Block {
  readonly name: string;
  readonly parent: number;
  /** For an instance in a file: its module and that one's inputs, which constraints may name. */
  readonly module?: string;
  /** The file of that module, which the lines of its cells count in. */
  readonly file?: string;
  readonly inputs?: readonly Port[];
  readonly outputs: readonly NamedWord[];
  /** Inner words that the author named. A bit whose logic reaches no output reads as 0. */
  readonly labels: readonly NamedWord[];
}

/** How a design in Verilog or VHDL was read. */
export interface HdlReading {
  /** The top's file first. */
  readonly files: readonly string[];
  /** The front end that its RTL went through. */
  readonly reader?: string;
  /** The top's integer parameters or generics, local ones and defaults included. */
  readonly parameters: ReadonlyMap<string, bigint>;
  /** The names of those that a user can set. */
  readonly settable: readonly string[];
  /** Where the gates may differ from a simulation of the source. */
  readonly caveats: readonly string[];
}

/** What reading made of a file's expressions. */
export interface Interpretation {
  /** The cells that were found, by function, among their gates. */
  readonly recovered: Readonly<
    Record<'fullAdders' | 'halfAdders' | 'multiplexers' | 'majorityGates', number>
  >;
  /** The operators that became blocks, by the path of each, with the style of its adders. */
  readonly built: readonly {
    readonly block: string;
    readonly operator: string;
    readonly line?: number;
    readonly adder: string;
  }[];
}

/**
 * A frozen circuit, as plain data that can cross to another thread. Cells and nets are indices.
 * The pins of cell c are `pins[pinStart[c]..pinStart[c + 1])`: its inputs, then its outputs.
 */
export interface Netlist<Type extends CellType = CellType> {
  readonly name: string;
  /** The file it was read from. */
  readonly file?: string;
  readonly interpretation?: Interpretation;
  readonly hdl?: HdlReading;
  /** The data inputs. Clock ports stand apart, since no vector drives them. */
  readonly inputs: readonly Port[];
  readonly clocks: readonly Port[];
  readonly outputs: readonly Port[];
  readonly blocks: readonly Block[];
  readonly marks?: readonly Mark[];
  readonly types: readonly Type[];
  readonly cellCount: number;
  readonly cellTypes: Int32Array;
  readonly cellBlocks: Int32Array;
  /** For each cell, its line in `file`, or 0. */
  readonly cellLines: Int32Array;
  readonly pinStart: Int32Array;
  readonly pins: Int32Array;
  readonly netCount: number;
  /** For each net, the cell that drives it, or -1 for a constant or an input. */
  readonly drivers: Int32Array;
  /** Names from a file, with their hierarchy. Generated cells and nets have none. */
  readonly cellNames: readonly (string | undefined)[];
  readonly netNames: readonly (string | undefined)[];
}

export function typeOf<Type extends CellType>(netlist: Netlist<Type>, cell: number): Type {
  return netlist.types[netlist.cellTypes[cell]];
}

/** The file that the lines of a block's cells count in. */
export function fileOfBlock(
  { blocks, file }: Pick<Netlist, 'blocks' | 'file'>,
  block: number,
): string | undefined {
  let at = block;
  while (at > 0 && blocks[at].file === undefined) at = blocks[at].parent;
  return blocks[at].file ?? file;
}

export function placeOfCell(netlist: Netlist, cell: number): Place {
  return {
    file: fileOfBlock(netlist, netlist.cellBlocks[cell] ?? 0),
    line: netlist.cellLines[cell] || undefined,
  };
}

export function inputNets(netlist: Netlist, cell: number): Int32Array {
  const start = netlist.pinStart[cell];
  return netlist.pins.subarray(start, start + typeOf(netlist, cell).inputs.length);
}

export function outputNets(netlist: Netlist, cell: number): Int32Array {
  const end = netlist.pinStart[cell + 1];
  return netlist.pins.subarray(end - typeOf(netlist, cell).outputs.length, end);
}

/** The flip-flops, in cell order. */
export const storageCells: (netlist: Netlist) => number[] = cached((netlist: Netlist) => {
  const cells: number[] = [];
  for (let cell = 0; cell < netlist.cellCount; cell++) if (typeOf(netlist, cell).storage) cells.push(cell);
  return cells;
});

/** Who reads each net: for net n, entries `start[n]..start[n + 1]` give a cell and its input pin. */
export interface Fanout {
  readonly start: Int32Array;
  readonly cells: Int32Array;
  readonly pins: Int32Array;
}

export const fanoutOf: (netlist: Netlist) => Fanout = cached((netlist: Netlist) => {
  const eachInput = (visit: (net: Net, cell: number, pin: number) => void): void => {
    for (let cell = 0; cell < netlist.cellCount; cell++) {
      const count = typeOf(netlist, cell).inputs.length;
      for (let pin = 0; pin < count; pin++) visit(netlist.pins[netlist.pinStart[cell] + pin], cell, pin);
    }
  };
  const start = new Int32Array(netlist.netCount + 1);
  eachInput((net) => start[net + 1]++);
  for (let net = 0; net < netlist.netCount; net++) start[net + 1] += start[net];
  const cells = new Int32Array(start[netlist.netCount]);
  const pins = new Int32Array(cells.length);
  const next = start.slice();
  eachInput((net, cell, pin) => {
    cells[next[net]] = cell;
    pins[next[net]++] = pin;
  });
  return { start, cells, pins };
});

/** The path of every block, such as `cpa/row3`. The circuit itself has the empty path. */
export const blockPaths: (netlist: Netlist) => string[] = cached((netlist: Netlist) => {
  const paths = [''];
  for (const { name, parent } of netlist.blocks.slice(1)) {
    paths.push(parent === 0 ? name : `${paths[parent]}/${name}`);
  }
  return paths;
});

/** `a[3]`, or just `a` for a single bit. */
export function bitName({ name, nets, range }: Port, bit: number): string {
  if (range) return `${name}[${range.msb >= range.lsb ? range.lsb + bit : range.lsb - bit}]`;
  return nets.length === 1 ? name : `${name}[${bit}]`;
}

const givenNames = cached((netlist: Netlist) => {
  const names = new Map<Net, string>();
  const offer = (word: Port, prefix = ''): void => {
    word.nets.forEach((net, bit) => {
      if (!names.has(net)) names.set(net, prefix + bitName(word, bit));
    });
  };
  for (const port of [...netlist.clocks, ...netlist.inputs, ...netlist.outputs]) offer(port);
  netlist.blocks.forEach(({ labels }, block) => {
    for (const label of labels) offer(label, block === 0 ? '' : `${blockPaths(netlist)[block]}/`);
  });
  return names;
});

/** A net's name in its file, else its port bit or label, else `n` and its index. */
export function netName(netlist: Netlist, net: Net): string {
  if (isConstant(net)) return `1'b${net}`;
  return netlist.netNames[net] ?? givenNames(netlist).get(net) ?? `n${net}`;
}

export function cellName(netlist: Netlist, cell: number): string {
  return netlist.cellNames[cell] ?? `g${cell}`;
}
