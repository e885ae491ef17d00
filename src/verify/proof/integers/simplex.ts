import type { Budget } from '../budget.ts';
import { divideDown, magnitude } from './arithmetic.ts';

export interface Bounds {
  readonly low: bigint;
  readonly high: bigint;
}

const PIVOTS_FOR_A_ROW = 4;

/**
 * Bounds over the real solutions of low <= row * unknowns <= high, by the dual simplex method in exact arithmetic.
 * At all times each row is a known combination of a few chosen ones, its basis. Their bounds then bound it, so an
 * answer is right wherever the search stops.
 */
export class Simplex {
  /** Row i is the sum over j of table[i][j] / scale times row basis[j]. */
  private readonly table: bigint[][];
  private scale = 1n;
  private readonly basis: number[] = [];
  private readonly isAtHigh: boolean[] = [];

  /** The rows with bounds come first, and must between them fix every unknown. */
  constructor(
    rows: readonly (readonly bigint[])[],
    private readonly bounds: readonly Bounds[],
    private readonly budget: Budget,
  ) {
    this.table = rows.map((row) => [...row]);
    for (const column of rows[0].keys()) {
      // A pivot with small weights keeps the numbers short.
      const candidates = [...bounds.keys()].filter((row) => this.table[row][column] !== 0n);
      const sizeOf = (row: number): bigint => magnitude(this.table[row][column]);
      this.pivot(
        candidates.reduce((a, b) => (sizeOf(b) < sizeOf(a) ? b : a)),
        column,
      );
      this.isAtHigh.push(false);
    }
  }

  /** Bounds on a row that is an integer. Undefined if not even real numbers solve the rows. */
  boundsOf(row: number): Bounds | undefined {
    const high = this.most(row, 1n);
    const low = high === undefined ? undefined : this.most(row, -1n);
    return low === undefined || high === undefined || -low > high ? undefined : { low: -low, high };
  }

  /** An upper bound on sign * row. */
  most(row: number, sign: bigint): bigint | undefined {
    const { table, bounds, basis, isAtHigh } = this;
    const goal = table[row];
    for (let pivots = 0; ; pivots++) {
      for (const [j, weight] of goal.entries()) if (weight !== 0n) isAtHigh[j] = sign * weight > 0n;
      const corner = basis.map((each, j) => (isAtHigh[j] ? bounds[each].high : bounds[each].low));
      const totalOf = (of: number): bigint =>
        table[of].reduce((total, weight, j) => total + weight * corner[j], 0n);
      let isAbove = false;
      const broken = bounds.findIndex(({ low, high }, each) => {
        const value = totalOf(each);
        isAbove = value > high * this.scale;
        return isAbove || value < low * this.scale;
      });
      if (broken < 0 || pivots > PIVOTS_FOR_A_ROW * bounds.length)
        return divideDown(sign * totalOf(row), this.scale);

      // Of the basis rows that can move the broken one back, the one that costs the goal least.
      let best = -1;
      for (const [j, weight] of table[broken].entries()) {
        if (weight === 0n || (weight > 0n === isAtHigh[j]) !== isAbove) continue;
        const dearer =
          best < 0 ? -1n : magnitude(goal[j] * table[broken][best]) - magnitude(goal[best] * weight);
        if (dearer < 0n || (dearer === 0n && basis[j] < basis[best])) best = j;
      }
      if (best < 0) return undefined;
      this.pivot(broken, best);
      isAtHigh[best] = isAbove;
    }
  }

  /** Makes a row part of the basis. Every entry is a determinant, so each division is exact (Edmonds). */
  private pivot(row: number, column: number): void {
    const isNegative = this.table[row][column] < 0n;
    const chosen = this.table[row].map((weight) => (isNegative ? -weight : weight));
    const pivot = chosen[column];
    for (const each of this.table) {
      const factor = each[column];
      if (isNegative) each[column] = -factor;
      if (factor === 0n && pivot === this.scale) continue;
      for (let j = 0; j < each.length; j++) {
        if (j === column || (each[j] === 0n && (factor === 0n || chosen[j] === 0n))) continue;
        each[j] = (each[j] * pivot - factor * chosen[j]) / this.scale;
      }
    }
    this.budget.spend(this.table.length * chosen.length * (4 + (pivot.toString(16).length >> 4)));
    this.scale = pivot;
    this.basis[column] = row;
  }
}
