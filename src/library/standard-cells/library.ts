import type { CellType } from '../../netlist/cells.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { levelise } from '../../netlist/order.ts';
import { cached } from '../../support/lists.ts';
import type { Library, MappedNetlist } from '../library.ts';
import { addBuffers } from './buffering.ts';
import { lowerCells } from './lowering.ts';
import { mergeGates } from './merging.ts';
import { chooseCells } from './polarity.ts';
import { Sizer } from './sizing.ts';
import { Stock } from './stock.ts';

/** Rounds of sizing after each change of buffers, and how often buffers are tried. Large netlists get less. */
const effortFor = ({ cellCount }: Netlist): { rounds: number; shields: number } =>
  cellCount <= 50_000 ? { rounds: 10, shields: 3 } : { rounds: 4, shields: 1 };

/** Gives the cells of a Liberty library their mapper. docs/mapping.md tells its steps. */
export function standardCellLibrary(liberty: Omit<Library, 'map'>): Library {
  const own = new Set<CellType>(liberty.cells);
  const isOwn = (type: CellType): boolean => own.has(type);
  let stock: Stock | undefined;
  const map = (netlist: Netlist): MappedNetlist => {
    if (netlist.cellCount > 0 && netlist.types.every(isOwn)) return netlist as MappedNetlist;
    stock ??= new Stock(liberty.name, liberty.cells);
    const mapped = chooseCells(mergeGates(lowerCells(netlist, stock, isOwn), stock), stock, isOwn);
    // Whoever placed library cells has chosen their sizes and buffers.
    return netlist.types.some(isOwn) || levelise(mapped).loop.length > 0
      ? mapped
      : bufferAndSize(mapped, stock);
  };
  return { ...liberty, map: cached(map) };
}

function bufferAndSize(netlist: MappedNetlist, stock: Stock): MappedNetlist {
  const { rounds, shields } = effortFor(netlist);
  const plain = new Sizer(netlist, stock);
  const withTrees = addBuffers(plain, stock, { shield: false });
  let best = (withTrees ? new Sizer(withTrees, stock) : plain).size(rounds);
  for (let attempt = 0; attempt < shields; attempt++) {
    const shielded = addBuffers(best, stock, { shield: true });
    const sized = shielded && new Sizer(shielded, stock).size(rounds);
    if (!sized || sized.cost >= best.cost) break;
    best = sized;
  }
  return best.result();
}
