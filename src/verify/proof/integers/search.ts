import type { Budget } from '../budget.ts';
import { greatest, least } from './arithmetic.ts';
import { shorten } from './lattice.ts';
import { type Change, type Row, undone, withoutEquations } from './rows.ts';
import { Simplex } from './simplex.ts';

export type Found<Point> = Point | 'impossible' | 'unknown';

/** A guess takes only the middle value of each unknown. Tight rows have bounds that real solutions reach. */
type Stage = 'loose' | 'guess' | 'tight';

const MOST_UNKNOWNS = 80;
/** An unknown with more values than this hints that the bounds are far from tight. */
const FEW_VALUES = 3n;

/**
 * Looks for an integer solution of some rows, as Lenstra did: it changes the unknowns until the last has few values
 * among the real solutions, and tries each of those. `impossible` is a proof, since no value is left out.
 */
export class IntegerSearch {
  /** With no branches, only remainders and real bounds are used. */
  constructor(
    private branches: number,
    private readonly budget: Budget,
  ) {}

  solve(given: readonly Row[], stage: Stage = 'loose'): Found<Map<number, bigint>> {
    const changes: Change[] = [];
    const rows = withoutEquations(given, changes, this.budget);
    if (!rows) return 'impossible';
    const found = rows.length === 0 ? new Map() : this.branch(rows, stage);
    return typeof found === 'string' ? found : undone(changes, found);
  }

  private branch(rows: readonly Row[], stage: Stage): Found<Map<number, bigint>> {
    const { budget } = this;
    const unknowns = [...new Set(rows.flatMap(({ weights }) => [...weights.keys()]))];
    if (unknowns.length > MOST_UNKNOWNS) return 'unknown';
    // For each new unknown, its weight in every row, and then in every old unknown.
    const columns = unknowns.map((unknown) => [
      ...rows.map(({ weights }) => weights.get(unknown) ?? 0n),
      ...unknowns.map((other) => (other === unknown ? 1n : 0n)),
    ]);
    const last = columns.length - 1;
    const simplexOf = (): Simplex => {
      const table = rows.map((_, i) => columns.map((column) => column[i]));
      return new Simplex([...table, columns.map((_, j) => (j === last ? 1n : 0n))], rows, budget);
    };
    if (this.branches <= 0) return simplexOf().most(rows.length, 1n) === undefined ? 'impossible' : 'unknown';

    shorten(
      columns,
      rows.map(({ low, high }) => Number(high - low)),
      budget,
    );
    const simplex = simplexOf();
    const range = simplex.boundsOf(rows.length);
    if (!range) return 'impossible';
    const rowsWith = (value?: bigint): Row[] =>
      rows.map(({ low, high }, i) => {
        const free = value === undefined ? columns : columns.slice(0, last);
        const weights = new Map(
          free.flatMap((column, j): [number, bigint][] => (column[i] ? [[j, column[i]]] : [])),
        );
        const shift = (value ?? 0n) * columns[last][i];
        return { weights, low: low - shift, high: high - shift };
      });
    const inOldUnknowns = (found: Found<Map<number, bigint>>, value?: bigint): Found<Map<number, bigint>> => {
      if (typeof found === 'string') return found;
      if (value !== undefined) found.set(last, value);
      const totalOf = (i: number): bigint =>
        columns.reduce((total, column, j) => total + column[rows.length + i] * (found.get(j) ?? 0n), 0n);
      return new Map(unknowns.map((unknown, i) => [unknown, totalOf(i)]));
    };

    const middle = (range.low + range.high) >> 1n;
    if (stage === 'guess' || (stage === 'loose' && range.high - range.low >= FEW_VALUES)) {
      const guessed = this.solve(rowsWith(middle), 'guess');
      if (typeof guessed !== 'string') return inOldUnknowns(guessed, middle);
      if (stage === 'guess') return 'unknown';
      const tighter = rowsWith();
      return inOldUnknowns(this.tighten(tighter, simplex) ? this.solve(tighter, 'tight') : 'impossible');
    }
    for (let step = 0n; step <= range.high - range.low; step++) {
      if (this.branches-- <= 0) return 'unknown';
      const value = middle + (step & 1n ? (step + 1n) / 2n : -step / 2n);
      const found = this.solve(rowsWith(value));
      if (found !== 'impossible') return inOldUnknowns(found, value);
    }
    return 'impossible';
  }

  /** Narrows every row to what the real solutions allow. False if they allow nothing. */
  private tighten(rows: readonly Row[], simplex: Simplex): boolean {
    return rows.every((row, i) => {
      const bounds = simplex.boundsOf(i);
      if (bounds) [row.low, row.high] = [greatest(row.low, bounds.low), least(row.high, bounds.high)];
      return bounds;
    });
  }
}
