import type { Builder, NetlistBuilder } from '../../netlist/builder.ts';
import type { Word } from '../../netlist/words.ts';
import { muxTree } from './mux-tree.ts';
import { plaCell, romCell } from './planes.ts';

/**
 * `cell` leaves the choice to the library. `rom` decodes every address. `pla` has minimised products, which
 * the outputs share. `tree` is a shared multiplexer tree, with the address bits in the best order found.
 */
export const TABLE_STYLES = ['cell', 'rom', 'pla', 'tree'] as const;
export type TableStyle = (typeof TABLE_STYLES)[number];

/** `c.table` in a given style. A ROM or a PLA stays one cell, so that a library can price its planes. */
export function styledTable(
  c: Builder,
  address: Word,
  width: number,
  entry: (address: bigint) => bigint | undefined,
  style: TableStyle,
): Word {
  if (style === 'cell') return c.table(address, width, entry);
  if (style === 'tree') return muxTree(c, address, width, entry);
  return (c as NetlistBuilder).table(address, width, entry, style === 'rom' ? romCell : plaCell);
}
