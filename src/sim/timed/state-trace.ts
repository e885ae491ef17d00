import type { Netlist } from '../../netlist/netlist.ts';
import { CompiledSimulator } from '../compiled/compiled.ts';
import { WORD_LANES } from '../kernel/memory.ts';
import { follow } from '../kernel/routines.ts';
import { endOf, startOf } from '../kernel/row-table.ts';
import { clearRows, copyLanes, type Rows } from '../kernel/transpose.ts';
import { asWasm, type Run } from '../kernel/wasm/compile.ts';

/** Finds the stored bits of a clocked netlist in consecutive cycles, a word of them at a time. */
export class StateTrace {
  private readonly simulator: CompiledSimulator;
  private readonly shift: Run;
  /** The lane of the last cycle, unless there was none since the reset. */
  private lastLane?: number;

  constructor(netlist: Netlist) {
    this.simulator = new CompiledSimulator(netlist, WORD_LANES);
    this.shift = asWasm(follow(), this.simulator.table.memory);
  }

  /**
   * Takes the inputs of the next `count` cycles from some lanes, and gives rows with their stored bits.
   * Each pass hands every lane's next state to the lane after it, which makes at least one more lane right.
   * A netlist that soon forgets, such as a pipeline, needs few passes.
   */
  follow(ports: ReadonlyMap<string, Rows>, from: number, count: number): Rows {
    const { simulator } = this;
    const { table, inputs, stored, next } = simulator;
    clearRows(table.inputs);
    if (this.lastLane !== undefined) copyLanes(stored, 0, next, this.lastLane, 1);
    for (const [name, rows] of inputs) copyLanes(rows, 0, ports.get(name) as Rows, from, count);
    for (let pass = 0; pass < count; pass++) {
      simulator.settle();
      if (!this.shift(startOf(stored), endOf(stored), startOf(next))) break;
    }
    this.lastLane = count - 1;
    return stored;
  }

  reset(): void {
    this.lastLane = undefined;
  }
}
