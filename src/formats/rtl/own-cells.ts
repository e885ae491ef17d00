import type { LibraryCell } from '../../library/library.ts';
import { CellIndex } from '../../mapping/matching.ts';
import type { CellType } from '../../netlist/cells.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import { flatten } from '../../netlist/logic/flatten.ts';
import { logicOf } from '../../netlist/logic/logic.ts';
import { hasLoop } from '../../netlist/loops/loops.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { InputError } from '../../support/errors.ts';

const MOST_INPUTS = 12;

/** Whether a truth table says all that a cell does. */
const isPlain = ({ storage, opaque, enable }: CellType): boolean => !storage && !opaque && !enable;

/**
 * For a module with the name of a library's cell: the pin that each port would be, if the two have the same truth
 * tables. `readAlone` gives the module's own netlist. Undefined where it is to be costed by what it holds.
 */
export function pinsAsCell(cell: CellType, readAlone: () => Netlist): Map<string, string> | undefined {
  if (!isPlain(cell) || 'fault' in cell || cell.inputs.length > MOST_INPUTS) return undefined;
  let own: Netlist;
  try {
    own = readAlone();
  } catch (error) {
    // Any fault that matters is told where the module is used.
    if (error instanceof InputError) return undefined;
    throw error;
  }
  const [inputs, outputs] = [own.inputs, own.outputs].map((ports) => ports.map(({ name }) => name));
  const isComparable =
    inputs.length === cell.inputs.length &&
    outputs.length === cell.outputs.length &&
    [...own.inputs, ...own.outputs].every(({ nets }) => nets.length === 1) &&
    own.types.every(isPlain) &&
    !hasLoop(own);
  // An adder that is recovered anyway costs the same under any name, unless the name picks one of several sizes.
  if (!isComparable || (own.interpretation && own.cellCount === 1 && !('model' in cell))) return undefined;

  const logic = flatten(own);
  if (
    inputs.every((name) => cell.inputs.includes(name)) &&
    outputs.every((name) => cell.outputs.includes(name))
  ) {
    const byName = logicOf(inputs.length, (builder, pins) => {
      const results = builder.inline(
        logic,
        inputs.map((name) => pins[cell.inputs.indexOf(name)]),
      );
      return cell.outputs.map((name) => results[outputs.indexOf(name)]);
    });
    if (String(truthTables(byName)) === String(truthTables(cell.logic))) return new Map();
  }
  const match = new CellIndex([cell as LibraryCell]).find(logic);
  return (
    match &&
    new Map([
      ...cell.inputs.map((pin, i): [string, string] => [inputs[match.inputs[i]], pin]),
      ...cell.outputs.map((pin, i): [string, string] => [outputs[match.outputs[i]], pin]),
    ])
  );
}
