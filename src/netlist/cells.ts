import { checkLimit, LIMITS } from '../support/limits.ts';
import { cached, chunks, times } from '../support/lists.ts';
import {
  coneOf,
  FALSE,
  invert,
  type Literal,
  type Logic,
  type LogicBuilder,
  logicOf,
  TRUE,
} from './logic/logic.ts';

/** A kind of cell: its pins and what it computes. Costs belong to a library. */
export interface CellType {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /**
   * From the input pins to the output pins. A storage cell has one more input, its stored bit,
   * and two more outputs: the next value of that bit, and the clock that takes it in.
   * A latch, or a flip-flop with a clear or preset, has a third: the value that the bit takes at once, with no edge.
   */
  readonly logic: Logic;
  readonly storage?: 'flip-flop' | 'latch';
  /**
   * Why `logic` cannot be simulated or matched, as in "has no function in its library".
   * It then tells only which pins depend on which.
   */
  readonly opaque?: string;
  /** For a three-state driver: from its inputs to whether it is on. `logic` gives 0 while it is off, and can be simulated. */
  readonly enable?: Logic;
  /** Supply pins, which a netlist may connect and which carry no signal. */
  readonly powerPins?: readonly string[];
  /** The contents of a table cell, by address. Rows past its end, and undefined ones, are don't-cares. */
  readonly rows?: readonly (bigint | undefined)[];
  /** The delay that a netlist file gave this gate. */
  readonly fileDelay?: FileDelay;
}

export interface FileDelay {
  readonly rise: number;
  readonly fall: number;
  /** From each input, where they differ. The figures above are then the longest. */
  readonly pins?: readonly FileDelay[];
}

export type GateKind = 'and' | 'or' | 'xor' | 'nand' | 'nor' | 'xnor';

type Definition = (logic: LogicBuilder, inputs: readonly Literal[]) => Literal[];

function cell(name: string, inputs: string[], outputs: string[], define: Definition): CellType {
  return { name, inputs, outputs, logic: logicOf(inputs.length, define) };
}

const PLAIN_FORM = { and: 'and', or: 'or', xor: 'xor', nand: 'and', nor: 'or', xnor: 'xor' } as const;
const gates = new Map<string, CellType>();

/** The gate of a kind with `arity` inputs, such as NAND3. */
export function gate(kind: GateKind, arity = 2): CellType {
  const name = `${kind.toUpperCase()}${arity}`;
  let type = gates.get(name);
  if (!type) {
    const pins = times(arity, (i) => (arity <= 24 ? String.fromCharCode(65 + i) : `A${i}`));
    type = cell(name, pins, ['Y'], (logic, inputs) => {
      const plain = logic.tree(PLAIN_FORM[kind], inputs);
      return [PLAIN_FORM[kind] === kind ? plain : invert(plain)];
    });
    gates.set(name, type);
  }
  return type;
}

export const BUF: CellType = cell('BUF', ['A'], ['Y'], (_, [a]) => [a]);
export const INV: CellType = cell('INV', ['A'], ['Y'], (_, [a]) => [invert(a)]);
/** S ? B : A. */
export const MUX: CellType = cell('MUX2', ['A', 'B', 'S'], ['Y'], (logic, [a, b, s]) => [logic.mux(s, b, a)]);
export const MAJ: CellType = cell('MAJ3', ['A', 'B', 'C'], ['Y'], (logic, [a, b, c]) => [
  logic.majority(a, b, c),
]);
export const HA: CellType = cell('HA', ['A', 'B'], ['S', 'CO'], (logic, [a, b]) => [
  logic.xor(a, b),
  logic.and(a, b),
]);
export const FA: CellType = cell('FA', ['A', 'B', 'CI'], ['S', 'CO'], (logic, [a, b, carry]) => [
  logic.xor(logic.xor(a, b), carry),
  logic.majority(a, b, carry),
]);
export const DFF: CellType = {
  name: 'DFF',
  inputs: ['D', 'CLK'],
  outputs: ['Q'],
  storage: 'flip-flop',
  logic: logicOf(3, (_, [d, clock, stored]) => [stored, d, clock]),
};

/** Q follows D while E is 1. */
export const LATCH: CellType = {
  name: 'LATCH',
  inputs: ['D', 'E'],
  outputs: ['Q'],
  storage: 'latch',
  logic: logicOf(3, (logic, [d, open, stored]) => [
    stored,
    logic.mux(open, d, stored),
    open,
    logic.mux(open, d, stored),
  ]),
};

/** A table cell. Its logic is a multiplexer tree in which equal subtrees are shared. */
export function tableCell(
  addressBits: number,
  width: number,
  rows: readonly (bigint | undefined)[],
): CellType {
  checkLimit(addressBits, LIMITS.tableAddressBits, 'address bits of a table');
  const column = (logic: LogicBuilder, address: readonly Literal[], bit: bigint): Literal => {
    let level = times<Literal | undefined>(2 ** addressBits, (at) => {
      const row = rows[at];
      if (row === undefined) return undefined;
      return (row >> bit) & 1n ? TRUE : FALSE;
    });
    for (const select of address) {
      level = chunks(level, 2).map(([ifZero, ifOne]) =>
        ifZero === undefined || ifOne === undefined ? (ifZero ?? ifOne) : logic.mux(select, ifOne, ifZero),
      );
    }
    return level[0] ?? FALSE;
  };
  const pins = (prefix: string, count: number): string[] => times(count, (i) => `${prefix}${i}`);
  const type = cell(
    `TABLE${addressBits}x${width}`,
    pins('A', addressBits),
    pins('Y', width),
    (logic, address) => times(width, (bit) => column(logic, address, BigInt(bit))),
  );
  return { ...type, rows };
}

/** The input pins that an output of a cell's logic depends on. */
export function pinsBehind(type: CellType, ...literals: Literal[]): number[] {
  const cone = coneOf(type.logic, literals);
  return times(type.inputs.length, (pin) => pin).filter((pin) => cone[pin + 1]);
}

/** The input pins that reach an output without waiting for a clock edge. */
export const combinationalPins: (type: CellType) => number[] = cached((type: CellType) =>
  type.storage
    ? pinsBehind(type, ...type.logic.outputs.slice(0, type.outputs.length))
    : times(type.inputs.length, (pin) => pin),
);

/** The input pins that clock a storage cell. */
export const clockPins: (type: CellType) => number[] = cached((type: CellType) =>
  type.storage ? pinsBehind(type, type.logic.outputs[type.outputs.length + 1]) : [],
);
