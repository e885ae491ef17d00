import type { LibraryCell, MappedNetlist } from '../../library/library.ts';
import { Draft } from '../../netlist/draft.ts';
import { fanoutOf } from '../../netlist/netlist.ts';
import type { Net } from '../../netlist/words.ts';
import { chunks, sum } from '../../support/lists.ts';
import { driveOf } from './drive.ts';
import { originOf } from './rewriting.ts';
import type { Sizer } from './sizing.ts';
import type { Stock } from './stock.ts';

/** No net but a clock or a constant keeps more readers than this. */
export const MOST_READERS = 16;
/** What each buffer of a tree drives. */
const TREE_FANOUT = 10;

/** A pin that reads a net: one of the netlist, or that of a new buffer. */
interface Sink {
  readonly capacitance: number;
  readonly price: number;
  readonly block: number;
  connect(net: Net): void;
}

/**
 * Puts a tree of buffers on each net with too many readers. With `shield`, also moves the less critical readers
 * of any net behind a buffer, where the sizer's prices say that it pays. Clocks stay ideal.
 */
export function addBuffers(
  sizer: Sizer,
  stock: Stock,
  { shield }: { readonly shield: boolean },
): MappedNetlist | undefined {
  const { netlist, cells } = sizer;
  const { pinStart, drivers, cellBlocks } = netlist;
  const fanout = fanoutOf(netlist);
  const pins = netlist.pins.slice();
  const draft = Draft.around<LibraryCell>(netlist);
  const added: { cell: LibraryCell; pins: Net[]; block: number }[] = [];

  const behind = (cell: LibraryCell, sinks: readonly Sink[], net: Net): Sink => {
    const buffer = { cell, pins: [net, draft.addNet()], block: cellBlocks[drivers[net]] ?? sinks[0].block };
    added.push(buffer);
    for (const sink of sinks) sink.connect(buffer.pins[1]);
    return {
      capacitance: driveOf(cell).capacitance[0],
      price: sum(sinks.map(({ price }) => price)),
      block: buffer.block,
      connect: (source) => {
        buffer.pins[0] = source;
      },
    };
  };

  for (let net = 2; net < netlist.netCount && stock.buffers.length > 0; net++) {
    const [first, end] = [fanout.start[net], fanout.start[net + 1]];
    if (
      end - first <= (shield ? 1 : MOST_READERS) ||
      sizer.isClock[net] ||
      cells[drivers[net]]?.inputs.length === 0
    )
      continue;
    let sinks = Array.from(fanout.cells.subarray(first, end), (cell, i): Sink => {
      const pin = fanout.pins[first + i];
      return {
        capacitance: driveOf(cells[cell]).capacitance[pin],
        price: sizer.pinPrices[pinStart[cell] + pin],
        block: cellBlocks[cell],
        connect: (source) => {
          pins[pinStart[cell] + pin] = source;
        },
      };
    }).sort((a, b) => a.price - b.price);
    const shielding = shield ? bestShield(sizer, stock, net, sinks) : undefined;
    if (shielding) behind(shielding.cell, sinks.slice(0, shielding.count), net);
    while (!shield && sinks.length > MOST_READERS) {
      const size = Math.ceil(sinks.length / Math.ceil(sinks.length / TREE_FANOUT));
      sinks = chunks(sinks, size).map((group) => behind(stock.buffers[0], group, net));
    }
  }
  if (added.length === 0) return undefined;

  cells.forEach((type, cell) => {
    draft.addCell(type, pins.subarray(pinStart[cell], pinStart[cell + 1]), originOf(netlist, cell));
  });
  for (const buffer of added) draft.addCell(buffer.cell, buffer.pins, { block: buffer.block });
  return draft.finish();
}

/** The buffer, and how many of the least critical sinks to put behind it, that save most. */
function bestShield(
  sizer: Sizer,
  stock: Stock,
  net: Net,
  sinks: readonly Sink[],
): { cell: LibraryCell; count: number } | undefined {
  const priceOfLoad = (sizer.netPrices[net] + sizer.basePrice) * sizer.resistances[net];
  let best: { cell: LibraryCell; count: number } | undefined;
  let [mostSaved, load, price] = [0, 0, 0];
  for (const [i, sink] of sinks.entries()) {
    load += sink.capacitance;
    price += sink.price;
    for (const cell of stock.buffers) {
      if (stock.areaOf(cell) >= priceOfLoad * load) break;
      const { capacitance, intrinsic, resistance } = driveOf(cell);
      const spent =
        stock.areaOf(cell) + price * intrinsic[0] + (price + sizer.basePrice) * resistance[0] * load;
      const saved = priceOfLoad * (load - capacitance[0]) - spent;
      if (!(saved > mostSaved)) continue;
      mostSaved = saved;
      best = { cell, count: i + 1 };
    }
  }
  return best;
}
