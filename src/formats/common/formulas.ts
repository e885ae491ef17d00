import { truthTables } from '../../netlist/logic/evaluate.ts';
import { coneOf, invert, type Literal, type Logic, nodeCount, Op } from '../../netlist/logic/logic.ts';

/** How a language writes logic. */
export interface Notation {
  readonly constants: readonly [zero: string, one: string];
  readonly and: string;
  readonly or: string;
  readonly xor: string;
  not(operand: string): string;
  mux(select: string, ifOne: string, ifZero: string): string;
}

const VERILOG: Notation = {
  constants: ["1'b0", "1'b1"],
  and: '&',
  or: '|',
  xor: '^',
  not: (operand) => `~${operand}`,
  mux: (select, ifOne, ifZero) => `${select} ? ${ifOne} : ${ifZero}`,
};

/**
 * An expression for each output of `logic`. A node that is read more than once is written once:
 * `share` gets its expression, and returns the name of a wire that carries it.
 */
export function formulasOf(
  logic: Logic,
  inputs: readonly string[],
  share: (formula: string) => string,
  notation: Notation = VERILOG,
): string[] {
  const { nodes, inputCount, outputs } = logic;
  const used = coneOf(logic);
  const reads = new Int32Array(nodeCount(logic));
  for (const literal of outputs) reads[literal >> 1]++;
  for (let node = inputCount + 1; node < reads.length; node++) {
    if (used[node]) for (let i = 1; i < 4; i++) reads[nodes[4 * node + i] >> 1]++;
  }

  const texts = new Map<Literal, string>();
  const define = (literal: Literal, text: string): void => {
    texts.set(literal, text).set(invert(literal), notation.not(text));
  };
  for (const [i, name] of inputs.entries()) define(2 * (i + 1), name);
  texts.set(0, notation.constants[0]).set(1, notation.constants[1]);
  for (let node = inputCount + 1; node < reads.length; node++) {
    if (!used[node]) continue;
    const [op, a, b, c] = nodes.subarray(4 * node, 4 * node + 4);
    const isOr = op === Op.and && (a & b & 1) === 1;
    const [x, y, z] = [a, b, c].map((literal) => texts.get(isOr ? invert(literal) : literal) as string);
    const operator = isOr ? notation.or : op === Op.and ? notation.and : notation.xor;
    const formula = op === Op.mux ? notation.mux(x, y, z) : `${x} ${operator} ${y}`;
    define(2 * node + Number(isOr), reads[node] > 1 ? share(formula) : `(${formula})`);
  }
  return outputs.map((literal) => (texts.get(literal) as string).replace(/^\((.*)\)$/, '$1'));
}

/**
 * The outputs in Verilog, as trees of choices on the inputs. When one input changes, such a tree changes at most once,
 * so a simulator's inertial delay sees no false pulse from inside the cell.
 */
export function hazardFreeFormulasOf(logic: Logic, inputs: readonly string[]): string[] {
  const choose = (table: bigint, count: number): string => {
    if (count === 0) return `1'b${table}`;
    const half = 2 ** (count - 1);
    const [ifOne, ifZero] = [table >> BigInt(half), BigInt.asUintN(half, table)].map((part) =>
      choose(part, count - 1),
    );
    if (ifOne === ifZero) return ifOne;
    if (ifOne.startsWith("1'b") && ifZero.startsWith("1'b")) {
      return ifOne === "1'b1" ? inputs[count - 1] : `~${inputs[count - 1]}`;
    }
    return `(${inputs[count - 1]} ? ${ifOne} : ${ifZero})`;
  };
  return truthTables(logic).map((table) => choose(table, logic.inputCount));
}
