import type { CellType } from '../netlist/cells.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { InputError } from '../support/errors.ts';
import type { CellModel, Process } from './cell-model.ts';

/** A cell with its costs. */
export interface LibraryCell extends CellType {
  readonly area: number;
  /** Delays to a rising and to a falling output, at `output * inputs.length + input`; NaN where no arc is. */
  readonly rise: readonly number[];
  readonly fall: readonly number[];
  /** For each output, the energy of one transition. */
  readonly energy: readonly number[];
  /** For a flip-flop: how long before the edge its data must settle, and its energy in every clock cycle. */
  readonly setup: number;
  readonly clockEnergy: number;
  /** The tables of a Liberty cell. The fixed figures above are then only typical, for choosing between cells. */
  readonly model?: CellModel;
  /** No mapper may choose this cell: the library says so, or it is a special one. */
  readonly dontUse?: boolean;
  /** Why the cell could not be read, with the place in its library. */
  readonly fault?: string;
}

/** A netlist made of a library's cells. */
export type MappedNetlist = Netlist<LibraryCell>;

export interface Units {
  readonly area: string;
  readonly time: string;
  readonly energy: string;
}

/** A technology: cells with costs, and the way from any netlist to those cells. */
export interface Library {
  readonly name: string;
  readonly units: Units;
  readonly cells: readonly LibraryCell[];
  /** Present if the cells come from Liberty. */
  readonly process?: Process;
  /** Set if every gate is clocked, so that no loop is combinational. */
  readonly clocksEveryGate?: boolean;
  map(netlist: Netlist): MappedNetlist;
  /** Counts that this technology is judged by, such as levels of logic. Keys are in camel case. */
  figures?(netlist: MappedNetlist): Readonly<Record<string, number>>;
}

/** What keeps a cell from being used, if anything does. Its tables are read to find out. */
export function faultOf(cell: LibraryCell): string | undefined {
  try {
    void cell.energy;
    return cell.fault;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** The slower of an arc's two delays, or NaN where there is no arc. */
export function arcDelay(cell: LibraryCell, output: number, input: number): number {
  const arc = output * cell.inputs.length + input;
  return Math.max(cell.rise[arc], cell.fall[arc]);
}
