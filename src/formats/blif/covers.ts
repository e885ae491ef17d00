import { BUF, type CellType, type GateKind, gate, INV, MAJ, MUX } from '../../netlist/cells.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import { invert, logicOf } from '../../netlist/logic/logic.ts';
import { pow2 } from '../../rns/integers.ts';
import { times } from '../../support/lists.ts';

/** Covers up to this wide are compared with the standard gates. */
const NAMED_INPUTS = 8;
const KINDS: readonly GateKind[] = ['and', 'or', 'xor', 'nand', 'nor', 'xnor'];

/** An irredundant sum of products (Minato and Morreale) for a truth table, as rows of `0`, `1` and `-`. */
export function coverOf(table: bigint, inputCount: number): string[] {
  /** Rows that cover `least` and stay within `most`, and the function that they make. */
  const between = (least: bigint, most: bigint, count: number): [string[], bigint] => {
    if (least === 0n) return [[], 0n];
    if (most === pow2(2 ** count) - 1n) return [['-'.repeat(count)], most];
    const half = 2 ** (count - 1);
    const [least0, most0] = [least, most].map((each) => BigInt.asUintN(half, each));
    const [least1, most1] = [least, most].map((each) => each >> BigInt(half));
    const [rows0, made0] = between(least0 & ~most1, most0, count - 1);
    const [rows1, made1] = between(least1 & ~most0, most1, count - 1);
    const [rows, made] = between((least0 & ~made0) | (least1 & ~made1), most0 & most1, count - 1);
    return [
      [rows0, rows1, rows].flatMap((part, i) => part.map((row) => row + '01-'[i])),
      made0 | made | ((made1 | made) << BigInt(half)),
    ];
  };
  return between(table, table, inputCount)[0];
}

/** The cell whose output is `value` on these rows, and on no others: a standard gate if one is just that. */
export function coverCell(inputCount: number, rows: readonly string[], value: boolean): CellType {
  const logic = logicOf(inputCount, (builder, inputs) => {
    const literals = (row: string): number[] =>
      inputs.flatMap((input, i) => (row[i] === '-' ? [] : row[i] === '1' ? input : invert(input)));
    const sum = builder.tree(
      'or',
      rows.map((row) => builder.tree('and', literals(row))),
    );
    return [value ? sum : invert(sum)];
  });
  const own = {
    name: `COVER${inputCount}`,
    inputs: times(inputCount, (i) => `A${i}`),
    outputs: ['Y'],
    logic,
  };
  if (inputCount > NAMED_INPUTS) return own;
  const standard = inputCount < 2 ? [BUF, INV] : [MAJ, MUX, ...KINDS.map((kind) => gate(kind, inputCount))];
  const [table] = truthTables(logic);
  return (
    standard.find((type) => type.inputs.length === inputCount && truthTables(type.logic)[0] === table) ?? own
  );
}
