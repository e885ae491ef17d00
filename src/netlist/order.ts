import { InputError } from '../support/errors.ts';
import { cached } from '../support/lists.ts';
import { combinationalPins } from './cells.ts';
import { fanoutOf, type Netlist, netName, placeOfCell, typeOf } from './netlist.ts';
import type { Net } from './words.ts';

export interface Levelised {
  /** Every cell, each after the cells that it waits for. Those in or behind a loop come last. */
  readonly order: Int32Array;
  /** The nets round one combinational loop, in the direction of the signal; empty if there is none. */
  readonly loop: readonly Net[];
}

/** Sorts the cells topologically. A flip-flop cuts a path: its output does not wait for its data. */
export const levelise: (netlist: Netlist) => Levelised = cached((netlist: Netlist) => {
  const { cellCount, pins, pinStart, drivers, cellTypes } = netlist;
  const fanout = fanoutOf(netlist);
  const waitsOn = netlist.types.map(combinationalPins);
  const waiting = new Int32Array(cellCount);
  const order = new Int32Array(cellCount);
  let sorted = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    for (const pin of waitsOn[cellTypes[cell]]) if (drivers[pins[pinStart[cell] + pin]] >= 0) waiting[cell]++;
    if (waiting[cell] === 0) order[sorted++] = cell;
  }
  for (let next = 0; next < sorted; next++) {
    const cell = order[next];
    for (let pin = pinStart[cell] + typeOf(netlist, cell).inputs.length; pin < pinStart[cell + 1]; pin++) {
      for (let at = fanout.start[pins[pin]]; at < fanout.start[pins[pin] + 1]; at++) {
        const reader = fanout.cells[at];
        if (typeOf(netlist, reader).storage && !waitsOn[cellTypes[reader]].includes(fanout.pins[at]))
          continue;
        if (--waiting[reader] === 0) order[sorted++] = reader;
      }
    }
  }
  if (sorted === cellCount) return { order, loop: [] };
  for (let cell = 0; cell < cellCount; cell++) if (waiting[cell] > 0) order[sorted++] = cell;
  return { order, loop: traceLoop(netlist, waiting) };
});

/** Walks back through cells that still wait, until one comes round again. */
function traceLoop(netlist: Netlist, waiting: Int32Array): Net[] {
  const visitedAt = new Map<number, number>();
  const nets: Net[] = [];
  let cell = waiting.findIndex((count) => count > 0);
  while (!visitedAt.has(cell)) {
    visitedAt.set(cell, nets.length);
    const start = netlist.pinStart[cell];
    const inputs = combinationalPins(typeOf(netlist, cell)).map((pin) => netlist.pins[start + pin]);
    const net = inputs.find((input) => waiting[netlist.drivers[input]] > 0) as Net;
    nets.push(net);
    cell = netlist.drivers[net];
  }
  return nets.slice(visitedAt.get(cell)).reverse();
}

/** `a -> b -> a`, shortened if the loop is long. */
export function describeLoop(netlist: Netlist, loop: readonly Net[]): string {
  const names = loop.slice(0, 12).map((net) => netName(netlist, net));
  const rest = loop.length > names.length ? [`(${loop.length - names.length} more)`] : [];
  return [...names, ...rest, names[0]].join(' -> ');
}

/** The cells in topological order. Throws, naming the loop, if there is no such order. */
export function cellOrder(netlist: Netlist): Int32Array {
  const { order, loop } = levelise(netlist);
  if (loop.length === 0) return order;
  throw new InputError(
    `combinational loop ${describeLoop(netlist, loop)}. Break it with a flip-flop or build its loop-free form.`,
    placeOfCell(netlist, netlist.drivers[loop[0]]),
  );
}

/**
 * Another topological order, depth first, in which a cell stays near those that drive it.
 * A pass over a large netlist then finds most of its data in the processor's cache.
 */
export function depthFirstOrder(netlist: Netlist): Int32Array {
  return hasLoop(netlist) ? cellOrder(netlist) : wholeWalk(netlist).order;
}

export const hasLoop = (netlist: Netlist): boolean => wholeWalk(netlist).isLooped;

const wholeWalk = cached((netlist: Netlist) => walkBack(netlist, () => true));

/**
 * An order for any netlist: topological, but for the places where it enters a loop.
 * A cell that is no `start` is left out, unless a start depends on it.
 */
export const looseOrder = (netlist: Netlist, isStart: (cell: number) => boolean = () => true): Int32Array =>
  walkBack(netlist, isStart).order;

function walkBack(
  netlist: Netlist,
  isStart: (cell: number) => boolean,
): { order: Int32Array; isLooped: boolean } {
  const { cellCount, pins, pinStart, drivers, cellTypes } = netlist;
  const waitsOn = netlist.types.map(combinationalPins);
  const [NEW, PLACED] = [0, -1];
  /** For a cell on the stack, the number of its pins that have been followed. */
  const progress = new Int32Array(cellCount);
  const stack = new Int32Array(cellCount);
  const order = new Int32Array(cellCount);
  let sorted = 0;
  let isLooped = false;
  for (let root = 0; root < cellCount; root++) {
    if (progress[root] !== NEW || !isStart(root)) continue;
    stack[0] = root;
    for (let top = 0; top >= 0; ) {
      const cell = stack[top];
      const waits = waitsOn[cellTypes[cell]];
      if (progress[cell] === waits.length) {
        progress[cell] = PLACED;
        order[sorted++] = cell;
        top--;
        continue;
      }
      const driver = drivers[pins[pinStart[cell] + waits[progress[cell]++]]];
      if (driver < 0 || progress[driver] === PLACED) continue;
      // A driver that is still on the stack closes a loop.
      if (progress[driver] === NEW) stack[++top] = driver;
      else isLooped = true;
    }
  }
  return { order: order.subarray(0, sorted), isLooped };
}
