import type { CellType } from '../../netlist/cells.ts';
import { evaluateNodes, literalValue, UNKNOWN } from '../../netlist/logic/evaluate.ts';
import { type Logic, nodeCount } from '../../netlist/logic/logic.ts';
import { type Netlist, typeOf } from '../../netlist/netlist.ts';

/**
 * A cell's state, two bits for each of: the stored bit, and the clock and the data when it was last evaluated.
 * An edge takes the data from before its own instant.
 */
const STATE_BITS = 6;
const FIRST_STATE = UNKNOWN << 2;
const MOST_KEY_BITS = { plain: 12, storage: 16 };

/** An entry of a table holds two bits for each output, and above those the next key. It is never 0. */
export const OUTPUT_BITS = 12;
export const KEY_MASK = 0xffff;
const FILLED = 1 << 30;
export const NO_TABLE = -1;

/**
 * Computes single cells over 0, 1 and X. A small cell is looked up by its key: two bits for each input, then its state.
 * The tables fill as keys are met.
 */
export class CellEvaluator {
  /** The size of all tables together. */
  readonly entries: number;
  /** The outputs of the cell computed last. */
  readonly results: Uint8Array;
  private readonly tableStart: number[] = [];
  private readonly nodes: Uint8Array;
  /** For the cells that have no table. */
  private readonly states: Uint8Array;

  constructor(private readonly netlist: Netlist) {
    const most = (size: (logic: Logic) => number): number =>
      netlist.types.reduce((found, { logic }) => Math.max(found, size(logic)), 0);
    this.results = new Uint8Array(most((logic) => logic.outputs.length));
    this.nodes = new Uint8Array(most(nodeCount));
    this.states = new Uint8Array(netlist.cellCount).fill(FIRST_STATE);
    let size = 0;
    for (const { inputs, outputs, storage } of netlist.types) {
      const bits = 2 * inputs.length + (storage ? STATE_BITS : 0);
      const fits = bits <= MOST_KEY_BITS[storage ? 'storage' : 'plain'] && 2 * outputs.length <= OUTPUT_BITS;
      this.tableStart.push(fits ? size : NO_TABLE);
      if (fits) size += 2 ** bits;
    }
    this.entries = size;
  }

  tableOf(cell: number): number {
    return this.tableStart[this.netlist.cellTypes[cell]];
  }

  firstKey(cell: number, values: Int32Array): number {
    const { inputs, storage } = typeOf(this.netlist, cell);
    const { pins, pinStart } = this.netlist;
    return inputs.reduceRight(
      (key, _, pin) => (key << 2) | values[pins[pinStart[cell] + pin]],
      storage ? FIRST_STATE : 0,
    );
  }

  /** Clears the bit that a cell stores, and gives its new key. */
  clear(cell: number, key: number): number {
    this.states[cell] &= ~3;
    return key & ~(3 << (2 * typeOf(this.netlist, cell).inputs.length));
  }

  entryOf(cell: number, key: number): number {
    const type = typeOf(this.netlist, cell);
    const inputBits = 2 * type.inputs.length;
    for (let pin = 0; pin < type.inputs.length; pin++) this.nodes[pin + 1] = (key >> (2 * pin)) & 3;
    const next = (this.step(type, key >> inputBits) << inputBits) | (key & ((1 << inputBits) - 1));
    return type.outputs.reduce(
      (packed, _, output) => packed | (this.results[output] << (2 * output)),
      FILLED | (next << OUTPUT_BITS),
    );
  }

  /** For a cell with no table. */
  evaluate(cell: number, values: Int32Array): void {
    const type = typeOf(this.netlist, cell);
    const { pins, pinStart } = this.netlist;
    for (let pin = 0; pin < type.inputs.length; pin++)
      this.nodes[pin + 1] = values[pins[pinStart[cell] + pin]];
    this.states[cell] = this.step(type, this.states[cell]);
  }

  /** Takes in the data at a rising edge, and then whatever a latch's gate, a clear or a preset forces. Gives the next state. */
  private step(type: CellType, state: number): number {
    const { results } = this;
    const { storage, outputs, logic } = type;
    let stored = state & 3;
    this.compute(type, stored);
    if (!storage) return 0;
    const store = (value: number): void => {
      if (value !== stored) this.compute(type, value);
      stored = value;
    };
    const clock = results[outputs.length + 1];
    if (storage === 'flip-flop' && ((state >> 2) & 3) === 0 && clock === 1) store(state >> 4);
    // At first a clear or gate may still be unknown, and must not spoil the bit.
    const forced = logic.outputs.length > outputs.length + 2 ? results[outputs.length + 2] : UNKNOWN;
    if (forced !== UNKNOWN) store(forced);
    return stored | (clock << 2) | (results[outputs.length] << 4);
  }

  private compute({ inputs, logic, storage }: CellType, stored: number): void {
    const { nodes } = this;
    if (storage) nodes[inputs.length + 1] = stored;
    evaluateNodes(logic, nodes);
    for (let i = 0; i < logic.outputs.length; i++) this.results[i] = literalValue(nodes, logic.outputs[i]);
  }
}
