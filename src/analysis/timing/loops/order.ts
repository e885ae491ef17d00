import { hasLoop } from '../../../netlist/loops/loops.ts';
import type { Netlist } from '../../../netlist/netlist.ts';
import { depthFirstOrder, looseOrder } from '../../../netlist/order.ts';

/** The cells in topological order. With a loop they all come twice, so that a slew has come round before it counts. */
export function orderForSlews(netlist: Netlist): Int32Array {
  if (!hasLoop(netlist)) return depthFirstOrder(netlist);
  const once = looseOrder(netlist);
  return Int32Array.from([...once, ...once]);
}
