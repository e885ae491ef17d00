import { IntList } from '../../support/int-list.ts';
import { cached } from '../../support/lists.ts';
import type { CellType } from '../cells.ts';
import { truthTables } from '../logic/evaluate.ts';
import { type Netlist, typeOf } from '../netlist.ts';
import { levelise, looseOrder } from '../order.ts';
import type { Net } from '../words.ts';

/** The truth tables of a cut's three leaves. Bit r of a table is its value when leaf i is bit i of r. */
export const LEAVES = [0xaa, 0xcc, 0xf0] as const;
export const ALL_ROWS = 0xff;

/** Fills the places of the leaves that a cut lacks. It sorts after every net. */
const NO_LEAF = 2 ** 31 - 1;
const MOST_CUTS = 24;
const MOST_CELL_INPUTS = 4;
/** A loop is entered somewhere, and each further round lets cuts reach one step back across that place. */
const ROUNDS_IN_LOOPS = 4;

/** At 256 * places + table: the same function once its leaves have moved to the places whose bits are set. */
const MOVED = Uint8Array.from({ length: 8 * 256 }, (_, at) => {
  const places = [0, 1, 2].filter((place) => (at >> (8 + place)) & 1);
  let table = 0;
  for (let row = 0; row < 8; row++) {
    const oldRow = places.reduce((bits, place, i) => bits | (((row >> place) & 1) << i), 0);
    table |= ((at >> oldRow) & 1) << row;
  }
  return table;
});

const functionsOf = cached((type: CellType) => truthTables(type.logic).map(Number));

/** The table of a function of `count` inputs, given theirs, a byte for each. */
function applied(cellTable: number, count: number, inputs: number): number {
  let table = 0;
  for (let row = 0; row < 1 << count; row++) {
    let rows = (cellTable >> row) & 1 ? ALL_ROWS : 0;
    for (let pin = 0; pin < count && rows; pin++)
      rows &= (inputs >> (8 * pin)) ^ ((row >> pin) & 1 ? 0 : ALL_ROWS);
    table |= rows;
  }
  return table;
}

/** The table of a cell's output, given those of its inputs, a byte for each. */
export const tableOf = (type: CellType, output: number, inputs: number): number =>
  applied(functionsOf(type)[output], type.inputs.length, inputs);

/** Whether a cell is small and plain enough to look into. */
export const isSmall = ({ storage, opaque, inputs }: CellType): boolean =>
  !storage && !opaque && inputs.length > 0 && inputs.length <= MOST_CELL_INPUTS;

/**
 * Every way to write each net as a function of at most three others, its leaves. Only the cells for which `isOpen`
 * holds are looked into. A constant is a leaf like any other.
 */
export class Cuts {
  /** Four integers for each cut: its leaves in rising order, and its table. Cut n is net n by itself. */
  private readonly pool = new IntList();
  private readonly first: Int32Array;
  private readonly counts: Uint8Array;
  /** For each input of the cell at hand, the cut chosen; and for each number of inputs, the leaves of those so far. */
  private readonly chosen = new Int32Array(MOST_CELL_INPUTS);
  private readonly merged = new Int32Array(3 * (MOST_CELL_INPUTS + 1)).fill(NO_LEAF);

  constructor(
    private readonly netlist: Netlist,
    isOpen: (cell: number) => boolean,
  ) {
    this.first = new Int32Array(netlist.netCount);
    this.counts = new Uint8Array(netlist.netCount);
    for (let net = 0; net < netlist.netCount; net++) this.push(net, NO_LEAF, NO_LEAF, LEAVES[0]);
    const order = looseOrder(netlist);
    for (let round = levelise(netlist).loop.length > 0 ? ROUNDS_IN_LOOPS : 1; round > 0; round--)
      for (const cell of order) if (isOpen(cell)) this.cutCell(cell);
  }

  /** Visits the cuts of two or three leaves for whose table `isWanted` holds. */
  each(isWanted: (table: number) => boolean, visit: (net: Net, leaves: Net[], table: number) => void): void {
    const { items } = this.pool;
    for (let net = 0; net < this.counts.length; net++) {
      for (let at = 4 * this.first[net], left = this.counts[net]; left > 0; at += 4, left--) {
        if (items[at + 1] === NO_LEAF || !isWanted(items[at + 3])) continue;
        const leaves = [items[at], items[at + 1]];
        if (items[at + 2] !== NO_LEAF) leaves.push(items[at + 2]);
        if (!leaves.includes(net)) visit(net, leaves, items[at + 3]);
      }
    }
  }

  private cutCell(cell: number): void {
    const { pins, pinStart } = this.netlist;
    const type = typeOf(this.netlist, cell);
    const count = type.inputs.length;
    if (!isSmall(type)) return;
    functionsOf(type).forEach((table, output) => {
      const net = pins[pinStart[cell] + count + output];
      const first = this.pool.length >> 2;
      this.choose(pinStart[cell], count, 0, table, first);
      this.first[net] = first;
      this.counts[net] = (this.pool.length >> 2) - first;
    });
  }

  /** Tries each cut of input `pin` with those chosen before it. */
  private choose(pinStart: number, count: number, pin: number, table: number, first: number): void {
    if (pin === count) {
      this.addChosen(count, table, first);
      return;
    }
    const net = this.netlist.pins[pinStart + pin];
    for (let i = -1; i < this.counts[net] && (this.pool.length >> 2) - first < MOST_CUTS; i++) {
      this.chosen[pin] = i < 0 ? net : this.first[net] + i;
      if (this.merge(pin)) this.choose(pinStart, count, pin + 1, table, first);
    }
  }

  /** False if there would be more than three leaves. */
  private merge(pin: number): boolean {
    const { merged } = this;
    const { items } = this.pool;
    let old = 3 * pin;
    let added = 4 * this.chosen[pin];
    const to = old + 3;
    const end = added + 3;
    for (let i = 0; i < 3; i++) {
      const a = old < to ? merged[old] : NO_LEAF;
      const b = added < end ? items[added] : NO_LEAF;
      merged[to + i] = Math.min(a, b);
      if (a <= b) old++;
      if (b <= a) added++;
    }
    return (old === to || merged[old] === NO_LEAF) && (added === end || items[added] === NO_LEAF);
  }

  private addChosen(count: number, cellTable: number, first: number): void {
    const { items, length } = this.pool;
    const a = this.merged[3 * count];
    const b = this.merged[3 * count + 1];
    const c = this.merged[3 * count + 2];
    for (let at = 4 * first; at < length; at += 4)
      if (items[at] === a && items[at + 1] === b && items[at + 2] === c) return;
    // The inputs' tables, a byte for each.
    let inputs = 0;
    for (let pin = 0; pin < count; pin++) {
      const at = 4 * this.chosen[pin];
      let places = 0;
      for (let i = at; i < at + 3 && items[i] !== NO_LEAF; i++)
        places |= items[i] === a ? 1 : items[i] === b ? 2 : 4;
      inputs |= MOVED[256 * places + items[at + 3]] << (8 * pin);
    }
    this.push(a, b, c, applied(cellTable, count, inputs));
  }

  private push(a: Net, b: Net, c: Net, table: number): void {
    this.pool.push(a);
    this.pool.push(b);
    this.pool.push(c);
    this.pool.push(table);
  }
}
