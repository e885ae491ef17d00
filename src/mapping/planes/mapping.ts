// What the libraries of PLAs share: a table stays one cell, and other logic maps cell by cell.
import { hasPlanes, type PlaneCell } from '../../blocks/tables/planes.ts';
import type { Library, LibraryCell, Units } from '../../library/library.ts';
import type { CellType } from '../../netlist/cells.ts';
import { applyRecipes, itself } from '../mapping.ts';
import { CellIndex } from '../matching.ts';
import { recipeFor } from '../recipes.ts';
import { overCells, type Price, priced } from '../technology.ts';

export interface PlaneModel {
  readonly units: Units;
  /** The cells for all that is not a table. */
  readonly cells: readonly LibraryCell[];
  /** The planes for a table whose style was left open. */
  realise(inputs: number, width: number, rows: NonNullable<CellType['rows']>): PlaneCell;
  price(table: PlaneCell): Price;
}

export function planeLibrary(name: string, { units, cells, realise, price }: PlaneModel): Library {
  const index = new CellIndex(cells);
  return {
    name,
    units,
    cells,
    map(netlist) {
      // A filter has thousands of tables, and few different ones.
      const realised = new Map<string, PlaneCell>();
      const recipes = netlist.types.map((type) => {
        const { inputs, outputs, rows } = type;
        if (!rows) return recipeFor(type, index, name);
        const key = `${inputs.length} ${outputs.length} ${rows}`;
        const table = hasPlanes(type)
          ? type
          : (realised.get(key) ?? realise(inputs.length, outputs.length, rows));
        if (table !== type) realised.set(key, table);
        return itself({ ...table, ...priced(table, price(table)) });
      });
      return applyRecipes(netlist, recipes);
    },
    figures: (netlist) => ({
      tables: overCells(netlist, hasPlanes),
      tableRows: overCells(netlist, (type) => (hasPlanes(type) ? type.products : 0)),
      tableArea: overCells(netlist, (type) => (hasPlanes(type) ? type.area : 0)),
      slowestTable: netlist.types.reduce(
        (most, type) => Math.max(most, hasPlanes(type) ? type.rise[0] : 0),
        0,
      ),
    }),
  };
}
