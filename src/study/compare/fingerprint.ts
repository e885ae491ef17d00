import { createHash } from 'node:crypto';
import { type Netlist, typeOf } from '../../netlist/netlist.ts';
import { ONE, ZERO } from '../../netlist/words.ts';

/**
 * Stands for the cells of a netlist and their wiring. Names, blocks and the order of the cells do not count,
 * since nets are numbered as a walk back from the outputs meets them.
 */
export function fingerprintOf(netlist: Netlist): string {
  const { pins, pinStart, drivers } = netlist;
  const numbers = new Int32Array(netlist.netCount).fill(-1);
  const met: number[] = [];
  const meet = (net: number): number => {
    if (numbers[net] < 0) numbers[net] = met.push(net) - 1;
    return numbers[net];
  };
  const ports = [...netlist.clocks, ...netlist.inputs, ...netlist.outputs].flatMap(({ nets }) => nets);
  const wiring = [netlist.cellCount, ...[ZERO, ONE, ...ports].map(meet)];
  const kinds = new Map<number, number>();
  for (const net of met) {
    const cell = drivers[net];
    if (cell < 0) continue;
    const type = netlist.cellTypes[cell];
    if (!kinds.has(type)) kinds.set(type, kinds.size);
    const end = pinStart[cell] + typeOf(netlist, cell).inputs.length;
    wiring.push(kinds.get(type) as number, pins.indexOf(net, end) - end);
    for (let pin = pinStart[cell]; pin < end; pin++) wiring.push(meet(pins[pin]));
  }
  const types = [...kinds.keys()].map((type) => netlist.types[type].rows ?? netlist.types[type].name);
  return createHash('sha256')
    .update(types.join(';'))
    .update(Int32Array.from(wiring))
    .digest('hex')
    .slice(0, 16);
}
