import type { Library, MappedNetlist } from '../library/library.ts';
import { typeOf } from '../netlist/netlist.ts';
import { sum } from '../support/lists.ts';
import { tidy } from '../support/numbers.ts';
import { type BlockRow, sumByBlock } from './by-block.ts';

export interface Area {
  readonly total: number;
  readonly unit: string;
  /** How many there are of each cell, and their area, the largest share first. */
  readonly cells: Readonly<Record<string, number>>;
  readonly cellAreas: Readonly<Record<string, number>>;
  readonly blocks: readonly BlockRow<'cells' | 'area'>[];
}

export function analyseArea(netlist: MappedNetlist, library: Library): Area {
  const counts = new Int32Array(netlist.types.length);
  for (const type of netlist.cellTypes) counts[type]++;
  const byName = new Map<string, { count: number; area: number }>();
  netlist.types.forEach(({ name, area }, type) => {
    const known = byName.get(name) ?? { count: 0, area: 0 };
    byName.set(name, { count: known.count + counts[type], area: known.area + counts[type] * area });
  });
  const rows = [...byName].sort(([a, x], [b, y]) => y.area - x.area || (a < b ? -1 : 1));
  return {
    total: tidy(sum(rows.map(([, { area }]) => area))),
    unit: library.units.area,
    cells: Object.fromEntries(rows.map(([name, { count }]) => [name, count])),
    cellAreas: Object.fromEntries(rows.map(([name, { area }]) => [name, tidy(area)])),
    blocks: sumByBlock(netlist, { cells: () => 1, area: (cell) => typeOf(netlist, cell).area }),
  };
}
