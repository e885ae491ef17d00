import type { Area } from '../../analysis/area.ts';
import { sum } from '../../support/lists.ts';
import { type Fact, type Part, table } from '../document.ts';
import { count, figure, percent, plural, quantity } from '../figures.ts';
import { DETAIL_ROWS, hasBlocks, largest } from './long-tables.ts';

export function areaFact({ total, unit, cells }: Area): Fact {
  const kinds = Object.entries(cells).map(([name, amount]) => `${count(amount)} ${name}`);
  const shown = kinds.length > 8 ? [...kinds.slice(0, 6), `${kinds.length - 6} more kinds`] : kinds;
  return [
    'Area',
    `${quantity(total, unit)} in ${plural(sum(Object.values(cells)), 'cell')}`,
    ...(shown.length > 0 ? [shown.join(', ')] : []),
  ];
}

export function areaTables({ total, cells, cellAreas, blocks }: Area, depth: number): Part[] {
  const byCell = table(
    Object.keys(cells),
    { cell: (name) => name },
    {
      count: (name) => count(cells[name]),
      area: (name) => figure(cellAreas[name]),
      share: (name) => percent(cellAreas[name], total),
    },
  );
  if (!hasBlocks(blocks)) return [byCell];
  const { kept, note } = largest(
    blocks.filter((row) => row.depth <= depth),
    DETAIL_ROWS * depth,
    (row) => row.area,
  );
  const byBlock = table(
    kept,
    { block: (row) => row.block },
    {
      cells: (row) => count(row.cells),
      area: (row) => figure(row.area),
      share: (row) => percent(row.area, total),
    },
  );
  return [byCell, byBlock, ...note];
}
