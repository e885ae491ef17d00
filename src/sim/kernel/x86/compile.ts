import { cached, times } from '../../../support/lists.ts';
import {
  type Call,
  type Code,
  callsIn,
  i32,
  type Procedure,
  type Routine,
  statementsOf,
  type Value,
  vector,
} from '../code.ts';
import { LINE_BYTES } from '../memory.ts';
import type { Plan } from '../plan.ts';
import {
  Assembler,
  Condition,
  Label,
  type Operand,
  R8,
  RAX,
  RBP,
  RBX,
  RCX,
  RDX,
  RSI,
  RSP,
  Scalar,
  Shift,
  Vex,
} from './assembler.ts';
import {
  enter,
  frameFor,
  leave,
  MEMORY,
  onStack,
  PARAMETER_BYTES,
  parameterAt,
  vectorRegisters,
} from './frame.ts';
import { PartWriter } from './part.ts';
import { OutOfRegisters, Temporaries, ValueWriter } from './values.ts';
import { homesOf, livesOf } from './variables.ts';

/** Position-independent code that begins with a C function of the memory's address and four integers. */
export interface MachineCode {
  readonly bytes: Uint8Array;
  /** Where the instructions end and the constants begin. */
  readonly codeLength: number;
}

const SCALARS = times(16, Number).filter((register) => register !== RSP && register !== MEMORY);
const MOST_TEMPORARIES = 10;
/** A table of jumps has one in each of so many bytes. */
const JUMP_BITS = 3;

export function machineCodeOf(entry: Routine): MachineCode {
  const code = new Assembler();
  const labelOf = cached((_: Routine) => new Label());
  const writerOf = cached((plan: Plan) => new PartWriter(code, plan));
  writeEntry(code, labelOf(entry));
  const routines = new Set([entry]);
  for (const routine of routines) {
    for (const called of callsIn(routine).flatMap((each) => each.routines)) routines.add(called);
    code.align(LINE_BYTES).mark(labelOf(routine));
    if ('plan' in routine) writerOf(routine.plan).write(routine);
    else new ProcedureWriter(code, routine, labelOf, temporariesOf(routine)).write();
  }
  const codeLength = code.length;
  return { bytes: code.finish(), codeLength };
}

/** From the System V convention to that of frame.ts. */
function writeEntry(code: Assembler, entry: Label): void {
  const saved = [RBX, RBP, 12, 13, 14, 15];
  for (const register of saved) code.push(register);
  code.scalar(Scalar.load, true, RAX, RSP);
  code.immediate(Scalar.and, true, RSP, -LINE_BYTES).immediate(Scalar.subtract, true, RSP, LINE_BYTES);
  code.scalar(Scalar.store, true, RAX, onStack(PARAMETER_BYTES));
  for (const [i, register] of [RSI, RDX, RCX, R8].entries())
    code.scalar(Scalar.store, false, register, onStack(8 * i));
  code.call(entry).scalar(Scalar.load, true, RSP, onStack(PARAMETER_BYTES));
  for (const register of saved.reverse()) code.pop(register);
  code.clearUpperHalves().return();
}

type Counts = Record<OutOfRegisters['kind'], number>;

/** The fewest temporaries with which a procedure can be written. Its variables get the other registers. */
const temporariesOf = cached((procedure: Procedure): Counts => {
  for (const counts = { scalar: 2, vector: 2 }; ; ) {
    try {
      new ProcedureWriter(new Assembler(), procedure, () => new Label(), counts).write();
      return counts;
    } catch (error) {
      if (!(error instanceof OutOfRegisters) || ++counts[error.kind] > MOST_TEMPORARIES) throw error;
    }
  }
});

const knownLives = cached(livesOf);

class ProcedureWriter {
  private readonly values: ValueWriter;
  private readonly homes: readonly Operand[];
  private readonly frame: number;
  private readonly tables: { readonly label: Label; readonly routines: readonly Routine[] }[] = [];

  constructor(
    private readonly code: Assembler,
    private readonly procedure: Procedure,
    private readonly labelOf: (routine: Routine) => Label,
    temporaries: Counts,
  ) {
    const vectors = times(vectorRegisters(procedure.vectorBytes), Number);
    const { homes, bytes } = homesOf(procedure, knownLives(procedure), {
      scalar: SCALARS.slice(temporaries.scalar),
      vector: vectors.slice(temporaries.vector),
    });
    this.homes = homes;
    this.frame = frameFor(bytes);
    this.values = new ValueWriter(
      code,
      procedure.vectorBytes,
      homes,
      new Temporaries('scalar', SCALARS.slice(0, temporaries.scalar)),
      new Temporaries('vector', vectors.slice(0, temporaries.vector)),
    );
  }

  write(): void {
    const { code, homes, frame } = this;
    const { locals, parameters, body } = this.procedure;
    enter(code, frame);
    for (const [local, life] of knownLives(this.procedure).entries()) {
      if (!life?.isReadFirst) continue;
      if (local < parameters) this.setFromRax(homes[local], parameterAt(frame, local));
      else if (locals[local] === 'vector') this.put(homes[local], vector.of(0));
      else code.constant(true, homes[local], 0);
    }
    this.block([body, { does: 'return', value: i32.of(0) }]);
    for (const { label, routines } of this.tables) {
      code.align(2 ** JUMP_BITS).mark(label);
      for (const routine of routines) code.jump(this.labelOf(routine)).align(2 ** JUMP_BITS);
    }
  }

  private block(statements: Code): void {
    const { code, values } = this;
    for (const statement of statementsOf(statements)) {
      if (statement.does === 'set') this.put(this.homes[statement.local.number], statement.value);
      else if (statement.does === 'call') this.call(statement);
      else if (statement.does === 'return') {
        const result = values.register(statement.value);
        leave(code.scalar(Scalar.load, false, RAX, result), this.frame);
        values.release(statement.value, result);
      } else if (statement.does === 'loop') {
        const start = new Label();
        code.mark(start);
        this.block(statement.body);
        code.jump(start, values.test(statement.value));
      } else if (statement.does === 'branch') {
        const [otherwise, end] = [new Label(), new Label()];
        code.jump(otherwise, values.test(statement.value) ^ 1);
        this.block(statement.body);
        if (statementsOf(statement.otherwise).length > 0) code.jump(end);
        code.mark(otherwise);
        this.block(statement.otherwise);
        code.mark(end);
      } else if ('place' in statement) {
        const address = values.address(statement.place);
        if (statement.does === 'store') this.put(address, statement.value);
        else this.addToFloat(address, statement.value);
        values.release(statement.place, address);
      } else throw new Error('machine code cannot grow its memory');
    }
  }

  private put(place: Operand, value: Value): void {
    const { code, values } = this;
    if (typeof place === 'number') {
      if (value.type === 'vector') values.vector(value, place);
      else values.scalar(value, place);
      return;
    }
    const register = values.register(value);
    if (value.type === 'vector') code.vector(Vex.vmovdquTo, this.procedure.vectorBytes, register, 0, place);
    else code.scalar(Scalar.store, value.type === 'i64', register, place);
    values.release(value, register);
  }

  private addToFloat(place: Operand, value: Value): void {
    const { code, values } = this;
    const [amount, sum] = [values.register(value), values.vectors.take()];
    code.vector(Vex.vpxor, 16, sum, sum, sum).vector(Vex.vcvtsi2sd, 16, sum, sum, amount);
    code.vector(Vex.vaddsd, 16, sum, sum, place).vector(Vex.vmovsdTo, 16, sum, 0, place);
    values.release(value, amount);
    values.vectors.release(sum);
  }

  private call({ routines, index, given, local }: Call): void {
    const { code, values } = this;
    for (const [i, value] of given.entries()) this.put(onStack(8 * i), value);
    if (index) {
      const label = new Label();
      const target = values.scalar(index, values.scalars.take());
      const table = values.scalars.take();
      this.tables.push({ label, routines });
      // An index from memory cannot lead out of the table.
      code.constant(false, table, 0).immediate(Scalar.compare, false, target, routines.length);
      code.moveIf(Condition.below ^ 1, target, table).shift(Shift.left, false, target, JUMP_BITS);
      code.scalar(Scalar.address, true, table, label).scalar(Scalar.add, true, target, table).call(target);
      values.scalars.release(target, table);
    } else code.call(this.labelOf(routines[0]));
    if (local) this.setFromRax(this.homes[local.number], RAX);
  }

  /** RAX is always a temporary, so it is free between statements. */
  private setFromRax(home: Operand, source: Operand): void {
    if (source !== RAX) this.code.scalar(Scalar.load, false, RAX, source);
    this.code.scalar(Scalar.store, false, RAX, home);
  }
}
