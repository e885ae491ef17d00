// The nMOS cost model of Chiang's "Towards Concurrent Arithmetic: Residue Arithmetic and VLSI".
import { type PlaneCell, squareFold } from '../../blocks/tables/planes.ts';
import type { Library, LibraryCell } from '../../library/library.ts';
import { tableCell } from '../../netlist/cells.ts';
import { tidy } from '../../support/numbers.ts';
import type { Price } from '../technology.ts';
import { planeLibrary } from './mapping.ts';

/** A one-bit adder, in square lambda and in tau, the time in which a minimum transistor charges its like. */
const ADDER = { area: 4000, delay: 50 };
/** A crosspoint is 7 by 7 lambda. */
const CROSSPOINT = 49;

/** A table of no given style is a ROM, folded until it is about square. Its output multiplexer is not counted. */
function foldedRom(inputs: number, width: number, rows: NonNullable<PlaneCell['rows']>): PlaneCell {
  const decoded = squareFold(inputs, width);
  return { ...tableCell(inputs, width, rows), products: 2 ** decoded, folded: inputs - decoded };
}

/** Eq. (12), for a transistor at every crosspoint and no load. `alpha` scales the delay of the wires. */
function price({ inputs, outputs, products: P, folded = 0 }: PlaneCell, alpha: number): Price {
  const [I, O] = [inputs.length - folded, outputs.length * 2 ** folded];
  const area = CROSSPOINT * P * (2 * I + O);
  const delay = tidy(0.0055 * alpha * (P ** 2 + O ** 2) + 6.6 * P + 2.8 * I + 5 * O);
  return { area, delay, energy: tidy(area / outputs.length) };
}

/** `inAdders` prices all other cells, in full adders. */
export function nmosLibrary(name: string, alpha: number, inAdders: Library): Library {
  const byArea = (figure: number): number => tidy(figure * ADDER.area);
  const byDelay = (figure: number): number => figure * ADDER.delay;
  const scaled = (cell: LibraryCell): LibraryCell => ({
    ...cell,
    area: byArea(cell.area),
    rise: cell.rise.map(byDelay),
    fall: cell.fall.map(byDelay),
    energy: cell.energy.map(byArea),
    setup: byDelay(cell.setup),
    clockEnergy: byArea(cell.clockEnergy),
  });
  return planeLibrary(name, {
    units: { area: 'square lambda', time: 'tau', energy: 'square lambda switched' },
    cells: inAdders.cells.map(scaled),
    realise: foldedRom,
    price: (table) => price(table, alpha),
  });
}
