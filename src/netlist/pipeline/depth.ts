import { clockPins } from '../cells.ts';
import { isPipeline } from '../endpoints.ts';
import { inputNets, type Netlist, typeOf } from '../netlist.ts';
import { isConstant, type Net } from '../words.ts';

/** How many flip-flops lie on every path from an input to an output; undefined if paths differ or loop. */
export function pipelineDepth(netlist: Netlist): number | undefined {
  const seen = new Uint8Array(netlist.netCount);
  const pending = netlist.outputs.flatMap(({ nets }) => nets.map((net): [Net, number] => [net, 0]));
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [net, depth] = entry;
    if (isConstant(net) || seen[net]) continue;
    seen[net] = 1;
    const cell = netlist.drivers[net];
    if (cell < 0) return isPipeline(netlist, depth) ? depth : undefined;
    const type = typeOf(netlist, cell);
    inputNets(netlist, cell).forEach((input, pin) => {
      if (!clockPins(type).includes(pin)) pending.push([input, type.storage ? depth + 1 : depth]);
    });
  }
  return isPipeline(netlist, 0) ? 0 : undefined;
}
