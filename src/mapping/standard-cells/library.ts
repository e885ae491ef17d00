import type { Library, MappedNetlist } from '../../library/library.ts';
import type { CellType } from '../../netlist/cells.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { levelise } from '../../netlist/order.ts';
import { cached } from '../../support/lists.ts';
import { addBuffers } from './buffering.ts';
import { lowerCells } from './lowering.ts';
import { mergeGates } from './merging.ts';
import { chooseCells, type Leaning } from './polarity.ts';
import { DELAY_EXPONENT, Sizer } from './sizing.ts';
import { Stock } from './stock.ts';

/** One greedy choice can be unlucky, and that would show as a difference between designs. So several are tried. */
const LEANINGS: readonly Leaning[] = [
  { haste: 1, feltReaders: 4 },
  { haste: 4, feltReaders: 8 },
  { haste: 0.4, feltReaders: 2 },
  { haste: 4, feltReaders: 2 },
];

/** How many leanings are tried, how often buffers are added, and the rounds of sizing after each time. */
const EFFORTS = [
  { upToCells: 3000, leanings: 4, shields: 3, rounds: 10 },
  { upToCells: 30_000, leanings: 1, shields: 3, rounds: 10 },
  { upToCells: Infinity, leanings: 1, shields: 1, rounds: 4 },
];

/**
 * Gives the cells of a Liberty library their mapper; docs/mapping.md tells its steps.
 * `delayOf` is the timer, which picks among the mapper's attempts.
 */
export function standardCellLibrary(
  liberty: Omit<Library, 'map'>,
  delayOf: (netlist: MappedNetlist) => number,
): Library {
  const own = new Set<CellType>(liberty.cells);
  const isOwn = (type: CellType): boolean => own.has(type);
  let stock: Stock | undefined;
  const map = (netlist: Netlist): MappedNetlist => {
    if (netlist.cellCount > 0 && netlist.types.every(isOwn)) return netlist as MappedNetlist;
    stock ??= new Stock(liberty.name, liberty.cells);
    const gates = mergeGates(lowerCells(netlist, stock, isOwn), stock);
    // Whoever placed library cells has chosen their sizes and buffers.
    if (netlist.types.some(isOwn) || levelise(gates).loop.length > 0)
      return chooseCells(gates, stock, isOwn, LEANINGS[0]);
    let best: { netlist: MappedNetlist; cost: number } | undefined;
    for (const { attempt, area } of attempts(gates, stock)) {
      const cost = area * delayOf(attempt) ** DELAY_EXPONENT;
      if (!best || cost < best.cost) best = { netlist: attempt, cost };
    }
    return best?.netlist as MappedNetlist;
  };
  return { ...liberty, map: cached(map) };
}

function* attempts(gates: Netlist, stock: Stock): Generator<{ attempt: MappedNetlist; area: number }> {
  const { leanings, shields, rounds } =
    EFFORTS.find(({ upToCells }) => gates.cellCount <= upToCells) ?? EFFORTS[0];
  for (const leaning of LEANINGS.slice(0, leanings)) {
    const plain = chooseCells(gates, stock, () => false, leaning);
    let netlist: MappedNetlist | undefined =
      addBuffers(new Sizer(plain, stock), stock, { shield: false }) ?? plain;
    for (let shielded = 0; netlist; shielded++) {
      const sizer: Sizer = new Sizer(netlist, stock).size(rounds);
      yield { attempt: sizer.result(), area: sizer.area };
      netlist = shielded < shields ? addBuffers(sizer, stock, { shield: true }) : undefined;
    }
  }
}
