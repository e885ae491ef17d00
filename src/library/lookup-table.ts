/**
 * A function of one or two quantities, sampled on a grid: `values[i * y.length + j]` is at `x[i]`, `y[j]`.
 * `x` is the slew of the related pin; `y` is the load, or in a check the slew of the constrained pin.
 * An axis that the function does not depend on has a single point.
 */
export interface Table {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly values: Float64Array;
}

export function constantTable(value: number): Table {
  return { x: new Float64Array(1), y: new Float64Array(1), values: Float64Array.of(value) };
}

/** How far a point lies from one index to the next. Some libraries repeat an index. */
const share = (point: number, from: number, to: number): number =>
  to > from ? (point - from) / (to - from) : 0;

/** Reads tables at one point. Tables that share their axes, as those of an arc mostly do, share the search. */
export class TableReader {
  private x?: Float64Array;
  private y?: Float64Array;
  private atX = 0.5;
  private atY = 0.5;
  /** The first corner of the square in `values`, the steps to the others, and where in the square the point is. */
  private corner = 0;
  private right = 0;
  private below = 0;
  private across = 0.5;
  private down = 0.5;

  moveTo(atX: number, atY: number): void {
    this.atX = atX;
    this.atY = atY;
    this.x = undefined;
  }

  /** Bilinear interpolation. Outside the grid, the nearest square of it is extended. */
  read({ x, y, values }: Table): number {
    if (x !== this.x || y !== this.y) this.locate(x, y);
    const { corner, right, below, across } = this;
    const near = values[corner] + across * (values[corner + right] - values[corner]);
    const far = values[corner + below] + across * (values[corner + below + right] - values[corner + below]);
    return near + this.down * (far - near);
  }

  private locate(x: Float64Array, y: Float64Array): void {
    const { atX, atY } = this;
    const rows = x.length;
    const columns = y.length;
    let row = 0;
    while (row + 2 < rows && atX >= x[row + 1]) row++;
    let column = 0;
    while (column + 2 < columns && atY >= y[column + 1]) column++;
    this.x = x;
    this.y = y;
    this.corner = row * columns + column;
    this.right = columns > 1 ? 1 : 0;
    this.below = rows > 1 ? columns : 0;
    this.across = columns > 1 ? share(atY, y[column], y[column + 1]) : 0;
    this.down = rows > 1 ? share(atX, x[row], x[row + 1]) : 0;
  }
}

const reader = new TableReader();

export function lookup(table: Table, atX: number, atY: number): number {
  reader.moveTo(atX, atY);
  return reader.read(table);
}
