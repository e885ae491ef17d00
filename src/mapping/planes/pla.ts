import { minimise } from '../../blocks/tables/minimise.ts';
import { plaCell } from '../../blocks/tables/planes.ts';
import type { Library, LibraryCell } from '../../library/library.ts';
import { BUF, type CellType, DFF, FA, gate, HA, INV, MAJ, MUX } from '../../netlist/cells.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import { times } from '../../support/lists.ts';
import { type Price, priced } from '../technology.ts';
import { planeLibrary } from './mapping.ts';

/** The area model of Mahesh, Gupta and Mehendale: a row crosses both polarities of each input, and each output. */
function price({ inputs, outputs }: CellType, products: number): Price {
  return { area: products * (2 * inputs.length + outputs.length), delay: 1, energy: 1 };
}

/** A gate as a PLA of its own. */
function smallPla(type: CellType): LibraryCell {
  const columns = truthTables(type.logic);
  const rows = times(2 ** type.inputs.length, (at) =>
    columns.reduceRight((row, column) => 2n * row + ((column >> BigInt(at)) & 1n), 0n),
  );
  return priced(type, price(type, minimise(type.inputs.length, columns.length, rows, { effort: 20 }).length));
}

const GATES = (['and', 'or', 'xor', 'nand', 'nor', 'xnor'] as const).map((kind) => gate(kind));

export const pla: Library = planeLibrary('pla', {
  units: { area: 'crosspoints', time: 'PLA delays', energy: 'switchings' },
  cells: [
    // A PLA has both polarities of its inputs, and the model has no registers.
    ...[BUF, INV].map((type) => priced(type, { area: 0, delay: 0, energy: 0 })),
    priced(DFF, { area: 0, delay: 0, energy: 1 }),
    ...[...GATES, MUX, MAJ, HA, FA].map(smallPla),
  ],
  realise: plaCell,
  price: (table) => price(table, table.products),
});
