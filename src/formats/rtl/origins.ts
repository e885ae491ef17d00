import type { CellType } from '../../netlist/cells.ts';
import { Draft } from '../../netlist/draft.ts';
import type { NamedWord } from '../../netlist/netlist.ts';
import { fanoutOf, type Netlist, typeOf } from '../../netlist/netlist.ts';
import type { Net } from '../../netlist/words.ts';
import { IntList } from '../../support/int-list.ts';
import { cached } from '../../support/lists.ts';

/** Where a cell came from. Only an instance is a cell that the user chose, and so it alone must stay. */
export const From = { instance: 0, expression: 1, recovery: 2, operator: 3 } as const;

/** A netlist from a file, with the `From` of each cell. */
export interface Traced {
  readonly netlist: Netlist;
  readonly from: Int32Array;
}

const plainTypes = new WeakMap<CellType, CellType>();

/** The type that a reader gives a cell which stands for part of an expression. `traced` takes the mark off. */
export const fromExpression: (type: CellType) => CellType = cached((type: CellType) => {
  const marked = { ...type };
  plainTypes.set(marked, type);
  return marked;
});

/** Undefined if every cell is an instance. */
export function traced(read: Netlist): Traced | undefined {
  const isMarked = read.types.map((type) => plainTypes.has(type));
  if (!isMarked.includes(true)) return undefined;
  const plain = read.types.map((type) => plainTypes.get(type) ?? type);
  const types = [...new Set(plain)];
  const index = new Map(types.map((type, i) => [type, i]));
  const moved = plain.map((type) => index.get(type) as number);
  return {
    netlist: Object.freeze({ ...read, types, cellTypes: read.cellTypes.map((type) => moved[type]) }),
    from: read.cellTypes.map((type) => (isMarked[type] ? From.expression : From.instance)),
  };
}

/** The cells that read a net, once for each pin. */
export function readersOf(netlist: Netlist, net: Net): Int32Array {
  const { start, cells } = fanoutOf(netlist);
  return cells.subarray(start[net], start[net + 1]);
}

export const outputBits: (netlist: Netlist) => ReadonlySet<Net> = cached(
  (netlist: Netlist) => new Set(netlist.outputs.flatMap(({ nets }) => nets)),
);

/** Writes a netlist again, cell by cell, on the same nets. */
export class Rewrite {
  readonly draft: Draft;
  private readonly from = new IntList();

  constructor(private readonly source: Traced) {
    this.draft = Draft.around(source.netlist);
  }

  keep(cell: number): void {
    const { netlist, from } = this.source;
    const pins = netlist.pins.subarray(netlist.pinStart[cell], netlist.pinStart[cell + 1]);
    this.add(
      typeOf(netlist, cell),
      pins,
      cell,
      from[cell],
      netlist.cellBlocks[cell],
      netlist.cellNames[cell],
    );
  }

  /** Adds a cell on the line of the old cell `near`. */
  add(type: CellType, pins: ArrayLike<Net>, near: number, from: number, block: number, name?: string): void {
    this.draft.addCell(type, pins, { block, name, line: this.source.netlist.cellLines[near] });
    this.from.push(from);
  }

  finish(): Traced {
    const { draft } = this;
    // A word that is gone whole would otherwise show as 0 in waveforms.
    const { isDriven } = draft.netUses([]);
    const inputs = new Set(
      [...draft.inputs, ...draft.clocks].flatMap(({ nets }) => nets.map((net) => draft.find(net))),
    );
    const remains = ({ nets }: NamedWord): boolean =>
      nets.some((net) => isDriven(net) || inputs.has(draft.find(net)));
    for (const block of draft.blocks) {
      block.outputs = block.outputs.filter(remains);
      block.inputs &&= block.inputs.filter(remains);
    }
    return { netlist: draft.finish(), from: this.from.toArray() };
  }
}

/** Without the cells that reach neither an output nor an instance. */
export function swept(source: Traced): Traced {
  const { netlist, from } = source;
  const { cellCount, pins, pinStart, drivers } = netlist;
  const live = new Uint8Array(cellCount);
  const found = new IntList();
  const reach = (cell: number): void => {
    if (cell < 0 || live[cell]) return;
    live[cell] = 1;
    found.push(cell);
  };
  for (const net of outputBits(netlist)) reach(drivers[net]);
  for (let cell = 0; cell < cellCount; cell++) if (from[cell] === From.instance) reach(cell);
  for (let next = 0; next < found.length; next++) {
    const cell = found.items[next];
    for (let pin = pinStart[cell]; pin < pinStart[cell + 1]; pin++) reach(drivers[pins[pin]]);
  }
  if (found.length === cellCount) return source;
  const rewrite = new Rewrite(source);
  for (let cell = 0; cell < cellCount; cell++) if (live[cell]) rewrite.keep(cell);
  return rewrite.finish();
}
