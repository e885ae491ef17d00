import { i32, increase, routine, whileTrue } from '../kernel/code.ts';
import type { Kernel } from '../kernel/kernel.ts';
import { BLOCK_BYTES, BLOCK_LANES } from '../kernel/routines.ts';
import { bytesFor, OnesCounter, type RowTable } from '../kernel/row-table.ts';
import type { Rows } from '../kernel/transpose.ts';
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
  private readonly counter: OnesCounter;
  private readonly kernel: Kernel;
  private readonly skipsIdle: boolean;
  /** A way to draw that cannot be part of the kernel. */
  private readonly drawApart?: DrawBlock;

  /** `expected` is how many blocks will be run, if that is known. */
  constructor(table: RowTable, { counted, draw, fed, skipsIdle = false }: SeriesOptions, expected = 0) {
    const counter = new OnesCounter(table, counted);
    this.counter = counter;
    this.skipsIdle = skipsIdle;
    this.totals = counter.totals;
    this.drawApart = draw?.code ? undefined : draw;
    this.kernel = table.kernelOf({
      fed,
      write: (pass, vectorBytes) =>
        routine({ parameters: 4 }, (_, low, high, blocks, bytes) =>
          whileTrue(blocks, [
            [draw?.code?.(low, high) ?? [], pass(bytes), counter.code(vectorBytes)],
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
    this.counter.mark(lanes);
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
