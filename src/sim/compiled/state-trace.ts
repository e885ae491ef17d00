import type { Netlist } from '../../netlist/netlist.ts';
import { remembered } from '../../support/lists.ts';
import { call, doWhile, giveBack, i32, increase, routine, vector, whileTrue } from '../kernel/code.ts';
import type { Kernel } from '../kernel/kernel.ts';
import { WORD_BYTES, WORD_LANES } from '../kernel/memory.ts';
import { endOf, startOf } from '../kernel/row-table.ts';
import { clearRows, copyLanes, type Rows } from '../kernel/transpose.ts';
import { CompiledSimulator } from './compiled.ts';

/** For rows of one word: gives each lane but the first the source's lane before it. Tells if that changed any. */
const followOf = remembered((vectorBytes) =>
  routine({ parameters: 3, vectorBytes }, (local, at, end, beforeSource) => {
    const [changes, flips] = [local('vector'), local('vector')];
    const shifted = vector.or(
      vector.shiftLeft(vector.load(beforeSource, 4), 1),
      vector.shiftRight(vector.load(beforeSource), 31),
    );
    return [
      whileTrue(i32.less(at, end), [
        flips.set(vector.and(vector.xor(shifted, vector.load(at)), vector.of(-2, -1, -1, -1))),
        [vector.store(at, vector.xor(flips, vector.load(at))), changes.set(vector.or(changes, flips))],
        [increase(at, vectorBytes), increase(beforeSource, vectorBytes)],
      ]),
      giveBack(vector.any(changes)),
    ];
  }),
);

/** A kernel that makes up to so many passes, until one changes nothing. */
function relaxation({ table, stored, next }: CompiledSimulator): Kernel {
  const [start, end] = [startOf(stored), endOf(stored)];
  const distance = startOf(next) - start - 4;
  return table.kernelOf({
    write: (pass, vectorBytes) =>
      routine({ parameters: 1 }, (local, passes) => {
        const [changed, lastChanged] = [local('i32'), local('i32')];
        const split = end - ((end - start) % vectorBytes);
        const step = [
          pass(i32.of(WORD_BYTES)),
          call(followOf(vectorBytes), [start, split, start + distance], changed),
          call(followOf(WORD_BYTES), [split, end, split + distance], lastChanged),
          [changed.set(i32.or(changed, lastChanged)), increase(passes, -1)],
        ];
        return doWhile(step, i32.select(changed, i32.of(0), passes));
      }),
    trial: () => [2],
  });
}

/** Finds the stored bits of a clocked netlist in consecutive cycles, a word of them at a time. */
export class StateTrace {
  private readonly simulator: CompiledSimulator;
  private readonly passes: Kernel;
  /** The lane of the last cycle, unless there was none since the reset. */
  private lastLane?: number;

  constructor(netlist: Netlist) {
    this.simulator = new CompiledSimulator(netlist, WORD_LANES);
    this.passes = relaxation(this.simulator);
  }

  /**
   * Takes the inputs of the next `count` cycles from some lanes, and gives rows with their stored bits.
   * Each pass hands every lane's next state to the lane after it, which makes at least one more lane right.
   * A netlist that soon forgets, such as a pipeline, needs few passes.
   */
  follow(ports: ReadonlyMap<string, Rows>, from: number, count: number): Rows {
    const { table, inputs, stored, next } = this.simulator;
    clearRows(table.inputs);
    if (this.lastLane !== undefined) copyLanes(stored, 0, next, this.lastLane, 1);
    for (const [name, rows] of inputs) copyLanes(rows, 0, ports.get(name) as Rows, from, count);
    this.passes.run(count);
    this.lastLane = count - 1;
    return stored;
  }

  reset(): void {
    this.lastLane = undefined;
  }
}
