import type { CellType } from '../../netlist/cells.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import {
  FALSE,
  invert,
  type Literal,
  type Logic,
  type LogicBuilder,
  logicOf,
  Op,
} from '../../netlist/logic/logic.ts';
import { cached } from '../../support/lists.ts';

/** A cell's logic as AND gates only. */
export type Decomposition = (type: CellType) => Logic;

type Xor = (logic: LogicBuilder, a: Literal, b: Literal) => Literal;

const MAJORITY = 0xe8n;

const choose = (logic: LogicBuilder, select: Literal, ifOne: Literal, ifZero: Literal): Literal =>
  logic.or(logic.and(select, ifOne), logic.and(invert(select), ifZero));

function decomposition(xor: Xor, rewritesCarries: boolean): Decomposition {
  return cached(({ logic: source }: CellType) =>
    logicOf(source.inputCount, (logic, inputs) => {
      const { nodes } = source;
      const copies = [FALSE, ...inputs];
      const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
      for (let at = 4 * copies.length; at < nodes.length; at += 4) {
        const [a, b, c] = [1, 2, 3].map((i) => copyOf(nodes[at + i]));
        if (nodes[at] === Op.mux) copies.push(choose(logic, a, b, c));
        else copies.push(nodes[at] === Op.and ? logic.and(a, b) : xor(logic, a, b));
      }
      const truths = rewritesCarries && inputs.length === 3 ? truthTables(source) : [];
      const [a, b, c] = inputs;
      return source.outputs.map((output, i) =>
        truths[i] === MAJORITY ? logic.or(logic.and(a, b), logic.and(c, logic.or(a, b))) : copyOf(output),
      );
    }),
  );
}

/** Which cuts there are depends on how XORs and carries are spelled, and no spelling is always the best. */
export const DECOMPOSITIONS: readonly Decomposition[] = [
  decomposition((logic, a, b) => choose(logic, a, invert(b), b), true),
  decomposition((logic, a, b) => logic.and(logic.or(a, b), invert(logic.and(a, b))), true),
  decomposition((logic, a, b) => logic.and(logic.or(a, b), invert(logic.and(a, b))), false),
];
