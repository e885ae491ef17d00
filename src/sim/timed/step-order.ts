import { endpointsOf } from '../../netlist/endpoints.ts';
import { type Netlist, typeOf } from '../../netlist/netlist.ts';
import { IntList } from '../../support/int-list.ts';

/**
 * The cells of an order, depth first, so that the waveforms that one reads are still in the cache. A cell stays behind
 * each of its drivers that came before it.
 */
export function inDepth(netlist: Netlist, order: Int32Array): Int32Array {
  const { pins, pinStart, drivers, cellCount } = netlist;
  const rank = new Int32Array(cellCount);
  for (let place = 0; place < cellCount; place++) rank[order[place]] = place;
  const nextPin = new Int32Array(cellCount).fill(-1);
  const [found, stack] = [new IntList(), new IntList()];
  const visit = (cell: number): void => {
    if (cell < 0 || nextPin[cell] >= 0) return;
    nextPin[cell] = 0;
    stack.push(cell);
  };
  const walk = (root: number): void => {
    for (visit(root); stack.length > 0; ) {
      const cell = stack.items[stack.length - 1];
      if (nextPin[cell] === typeOf(netlist, cell).inputs.length) found.push(stack.items[--stack.length]);
      else {
        const driver = drivers[pins[pinStart[cell] + nextPin[cell]++]];
        if (driver >= 0 && rank[driver] < rank[cell]) visit(driver);
      }
    }
  };
  for (const { net } of endpointsOf(netlist)) walk(drivers[net]);
  for (let place = 0; place < cellCount; place++) walk(order[place]);
  return found.toArray();
}
