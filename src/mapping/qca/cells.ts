import type { LibraryCell } from '../../library/library.ts';
import { BUF, type CellType, DFF, INV, MAJ } from '../../netlist/cells.ts';
import { tidy } from '../../support/numbers.ts';
import { priced } from '../technology.ts';

export const ZONES_PER_CYCLE = 4;

/** The QCA cells of each element on a tile of 5 by 5, in the layouts of QCADesigner-E. */
export const TILE_CELLS = { majority: 9, inverter: 8, delay: 5 } as const;

/**
 * Nothing is placed or routed, so size is an estimate. Both factors are geometric means over five published
 * layouts, which docs/technologies.md lists: their cells over those of the tiles, and their area for a cell.
 */
export const CALIBRATION = { wiring: 2.4, squareMicronsPerCell: 0.0017 } as const;

function element(type: CellType, cells: number, zones: number): LibraryCell {
  const area = tidy(cells * CALIBRATION.wiring * CALIBRATION.squareMicronsPerCell);
  return priced(type, { area, delay: zones, energy: 1 });
}

export const MAJORITY: LibraryCell = element(MAJ, TILE_CELLS.majority, 1);
/** An inverter lies in the zone of the wire that it is part of. */
export const INVERTER: LibraryCell = element(INV, TILE_CELLS.inverter, 0);
/** One zone of wire. */
export const DELAY: LibraryCell = element({ ...BUF, name: 'DELAY' }, TILE_CELLS.delay, 1);
/** Every zone holds its value for the next, so a pipeline register is one more zone of wire. */
export const REGISTER: LibraryCell = element(DFF, TILE_CELLS.delay, 1);
