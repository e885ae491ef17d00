import type { LibraryCell } from '../../library/library.ts';
import { BUF, type CellType, gate, INV, MUX } from '../../netlist/cells.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { InputError } from '../../support/errors.ts';
import { cached } from '../../support/lists.ts';
import { applyRecipes, itself } from '../mapping.ts';
import { CellIndex } from '../matching.ts';
import { recipeFor } from '../recipes.ts';
import type { Stock } from './stock.ts';

export const PLAIN_GATES: readonly CellType[] = [gate('and'), gate('or'), gate('xor'), MUX];

/** Plain gates as stand-ins that the recipes can price, and the gate that each stands for. */
export function standInsFor(gates: readonly CellType[]): {
  types: Map<CellType, CellType>;
  index: CellIndex;
} {
  const types = new Map<CellType, CellType>([INV, ...gates].map((type) => [{ ...type, area: 1 }, type]));
  return { types, index: new CellIndex([...types.keys()] as LibraryCell[]) };
}

/** For the plain gates that a library can give in some polarity. */
const standInsOf = cached((stock: Stock) =>
  standInsFor(PLAIN_GATES.filter((type) => stock.variants(type).length > 0)),
);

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
