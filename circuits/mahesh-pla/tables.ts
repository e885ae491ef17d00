import { type Builder, type Code, cat, styledTable, type Word, widthFor } from 'rnsgate';

const OPERATIONS = {
  add: (a: number, b: number): number => a + b,
  mul: (a: number, b: number): number => a * b,
  mac: (a: number, b: number, c: number): number => a * b + c,
};
export type Operation = keyof typeof OPERATIONS;

/** One PLA; or a comparator, a swap and half a table; or a swap on one bit and three quarters of a table. */
export const FORMS = ['single', 'symmetric', 'bit-swap'] as const;
export type Form = (typeof FORMS)[number];

export interface Shape {
  readonly op: Operation;
  readonly form: Form;
  /** The bit that decides a bit swap. */
  readonly s?: number;
  /** Whether the entries that never occur are 0, and not don't-cares. */
  readonly zeroFill?: boolean;
}

export interface Table {
  readonly inputs: number;
  readonly outputs: number;
  readonly rows: readonly (bigint | undefined)[];
}

export const widthOf = (code: Code): number => widthFor(BigInt(code.length));

/** A table on the words of some residues, the first at the top of the address. */
function tabulate(
  code: Code,
  operands: number,
  outputs: number,
  entry: (values: number[]) => number | undefined,
  fill?: bigint,
): Table {
  const n = widthOf(code);
  const rows = new Array<bigint | undefined>(2 ** (n * operands)).fill(fill);
  const visit = (values: number[], address: number): void => {
    if (values.length < operands) {
      for (const [value, word] of code.entries()) visit([...values, value], (address << n) | word);
      return;
    }
    const word = entry(values);
    if (word !== undefined) rows[address] = BigInt(word);
  };
  visit([], 0);
  return { inputs: n * operands, outputs, rows };
}

/** The PLAs of an operator: L2 gives the result, and L1 says when a symmetric one swaps. */
export function tablesOf(code: Code, { op, form, s = 0, zeroFill }: Shape): { L1?: Table; L2: Table } {
  const bit = (value: number): number => (code[value] >> s) & 1;
  const occurs = (u: number, v: number): boolean =>
    form === 'single' || (form === 'symmetric' ? u <= v : bit(u) >= bit(v));
  const result = ([u, v, c]: number[]): number | undefined =>
    occurs(u, v) ? code[OPERATIONS[op](u, v, c) % code.length] : undefined;
  const L2 = tabulate(code, op === 'mac' ? 3 : 2, widthOf(code), result, zeroFill ? 0n : undefined);
  return form === 'symmetric' ? { L1: tabulate(code, 2, 1, ([a, b]) => Number(a > b)), L2 } : { L2 };
}

/** y = op(a, b, c), all in one code. */
export function operator(c: Builder, [a, b, ...rest]: readonly Word[], code: Code, shape: Shape): Word {
  const pla = (name: string, { outputs, rows }: Table, operands: readonly Word[]): Word =>
    c.block(name, () => styledTable(c, cat(...operands), outputs, (at) => rows[Number(at)], 'pla'));
  const { L1, L2 } = tablesOf(code, shape);
  if (shape.form === 'single') return pla('LUT', L2, [a, b, ...rest]);
  const swap = L1 ? pla('L1', L1, [a, b])[0] : b[shape.s ?? 0];
  const { u, v } = c.block('swap', () => ({ u: c.mux(swap, b, a), v: c.mux(swap, a, b) }));
  return pla('L2', L2, [u, v, ...rest]);
}
