import { Bytes } from '../bytes.ts';
import { WORD_BYTES } from '../memory.ts';
import { NONE, type Part, Step } from '../plan.ts';
import { I32, NO_RESULT, Opcode, Simd, TYPES, type WasmFunction } from './binary.ts';

const Variable = { end: 0, offset: 1, firstValue: 2 } as const;

const OPCODES: Readonly<Record<number, number>> = {
  [Step.and]: Simd.and,
  [Step.andNot]: Simd.andNot,
  [Step.or]: Simd.or,
  [Step.xor]: Simd.xor,
  [Step.not]: Simd.not,
};

/** Each step has a variable, and V8 finds the registers. */
export function partFunction({ plan, start, end }: Part): WasmFunction {
  const { steps, first, rows, rowBytes } = plan;
  const body = new Bytes()
    .raw([2, 1, TYPES.i32])
    .unsigned(end - start)
    .raw([TYPES.vector, Opcode.loop, NO_RESULT]);
  const address = (): Bytes => body.byte(Opcode.localGet).byte(Variable.offset);
  const access = (opcode: number, row: number): Bytes =>
    body
      .byte(Opcode.simd)
      .byte(opcode)
      .byte(4)
      .unsigned(row * rowBytes);
  const push = (value: number): void => {
    if (value >= first + start)
      body.byte(Opcode.localGet).unsigned(Variable.firstValue + value - first - start);
    else if (value !== NONE) {
      address();
      access(Simd.load, rows[value]);
    }
  };
  const store = (value: number, row: number): void => {
    address();
    push(value);
    access(Simd.store, row);
  };

  for (let step = start; step < end; step++) {
    const does = steps[4 * step];
    if (does === Step.store) {
      store(steps[4 * step + 1], steps[4 * step + 3]);
      continue;
    }
    push(steps[4 * step + 1]);
    push(steps[4 * step + 2]);
    if (does !== Step.copy) body.byte(Opcode.simd).byte(OPCODES[does]);
    body.byte(Opcode.localSet).unsigned(Variable.firstValue + step - start);
    if (rows[first + step] !== NONE) store(first + step, rows[first + step]);
  }
  address().raw([I32.constant, WORD_BYTES, I32.add, Opcode.localTee, Variable.offset]);
  body.raw([Opcode.localGet, Variable.end, I32.below, Opcode.branchIf, 0, Opcode.end]);
  return { parameters: 1, body: body.raw([I32.constant, 0, Opcode.end]) };
}
