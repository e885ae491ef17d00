import type { Netlist } from '../netlist/netlist.ts';

/** What simulation needs of a netlist. Its names would only take time to copy to another thread. */
export function portable(netlist: Netlist): Netlist {
  return { ...netlist, blocks: [], marks: [], cellNames: [], netNames: [] };
}
