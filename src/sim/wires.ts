import { BUF } from '../netlist/cells.ts';
import type { Netlist } from '../netlist/netlist.ts';
import type { Net } from '../netlist/words.ts';
import type { Delays } from './delays.ts';

/** The ticks that a change takes to an input pin, by its index in `pins`; or else to a bit of the outputs. */
export type Wire = ({ readonly pin: number } | { readonly output: number }) & {
  readonly rise: number;
  readonly fall: number;
};

const joined = (list: Int32Array, more: readonly number[], length = list.length): Int32Array => {
  const whole = new Int32Array(length + more.length);
  whole.set(list.subarray(0, length));
  whole.set(more, length);
  return whole;
};

/** A netlist with a buffer for each wire, which any engine can run. Its own cells and nets keep their numbers. */
export function withWires(
  netlist: Netlist,
  delays: Delays,
  wires: readonly Wire[],
): { netlist: Netlist; delays: Delays } {
  if (wires.length === 0) return { netlist, delays };
  const { cellCount, netCount } = netlist;
  const each = (value: (i: number) => number): number[] => wires.map((_, i) => value(i));
  const outputs = netlist.outputs.flatMap(({ nets }) => nets);
  const pins = joined(
    netlist.pins,
    wires.flatMap((wire, i): Net[] => [
      'pin' in wire ? netlist.pins[wire.pin] : outputs[wire.output],
      netCount + i,
    ]),
  );
  for (const [i, wire] of wires.entries()) {
    if ('pin' in wire) pins[wire.pin] = netCount + i;
    else outputs[wire.output] = netCount + i;
  }
  const { states } = delays;
  return {
    netlist: {
      ...netlist,
      outputs: netlist.outputs.map((port) => ({ ...port, nets: outputs.splice(0, port.nets.length) })),
      types: [...netlist.types, BUF],
      cellCount: cellCount + wires.length,
      netCount: netCount + wires.length,
      cellTypes: joined(
        netlist.cellTypes,
        each(() => netlist.types.length),
      ),
      cellBlocks: joined(
        netlist.cellBlocks,
        each(() => 0),
      ),
      cellLines: joined(
        netlist.cellLines,
        each(() => 0),
      ),
      pinStart: joined(
        netlist.pinStart,
        each((i) => netlist.pins.length + 2 * i + 2),
      ),
      pins,
      drivers: joined(
        netlist.drivers,
        each((i) => cellCount + i),
      ),
    },
    delays: {
      tick: delays.tick,
      arcStart: joined(
        delays.arcStart,
        each((i) => delays.rise.length + i),
        cellCount,
      ),
      rise: joined(
        delays.rise,
        each((i) => wires[i].rise),
      ),
      fall: joined(
        delays.fall,
        each((i) => wires[i].fall),
      ),
      states: states && {
        ...states,
        start: joined(
          states.start,
          each(() => -1),
        ),
      },
    },
  };
}
