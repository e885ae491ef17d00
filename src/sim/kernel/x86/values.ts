import { type Value, vector } from '../code.ts';
import { A, B, C } from '../cover.ts';
import { LINE_BYTES } from '../memory.ts';
import {
  type Address,
  type Assembler,
  Condition,
  type Form,
  type Operand,
  Scalar,
  Shift,
  Vex,
} from './assembler.ts';
import { MEMORY } from './frame.ts';

/** Thrown where an expression needs more registers than were set aside for expressions. */
export class OutOfRegisters extends Error {
  constructor(readonly kind: 'scalar' | 'vector') {
    super(`out of ${kind} registers`);
  }
}

/** The registers for the values inside a statement. */
export class Temporaries {
  private readonly free: number[];

  constructor(
    private readonly kind: 'scalar' | 'vector',
    private readonly all: readonly number[],
  ) {
    this.free = [...all];
  }

  take(): number {
    const register = this.free.pop();
    if (register === undefined) throw new OutOfRegisters(this.kind);
    return register;
  }

  has(operand: Operand): boolean {
    return this.all.includes(operand as number);
  }

  release(...operands: (Operand | undefined)[]): void {
    for (const operand of operands as number[])
      if (this.all.includes(operand) && !this.free.includes(operand)) this.free.push(operand);
  }
}

const VECTOR_FORMS: Readonly<Record<string, Form | undefined>> = {
  and: Vex.vpand,
  andNot: Vex.vpandn,
  or: Vex.vpor,
  xor: Vex.vpxor,
  add: Vex.vpaddd,
  addLongs: Vex.vpaddq,
  lookUp: Vex.vpshufb,
  sumBytes: Vex.vpsadbw,
};

const BITWISE: Readonly<Record<string, ((...operands: number[]) => number) | undefined>> = {
  and: (a, b) => a & b,
  andNot: (a, b) => a & ~b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  not: (a) => ~a,
  select: (a, b, mask) => (a & mask) | (b & ~mask),
};

/** The mask register that tests use. */
const K1 = 1;

/** Writes expressions. An operand that it gives back may hold temporaries, until it is released. */
export class ValueWriter {
  constructor(
    private readonly code: Assembler,
    private readonly bytes: number,
    private readonly homes: readonly Operand[],
    readonly scalars: Temporaries,
    readonly vectors: Temporaries,
  ) {}

  release(value: Value, operand: Operand): void {
    if (typeof operand === 'number') (value.type === 'vector' ? this.vectors : this.scalars).release(operand);
    else if ('index' in operand) this.scalars.release(operand.index);
  }

  operand(value: Value): Operand {
    if (value.op === 'local') return this.homes[value.number];
    if (value.op === 'load') return this.address(value);
    return value.pattern ? this.code.pooled(value.pattern) : this.register(value);
  }

  register(value: Value): number {
    const home = value.op === 'local' ? this.homes[value.number] : undefined;
    if (typeof home === 'number') return home;
    return value.type === 'vector' ? this.vector(value) : this.scalar(value, this.scalars.take());
  }

  address({ operands: [address], number }: Value): Address {
    if (number < 0) throw new RangeError('an offset is negative');
    if (address.op === 'constant') return { base: MEMORY, offset: (address.number >>> 0) + number };
    const shift = scaleOf(address);
    return {
      base: MEMORY,
      index: this.register(shift ? address.operands[0] : address),
      shift,
      offset: number,
    };
  }

  /** Sets the flags, and gives the condition under which a value is not 0. */
  test(value: Value): number {
    const { code, bytes } = this;
    const [a, b] = value.operands;
    if (value.op in Condition) {
      if (this.isCompared(a, b)) return Condition[value.op as keyof typeof Condition];
      const left = b.op === 'constant' ? this.operand(a) : this.register(a);
      this.combine(Scalar.compare, left, b);
      this.release(a, left);
      this.code.compared =
        typeof left === 'number' && a.op === 'local' ? [left, this.registerOrConstant(b)] : [];
      return Condition[value.op as keyof typeof Condition];
    }
    const tested = value.op === 'any' ? a : value;
    const register = this.register(tested);
    if (tested === value) code.scalar(Scalar.test, false, register, register);
    else if (bytes < LINE_BYTES) code.vector(Vex.vptest, bytes, register, 0, register);
    else code.vector(Vex.vptestmd, bytes, K1, register, register).vector(Vex.kortestw, 16, K1, 0, K1);
    this.release(tested, register);
    return Condition.differ;
  }

  /** Computes an integer into a register, which may be that of a variable that it reads. */
  scalar(value: Value, to: number): number {
    const { code } = this;
    const { op, operands } = value;
    // A choice starts from one side, and moves the other in if that is due.
    const startsSecond = op === 'select' && !this.isAt(operands[0], to);
    const [a, b] = startsSecond ? [operands[1], operands[0]] : operands;
    const long = value.type === 'i64';
    // The first operand goes to the register before the others are read.
    if (
      b &&
      !(op in Condition) &&
      !this.isAt(a, to) &&
      [b, operands[2]].some((each) => each && this.reads(each, to))
    ) {
      const spare = this.scalar(value, this.scalars.take());
      code.scalar(Scalar.load, long, to, spare);
      this.scalars.release(spare);
    } else if (op === 'constant') code.constant(long, to, value.number);
    else if (op === 'local' || op === 'load' || op === 'loadByte') this.read(value, to);
    else if (op === 'widen') this.scalar(a, to);
    else if (op === 'half' || op === 'total') this.extract(value, to);
    else if (op === 'any' || op in Condition) code.setIf(this.test(value), to);
    else if (op === 'ones') this.combine(Scalar.ones, to, a);
    else if (op === 'select') {
      this.scalar(a, to);
      const chosen = this.operand(b);
      code.moveIf(this.test(operands[2]) ^ Number(!startsSecond), to, chosen);
      this.release(b, chosen);
    } else if (op === 'shiftLeft' || op === 'shiftRight') this.shift(value, to);
    else if (op === 'add' && this.isInRegister(a) && b.op === 'constant')
      code.scalar(Scalar.address, long, to, { base: this.register(a), offset: b.number });
    else if (op === 'add' && this.isInRegister(a) && this.isInRegister(b))
      code.scalar(Scalar.address, long, to, { base: this.register(a), index: this.register(b), offset: 0 });
    else if (op in Scalar) this.combine(Scalar[op as keyof typeof Scalar], this.scalar(a, to), b);
    else throw new Error(`x86 has no ${op} for integers`);
    return to;
  }

  /** Computes a vector. The register is written last, so it may be that of a variable that is read. */
  vector(value: Value, to?: number): number {
    const { code, bytes } = this;
    const { op, operands, number } = value;
    const [a, b] = operands;
    const form = VECTOR_FORMS[op];
    if (bytes === LINE_BYTES && BITWISE[op]) {
      const leaves = leavesOf(value);
      if (!form || leaves.length > 2 || leaves.some((leaf) => !operands.includes(leaf)))
        return this.anyTable(value, leaves, to);
    }
    if (op === 'not') return this.vector(vector.xor(a, vector.of(-1)), to);
    if (op === 'select') return this.vector(vector.xor(vector.and(vector.xor(a, b), operands[2]), b), to);
    if (op === 'spread') {
      const [source, spare] = [this.register(a), this.vectors.take()];
      this.release(a, source);
      code.vector(Vex.vmovd, 16, spare, 0, source).vector(Vex.vpbroadcastd, bytes, to ?? spare, 0, spare);
      if (to !== undefined) this.vectors.release(spare);
      return to ?? spare;
    }
    if (form) {
      const commutes = op !== 'andNot' && op !== 'lookUp';
      const swaps = op === 'andNot' || (commutes && (a.op === 'load' || depthOf(b) > depthOf(a)));
      const [left, right] = swaps ? [b, a] : [a, b];
      const isRightFirst = depthOf(right) > depthOf(left);
      const early = isRightFirst ? this.operand(right) : undefined;
      const [first, second] = [this.register(left), early ?? this.operand(right)];
      this.release(left, first);
      this.release(right, second);
      const result = to ?? this.vectors.take();
      code.vector(form, bytes, result, first, second);
      return result;
    }
    const isMove = op === 'local' || op === 'load' || op === 'constant';
    const source = isMove ? this.operand(value) : this.register(a);
    this.release(value, source);
    const result = to ?? this.vectors.take();
    if (isMove) code.vector(Vex.vmovdqu, bytes, result, 0, source);
    else if (op === 'ones' && bytes === LINE_BYTES) code.vector(Vex.vpopcntq, bytes, result, 0, source);
    else if (op.startsWith('shift')) {
      const way = op === 'shiftRight' ? Shift.lanesRight : Shift.lanesLeft;
      code.vector(Vex.shiftIntegers, bytes, way, result, source, number);
    } else throw new Error(`x86 has no ${op} for vectors of ${bytes} bytes`);
    return result;
  }

  /** Any bitwise function of up to three leaves is one `vpternlog`, which overwrites its first operand. */
  private anyTable(value: Value, leaves: readonly Value[], to?: number): number {
    const rank = (leaf: Value): number =>
      this.isAt(leaf, to) ? -2 : leaf.op === 'load' ? 1 : -Math.sign(depthOf(leaf));
    const sorted = leaves.toSorted((p, q) => rank(p) - rank(q));
    const [high, middle = high, low = middle] = sorted;
    const result = this.isAt(high, to) ? (to as number) : this.vector(high);
    const second = middle === high ? result : this.register(middle);
    const third = low === middle ? second : this.operand(low);
    const tableOf = (each: Value): number =>
      sorted.includes(each)
        ? [C, B, A][sorted.indexOf(each)]
        : (BITWISE[each.op]?.(...each.operands.map(tableOf)) as number);
    this.code.vector(Vex.vpternlogd, LINE_BYTES, result, second, third, tableOf(value) & 0xff);
    if (second !== result) this.release(middle, second);
    if (third !== second) this.release(low, third);
    if (to === undefined || to === result) return result;
    this.code.vector(Vex.vmovdqu, LINE_BYTES, to, 0, result);
    this.vectors.release(result);
    return to;
  }

  private read(value: Value, to: number): void {
    const [address] = value.operands;
    const isComputed = address && address.op !== 'constant' && address.op !== 'local';
    const source = isComputed
      ? { base: MEMORY, index: this.scalar(address, to), offset: value.number }
      : address
        ? this.address(value)
        : this.homes[value.number];
    if (source !== to)
      this.code.scalar(
        value.op === 'loadByte' ? Scalar.loadByte : Scalar.load,
        value.type === 'i64',
        to,
        source,
      );
    if (address && !isComputed) this.release(value, source);
  }

  private combine(opcode: number, target: Operand, value: Value): void {
    const long = value.type === 'i64';
    if (value.op === 'constant' && opcode <= Scalar.compare) {
      this.code.immediate(opcode, long, target, value.number);
      return;
    }
    const source = this.operand(value);
    this.code.scalar(opcode, long, target as number, source);
    this.release(value, source);
  }

  private shift({ op, type, operands: [a, b] }: Value, to: number): void {
    const [isLeft, long] = [op === 'shiftLeft', type === 'i64'];
    this.scalar(a, to);
    if (b.op === 'constant') {
      if (b.number !== 0) this.code.shift(isLeft ? Shift.left : Shift.right, long, to, b.number);
      return;
    }
    const places = this.register(b);
    this.code.vector(
      { ...(isLeft ? Vex.shlx : Vex.shrx), long: long ? 'always' : undefined },
      16,
      to,
      places,
      to,
    );
    this.release(b, places);
  }

  /** One 64-bit integer of a vector, or the sum of all. Temporaries are among the registers that VEX can name. */
  private extract({ op, operands: [a], number }: Value, to: number): void {
    const { code } = this;
    const sum = op === 'half' ? this.register(a) : this.vector(a);
    if (op === 'total') {
      const upper = this.vectors.take();
      for (let bytes = this.bytes; bytes > 8; bytes /= 2) {
        if (bytes === 16) code.vector(Vex.vpunpckhqdq, 16, upper, sum, sum);
        else code.vector(bytes === 32 ? Vex.vextracti128 : Vex.vextracti64x4, bytes, sum, 0, upper, 1);
        code.vector(Vex.vpaddq, Math.max(16, bytes / 2), sum, sum, upper);
      }
      this.vectors.release(upper);
    }
    code.vector(Vex.vpextrq, 16, sum, 0, to, number);
    this.vectors.release(sum);
  }

  /** Whether the flags still hold what a comparison would put there. */
  private isCompared(a: Value, b: Value): boolean {
    const [left, right] = this.code.compared;
    return (
      left !== undefined &&
      right !== undefined &&
      this.isAt(a, left as number) &&
      right === this.registerOrConstant(b)
    );
  }

  private registerOrConstant({ op, number }: Value): number | string | undefined {
    const home = op === 'local' ? this.homes[number] : undefined;
    return op === 'constant' ? String(number) : typeof home === 'number' ? home : undefined;
  }

  private isInRegister(value: Value): boolean {
    return typeof this.registerOrConstant(value) === 'number';
  }

  private isAt(value: Value, register?: number): boolean {
    return value.op === 'local' && this.homes[value.number] === register;
  }

  private reads(value: Value, register: number): boolean {
    if (value.op === 'local') return value.type !== 'vector' && this.isAt(value, register);
    return value.operands.some((operand) => this.reads(operand, register));
  }
}

/** The places by which an address is shifted, if an instruction can do that on its way. No kernel shifts bits out of one. */
function scaleOf({ op, operands: [, places] }: Value): number {
  return op === 'shiftLeft' && places.op === 'constant' && places.number <= 3 ? places.number : 0;
}

/** How many instructions deep a vector is. */
function depthOf({ op, type, operands }: Value): number {
  return type !== 'vector' || op === 'load' || operands.length === 0
    ? 0
    : 1 + Math.max(...operands.map(depthOf));
}

/** At most three values of which a vector is a bitwise function, as far down its tree as they can be. */
function leavesOf(value: Value): Value[] {
  let leaves = [...new Set(value.operands)];
  for (let i = 0; i < leaves.length; i++) {
    const opened = new Set(leaves.flatMap((leaf, at) => (at === i ? leaf.operands : [leaf])));
    if (!BITWISE[leaves[i].op] || opened.size > 3) continue;
    leaves = [...opened];
    i = -1;
  }
  return leaves;
}
