import { bitLength } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { type Code, call, type Routine, type Value } from './code.ts';
import { draw, drawMinusOne, drawPlusOne, fill, GENERATOR_BYTES, seed as seedGenerator } from './routines.ts';
import { endOf, type RowTable, someRows, startOf } from './row-table.ts';
import type { Rows } from './transpose.ts';
import { asWasm, type Run } from './wasm/compile.ts';

/** Fills at least the first `count` lanes with a block of a random stream. Blocks may be asked for in any order. */
export interface DrawBlock {
  (block: number, count: number): void;
  /** The same inside a kernel, if it can be done there, from the two halves of the block's number. */
  readonly code?: (low: Value, high: Value) => Code;
}

/** A call that fills some rows. */
interface Span {
  readonly filler: Routine;
  readonly start: number;
  end: number;
  readonly most: number;
}

/** Draws a number in 0..range-1 for each of some groups of rows. */
export function uniformBlocks(
  table: RowTable,
  fields: readonly { readonly rows: Rows; readonly range: bigint }[],
  seed: number,
): DrawBlock {
  const generator = table.reserve(GENERATOR_BYTES);
  const spans: Span[] = [];
  for (const { rows, range } of fields.filter((field) => field.range > 1n)) {
    const used = someRows(rows, 0, bitLength(range - 1n));
    const [start, end, previous] = [startOf(used), endOf(used), spans.at(-1)];
    const form = specialForm(range);
    const filler = form ? [drawMinusOne, fill, drawPlusOne][form.offset + 1]() : draw();
    const most = form ? 0 : table.reserve(4 * used.width);
    if (!form)
      rows.memory.set(
        Array.from((range - 1n).toString(2), (digit) => -digit),
        most / 4,
      );
    if (filler === fill() && previous?.filler === filler && previous.end === start) previous.end = end;
    else spans.push({ filler, start, end, most });
  }
  const code = (low: Value, high: Value): Code => [
    call(seedGenerator(), [generator, seed, low, high]),
    spans.map(({ filler, start, end, most }) =>
      call(filler, [generator, start, end, ...(most ? [most] : [])]),
    ),
  ];
  const runOf = (each: Routine): Run => asWasm(each, table.memory);
  const drawBlock = (block: number): void => {
    runOf(seedGenerator())(generator, seed | 0, block | 0, Math.floor(block / 2 ** 32));
    for (const { filler, start, end, most } of spans) runOf(filler)(generator, start, end, most);
  };
  return Object.assign(drawBlock, { code });
}
