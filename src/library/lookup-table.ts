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

/** Bilinear interpolation. Outside the grid, the nearest square of it is extended. */
export function lookup({ x, y, values }: Table, atX: number, atY: number): number {
  const columns = y.length;
  let row = 0;
  while (row + 2 < x.length && atX >= x[row + 1]) row++;
  let column = 0;
  while (column + 2 < columns && atY >= y[column + 1]) column++;
  const at = row * columns + column;
  const right = columns > 1 ? 1 : 0;
  const across = columns > 1 ? (atY - y[column]) / (y[column + 1] - y[column]) : 0;
  const near = values[at] + across * (values[at + right] - values[at]);
  if (x.length === 1) return near;
  const far = values[at + columns] + across * (values[at + columns + right] - values[at + columns]);
  return near + ((atX - x[row]) / (x[row + 1] - x[row])) * (far - near);
}
