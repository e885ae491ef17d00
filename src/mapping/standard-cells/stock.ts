import { faultOf, type LibraryCell } from '../../library/library.ts';
import { BUF, type CellType, INV } from '../../netlist/cells.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import { InputError } from '../../support/errors.ts';
import { cached, sum } from '../../support/lists.ts';
import { type Drive, driveOf } from './drive.ts';
import { type Variant, variantsOf } from './variants.ts';

/** Cells that compute the same from pins in the same order, from the smallest up. */
type Family = readonly LibraryCell[];

/** As a literal. */
const FIRST_INPUT = 2;
/** No cell with more inputs is ever chosen. */
const WIDEST_CELL = 6;
/** A size must beat the smaller ones by this factor at some load, or it is left out. */
const WORTHWHILE_SPEED_UP = 1.05;
/** A buffer this much weaker than an inverter of the least area is there to delay a signal. */
const DELAY_CELL_WEAKNESS = 1.3;
/** How many inverters' area it is worth to save one inverter's delay, before the critical path is known. */
const WORTH_OF_DELAY = 0.5;

/** The cells of a Liberty library that a mapper may choose. Only the tables of families in demand are read. */
export class Stock {
  readonly inverter: Variant;
  /** The drive of that inverter, against which all others are judged. */
  readonly unit: Drive;
  /** The area that a unit of delay is worth. */
  readonly priceOfDelay: number;
  /** From the smallest up. Empty if the library has none. */
  readonly buffers: readonly LibraryCell[];
  private readonly families: readonly Family[];
  private readonly familyOf = new Map<LibraryCell, Family>();
  private readonly delayCells: readonly LibraryCell[];

  constructor(
    readonly libraryName: string,
    private readonly all: readonly LibraryCell[],
  ) {
    this.families = familiesOf(all.filter(isChoosable));
    for (const family of this.families) for (const cell of family) this.familyOf.set(cell, family);
    const resistanceOf = ({ cell }: Variant): number => driveOf(cell).resistance[0];

    const inverters = [1, 2].map((pins) => this.plain(INV, pins)).find((found) => found.length > 0);
    if (!inverters) throw this.lacking('an inverter, NAND or NOR with its function');
    const smallest = inverters
      .filter(({ cell }) => cell.area === inverters[0].cell.area)
      .sort((a, b) => resistanceOf(a) - resistanceOf(b));
    this.inverter = smallest[smallest.length >> 1];
    this.unit = driveOf(this.inverter.cell);
    this.priceOfDelay =
      (WORTH_OF_DELAY * this.areaOf(this.inverter.cell)) / (this.delayOf(this.inverter.cell, 2) || 1);

    const buffers = this.plain(BUF, 1);
    const weak = buffers.filter(
      (buffer) => resistanceOf(buffer) > DELAY_CELL_WEAKNESS * resistanceOf(smallest[0]),
    );
    this.delayCells = weak.length < buffers.length ? weak.map(({ cell }) => cell) : [];
    this.buffers = buffers.length > 0 ? this.sizesOf(buffers[0].cell) : [];
  }

  /** Every cell that may be chosen. */
  get cells(): LibraryCell[] {
    return this.families.flatMap(this.worthwhile);
  }

  /** The ways to build a cell type from one cell, each in the size that suits a light load. */
  readonly variants: (type: CellType) => Variant[] = cached((type: CellType) =>
    this.families.flatMap((family) => {
      const found = variantsOf(type, family[0]);
      if (found.length === 0 || family.every(faultOf)) return [];
      const cost = (cell: LibraryCell): number =>
        this.areaOf(cell) + this.priceOfDelay * this.delayOf(cell, 2);
      const cell = this.worthwhile(family).reduce((best, size) => (cost(size) < cost(best) ? size : best));
      return found.map((variant) => ({ ...variant, cell }));
    }),
  );

  /** The cells that can take the place of one, pin for pin, from the smallest up. */
  sizesOf(cell: LibraryCell): Family {
    return this.worthwhile(this.familyOf.get(cell) ?? [cell]);
  }

  /** The smallest cell that gives a constant. */
  tie(value: number): LibraryCell | undefined {
    const ties = this.families
      .flat()
      .filter(({ inputs, logic }) => inputs.length === 0 && logic.outputs.includes(value))
      .filter((cell) => !faultOf(cell));
    return ties.sort((a, b) => a.area - b.area)[0];
  }

  /** In a library that states no areas, every cell counts as one. */
  areaOf(cell: LibraryCell): number {
    return cell.area || 1;
  }

  /** The mean delay of a cell between unit inverters: one before it, and `fanout` after it. */
  delayOf(cell: LibraryCell, fanout: number): number {
    const { capacitance, intrinsic, resistance } = driveOf(cell);
    const mean = (values: readonly number[]): number => sum(values) / (values.length || 1);
    return (
      this.unit.resistance[0] * mean(capacitance) +
      mean(intrinsic.filter((delay) => !Number.isNaN(delay))) +
      mean(resistance) * fanout * this.unit.capacitance[0]
    );
  }

  lacking(what: string): InputError {
    const faulty = this.all.find(faultOf);
    const mend = faulty
      ? `Its cell ${faulty.name} cannot be read: ${faultOf(faulty)}`
      : 'Add such a cell, or another part of the library with one more -l.';
    return new InputError(`library ${this.libraryName} lacks ${what}. ${mend}`);
  }

  /** Without the sizes that a cell of no more area matches at every load. That is how slow cells are known. */
  private readonly worthwhile = cached((family: Family): Family => {
    const kept: LibraryCell[] = [];
    for (const cell of family.filter((each) => !this.delayCells.includes(each) && !faultOf(each))) {
      const isMatchedBy = (other: LibraryCell): boolean =>
        [1, 8, 64].every(
          (fanout) => this.delayOf(other, fanout) <= WORTHWHILE_SPEED_UP * this.delayOf(cell, fanout),
        );
      if (!kept.some(isMatchedBy)) kept.push(cell);
    }
    return kept;
  });

  /** The cells of so many pins that are a one-input type as they stand, from the smallest up. */
  private plain(type: CellType, pins: number): Variant[] {
    return [...this.familyOf.keys()]
      .filter((cell) => cell.inputs.length === pins)
      .flatMap((cell) => variantsOf(type, cell))
      .filter(
        ({ cell, inputs, outputs }) => inputs.includes(FIRST_INPUT) && outputs[0] === 0 && !faultOf(cell),
      )
      .sort((a, b) => a.cell.area - b.cell.area);
  }
}

function isChoosable({ dontUse, opaque, inputs, outputs }: LibraryCell): boolean {
  return !dontUse && !opaque && outputs.length > 0 && inputs.length <= WIDEST_CELL;
}

const signatureOf = ({ storage, inputs, logic }: LibraryCell): string =>
  `${storage ?? ''}${inputs.length}:${truthTables(logic)}`;

function familiesOf(cells: readonly LibraryCell[]): Family[] {
  const families = new Map<string, LibraryCell[]>();
  for (const cell of cells.toSorted((a, b) => a.area - b.area)) {
    const signature = signatureOf(cell);
    families.set(signature, [...(families.get(signature) ?? []), cell]);
  }
  return [...families.values()];
}
