import type { LibraryCell } from '../library/library.ts';
import type { CellType } from '../netlist/cells.ts';
import { truthTables } from '../netlist/logic/evaluate.ts';
import type { Logic } from '../netlist/logic/logic.ts';
import { logicOf } from '../netlist/logic/logic.ts';
import { times } from '../support/lists.ts';

/** Wider cells have too many pin orders to try. */
const MATCHED_INPUTS = 4;

/** A library cell that computes a wanted function. */
export interface Match {
  readonly cell: LibraryCell;
  /** For each input pin, which input of the function it takes. */
  readonly inputs: readonly number[];
  /** For each output pin, which output of the function it gives. */
  readonly outputs: readonly number[];
}

/** Finds library cells by what they compute, never by name. */
export class CellIndex {
  private readonly bySignature = new Map<string, { cell: LibraryCell; inputs: number[]; tables: bigint[] }>();

  constructor(cells: readonly LibraryCell[]) {
    for (const cell of cells.toSorted((a, b) => a.area - b.area)) {
      if (cell.inputs.length > MATCHED_INPUTS) continue;
      for (const inputs of permutations(cell.inputs.length)) {
        const tables = truthTables(
          logicOf(cell.logic.inputCount, (logic, wanted) =>
            logic.inline(cell.logic, [...inputs.map((i) => wanted[i]), ...wanted.slice(inputs.length)]),
          ),
        );
        const key = signature(cell.logic.inputCount, tables, cell.storage);
        if (!this.bySignature.has(key)) this.bySignature.set(key, { cell, inputs, tables });
      }
    }
  }

  /** The smallest cell for a function, with its pins in any order. */
  find(logic: Logic, storage?: CellType['storage']): Match | undefined {
    if (logic.inputCount > MATCHED_INPUTS + (storage ? 1 : 0)) return undefined;
    const wanted = truthTables(logic);
    const found = this.bySignature.get(signature(logic.inputCount, wanted, storage));
    if (!found) return undefined;
    const taken = new Set<number>();
    const outputs = found.cell.outputs.map((_, pin) => {
      const output = wanted.findIndex((table, i) => table === found.tables[pin] && !taken.has(i));
      taken.add(output);
      return output;
    });
    return { cell: found.cell, inputs: found.inputs, outputs };
  }
}

function signature(inputCount: number, tables: readonly bigint[], storage: CellType['storage']): string {
  return `${storage ?? ''}${inputCount}:${storage ? tables : tables.toSorted()}`;
}

/** The identity comes first. */
function permutations(count: number): number[][] {
  if (count === 0) return [[]];
  return permutations(count - 1).flatMap((rest) =>
    times(count, (i) => rest.toSpliced(count - 1 - i, 0, count - 1)),
  );
}
