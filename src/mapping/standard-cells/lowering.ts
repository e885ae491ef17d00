import type { LibraryCell } from '../../library/library.ts';
import { BUF, type CellType, gate, INV, MUX } from '../../netlist/cells.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { InputError } from '../../support/errors.ts';
import { cached } from '../../support/lists.ts';
import { applyRecipes, itself } from '../mapping.ts';
import { CellIndex } from '../matching.ts';
import { recipeFor } from '../recipes.ts';
import type { Stock } from './stock.ts';

/** The plain gates that a library can give in some polarity, as stand-ins that the recipes can price. */
const standInsOf = cached((stock: Stock) => {
  const gates = [gate('and'), gate('or'), gate('xor'), MUX].filter((type) => stock.variants(type).length > 0);
  const types = new Map<CellType, CellType>([INV, ...gates].map((type) => [{ ...type, area: 1 }, type]));
  return { types, index: new CellIndex([...types.keys()] as LibraryCell[]) };
});

/** Breaks each cell that no library cell can be into plain gates. Cells for which `isOwn` holds stay. */
export function lowerCells(netlist: Netlist, stock: Stock, isOwn: (type: CellType) => boolean): Netlist {
  const stays = (type: CellType): boolean =>
    isOwn(type) ||
    type === INV ||
    type === BUF ||
    (type.inputs.length > 1 && stock.variants(type).length > 0);
  if (netlist.types.some(({ fileDelay }) => fileDelay)) {
    throw new InputError(
      "a file's # delays cannot be mixed with a Liberty library's. Leave out --file-delays or -l.",
      {
        file: netlist.file,
      },
    );
  }
  if (netlist.types.every(stays)) return netlist;
  const { types, index } = standInsOf(stock);
  const lowered = applyRecipes(
    netlist,
    netlist.types.map((type) =>
      stays(type) ? itself(type as LibraryCell) : recipeFor(type, index, stock.libraryName),
    ),
  );
  return Object.freeze({ ...lowered, types: lowered.types.map((type) => types.get(type) ?? type) });
}
