import { call, i32, increase, routine, whileTrue } from '../kernel/code.ts';
import type { Kernel } from '../kernel/kernel.ts';
import { BLOCK_BYTES, BLOCK_LANES, countOnes } from '../kernel/routines.ts';
import { bytesFor, endOf, type RowTable, startOf } from '../kernel/row-table.ts';
import { lanesBelow, type Rows } from '../kernel/transpose.ts';
import type { DrawBlock } from '../kernel/uniform.ts';

export interface SeriesOptions {
  /** The rows whose ones are counted. */
  readonly counted: Rows;
  /** Without it, a block finds the inputs as the one before left them. */
  readonly draw?: DrawBlock;
  /** How many of the last outputs replace the last inputs after each block. */
  readonly fed?: number;
  /** Whether lanes that are not counted may be left as they are. */
  readonly skipsIdle?: boolean;
}

const MOST_BLOCKS_AT_ONCE = 2 ** 30;

/** Draws, computes and counts one block after another in a single kernel, since a call costs as much as a small block. */
export class BlockSeries {
  /** For each counted row. */
  readonly totals: Float64Array;
  /** A row with a 1 in each lane that counts. */
  private readonly marks: Int32Array;
  private marked = 0;
  private readonly kernel: Kernel;
  private readonly skipsIdle: boolean;
  /** A way to draw that cannot be part of the kernel. */
  private readonly drawApart?: DrawBlock;

  /** `expected` is how many blocks will be run, if that is known. */
  constructor(table: RowTable, { counted, draw, fed, skipsIdle = false }: SeriesOptions, expected = 0) {
    const { buffer } = table.memory;
    const [totals, marks] = [table.reserve(8 * counted.width), table.reserve(BLOCK_BYTES)];
    this.marks = new Int32Array(buffer, marks, BLOCK_BYTES / 4);
    this.skipsIdle = skipsIdle;
    this.totals = new Float64Array(buffer, totals, counted.width);
    this.drawApart = draw?.code ? undefined : draw;
    this.kernel = table.kernelOf({
      fed,
      write: (pass, vectorBytes) =>
        routine({ parameters: 4 }, (_, low, high, blocks, bytes) =>
          whileTrue(blocks, [
            [draw?.code?.(low, high) ?? [], pass(bytes)],
            call(countOnes(vectorBytes), [startOf(counted), endOf(counted), totals, marks]),
            [increase(low, 1), high.set(i32.add(high, i32.isZero(low))), increase(blocks, -1)],
          ]),
        ),
      trial: () => [0, 0, 2, BLOCK_BYTES],
    });
    this.kernel.expected = expected;
  }

  /** Runs some blocks from the one with a number, and counts their first lanes. */
  run(first: number, blocks: number, lanes: number = BLOCK_LANES): void {
    const { kernel, drawApart } = this;
    for (let part = 0; lanes !== this.marked && part < this.marks.length; part++)
      this.marks[part] = lanesBelow(lanes, part);
    this.marked = lanes;
    for (let block = first; block < first + blocks; ) {
      const count =
        kernel.isSettled && !drawApart ? Math.min(first + blocks - block, MOST_BLOCKS_AT_ONCE) : 1;
      drawApart?.(block, lanes);
      kernel.run(
        block | 0,
        Math.floor(block / 2 ** 32),
        count,
        this.skipsIdle ? bytesFor(lanes) : BLOCK_BYTES,
      );
      block += count;
    }
  }
}
