import { clockPins } from './cells.ts';
import { isPlainRegister } from './clocks.ts';
import { bitName, cellName, inputNets, type Netlist, storageCells, typeOf } from './netlist.ts';
import { isConstant, type Net } from './words.ts';

/** Where a combinational path ends: an output bit, or a data pin of a flip-flop. */
export interface Endpoint {
  readonly name: string;
  readonly net: Net;
  /** The flip-flop, or -1 for an output. */
  readonly cell: number;
}

export function endpointsOf(netlist: Netlist): Endpoint[] {
  const outputs = netlist.outputs.flatMap((port) =>
    port.nets.map((net, bit) => ({ name: bitName(port, bit), net, cell: -1 })),
  );
  const registers = storageCells(netlist).flatMap((cell) => {
    const type = typeOf(netlist, cell);
    const pins = [...type.inputs.keys()].filter((pin) => !clockPins(type).includes(pin));
    const nets = inputNets(netlist, cell);
    return pins.map((pin) => ({
      name: `${cellName(netlist, cell)}/${type.inputs[pin]}`,
      net: nets[pin],
      cell,
    }));
  });
  return [...outputs, ...registers];
}

/** Whether every path from an input to an output passes exactly `stages` plain flip-flops, with no feedback. */
export function isPipeline(netlist: Netlist, stages: number): boolean {
  const stagesAhead = new Int32Array(netlist.netCount).fill(-1);
  const pending = netlist.outputs.flatMap(({ nets }) => nets.map((net): [Net, number] => [net, 0]));
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [net, ahead] = entry;
    if (isConstant(net) || stagesAhead[net] === ahead) continue;
    const cell = netlist.drivers[net];
    if (stagesAhead[net] >= 0 || ahead > stages || (cell < 0 && ahead !== stages)) return false;
    stagesAhead[net] = ahead;
    if (cell < 0) continue;
    const type = typeOf(netlist, cell);
    if (type.storage && !isPlainRegister(netlist, cell)) return false;
    inputNets(netlist, cell).forEach((input, pin) => {
      if (!clockPins(type).includes(pin)) pending.push([input, type.storage ? ahead + 1 : ahead]);
    });
  }
  return true;
}
