import { flatten } from '../../netlist/logic/flatten.ts';
import { type Netlist, type Port, storageCells } from '../../netlist/netlist.ts';
import type { PortShape } from '../../spec/spec.ts';
import { RowTable, rowsByPort, someRows } from '../kernel/row-table.ts';
import { clearRows, copyRows, type Rows, readValues, writeValues } from '../kernel/transpose.ts';

export const portShapes = (ports: readonly Port[]): PortShape[] =>
  ports.map(({ name, nets }) => ({ name, width: nets.length }));

/** The functional engine: many independent copies of a netlist, one to a lane, with no delays and no X. */
export class CompiledSimulator {
  readonly table: RowTable;
  readonly lanes: number;
  readonly inputs: ReadonlyMap<string, Rows>;
  readonly outputs: ReadonlyMap<string, Rows>;
  /** The stored bits, and their next values. */
  readonly stored: Rows;
  readonly next: Rows;

  constructor(netlist: Netlist, lanes?: number) {
    const table = new RowTable(flatten(netlist), lanes);
    const storedBits = storageCells(netlist).length;
    this.table = table;
    this.lanes = table.lanes;
    this.inputs = rowsByPort(table.inputs, portShapes(netlist.inputs));
    this.outputs = rowsByPort(table.outputs, portShapes(netlist.outputs));
    this.stored = someRows(table.inputs, table.inputs.width - storedBits);
    this.next = someRows(table.outputs, table.outputs.width - storedBits);
  }

  /** Sets an input port: one value for each lane, from the first. */
  set(port: string, values: readonly bigint[]): void {
    writeValues(this.inputs.get(port) as Rows, values);
  }

  /** Computes the outputs of the first `count` lanes from the inputs and the stored bits. */
  settle(count: number = this.lanes): void {
    this.table.run(count);
  }

  get(port: string, count: number): bigint[] {
    return readValues(this.outputs.get(port) as Rows, count);
  }

  /** A rising edge: stores what the last `settle` found on the flip-flops' data inputs. */
  clock(): void {
    copyRows(this.stored, this.next);
  }

  /** Clears every flip-flop. */
  reset(): void {
    clearRows(this.stored);
  }
}
