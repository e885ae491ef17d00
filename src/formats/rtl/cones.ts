import { INV } from '../../netlist/cells.ts';
import { fanoutOf, type Netlist, typeOf } from '../../netlist/netlist.ts';
import { ALL_ROWS, LEAVES, tableOf } from '../../netlist/recognition/cuts.ts';
import type { Find, Phase } from '../../netlist/recognition/recognise.ts';
import type { Net } from '../../netlist/words.ts';
import { outputBits } from './origins.ts';

/** A find, with the cells between its inputs and its outputs. */
export interface Cone extends Find {
  /** In rising order. An inverter on an input or an output is not among them, since it may have other readers. */
  readonly cells: readonly number[];
  /** The innermost block that holds them all. */
  readonly block: number;
  /** Whether other logic reads a net between them, and whether such a net has a name. */
  readonly isShared: boolean;
  readonly hidesName: boolean;
}

/** No one writes a cell of three inputs with more gates than this. */
const MOST_GATES = 96;
const UNKNOWN = -1;

/** Follows finds back through the cells for which `isOpen` holds, and works out their functions afresh on the way. */
export class ConeTracer {
  /** For each net that the trace at hand has met: the number of that trace, and its truth table over the inputs. */
  private readonly traces: Int32Array;
  private readonly tables: Int32Array;
  private trace = 0;
  private inputs: readonly Phase[] = [];
  private ends: Net[] = [];
  private cells: number[] = [];
  /** The inputs as they are met, with the gates that lie between each and the first output. */
  private met: { input: Phase; depth: number }[] = [];

  constructor(
    private readonly netlist: Netlist,
    private readonly isOpen: (cell: number) => boolean,
  ) {
    this.traces = new Int32Array(netlist.netCount);
    this.tables = new Int32Array(netlist.netCount);
  }

  /**
   * Undefined unless the cells compute exactly what the find says. Where the cell's inputs may come in any order, they
   * go as written, but with those first that pass more gates. So the carry in of a full adder comes last.
   */
  coneOf(find: Find, isSymmetric: boolean): Cone | undefined {
    const { type, inputs, outputs } = find;
    this.trace++;
    this.inputs = inputs;
    this.ends = [...inputs, ...outputs].map(({ net }) => net);
    [this.cells, this.met] = [[], []];
    const inPhase = ({ inverted }: Phase, table: number): number => (inverted ? table ^ ALL_ROWS : table);
    const given = inputs.reduce((bytes, input, i) => bytes | (inPhase(input, LEAVES[i]) << (8 * i)), 0);
    if (outputs.some((output, i) => this.tableAt(output.net, 0) !== inPhase(output, tableOf(type, i, given))))
      return undefined;

    const cells = this.cells.sort((a, b) => a - b);
    return {
      type,
      inputs: isSymmetric ? this.met.sort((a, b) => b.depth - a.depth).map(({ input }) => input) : inputs,
      outputs,
      cells,
      block: cells.reduce(
        (block, cell) => this.commonBlock(block, this.netlist.cellBlocks[cell]),
        this.netlist.cellBlocks[cells[0]],
      ),
      isShared: this.anyInner(find, (net) => this.isReadElsewhere(net)),
      hidesName: this.anyInner(find, (net) => this.netlist.netNames[net] !== undefined),
    };
  }

  private tableAt(net: Net, depth: number): number {
    const { netlist, traces, tables } = this;
    if (traces[net] === this.trace) return tables[net];
    traces[net] = this.trace;
    const leaf = this.inputs.findIndex((input) => input.net === net);
    // A loop that comes back here finds it unknown.
    tables[net] = leaf < 0 ? UNKNOWN : LEAVES[leaf];
    if (leaf >= 0) this.met.push({ input: this.inputs[leaf], depth });
    const cell = netlist.drivers[net];
    if (leaf >= 0 || cell < 0 || !this.isOpen(cell) || depth + this.cells.length > MOST_GATES)
      return tables[net];

    const type = typeOf(netlist, cell);
    const first = netlist.pinStart[cell];
    let given = 0;
    for (let pin = 0; pin < type.inputs.length; pin++) {
      const table = this.tableAt(netlist.pins[first + pin], depth + Number(type !== INV));
      if (table === UNKNOWN) return UNKNOWN;
      given |= table << (8 * pin);
    }
    if (type === INV && this.ends.includes(netlist.pins[first])) this.ends.push(net);
    else if (!this.cells.includes(cell)) this.cells.push(cell);
    const firstOutput = first + type.inputs.length;
    tables[net] = tableOf(type, netlist.pins.indexOf(net, firstOutput) - firstOutput, given);
    return tables[net];
  }

  /** Whether `test` holds for a net that the cells drive and the find's cell would not. */
  private anyInner({ outputs }: Find, test: (net: Net) => boolean): boolean {
    const { pins, pinStart } = this.netlist;
    for (const cell of this.cells) {
      for (
        let pin = pinStart[cell] + typeOf(this.netlist, cell).inputs.length;
        pin < pinStart[cell + 1];
        pin++
      )
        if (!outputs.some(({ net }) => net === pins[pin]) && test(pins[pin])) return true;
    }
    return false;
  }

  private isReadElsewhere(net: Net): boolean {
    const { start, cells } = fanoutOf(this.netlist);
    for (let at = start[net]; at < start[net + 1]; at++) if (!this.cells.includes(cells[at])) return true;
    return outputBits(this.netlist).has(net) || this.ends.includes(net);
  }

  private commonBlock(first: number, second: number): number {
    let [a, b] = [first, second];
    while (a !== b) [a, b] = [Math.min(a, b), this.netlist.blocks[Math.max(a, b)].parent];
    return a;
  }
}
