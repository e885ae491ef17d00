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

/** Bilinear interpolation. Outside the grid, the nearest square of it is extended. */
export function lookup({ x, y, values }: Table, atX: number, atY: number): number {
  let row = 0;
  while (row + 2 < x.length && atX >= x[row + 1]) row++;
  let column = 0;
  while (column + 2 < y.length && atY >= y[column + 1]) column++;
  const corner = row * y.length + column;
  const right = y.length > 1 ? 1 : 0;
  const below = x.length > 1 ? y.length : 0;
  const across = share(atY, y[column], y[column + right]);
  const near = values[corner] + across * (values[corner + right] - values[corner]);
  const far = values[corner + below] + across * (values[corner + below + right] - values[corner + below]);
  return near + (below > 0 ? share(atX, x[row], x[row + 1]) : 0) * (far - near);
}
