import { arcDelay, type MappedNetlist } from '../../library/library.ts';
import { clockPins } from '../../netlist/cells.ts';
import { type Endpoint, endpointsOf } from '../../netlist/endpoints.ts';
import { typeOf } from '../../netlist/netlist.ts';
import { cellOrder } from '../../netlist/order.ts';
import type { Net } from '../../netlist/words.ts';

/** The arrival time of a net that never changes. */
export const NEVER = -Infinity;

/** Calls `visit` for each timing arc into a net. A flip-flop's output has the arc from its clock. */
export function eachArcInto(
  netlist: MappedNetlist,
  net: Net,
  visit: (from: Net, delay: number) => void,
): void {
  const cell = netlist.drivers[net];
  if (cell < 0) return;
  const type = typeOf(netlist, cell);
  const first = netlist.pinStart[cell];
  const output = netlist.pins.indexOf(net, first + type.inputs.length) - first - type.inputs.length;
  for (let pin = 0; pin < type.inputs.length; pin++) {
    const delay = arcDelay(type, output, pin);
    if (!Number.isNaN(delay) && (!type.storage || clockPins(type).includes(pin)))
      visit(netlist.pins[first + pin], delay);
  }
}

/** The nets that cells drive, each after those it depends on. */
function netOrder(netlist: MappedNetlist): Int32Array {
  const nets = new Int32Array(netlist.netCount);
  let count = 0;
  for (const cell of cellOrder(netlist)) {
    const end = netlist.pinStart[cell + 1];
    for (let pin = end - typeOf(netlist, cell).outputs.length; pin < end; pin++)
      nets[count++] = netlist.pins[pin];
  }
  return nets.subarray(0, count);
}

/** For each net, the latest time at which it can change. Inputs and clocks change at 0. */
export function arrivalTimes(netlist: MappedNetlist): Float64Array {
  const arrivals = new Float64Array(netlist.netCount).fill(NEVER);
  for (const { nets } of [...netlist.inputs, ...netlist.clocks]) for (const net of nets) arrivals[net] = 0;
  for (const net of netOrder(netlist)) {
    eachArcInto(netlist, net, (from, delay) => {
      arrivals[net] = Math.max(arrivals[net], arrivals[from] + delay);
    });
  }
  return arrivals;
}

export function setupAt(netlist: MappedNetlist, { cell }: Endpoint): number {
  return cell < 0 ? 0 : typeOf(netlist, cell).setup;
}

/** For each net, the time by which it must settle for every endpoint to meet `period`. */
export function requiredTimes(netlist: MappedNetlist, period: number): Float64Array {
  const required = new Float64Array(netlist.netCount).fill(Infinity);
  for (const endpoint of endpointsOf(netlist)) {
    required[endpoint.net] = Math.min(required[endpoint.net], period - setupAt(netlist, endpoint));
  }
  for (const net of netOrder(netlist).reverse()) {
    eachArcInto(netlist, net, (from, delay) => {
      required[from] = Math.min(required[from], required[net] - delay);
    });
  }
  return required;
}
