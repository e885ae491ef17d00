// The x86-64 instructions that the kernels need. test/peers holds each form to GNU objdump.

import { Bytes } from '../bytes.ts';

export const [RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9]: readonly number[] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9,
];

/** A place in the code, which may be used before it is known. */
export class Label {
  at = -1;
}

export interface Address {
  readonly base: number;
  readonly index?: number;
  /** The index is shifted left by 0 to 3 places. */
  readonly shift?: number;
  readonly offset: number;
}

/** A register, by its number, or memory. */
export type Operand = number | Address | Label;

/** The opcodes of `op register, operand`, with the escape byte where they have one. */
export const Scalar = {
  add: 0x03,
  or: 0x0b,
  and: 0x23,
  subtract: 0x2b,
  xor: 0x33,
  compare: 0x3b,
  test: 0x85,
  store: 0x89,
  load: 0x8b,
  address: 0x8d,
  multiply: 0x0faf,
  loadByte: 0x0fb6,
  ones: 0xf30fb8,
} as const;

/** Flipping the lowest bit negates one. */
export const Condition = { below: 0x2, equal: 0x4, differ: 0x5, less: 0xc, greater: 0xf } as const;

/** The fields of a VEX or EVEX instruction. `long` is its bit W in EVEX, and in VEX too if it is `always`. */
export interface Form {
  readonly prefix: number;
  readonly map: number;
  readonly opcode: number;
  readonly long?: 'evex' | 'always';
}

const [NO_PREFIX, P66, PF3, PF2] = [0, 1, 2, 3];
const [M0F, M0F38, M0F3A] = [1, 2, 3];
const form = (prefix: number, map: number, opcode: number, long?: Form['long']): Form => ({
  prefix,
  map,
  opcode,
  long,
});

export const Vex = {
  vmovdqu: form(PF3, M0F, 0x6f),
  vmovdquTo: form(PF3, M0F, 0x7f),
  vpand: form(P66, M0F, 0xdb),
  vpandn: form(P66, M0F, 0xdf),
  vpor: form(P66, M0F, 0xeb),
  vpxor: form(P66, M0F, 0xef),
  vpaddd: form(P66, M0F, 0xfe),
  vpaddq: form(P66, M0F, 0xd4, 'evex'),
  /** Its register field says which way it shifts. */
  shiftIntegers: form(P66, M0F, 0x72),
  vpshufb: form(P66, M0F38, 0x00),
  vpsadbw: form(P66, M0F, 0xf6),
  vpunpckhqdq: form(P66, M0F, 0x6d),
  vpbroadcastd: form(P66, M0F38, 0x58),
  vptest: form(P66, M0F38, 0x17),
  vmovd: form(P66, M0F, 0x6e),
  vpextrq: form(P66, M0F3A, 0x16, 'always'),
  vextracti128: form(P66, M0F3A, 0x39),
  vcvtsi2sd: form(PF2, M0F, 0x2a, 'always'),
  vaddsd: form(PF2, M0F, 0x58),
  vmovsdTo: form(PF2, M0F, 0x11),
  shlx: form(P66, M0F38, 0xf7),
  shrx: form(PF2, M0F38, 0xf7),
  // AVX-512 alone.
  vpternlogd: form(P66, M0F3A, 0x25),
  vpopcntq: form(P66, M0F38, 0x55, 'evex'),
  vptestmd: form(P66, M0F38, 0x27),
  vextracti64x4: form(P66, M0F3A, 0x3b, 'evex'),
  kortestw: form(NO_PREFIX, M0F, 0x98),
} as const;

export const Shift = { left: 4, right: 5, lanesLeft: 6, lanesRight: 2 } as const;

const [MOVE_IF, SET_IF] = [0x0f40, 0x0f90];

const isByte = (value: number): boolean => value >= -128 && value < 128;

/** Whatever a design decides reaches the code as a number that passed here. */
function checked(value: number): number {
  if ((value | 0) !== value) throw new RangeError(`${value} does not fit an instruction`);
  return value;
}

export class Assembler extends Bytes {
  /** The registers, or the register and the constant as text, that the flags compare. Whatever may change that empties it. */
  compared: readonly (number | string | undefined)[] = [];
  /** Where a label's distance goes, and where the instruction that it counts from ends. */
  private readonly uses: { readonly label: Label; readonly at: number; readonly from: number }[] = [];
  private readonly constants = new Map<string, { label: Label; pattern: readonly number[] }>();

  /** `long` is for 64 bits. `trailing` is the size of an immediate that the caller adds. */
  scalar(opcode: number, long: boolean, register: number, operand: Operand, trailing = 0): this {
    const isMove = opcode === Scalar.load || opcode === Scalar.address || (opcode & 0xfff0) === MOVE_IF;
    const keepsFlags = isMove
      ? !this.compared.includes(register)
      : opcode === Scalar.store && typeof operand !== 'number';
    if (!keepsFlags) this.compared = [];
    if (opcode > 0xffff) this.byte(opcode >> 16);
    const rex = (long ? 8 : 0) | ((register >> 3) << 2) | extension(operand);
    // Without a prefix, four of the registers would mean the second byte of another.
    const takesByte = opcode === Scalar.loadByte || (opcode & 0xfff0) === SET_IF;
    if (rex !== 0 || (takesByte && typeof operand === 'number' && operand >= RSP)) this.byte(0x40 | rex);
    if (opcode > 0xff) this.byte(0x0f);
    return this.byte(opcode).operand(register, operand, 1, trailing);
  }

  /** One of `add` to `compare`, with a constant. */
  immediate(opcode: number, long: boolean, operand: Operand, value: number): this {
    if (isByte(checked(value))) return this.scalar(0x83, long, opcode >> 3, operand, 1).byte(value);
    return this.scalar(0x81, long, opcode >> 3, operand, 4).integer(value);
  }

  constant(long: boolean, operand: Operand, value: number): this {
    return this.scalar(0xc7, long, 0, operand, 4).integer(checked(value));
  }

  shift(way: number, long: boolean, register: number, places: number): this {
    return this.scalar(0xc1, long, way, register).byte(places & (long ? 63 : 31));
  }

  moveIf(condition: number, register: number, operand: Operand): this {
    return this.scalar(MOVE_IF | condition, false, register, operand);
  }

  /** Makes a register 1 or 0. */
  setIf(condition: number, register: number): this {
    return this.scalar(SET_IF | condition, false, 0, register).scalar(
      Scalar.loadByte,
      false,
      register,
      register,
    );
  }

  /** In VEX for 16 or 32 bytes, and in EVEX for 64. `second` is 0 where an instruction has no such operand. */
  vector(
    shape: Form,
    bytes: number,
    register: number,
    second: number,
    operand: Operand,
    last?: number,
  ): this {
    const { prefix, map, opcode, long } = shape;
    if (this.compared.length > 0) this.compared = [];
    if ((register | second | (typeof operand === 'number' ? operand : 0)) >>> (bytes === 64 ? 5 : 4))
      throw new RangeError('there is no such register');
    const rxb = ((register & 8) >> 1) | extension(operand);
    const rest = ((~second & 15) << 3) | prefix;
    if (bytes === 64) {
      this.byte(0x62).byte(((~rxb & 7) << 5) | (~register & 16) | map);
      this.byte((long ? 0x80 : 0) | rest | 4).byte(0x40 | ((~second & 16) >> 1));
    } else if (map === M0F && long !== 'always' && (rxb & 3) === 0) {
      this.byte(0xc5).byte(((~rxb & 4) << 5) | rest | (bytes === 32 ? 4 : 0));
    } else {
      this.byte(0xc4).byte(((~rxb & 7) << 5) | map);
      this.byte((long === 'always' ? 0x80 : 0) | rest | (bytes === 32 ? 4 : 0));
    }
    this.byte(opcode).operand(register, operand, bytes === 64 ? 64 : 1, last === undefined ? 0 : 1);
    return last === undefined ? this : this.byte(last);
  }

  push(register: number): this {
    return (register > 7 ? this.byte(0x41) : this).byte(0x50 | (register & 7));
  }

  pop(register: number): this {
    return (register > 7 ? this.byte(0x41) : this).byte(0x58 | (register & 7));
  }

  jump(label: Label, condition?: number): this {
    return (condition === undefined ? this.byte(0xe9) : this.byte(0x0f).byte(0x80 | condition)).distance(
      label,
    );
  }

  call(target: Label | number): this {
    this.compared = [];
    return typeof target === 'number'
      ? this.scalar(0xff, false, 2, target)
      : this.byte(0xe8).distance(target);
  }

  return(): this {
    return this.byte(0xc3);
  }

  /** Without it, the caller's older vector instructions would be slow. */
  clearUpperHalves(): this {
    return this.raw([0xc5, 0xf8, 0x77]);
  }

  /** Pads with instructions that trap. */
  align(bytes: number): this {
    while (this.length % bytes !== 0) this.byte(0xcc);
    return this;
  }

  mark(label: Label): this {
    this.compared = [];
    label.at = this.length;
    return this;
  }

  /** Four bytes that hold how far a label is from their end, or from some bytes later. */
  distance(label: Label, trailing = 0): this {
    this.uses.push({ label, at: this.length, from: this.length + 4 + trailing });
    return this.integer(0);
  }

  /** A vector of any width that repeats some integers. */
  pooled(pattern: readonly number[]): Label {
    const entry = this.constants.get(pattern.join()) ?? { label: new Label(), pattern };
    this.constants.set(pattern.join(), entry);
    return entry.label;
  }

  /** Adds the constants, and fills in the distances. */
  finish(): Uint8Array<ArrayBuffer> {
    for (const { label, pattern } of this.constants.values()) {
      this.align(64).mark(label);
      for (let i = 0; i < 16; i++) this.integer(pattern[i % pattern.length]);
    }
    const view = new DataView(this.view().buffer);
    for (const { label, at, from } of this.uses) {
      if (label.at < 0) throw new Error('a label has no place');
      view.setInt32(at, label.at - from, true);
    }
    return this.view();
  }

  /** ModR/M and what follows it. EVEX counts a short offset in `unit`s. */
  private operand(register: number, operand: Operand, unit: number, trailing: number): this {
    const field = (register & 7) << 3;
    if (typeof operand === 'number') return this.byte(0xc0 | field | (operand & 7));
    if (operand instanceof Label) return this.byte(field | 5).distance(operand, trailing);
    const { base, index, shift = 0, offset } = operand;
    const isShort = checked(offset) % unit === 0 && isByte(offset / unit);
    const mode = offset === 0 && (base & 7) !== RBP ? 0 : isShort ? 0x40 : 0x80;
    if (index === undefined && (base & 7) !== RSP) this.byte(mode | field | (base & 7));
    else this.byte(mode | field | 4).byte((shift << 6) | (((index ?? RSP) & 7) << 3) | (base & 7));
    return mode === 0 ? this : isShort ? this.byte(offset / unit) : this.integer(offset);
  }
}

/** The bits X and B, which hold the high bits of an operand's registers. */
function extension(operand: Operand): number {
  if (typeof operand === 'number') return operand >> 3;
  return operand instanceof Label ? 0 : (((operand.index ?? 0) >> 3) << 1) | (operand.base >> 3);
}
