// WebAssembly written as nested expressions, for the few routines that have loops.

import { times } from '../../support/lists.ts';
import { Bytes, NO_RESULT, Opcode, Simd, signature, type WasmFunction } from './wasm.ts';

export type Code = readonly (number | Code)[];

/** A variable. As code, it reads its value. */
export type Local = Code & { set(value: Code): Code };

const unsigned = (value: number): Code =>
  value < 0x80 ? [value] : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
const signed = (value: number): Code =>
  value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, signed(value >> 7)];

const operator =
  (...opcode: Code) =>
  (...operands: Code[]): Code => [operands, opcode];
const simd = (opcode: number) => operator(0xfd, unsigned(opcode));
const load =
  (...opcode: Code) =>
  (address: Code, offset = 0): Code => [address, opcode, 0, unsigned(offset)];
const store =
  (...opcode: Code) =>
  (address: Code, value: Code, offset = 0): Code => [address, value, opcode, 0, unsigned(offset)];

/** `select(a, b, condition)` is `condition ? a : b`. `less` is signed, and `below` is not. */
export const i32 = {
  of: (value: number): Code => [Opcode.i32Const, signed(value | 0)],
  load: load(0x28),
  loadByte: load(0x2d),
  store: store(0x36),
  isZero: operator(0x45),
  equal: operator(0x46),
  less: operator(0x48),
  below: operator(0x49),
  add: operator(0x6a),
  subtract: operator(0x6b),
  and: operator(0x71),
  or: operator(0x72),
  xor: operator(0x73),
  multiply: operator(0x6c),
  shiftLeft: operator(0x74),
  shiftRight: operator(0x76),
  select: operator(0x1b),
};

export const i64 = {
  of: (value: number): Code => [0x42, signed(value)],
  widen: operator(0xad),
  load: load(0x29),
  store: store(0x37),
  differ: operator(0x52),
  ones: operator(0x7b),
  add: operator(0x7c),
  subtract: operator(0x7d),
  and: operator(0x83),
  or: operator(0x84),
  xor: operator(0x85),
  shiftLeft: operator(0x86),
  shiftRight: operator(0x88),
};

/** Bitwise on 128 lanes; `add` and the shifts work on four 32-bit integers. */
export const v128 = {
  of: (...integers: number[]): Code => [
    [0xfd, 0x0c],
    times(16, (byte) => (integers[(byte >> 2) % integers.length] >>> (8 * (byte & 3))) & 0xff),
  ],
  load: load(0xfd, Simd.load),
  store: store(0xfd, Simd.store),
  spread: simd(0x11),
  half: (word: Code, half: number): Code => [word, 0xfd, 0x1d, half],
  not: simd(Simd.not),
  and: simd(Simd.and),
  andNot: simd(Simd.andNot),
  or: simd(Simd.or),
  xor: simd(Simd.xor),
  select: simd(Simd.select),
  any: simd(0x53),
  shiftLeft: simd(0xab),
  shiftRight: simd(0xad),
  add: simd(0xae),
};

export const onesIn = (word: Local): Code =>
  i64.add(i64.ones(v128.half(word, 0)), i64.ones(v128.half(word, 1)));
export const least = (a: Code, b: Code): Code => i32.select(a, b, i32.less(a, b));
export const plus = (a: Code, amount: number): Code => i32.add(a, i32.of(amount));
export const increase = (local: Local, step: number): Code => local.set(plus(local, step));

/** Doubles the memory until it holds an address. If it cannot grow, the next access traps. */
export function growMemory(address: Code): Code {
  const pages: Code = [0x3f, 0];
  const grown = i32.less(i32.of(0), [pages, 0x40, 0]);
  const isBeyond = i32.isZero(i32.below(i32.shiftRight(address, i32.of(16)), pages));
  return when(isBeyond, doWhile([], i32.and(grown, isBeyond)));
}

/** Adds a 64-bit integer to a count that is kept as a float, which JavaScript reads without `bigint`. */
export function addToCount(address: Code, amount: Code, offset = 0): Code {
  const [toFloat, addFloats] = [0xb9, 0xa0];
  return store(0x39)(address, [load(0x2b)(address, offset), amount, toFloat, addFloats], offset);
}

export function when(condition: Code, then: Code, otherwise: Code = []): Code {
  return [condition, 0x04, NO_RESULT, then, 0x05, otherwise, Opcode.end];
}

export function doWhile(body: Code, condition: Code): Code {
  return [Opcode.loop, NO_RESULT, body, condition, Opcode.branchIf, 0, Opcode.end];
}

export const whileTrue = (condition: Code, body: Code): Code => when(condition, doWhile(body, condition));

/** Calls the function at an index of the module's table, which takes one integer and returns one. */
export const callIndirect = (index: Code, argument: Code): Code => [
  argument,
  index,
  0x11,
  signature(1, true),
  0,
];

/** A function whose body `write` gives. It gets a maker of variables, then the parameters. */
export function routine(
  shape: Omit<WasmFunction, 'body'>,
  write: (local: (type: number) => Local, ...parameters: Local[]) => Code,
): WasmFunction {
  const variable = (index: number): Local =>
    Object.assign([Opcode.localGet, unsigned(index)], {
      set: (value: Code): Code => [value, Opcode.localSet, unsigned(index)],
    });
  const types: number[] = [];
  const code = write(
    (type) => variable(shape.parameters + types.push(type) - 1),
    ...times(shape.parameters, variable),
  );
  const body = new Bytes().unsigned(types.length);
  for (const type of types) body.byte(1).byte(type);
  const emit = (part: number | Code): unknown =>
    typeof part === 'number' ? body.byte(part) : part.forEach(emit);
  emit(code);
  return { ...shape, body: body.byte(Opcode.end) };
}
