import { A, applyTable, B, C } from '../cover.ts';
import { LINE_BYTES } from '../memory.ts';
import { NONE, operandCount, type Part, type Plan, Step } from '../plan.ts';
import {
  type Address,
  type Assembler,
  Condition,
  type Form,
  Label,
  type Operand,
  RBP,
  RDX,
  RSI,
  RSP,
  Scalar,
  Vex,
} from './assembler.ts';
import { enter, frameFor, leave, MEMORY, parameterAt, vectorRegisters } from './frame.ts';

/** The vector of row 0 that a pass of the loop works on, where the last one ends, and the middle of the first spills. */
const [COLUMN, END, SPILLS] = [RSI, RDX, RBP];
const SPILLS_BELOW = 128;
const NEVER = 2 ** 30;

const FORMS: Readonly<Record<number, Form | undefined>> = {
  [Step.and]: Vex.vpand,
  [Step.andNot]: Vex.vpandn,
  [Step.or]: Vex.vpor,
  [Step.xor]: Vex.vpxor,
};

/**
 * Writes the parts of a plan. The code is straight, so it is known when each value is read next, and the register to
 * give up is the one whose value waits longest (Belady's rule). A value that would at once be that one stays in memory.
 */
export class PartWriter {
  /** For each value: the step that reads it next, its register, and its place among the spills. */
  private readonly due: Int32Array;
  private readonly registerOf: Int8Array;
  private readonly slotOf: Int32Array;
  /** For each register: its value, and the step that reads it next. */
  private readonly holds: Int32Array;
  private readonly wanted: Int32Array;
  private freeSlots: number[] = [];
  private slotCount = 0;
  /** A bit for each register that the current step needs. */
  private busy = 0;

  constructor(
    private readonly code: Assembler,
    private readonly plan: Plan,
  ) {
    this.due = new Int32Array(plan.rows.length).fill(NEVER);
    this.registerOf = new Int8Array(plan.rows.length).fill(NONE);
    this.slotOf = new Int32Array(plan.rows.length).fill(NONE);
    this.holds = new Int32Array(vectorRegisters(plan.vectorBytes)).fill(NONE);
    this.wanted = new Int32Array(this.holds.length).fill(NEVER);
  }

  write({ start, end }: Part): void {
    const { code, due } = this;
    const { steps, vectorBytes } = this.plan;
    const later = new Int32Array(4 * (end - start));
    for (let step = end - 1; step >= start; step--) {
      for (let i = operandCount(steps[4 * step]); i > 0; i--) {
        const value = steps[4 * step + i];
        if (value === NONE) continue;
        later[4 * (step - start) + i] = due[value];
        due[value] = step;
      }
    }
    [this.freeSlots, this.slotCount] = [[], 0];
    const frame = frameFor(vectorBytes * (end - start));
    const loop = new Label();
    enter(code, frame).scalar(Scalar.address, true, SPILLS, { base: RSP, offset: SPILLS_BELOW });
    code.scalar(Scalar.load, false, END, parameterAt(frame, 0)).scalar(Scalar.add, true, END, MEMORY);
    code.scalar(Scalar.load, true, COLUMN, MEMORY).mark(loop);
    for (let step = start; step < end; step++) this.step(step, later, 4 * (step - start));
    code.immediate(Scalar.add, true, COLUMN, vectorBytes).scalar(Scalar.compare, true, COLUMN, END);
    leave(code.jump(loop, Condition.below), frame);
  }

  private step(step: number, later: Int32Array, at: number): void {
    const { due, registerOf } = this;
    const { steps, first, rows } = this.plan;
    const does = steps[4 * step];
    const a = steps[4 * step + 1];
    const b = steps[4 * step + 2];
    const c = does === Step.store ? NONE : steps[4 * step + 3];
    this.busy = 0;
    for (let i = 1; i <= operandCount(does); i++) {
      const value = steps[4 * step + i];
      if (value === NONE) continue;
      due[value] = later[at + i];
      if (registerOf[value] !== NONE) this.keep(registerOf[value], value);
    }
    if (does === Step.store) {
      this.move(Vex.vmovdquTo, this.load(a), this.row(steps[4 * step + 3]));
      this.release(a);
      return;
    }
    const form = FORMS[does];
    const register = form && b !== NONE ? this.twoInput(form, a, b, c) : this.anyTable(does, a, b, c);
    // Only now, or a spill for the result could take the place of an operand.
    this.release(a);
    this.release(b);
    this.release(c);
    this.keep(register, first + step);
    if (rows[first + step] !== NONE) this.move(Vex.vmovdquTo, register, this.row(rows[first + step]));
    this.release(first + step);
  }

  /** Only the last operand may be in memory, and `vpandn` inverts the first. */
  private twoInput(form: Form, a: number, b: number, unread: number): number {
    const { registerOf, due } = this;
    const swaps =
      form === Vex.vpandn || (registerOf[a] === NONE && (registerOf[b] !== NONE || due[b] < due[a]));
    const first = this.load(swaps ? b : a);
    const second = this.operand(swaps ? a : b);
    const result = this.resultAfter(a, b, unread);
    this.code.vector(form, this.plan.vectorBytes, result, first, second);
    return result;
  }

  private anyTable(table: number, a: number, b: number, c: number): number {
    const { code } = this;
    const { vectorBytes } = this.plan;
    if (c !== NONE) return this.threeInput(table, [a, b, c]);
    if (table === Step.copy) {
      const source = this.operand(a);
      const result = this.resultAfter(a, b, c);
      if (source !== result) this.move(Vex.vmovdqu, result, source);
      return result;
    }
    const first = this.load(a);
    const second = b === NONE ? first : this.operand(b);
    const result = this.resultAfter(a, b, c);
    if (vectorBytes === LINE_BYTES)
      code.vector(Vex.vpternlogd, vectorBytes, result, first, second, applyTable(table, B, A, 0) & 0xff);
    else if (table === Step.not) code.vector(Vex.vpxor, vectorBytes, result, first, code.pooled([-1]));
    else throw new Error(`AVX2 has no instruction for the table ${table}`);
    return result;
  }

  /** `vpternlog` overwrites its first operand, which is the highest bit of the index into its table. */
  private threeInput(table: number, values: readonly number[]): number {
    const { due, registerOf } = this;
    const inMemory = (value: number): boolean => registerOf[value] === NONE;
    const ending = values.filter((value) => due[value] === NEVER);
    const high = ending.find((value) => !inMemory(value)) ?? ending[0] ?? values.find(inMemory) ?? values[0];
    const others = values.filter((value) => value !== high);
    const [middle, low] = inMemory(others[0]) ? others.reverse() : others;
    const [second, third] = [this.load(middle), this.operand(low)];
    const result = due[high] === NEVER ? this.load(high) : this.take();
    if (due[high] !== NEVER)
      this.move(Vex.vmovdqu, result, inMemory(high) ? this.home(high) : registerOf[high]);
    const [x, y, z] = values.map((value) => (value === high ? C : value === middle ? B : A));
    this.code.vector(Vex.vpternlogd, LINE_BYTES, result, second, third, applyTable(table, x, y, z) & 0xff);
    return result;
  }

  /** A register for a result. It may be an operand's, which is read first. */
  private resultAfter(a: number, b: number, c: number): number {
    this.busy = 0;
    const freed = Math.max(this.freedBy(a), this.freedBy(b), this.freedBy(c));
    return freed === NONE ? this.take() : freed;
  }

  private freedBy(value: number): number {
    return value !== NONE && this.due[value] === NEVER ? this.registerOf[value] : NONE;
  }

  private operand(value: number): Operand {
    if (this.registerOf[value] !== NONE) return this.registerOf[value];
    const isWorthLoading = this.due[value] !== NEVER && this.due[value] < this.wanted[this.idlest()];
    return isWorthLoading ? this.load(value) : this.home(value);
  }

  private load(value: number): number {
    if (this.registerOf[value] === NONE) {
      const register = this.take();
      this.move(Vex.vmovdqu, register, this.home(value));
      this.keep(register, value);
    }
    return this.registerOf[value];
  }

  private keep(register: number, value: number): void {
    this.holds[register] = value;
    this.wanted[register] = this.due[value];
    this.registerOf[value] = register;
    this.busy |= 1 << register;
  }

  private idlest(): number {
    const { wanted, busy } = this;
    let idlest = NONE;
    for (let register = 0, latest = -1; register < wanted.length && latest < NEVER; register++) {
      if (wanted[register] <= latest || (busy >> register) & 1) continue;
      idlest = register;
      latest = wanted[register];
    }
    return idlest;
  }

  /** Empties a register. Its value is spilled unless memory has it already. */
  private take(): number {
    const register = this.idlest();
    const value = this.holds[register];
    this.busy |= 1 << register;
    if (value === NONE) return register;
    if (this.plan.rows[value] === NONE && this.slotOf[value] === NONE) {
      this.slotOf[value] = this.freeSlots.pop() ?? this.slotCount++;
      this.move(Vex.vmovdquTo, register, this.home(value));
    }
    this.registerOf[value] = NONE;
    this.holds[register] = NONE;
    return register;
  }

  /** Forgets a value that the part reads no more. */
  private release(value: number): void {
    if (value === NONE || this.due[value] !== NEVER) return;
    const register = this.registerOf[value];
    if (this.slotOf[value] !== NONE) this.freeSlots.push(this.slotOf[value]);
    this.slotOf[value] = this.registerOf[value] = NONE;
    if (register !== NONE) this.holds[register] = NONE;
  }

  private home(value: number): Address {
    const slot = this.slotOf[value];
    if (slot === NONE) return this.row(this.plan.rows[value]);
    return { base: SPILLS, offset: slot * this.plan.vectorBytes - SPILLS_BELOW };
  }

  private row(row: number): Address {
    if (!(row >= 0 && row < this.plan.rowCount)) throw new RangeError(`the table has no row ${row}`);
    return { base: COLUMN, offset: row * this.plan.rowBytes };
  }

  private move(form: Form, register: number, operand: Operand): void {
    this.code.vector(form, this.plan.vectorBytes, register, 0, operand);
  }
}
