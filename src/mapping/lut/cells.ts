import type { LibraryCell } from '../../library/library.ts';
import { type CellType, DFF, MUX } from '../../netlist/cells.ts';
import { logicOf } from '../../netlist/logic/logic.ts';
import { cached, times } from '../../support/lists.ts';
import { type Price, priced } from '../technology.ts';
import { choiceTree } from './truth.ts';

const FREE: Price = { area: 0, delay: 0, energy: 0 };

/** One stage of a carry chain. S says that the carry propagates, and DI is the carry out if it does not. */
export const CARRY: LibraryCell = priced(
  {
    name: 'CARRY',
    inputs: ['S', 'DI', 'CI'],
    outputs: ['O', 'CO'],
    logic: logicOf(3, (logic, [s, data, carry]) => [logic.xor(s, carry), logic.mux(s, carry, data)]),
  },
  FREE,
);

/** The multiplexers that join two LUTs into a function of seven inputs, and two of those into one of eight. */
export const WIDE_MUXES: readonly LibraryCell[] = ['MUXF7', 'MUXF8'].map((name) =>
  priced({ ...MUX, name }, FREE),
);

export const flipFlop: (type: CellType) => LibraryCell = cached((type: CellType) =>
  priced(type, { ...FREE, energy: 1 }),
);

export const FIXED_CELLS: readonly LibraryCell[] = [CARRY, ...WIDE_MUXES, flipFlop(DFF)];

/** A LUT with one function of its inputs, or with the two that a stage of a carry chain takes. */
export function lutCell(inputCount: number, truths: readonly bigint[]): LibraryCell {
  const isDual = truths.length === 2;
  const type = {
    name: isDual ? 'LUT6_2' : `LUT${inputCount}`,
    inputs: times(inputCount, (i) => `I${i}`),
    outputs: isDual ? ['O6', 'O5'] : ['O'],
    logic: logicOf(inputCount, (logic, inputs) => truths.map((truth) => choiceTree(logic, truth, inputs))),
  };
  return priced(type, { area: 1, delay: 1, energy: 1 });
}
