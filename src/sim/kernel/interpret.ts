import { type Literal, type Logic, nodeCount, Op } from '../../netlist/logic/logic.ts';
import { remembered, times } from '../../support/lists.ts';
import {
  type Code,
  i32,
  increase,
  type Routine,
  routine,
  type Value,
  vector,
  when,
  whileTrue,
} from './code.ts';
import { WORD_BYTES } from './memory.ts';

/**
 * Logic as data, for one small loop to run on a table of rows like that of a `Plan`. An instruction is its `Op`, the
 * address of its result, and those of three operands, plus 1 where one is inverted.
 */
export interface Program {
  readonly instructions: Int32Array;
  readonly rowCount: number;
}

const Instruction = { op: 0, result: 4, operands: 8, size: 20 } as const;
const FIELDS = Instruction.size / 4;

export function programOf(logic: Logic, order: Int32Array, rowBytes: number): Program {
  const { nodes, inputCount, outputs } = logic;
  const lastRead = new Int32Array(nodeCount(logic));
  for (let place = 0; place < order.length; place++)
    for (let i = 1; i < 4; i++) lastRead[nodes[4 * order[place] + i] >> 1] = place;
  lastRead.fill(-1, 0, inputCount + 1);
  for (const output of outputs) lastRead[output >> 1] = -1;

  const instructions = new Int32Array(FIELDS * (order.length + outputs.length));
  const rows = new Int32Array(lastRead.length);
  for (let input = 1; input <= inputCount; input++) rows[input] = input;
  const addressOf = (literal: Literal): number => rows[literal >> 1] * rowBytes + (literal & 1);
  const free: number[] = [];
  let rowCount = 1 + inputCount + outputs.length;
  for (let place = 0; place < order.length; place++) {
    const node = order[place];
    for (let i = 1; i < 4; i++) {
      const literal = nodes[4 * node + i];
      instructions[FIELDS * place + 1 + i] = addressOf(literal);
      if (lastRead[literal >> 1] !== place) continue;
      free.push(rows[literal >> 1]);
      lastRead[literal >> 1] = -1;
    }
    rows[node] = free.pop() ?? rowCount++;
    instructions[FIELDS * place] = nodes[4 * node];
    instructions[FIELDS * place + 1] = addressOf(2 * node);
  }
  outputs.forEach((literal, output) => {
    const copy = [Op.xor, (1 + inputCount + output) * rowBytes, addressOf(literal)];
    instructions.set(copy, FIELDS * (order.length + output));
  });
  return { instructions, rowCount };
}

/** Runs the instructions between two addresses, on every lane. */
export const interpreterFor: (rowBytes: number) => Routine = remembered((rowBytes) =>
  routine({ parameters: 2 }, (local, at, end) => {
    const result = local('i32');
    const operands = times(3, () => ({ row: local('i32'), flip: local('vector') }));
    const forRow = (arity: number, compute: (...words: Value[]) => Value): Code => [
      operands
        .slice(0, arity)
        .map(({ row, flip }, i) => [
          row.set(i32.load(at, Instruction.operands + 4 * i)),
          flip.set(vector.spread(i32.subtract(i32.of(0), i32.and(row, i32.of(1))))),
          row.set(i32.and(row, i32.of(-2))),
        ]),
      times(rowBytes / WORD_BYTES, (word) => {
        const words = operands.map(({ row, flip }) => vector.xor(vector.load(row, word * WORD_BYTES), flip));
        return vector.store(result, compute(...words.slice(0, arity)), word * WORD_BYTES);
      }),
    ];
    const is = (op: number): Value => i32.equal(i32.load(at, Instruction.op), i32.of(op));
    const mux = forRow(3, (select, ifOne, ifZero) => vector.select(ifOne, ifZero, select));
    return whileTrue(i32.less(at, end), [
      result.set(i32.load(at, Instruction.result)),
      when(is(Op.and), forRow(2, vector.and), when(is(Op.xor), forRow(2, vector.xor), mux)),
      increase(at, Instruction.size),
    ]);
  }),
);
