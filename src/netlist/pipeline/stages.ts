import { InputError } from '../../support/errors.ts';
import { IntList } from '../../support/int-list.ts';
import { fanoutOf, type Netlist, typeOf } from '../netlist.ts';
import { unitCellCost } from '../unit-costs.ts';
import { FlowNetwork, SINK, SOURCE, UNLIMITED } from './min-cut.ts';

/** The neighbours of cell c are `cells[start[c]]` to `cells[start[c + 1] - 1]`. */
interface Neighbours {
  readonly start: Int32Array;
  readonly cells: Int32Array;
}

/** The cells of a netlist as a graph without cycles, in which a flip-flop follows its data. */
interface Graph {
  readonly order: Int32Array;
  readonly before: Neighbours;
  readonly after: Neighbours;
  readonly delays: Int32Array;
  readonly stores: Uint8Array;
}

/** How the slowest stage of a netlist, in unit gates, goes with the count of stages. Nothing is cut. */
export interface Depths {
  periodOf(count: number): number;
  /** The fewest stages that meet a period; infinite if one cell is slower. */
  countFor(period: number): number;
}

export const depthsOf = (netlist: Netlist): Depths => depthsIn(graphOf(netlist));

const greatest = (values: Int32Array): number => values.reduce((most, value) => Math.max(most, value), 0);

function depthsIn(graph: Graph): Depths {
  const slowestCell = greatest(graph.delays);
  const countFor = (period: number): number =>
    period < slowestCell ? Infinity : 1 + greatest(pack(graph, graph.order, graph.before, period));
  return {
    countFor,
    periodOf(count) {
      let [low, high] = [slowestCell, Math.max(slowestCell, 32)];
      while (countFor(high) > count) [low, high] = [high + 1, 2 * high];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (countFor(middle) <= count) high = middle;
        else low = middle + 1;
      }
      return low;
    },
  };
}

/**
 * A stage for every cell. The slowest stage is as fast as it can be, in unit gates; within that bound,
 * each border in turn is a minimum cut, so that it takes the fewest registers.
 */
export function assignStages(netlist: Netlist, count: number): Int32Array {
  const graph = graphOf(netlist);
  const period = depthsIn(graph).periodOf(count);
  const stagesAfter = pack(graph, graph.order.toReversed(), graph.after, period);
  const stages = new Int32Array(netlist.cellCount).fill(count - 1);
  let open = graph.order;
  for (let stage = 0; stage < count - 1; stage++) {
    const earliest = pack(graph, open, graph.before, period);
    const side = (cell: number): number | undefined => {
      if (stages[cell] < stage || count - 1 - stagesAfter[cell] <= stage) return SOURCE;
      return earliest[cell] > 0 ? SINK : undefined;
    };
    const isEarly = cheapestBorder(netlist, side);
    for (const cell of open) if (isEarly(cell)) stages[cell] = stage;
    open = open.filter((cell) => stages[cell] === count - 1);
  }
  return stages;
}

/** Packs the cells of `order` into stages of one period each, every cell as soon as its neighbours allow. */
function pack(
  { delays, stores }: Graph,
  order: Int32Array,
  { start, cells }: Neighbours,
  period: number,
): Int32Array {
  const stages = new Int32Array(delays.length);
  const ends = new Int32Array(delays.length);
  for (let i = 0; i < order.length; i++) {
    const cell = order[i];
    let stage = 0;
    let ready = 0;
    for (let at = start[cell]; at < start[cell + 1]; at++) {
      const other = cells[at];
      if (stages[other] < stage || (stages[other] === stage && ends[other] <= ready)) continue;
      stage = stages[other];
      ready = ends[other];
    }
    const overflows = ready + delays[cell] > period;
    stages[cell] = overflows ? stage + 1 : stage;
    ends[cell] = stores[cell] ? 0 : (overflows ? 0 : ready) + delays[cell];
  }
  return stages;
}

/** Puts the cells that have no `side` yet before or after a border, so that the fewest nets cross it. */
function cheapestBorder(
  netlist: Netlist,
  side: (cell: number) => number | undefined,
): (cell: number) => boolean {
  const network = new FlowNetwork();
  const nodes = new Int32Array(netlist.cellCount);
  for (let cell = 0; cell < nodes.length; cell++) nodes[cell] = side(cell) ?? network.addNode();
  const { start, cells } = fanoutOf(netlist);
  const outputs = new Set(netlist.outputs.flatMap(({ nets }) => nets));
  const clocks = new Set(netlist.clocks.flatMap(({ nets }) => nets));
  for (let net = 2; net < netlist.netCount; net++) {
    const driver = netlist.drivers[net] < 0 ? SOURCE : nodes[netlist.drivers[net]];
    if (driver === SINK || clocks.has(net)) continue;
    // One register serves all the readers of a net, and no reader may come before its driver.
    let register = -1;
    for (let at = start[net]; at < start[net + 1] + Number(outputs.has(net)); at++) {
      const reader = at < start[net + 1] ? nodes[cells[at]] : SINK;
      if (reader === SOURCE) continue;
      if (register < 0) {
        register = network.addNode();
        network.addEdge(driver, register, 1);
      }
      network.addEdge(register, reader, UNLIMITED);
      if (reader !== SINK && driver !== SOURCE) network.addEdge(reader, driver, UNLIMITED);
    }
  }
  const early = network.minimumCut();
  return (cell) => early[nodes[cell]] === 1;
}

function graphOf(netlist: Netlist): Graph {
  const { cellCount, pins, pinStart, drivers } = netlist;
  const typeDelays = netlist.types.map((type) =>
    type.storage ? 0 : Math.max(0, ...unitCellCost(type).delays),
  );
  const [delays, stores] = [new Int32Array(cellCount), new Uint8Array(cellCount)];
  const [start, cells] = [new Int32Array(cellCount + 1), new IntList()];
  for (let cell = 0; cell < cellCount; cell++) {
    const type = typeOf(netlist, cell);
    stores[cell] = type.storage ? 1 : 0;
    delays[cell] = typeDelays[netlist.cellTypes[cell]];
    for (let pin = 0; pin < type.inputs.length; pin++) {
      const driver = drivers[pins[pinStart[cell] + pin]];
      if (driver >= 0) cells.push(driver);
    }
    start[cell + 1] = cells.length;
  }
  const before = { start, cells: cells.toArray() };
  const after = reversed(before);

  const waiting = delays.map((_, cell) => start[cell + 1] - start[cell]);
  const order = new IntList();
  for (let cell = 0; cell < cellCount; cell++) if (waiting[cell] === 0) order.push(cell);
  for (let done = 0; done < order.length; done++) {
    const cell = order.items[done];
    for (let at = after.start[cell]; at < after.start[cell + 1]; at++)
      if (--waiting[after.cells[at]] === 0) order.push(after.cells[at]);
  }
  if (order.length < cellCount)
    throw new InputError('this design has feedback, so it cannot be cut into stages. Drop stages=.');
  return { order: order.toArray(), before, after, delays, stores };
}

function reversed(given: Neighbours): Neighbours {
  const start = new Int32Array(given.start.length);
  for (const other of given.cells) start[other + 1]++;
  for (let cell = 1; cell < start.length; cell++) start[cell] += start[cell - 1];
  const [next, cells] = [start.slice(), new Int32Array(given.cells.length)];
  for (let cell = 0; cell < start.length - 1; cell++) {
    for (let at = given.start[cell]; at < given.start[cell + 1]; at++) cells[next[given.cells[at]]++] = cell;
  }
  return { start, cells };
}
