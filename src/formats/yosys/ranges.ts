import { type Bit, HIGH, integerOf, isFixed, LOW, pinOf, type RtlilCell, type RtlilModule } from './rtlil.ts';

/** The least and the greatest value that a word can have. */
export type Bounds = readonly [low: bigint, high: bigint];
/** Some bits, each with a value. */
export type Cube = ReadonlyMap<Bit, Bit>;

const ascending = (a: bigint, b: bigint): number => Number(a - b);

const MOST_DEPTH = 16;
const MOST_CUBE_STEPS = 1_000_000;

export const isSigned = ({ parameters }: RtlilCell, pin: string): boolean =>
  /1$/.test(parameters.get(`${pin}_SIGNED`) ?? '');

/** What can be told about the words of a module from the cells that make them. Every answer errs on the side of doubt. */
export class Ranges {
  private readonly makers = new Map<Bit, RtlilCell>();

  constructor(
    { cells }: RtlilModule,
    private readonly origin: (bit: Bit) => Bit,
  ) {
    for (const cell of cells)
      if (cell.type[0] === '$') for (const bit of pinOf(cell, 'Y')) this.makers.set(bit, cell);
  }

  of(given: readonly Bit[], signed = false, depth = 0): Bounds {
    const bits = given.map(this.origin);
    const filled = (value: Bit): bigint => integerOf(bits.map((bit) => (bit > HIGH ? value : bit))) as bigint;
    let [low, high] = [filled(LOW), filled(HIGH)];
    const maker = depth < MOST_DEPTH ? this.makers.get(bits[0]) : undefined;
    const made = maker ? pinOf(maker, 'Y') : [];
    const shared = bits.findIndex((bit, i) => bit !== made[i]);
    const length = shared < 0 ? bits.length : shared;
    const result =
      maker && bits.slice(length).every((bit) => bit === LOW || bit === bits[length - 1])
        ? this.resultOf(maker, depth + 1)
        : undefined;
    const room = BigInt(bits.slice(length).includes(bits[length - 1]) ? length - 1 : length);
    if (result && result[0] >= 0n && result[1] >> room === 0n) [low, high] = result;
    const half = 1n << BigInt(bits.length - 1);
    if (!signed || high < half) return [low, high];
    return low >= half ? [low - 2n * half, high - 2n * half] : [-half, half - 1n];
  }

  private resultOf(cell: RtlilCell, depth: number): Bounds | undefined {
    if (!/^\$(add|sub|mul|mod|div|lt|le|gt|ge|logic_and|and|mux)$/.test(cell.type)) return undefined;
    const [[a, A], [b, B]] = ['A', 'B'].map((pin) => this.of(pinOf(cell, pin), isSigned(cell, pin), depth));
    const truth = (always: boolean, ever: boolean): Bounds => [BigInt(always), BigInt(ever)];
    const [lowest, [least, most]] = [[a, b].sort(ascending)[0], [A, B].sort(ascending)];
    const isNatural = a >= 0n && b >= 0n;
    const results: Record<string, () => Bounds | undefined> = {
      $add: () => [a + b, A + B],
      $sub: () => [a - B, A - b],
      $mul: () => (isNatural ? [a * b, A * B] : undefined),
      $mod: () => (isNatural && b > 0n ? [0n, B - 1n] : undefined),
      $div: () => (isNatural && b > 0n ? [a / B, A / b] : undefined),
      $lt: () => truth(A < b, a < B),
      $le: () => truth(A <= b, a <= B),
      $gt: () => truth(a > B, A > b),
      $ge: () => truth(a >= B, A >= b),
      $logic_and: () => truth(a > 0n && b > 0n, true),
      $and: () => (isNatural ? [a === 1n && A === 1n && b === 1n && B === 1n ? 1n : 0n, least] : undefined),
      $mux: () => [lowest, most],
    };
    return results[cell.type]();
  }

  /** Whether one of the selects of a `case` is always 1. */
  areExhaustive(selects: readonly Bit[]): boolean {
    let steps = 0;
    const covers = (cubes: readonly Cube[], done: ReadonlySet<Bit>): boolean => {
      steps += cubes.length;
      const open = cubes.map((cube) => [...cube.keys()].find((bit) => !done.has(bit)));
      if (open.includes(undefined)) return true;
      if (cubes.length === 0 || steps > MOST_CUBE_STEPS) return false;
      const bit = open[0] as Bit;
      const further = new Set(done).add(bit);
      return [LOW, HIGH].every((value) =>
        covers(
          cubes.filter((cube) => (cube.get(bit) ?? value) === value),
          further,
        ),
      );
    };
    return covers(
      selects.flatMap((select) => this.cubesOf(select)),
      new Set(),
    );
  }

  /** Cubes on which a select is 1. */
  private cubesOf(given: Bit): Cube[] {
    const select = this.origin(given);
    if (isFixed(select)) return select === HIGH ? [new Map()] : [];
    const cell = this.makers.get(select);
    const [a, b] = ['A', 'B'].map((pin) => (cell ? pinOf(cell, pin).map(this.origin) : []));
    if (cell?.type === '$reduce_or') return a.flatMap((each) => this.cubesOf(each));
    const isTest =
      cell?.type === '$logic_not' ||
      (cell?.type === '$not' && a.length === 1) ||
      (cell?.type === '$eq' && a.length === b.length && b.every(isFixed));
    if (!isTest) return [new Map([[select, HIGH]])];
    const cube = new Map<Bit, Bit>();
    for (const [i, bit] of a.entries()) {
      if ((isFixed(bit) ? bit : (cube.get(bit) ?? b[i] ?? LOW)) !== (b[i] ?? LOW)) return [];
      if (!isFixed(bit)) cube.set(bit, b[i] ?? LOW);
    }
    return [cube];
  }
}
