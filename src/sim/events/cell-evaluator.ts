import type { CellType } from '../../netlist/cells.ts';
import { evaluateNodes, literalValue, UNKNOWN } from '../../netlist/logic/evaluate.ts';
import { type Logic, nodeCount } from '../../netlist/logic/logic.ts';
import type { Netlist } from '../../netlist/netlist.ts';

/** Cells with up to this many inputs remember their outputs for each combination seen. */
const MEMO_INPUTS = 6;
const MEMO_OUTPUTS = 15;

/** Computes single cells over 0, 1 and X, and keeps the bits that flip-flops store. */
export class CellEvaluator {
  /** The outputs of the cell evaluated last. */
  readonly results: Uint8Array;
  private readonly nodes: Uint8Array;
  private readonly memos: (Int32Array | undefined)[];
  private readonly stored: Uint8Array;
  /** What each flip-flop saw when last evaluated. An edge takes the data from before its own instant. */
  private readonly lastData: Uint8Array;
  private readonly lastClock: Uint8Array;

  constructor(
    private readonly netlist: Netlist,
    private readonly values: Uint8Array,
  ) {
    const most = (size: (logic: Logic) => number): number =>
      Math.max(0, ...netlist.types.map(({ logic }) => size(logic)));
    this.results = new Uint8Array(most((logic) => logic.outputs.length));
    this.nodes = new Uint8Array(most(nodeCount));
    this.memos = netlist.types.map(({ inputs, outputs, storage }) =>
      !storage && inputs.length <= MEMO_INPUTS && outputs.length <= MEMO_OUTPUTS
        ? new Int32Array(4 ** inputs.length).fill(-1)
        : undefined,
    );
    this.stored = new Uint8Array(netlist.cellCount);
    this.lastData = new Uint8Array(netlist.cellCount);
    this.lastClock = new Uint8Array(netlist.cellCount).fill(UNKNOWN);
  }

  evaluate(cell: number): void {
    const { netlist, results } = this;
    const type = netlist.types[netlist.cellTypes[cell]];
    const memo = this.memos[netlist.cellTypes[cell]];
    if (!memo) {
      this.compute(cell);
      if (type.storage) this.update(cell, type);
      return;
    }
    const first = netlist.pinStart[cell];
    let key = 0;
    for (let pin = type.inputs.length - 1; pin >= 0; pin--)
      key = 4 * key + this.values[netlist.pins[first + pin]];
    if (memo[key] < 0) {
      this.compute(cell);
      memo[key] = type.outputs.reduce((packed, _, output) => packed | (results[output] << (2 * output)), 0);
    }
    for (let output = 0; output < type.outputs.length; output++)
      results[output] = (memo[key] >> (2 * output)) & 3;
  }

  /** Clears every stored bit. */
  reset(): void {
    this.stored.fill(0);
  }

  /** Takes in the data at a rising edge, and then whatever a latch's gate, a clear or a preset forces. */
  private update(cell: number, { storage, outputs, logic }: CellType): void {
    const { results } = this;
    const store = (value: number): void => {
      if (value === this.stored[cell]) return;
      this.stored[cell] = value;
      this.compute(cell);
    };
    const clock = results[outputs.length + 1];
    if (storage === 'flip-flop' && this.lastClock[cell] === 0 && clock === 1) store(this.lastData[cell]);
    // At first a clear or gate may still be unknown, and must not spoil the bit.
    const forced = logic.outputs.length > outputs.length + 2 ? results[outputs.length + 2] : UNKNOWN;
    if (forced !== UNKNOWN) store(forced);
    this.lastClock[cell] = clock;
    this.lastData[cell] = results[outputs.length];
  }

  private compute(cell: number): void {
    const { netlist, nodes } = this;
    const { inputs, logic, storage } = netlist.types[netlist.cellTypes[cell]];
    for (let pin = 0; pin < inputs.length; pin++)
      nodes[pin + 1] = this.values[netlist.pins[netlist.pinStart[cell] + pin]];
    if (storage) nodes[inputs.length + 1] = this.stored[cell];
    evaluateNodes(logic, nodes);
    for (let i = 0; i < logic.outputs.length; i++) this.results[i] = literalValue(nodes, logic.outputs[i]);
  }
}
