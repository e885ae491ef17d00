import { components } from '../../support/components.ts';
import { LIMITS } from '../../support/limits.ts';
import { cached, sum } from '../../support/lists.ts';
import { type CellType, combinationalPins } from '../cells.ts';
import { Draft } from '../draft.ts';
import { fanoutOf, type Netlist, netName, outputNets, typeOf } from '../netlist.ts';
import { cellOrder, hasLoop, looseOrder } from '../order.ts';
import type { Net } from '../words.ts';

/** Cells that each feed all the others with no register between. */
export interface Loop {
  readonly cells: readonly number[];
  /** Nets that every way round passes. Their values are the loop's state. */
  readonly feedback: readonly Net[];
}

export { hasLoop };

/** Trying a net as the next to cut takes a walk over the loop's cells. These many are walked for each cut. */
const MOST_WALKED = 200_000;

/** The combinational loops, each before those that it feeds. */
export const loopsOf: (netlist: Netlist) => Loop[] = cached((netlist: Netlist) => {
  if (!hasLoop(netlist)) return [];
  const fanout = fanoutOf(netlist);
  const readersOf = (net: Net): number[] =>
    [...fanout.cells.subarray(fanout.start[net], fanout.start[net + 1])].filter((cell, i) =>
      combinationalPins(typeOf(netlist, cell)).includes(fanout.pins[fanout.start[net] + i]),
    );
  const circlesIn = (cells: Iterable<number>, cut: readonly Net[]): number[][] => {
    const next = (cell: number): number[] =>
      [...outputNets(netlist, cell)].filter((net) => !cut.includes(net)).flatMap(readersOf);
    return components(new Set(cells), next).filter(
      ([cell, other]) => other !== undefined || next(cell).includes(cell),
    );
  };

  return circlesIn(netlist.cellTypes.keys(), []).map((cells) => {
    // A register that lies in a loop by its clock or its reset is no matter of stable states.
    if (cells.some((cell) => typeOf(netlist, cell).storage)) cellOrder(netlist);
    const feedback: Net[] = [];
    let left = cells;
    while (left.length > 0 && feedback.length < LIMITS.feedbackNets) {
      let best = { net: 0, size: Infinity, left };
      for (const net of candidates(netlist, left, feedback, readersOf)) {
        const circles = circlesIn(left, [...feedback, net]);
        const size = sum(circles.map(({ length }) => length));
        if (size < best.size) best = { net, size, left: circles.flat() };
        if (size === 0) break;
      }
      feedback.push(best.net);
      left = best.left;
    }
    // A loop that is too tangled to verify is still cut, for mapping, though not at the fewest nets.
    const rest = left.length > 0 ? runningBack(netlist, left, readersOf) : [];
    return { cells, feedback: [...new Set([...feedback, ...rest])] };
  });
});

/** Named nets come first, and among them those that run back to the earliest cell, as an end-around carry does. */
function candidates(
  netlist: Netlist,
  cells: readonly number[],
  cut: readonly Net[],
  readersOf: (net: Net) => number[],
): Net[] {
  const inside = new Set(cells);
  return cells
    .flatMap((cell) => [...outputNets(netlist, cell)])
    .map((net) => ({
      net,
      unnamed: Number(!netlist.netNames[net]),
      reader: readersOf(net).find((cell) => inside.has(cell)) ?? -1,
    }))
    .filter(({ net, reader }) => reader >= 0 && !cut.includes(net))
    .sort((a, b) => a.unnamed - b.unnamed || a.reader - b.reader)
    .slice(0, Math.ceil(MOST_WALKED / cells.length))
    .map(({ net }) => net);
}

/** The nets of some cells that are read by one of them that comes no later. */
function runningBack(netlist: Netlist, cells: readonly number[], readersOf: (net: Net) => number[]): Net[] {
  const inside = new Set(cells);
  const places = new Map(
    [...looseOrder(netlist).filter((cell) => inside.has(cell))].map((cell, i) => [cell, i]),
  );
  return [...places].flatMap(([cell, place]) =>
    [...outputNets(netlist, cell)].filter((net) =>
      readersOf(net).some((reader) => (places.get(reader) ?? Infinity) <= place),
    ),
  );
}

/**
 * Applies to any netlist a change that takes only loop-free ones, such as a mapping. For its duration each feedback
 * net leaves by an output port and comes back by an input port.
 */
export function withLoopsOpen<Type extends CellType>(
  netlist: Netlist,
  change: (open: Netlist) => Netlist<Type>,
): Netlist<Type> {
  const feedback = loopsOf(netlist).flatMap((loop) => loop.feedback);
  if (feedback.length === 0) return change(netlist);
  const draft = Draft.around(netlist);
  const returning = new Map(feedback.map((net) => [net, draft.addNet()]));
  const pins = netlist.pins.slice();
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const first = netlist.pinStart[cell];
    for (let pin = first; pin < first + typeOf(netlist, cell).inputs.length; pin++)
      pins[pin] = returning.get(pins[pin]) ?? pins[pin];
  }
  draft.addCellsOf({ ...netlist, pins });
  draft.inputs.push({ name: 'returning', nets: [...returning.values()] });
  draft.outputs.push({ name: 'leaving', nets: feedback });

  const changed = change(draft.finish());
  const closed = Draft.around<Type>(changed);
  closed.addCellsOf(changed);
  const [back, out] = [closed.inputs.pop()?.nets ?? [], closed.outputs.pop()?.nets ?? []];
  for (const [i, net] of back.entries()) {
    closed.join(net, out[i]);
    closed.nameNet(closed.find(net), netName(netlist, feedback[i]));
  }
  return closed.finish();
}
