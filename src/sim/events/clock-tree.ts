import type { CellType } from '../../netlist/cells.ts';
import { fanoutOf, type Netlist, outputNets, storageCells, typeOf } from '../../netlist/netlist.ts';
import type { Net } from '../../netlist/words.ts';
import type { Delays } from '../delays.ts';

/** The buffers and inverters that take the rising edge of the clock ports to the flip-flops. */
export interface ClockTree {
  /** For each of its nets: whether it is the inverse of its port, and the ticks that the edge takes to it. */
  readonly nets: ReadonlyMap<Net, { readonly inverted: number; readonly arrival: number }>;
  /** When inputs change: once the edge has reached every flip-flop, so that none takes the new value. */
  readonly inputTime: number;
}

export const hasClearOrPreset = ({ logic, outputs }: CellType): boolean =>
  logic.outputs.length > outputs.length + 2;

/** Undefined unless the clocks do nothing but clock flip-flops, and all of those act when the ports rise. */
export function clockTreeOf(netlist: Netlist, { arcStart, rise, fall }: Delays): ClockTree | undefined {
  const fanout = fanoutOf(netlist);
  const nets = new Map(
    netlist.clocks.flatMap((port) => port.nets.map((net) => [net, { inverted: 0, arrival: 0 }])),
  );
  let [reached, inputTime] = [0, 0];
  for (const [net, { inverted, arrival }] of nets) {
    for (let at = fanout.start[net]; at < fanout.start[net + 1]; at++) {
      const cell = fanout.cells[at];
      const type = typeOf(netlist, cell);
      const { logic, inputs, outputs, storage } = type;
      if (storage) {
        const risesWithPort = logic.outputs[outputs.length + 1] === 2 * (fanout.pins[at] + 1) + inverted;
        if (storage !== 'flip-flop' || !risesWithPort) return undefined;
        reached++;
        // A clear that ends at the very instant of the edge would let the data in.
        inputTime = Math.max(inputTime, arrival + Number(hasClearOrPreset(type)));
      } else if (inputs.length !== 1 || logic.outputs.some((literal) => literal >> 1 !== 1)) return undefined;
      else
        outputNets(netlist, cell).forEach((next, output) => {
          const falls = inverted ^ (logic.outputs[output] & 1);
          nets.set(next, {
            inverted: falls,
            arrival: arrival + (falls ? fall : rise)[arcStart[cell] + output],
          });
        });
    }
  }
  const shown = netlist.outputs.some((port) => port.nets.some((net) => nets.has(net)));
  return shown || reached < storageCells(netlist).length ? undefined : { nets, inputTime };
}
