import { InputError } from '../../support/errors.ts';
import { cached } from '../../support/lists.ts';
import { clockPins } from '../cells.ts';
import { checkSimulable } from '../clocks.ts';
import { cellName, type Netlist, placeOfCell, storageCells, typeOf } from '../netlist.ts';
import { cellOrder } from '../order.ts';
import { ONE } from '../words.ts';
import { FALSE, invert, type Literal, type Logic, LogicBuilder, TRUE } from './logic.ts';

/** The most latches, clears and presets that a change may pass in a row. */
const MOST_OPEN_STAGES = 16;

/** The places of a storage cell's extra outputs. */
const [NEXT, CLOCK, AT_ONCE] = [0, 1, 2];

/**
 * One clock cycle of a netlist as a single `Logic`. Its inputs are the bits of the input ports, then the
 * stored bits; its outputs are the bits of the output ports, then the bits stored when the cycle is over.
 * Inputs change and outputs are read while the clocks are low; then all clocks rise, and fall.
 */
export const flatten: (netlist: Netlist) => Logic = cached((netlist: Netlist) => {
  checkSimulable(netlist);
  const { pins, pinStart } = netlist;
  const inputBits = netlist.inputs.flatMap((port) => port.nets);
  const clockBits = netlist.clocks.flatMap((port) => port.nets);
  const registers = storageCells(netlist);
  const logic = new LogicBuilder(inputBits.length + registers.length);
  const stored = new Int32Array(registers.length > 0 ? netlist.cellCount : 0);
  const literals = new Int32Array(netlist.netCount);
  literals[ONE] = TRUE;
  inputBits.forEach((net, i) => {
    literals[net] = logic.inputs[i];
  });

  const operands: Literal[] = [];
  const evaluate = (cell: number, bit: Literal): Literal[] => {
    const type = typeOf(netlist, cell);
    for (let pin = 0; pin < type.inputs.length; pin++) operands[pin] = literals[pins[pinStart[cell] + pin]];
    operands[type.inputs.length] = bit;
    return logic.inline(type.logic, operands);
  };
  /** Sets every net, from the bits stored before. Returns the extra outputs of each register. */
  const settle = (clock: Literal, before: readonly Literal[]): Literal[][] => {
    for (const net of clockBits) literals[net] = clock;
    for (const [i, cell] of registers.entries()) stored[cell] = before[i];
    for (let stage = 0; ; stage++) {
      for (const cell of cellOrder(netlist)) {
        const results = evaluate(cell, stored[cell] ?? FALSE);
        const first = pinStart[cell] + typeOf(netlist, cell).inputs.length;
        for (let pin = first; pin < pinStart[cell + 1]; pin++) literals[pins[pin]] = results[pin - first];
      }
      const extras = registers.map((cell, i) =>
        evaluate(cell, before[i]).slice(typeOf(netlist, cell).outputs.length),
      );
      const moving = registers.find((cell, i) => (extras[i][AT_ONCE] ?? before[i]) !== stored[cell]);
      if (moving === undefined) return extras;
      if (stage === MOST_OPEN_STAGES) throw openLoop(netlist, moving);
      for (const [i, cell] of registers.entries()) stored[cell] = extras[i][AT_ONCE] ?? before[i];
    }
  };

  let extras = settle(FALSE, logic.inputs.slice(inputBits.length));
  const outputs = netlist.outputs.flatMap((port) => port.nets.map((net) => literals[net]));
  const isPlain = (cell: number, i: number): boolean => {
    const type = typeOf(netlist, cell);
    const onPort = clockPins(type).every((pin) => clockBits.includes(pins[pinStart[cell] + pin]));
    return (
      type.storage === 'flip-flop' && extras[i].length <= AT_ONCE && extras[i][CLOCK] === FALSE && onPort
    );
  };
  if (registers.every(isPlain)) return logic.finish([...outputs, ...extras.map((extra) => extra[NEXT])]);

  const held = (): Literal[] => registers.map((cell) => stored[cell]);
  for (const level of [TRUE, FALSE]) {
    const [old, before] = [extras, held()];
    const moved = settle(level, before);
    const taken = registers.map((cell, i) =>
      typeOf(netlist, cell).storage === 'latch'
        ? before[i]
        : logic.mux(logic.and(invert(old[i][CLOCK]), moved[i][CLOCK]), old[i][NEXT], before[i]),
    );
    extras = settle(level, taken);
  }
  return logic.finish([...outputs, ...held()]);
});

function openLoop(netlist: Netlist, cell: number): InputError {
  return new InputError(
    `cell ${cellName(netlist, cell)} lies in or behind a loop, or a chain of over ${MOST_OPEN_STAGES}, of latches, clears and presets that act at once. Break it with a flip-flop.`,
    placeOfCell(netlist, cell),
  );
}
