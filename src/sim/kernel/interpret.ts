import { type Literal, type Logic, nodeCount, Op } from '../../netlist/logic/logic.ts';
import { remembered, times } from '../../support/lists.ts';
import { assemble, I32, instantiate, V128, WORD_BYTES } from './wasm.ts';
import { type Code, i32, increase, routine, v128, when, whileTrue } from './wasm-code.ts';

/**
 * Logic as data, for one small loop to run on a table of rows like that of `compile`. An instruction is its `Op`, the
 * address of its result, and those of three operands, plus 1 where one is inverted.
 */
export interface Program {
  readonly instructions: Int32Array;
  /** Code that is compiled in the same order needs no more. */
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

const interpreterFor = remembered((rowBytes): WebAssembly.Module => {
  const run = routine({ name: 'run', parameters: 2 }, (local, at, end) => {
    const result = local(I32);
    const operands = times(3, () => ({ row: local(I32), flip: local(V128) }));
    const forRow = (arity: number, compute: (...words: Code[]) => Code): Code => [
      operands
        .slice(0, arity)
        .map(({ row, flip }, i) => [
          row.set(i32.load(at, Instruction.operands + 4 * i)),
          flip.set(v128.spread(i32.subtract(i32.of(0), i32.and(row, i32.of(1))))),
          row.set(i32.and(row, i32.of(-2))),
        ]),
      times(rowBytes / WORD_BYTES, (word) => {
        const words = operands.map(({ row, flip }) => v128.xor(v128.load(row, word * WORD_BYTES), flip));
        return v128.store(result, compute(...words.slice(0, arity)), word * WORD_BYTES);
      }),
    ];
    const is = (op: number): Code => i32.equal(i32.load(at, Instruction.op), i32.of(op));
    const mux = forRow(3, (select, ifOne, ifZero) => v128.select(ifOne, ifZero, select));
    return whileTrue(i32.less(at, end), [
      result.set(i32.load(at, Instruction.result)),
      when(is(Op.and), forRow(2, v128.and), when(is(Op.xor), forRow(2, v128.xor), mux)),
      increase(at, Instruction.size),
    ]);
  });
  return assemble([run]);
});

/** Puts a program at an address, and gives the function that runs it on every lane. */
export function interpreter(
  { instructions }: Program,
  rowBytes: number,
  memory: WebAssembly.Memory,
  address: number,
): () => void {
  new Int32Array(memory.buffer).set(instructions, address / 4);
  const { run } = instantiate<{ run(start: number, end: number): void }>(interpreterFor(rowBytes), memory);
  const end = address + instructions.byteLength;
  return () => run(address, end);
}
