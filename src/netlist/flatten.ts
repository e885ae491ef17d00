import { cached } from '../support/lists.ts';
import { FALSE, type Literal, type Logic, LogicBuilder, TRUE } from './logic.ts';
import { type Netlist, storageCells, typeOf } from './netlist.ts';
import { cellOrder } from './order.ts';
import { ONE } from './words.ts';

/**
 * One clock cycle of a netlist as a single `Logic`. Its inputs are the bits of the input ports, then the
 * stored bits; its outputs are the bits of the output ports, then the bits stored at the next rising edge.
 */
export const flatten: (netlist: Netlist) => Logic = cached((netlist: Netlist) => {
  const { pins, pinStart } = netlist;
  const inputBits = netlist.inputs.flatMap((port) => port.nets);
  const registers = storageCells(netlist);
  const logic = new LogicBuilder(inputBits.length + registers.length);
  const stored = new Map(registers.map((cell, i) => [cell, logic.inputs[inputBits.length + i]]));
  const literals = new Int32Array(netlist.netCount);
  literals[ONE] = TRUE;
  inputBits.forEach((net, i) => {
    literals[net] = logic.inputs[i];
  });

  const operands: Literal[] = [];
  const evaluate = (cell: number): Literal[] => {
    const type = typeOf(netlist, cell);
    for (let pin = 0; pin < type.inputs.length; pin++) operands[pin] = literals[pins[pinStart[cell] + pin]];
    if (type.storage) operands[type.inputs.length] = stored.get(cell) ?? FALSE;
    return logic.inline(type.logic, operands);
  };
  for (const cell of cellOrder(netlist)) {
    const results = evaluate(cell);
    const first = pinStart[cell] + typeOf(netlist, cell).inputs.length;
    for (let pin = first; pin < pinStart[cell + 1]; pin++) literals[pins[pin]] = results[pin - first];
  }

  const outputs = netlist.outputs.flatMap((port) => port.nets.map((net) => literals[net]));
  const next = registers.map((cell) => evaluate(cell)[typeOf(netlist, cell).outputs.length]);
  return logic.finish([...outputs, ...next]);
});
