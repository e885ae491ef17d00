import { InputError } from '../support/errors.ts';
import { clockPins } from './cells.ts';
import { fanoutOf, inputNets, type Netlist, netName, storageCells, typeOf } from './netlist.ts';
import type { Net } from './words.ts';

/** Moves the input ports that clock flip-flops from `inputs` to `clocks`. For netlists read from a file. */
export function separateClocks(netlist: Netlist): Netlist {
  const clockNets = new Set<Net>();
  for (const cell of storageCells(netlist)) {
    for (const pin of clockPins(typeOf(netlist, cell))) clockNets.add(inputNets(netlist, cell)[pin]);
  }
  const fanout = fanoutOf(netlist);
  const clocks = netlist.inputs.filter(({ nets }) => nets.length === 1 && clockNets.has(nets[0]));
  for (const net of clockNets) {
    if (clocks.some(({ nets }) => nets[0] === net) || netlist.clocks.some(({ nets }) => nets[0] === net))
      continue;
    throw new InputError(
      `net ${netName(netlist, net)} clocks a flip-flop but is not a one-bit input port. Clock it from a port.`,
      { file: netlist.file, line: netlist.cellLines[fanout.cells[fanout.start[net]]] || undefined },
    );
  }
  const inputs = netlist.inputs.filter((port) => !clocks.includes(port));
  return Object.freeze({ ...netlist, inputs, clocks: [...netlist.clocks, ...clocks] });
}
