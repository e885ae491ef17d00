import { InputError } from '../../support/errors.ts';
import { times } from '../../support/lists.ts';
import { fanoutOf, type Netlist, typeOf } from '../netlist.ts';
import { unitCellCost } from '../unit-costs.ts';
import { FlowNetwork, SINK, SOURCE, UNLIMITED } from './min-cut.ts';

/** The cells of a netlist as a graph without cycles, in which a flip-flop follows its data. */
interface Graph {
  readonly order: Int32Array;
  readonly before: readonly (readonly number[])[];
  readonly after: readonly (readonly number[])[];
  readonly delays: Int32Array;
  readonly stores: Uint8Array;
}

/**
 * A stage for every cell. The slowest stage is as fast as it can be, in unit gates; within that bound,
 * each border in turn is a minimum cut, so that it takes the fewest registers.
 */
export function assignStages(netlist: Netlist, count: number): Int32Array {
  const graph = graphOf(netlist);
  const fits = (period: number): boolean =>
    pack(graph, graph.order, graph.before, period).every((stage) => stage < count);
  let low = graph.delays.reduce((most, delay) => Math.max(most, delay), 0);
  for (let high = graph.delays.reduce((total, delay) => total + delay, 0); low < high; ) {
    const middle = (low + high) >> 1;
    if (fits(middle)) high = middle;
    else low = middle + 1;
  }

  const stagesAfter = pack(graph, graph.order.toReversed(), graph.after, low);
  const stages = new Int32Array(netlist.cellCount).fill(count - 1);
  for (let stage = 0; stage < count - 1; stage++) {
    const open = graph.order.filter((cell) => stages[cell] === count - 1);
    const earliest = pack(graph, open, graph.before, low);
    const side = (cell: number): number | undefined => {
      if (stages[cell] < stage || count - 1 - stagesAfter[cell] <= stage) return SOURCE;
      return earliest[cell] > 0 ? SINK : undefined;
    };
    const isEarly = cheapestBorder(netlist, side);
    for (const cell of open) if (isEarly(cell)) stages[cell] = stage;
  }
  return stages;
}

/** Packs the cells of `order` into stages of one period each, every cell as soon as its neighbours allow. */
function pack(graph: Graph, order: Int32Array, neighbours: Graph['before'], period: number): Int32Array {
  const stages = new Int32Array(graph.delays.length);
  const ends = new Int32Array(graph.delays.length);
  for (const cell of order) {
    let [stage, start] = [0, 0];
    for (const other of neighbours[cell]) {
      if (stages[other] > stage || (stages[other] === stage && ends[other] > start))
        [stage, start] = [stages[other], ends[other]];
    }
    const overflows = start + graph.delays[cell] > period;
    stages[cell] = overflows ? stage + 1 : stage;
    ends[cell] = graph.stores[cell] ? 0 : (overflows ? 0 : start) + graph.delays[cell];
  }
  return stages;
}

/** Puts the cells that have no `side` yet before or after a border, so that the fewest nets cross it. */
function cheapestBorder(
  netlist: Netlist,
  side: (cell: number) => number | undefined,
): (cell: number) => boolean {
  const network = new FlowNetwork();
  const nodes = Int32Array.from(times(netlist.cellCount, (cell) => side(cell) ?? network.addNode()));
  const fanout = fanoutOf(netlist);
  const outputs = new Set(netlist.outputs.flatMap(({ nets }) => nets));
  const clocks = new Set(netlist.clocks.flatMap(({ nets }) => nets));
  for (let net = 2; net < netlist.netCount; net++) {
    const driver = netlist.drivers[net] < 0 ? SOURCE : nodes[netlist.drivers[net]];
    if (driver === SINK || clocks.has(net)) continue;
    const readers = Array.from(
      fanout.cells.subarray(fanout.start[net], fanout.start[net + 1]),
      (cell) => nodes[cell],
    );
    const late = new Set([...readers, ...(outputs.has(net) ? [SINK] : [])].filter((node) => node !== SOURCE));
    // One register serves all the readers of a net, and no reader may come before its driver.
    const register = network.addNode();
    network.addEdge(driver, register, 1);
    for (const reader of late) {
      network.addEdge(register, reader, UNLIMITED);
      if (reader !== SINK && driver !== SOURCE) network.addEdge(reader, driver, UNLIMITED);
    }
  }
  const early = network.minimumCut();
  return (cell) => early[nodes[cell]] === 1;
}

function graphOf(netlist: Netlist): Graph {
  const { cellCount, pins, pinStart, drivers } = netlist;
  const before = times(cellCount, (): number[] => []);
  const after = times(cellCount, (): number[] => []);
  const [delays, stores] = [new Int32Array(cellCount), new Uint8Array(cellCount)];
  for (let cell = 0; cell < cellCount; cell++) {
    const type = typeOf(netlist, cell);
    if (type.storage) stores[cell] = 1;
    else delays[cell] = Math.max(0, ...unitCellCost(type).delays);
    for (let pin = 0; pin < type.inputs.length; pin++) {
      const driver = drivers[pins[pinStart[cell] + pin]];
      if (driver < 0) continue;
      before[cell].push(driver);
      after[driver].push(cell);
    }
  }
  const waiting = before.map(({ length }) => length);
  const order = [...waiting.keys()].filter((cell) => waiting[cell] === 0);
  for (const cell of order) for (const next of after[cell]) if (--waiting[next] === 0) order.push(next);
  if (order.length < cellCount)
    throw new InputError('this design has feedback, so it cannot be cut into stages. Drop stages=.');
  return { order: Int32Array.from(order), before, after, delays, stores };
}
