// Just enough of the WebAssembly binary format for SIMD code over one memory.

import { times } from '../../../support/lists.ts';
import { Bytes } from '../bytes.ts';
import { MOST_PARAMETERS } from '../code.ts';

export const TYPES = { i32: 0x7f, i64: 0x7e, vector: 0x7b } as const;
export const NO_RESULT = 0x40;

export const Opcode = {
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  branchIf: 0x0d,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  drop: 0x1a,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  floatLoad: 0x2b,
  floatStore: 0x39,
  memorySize: 0x3f,
  memoryGrow: 0x40,
  floatAdd: 0xa0,
  toFloat: 0xb9,
  simd: 0xfd,
} as const;

export const I32 = {
  constant: 0x41,
  load: 0x28,
  loadByte: 0x2d,
  store: 0x36,
  select: 0x1b,
  equal: 0x46,
  less: 0x48,
  below: 0x49,
  greater: 0x4a,
  differ: 0x52,
  add: 0x6a,
  subtract: 0x6b,
  multiply: 0x6c,
  and: 0x71,
  or: 0x72,
  xor: 0x73,
  shiftLeft: 0x74,
  shiftRight: 0x76,
} as const;

export const I64 = {
  constant: 0x42,
  load: 0x29,
  store: 0x37,
  ones: 0x7b,
  add: 0x7c,
  subtract: 0x7d,
  and: 0x83,
  or: 0x84,
  xor: 0x85,
  shiftLeft: 0x86,
  shiftRight: 0x88,
  widen: 0xad,
} as const;

/** These follow `Opcode.simd`. */
export const Simd = {
  load: 0x00,
  store: 0x0b,
  constant: 0x0c,
  spread: 0x11,
  half: 0x1d,
  not: 0x4d,
  and: 0x4e,
  andNot: 0x4f,
  or: 0x50,
  xor: 0x51,
  select: 0x52,
  any: 0x53,
  shiftLeft: 0xab,
  shiftRight: 0xad,
  add: 0xae,
} as const;

/** A function from some 32-bit integers to one. Their number is also the index of its type. */
export interface WasmFunction {
  readonly parameters: number;
  readonly body: Bytes;
}

const Section = { type: 1, import: 2, function: 3, table: 4, export: 7, element: 9, code: 10 } as const;

/**
 * A module that imports `env.memory`, and some functions by their places, and exports the first of its own as `run`.
 * The table holds indices of functions, among which the imported come first.
 */
export function assemble(
  imported: readonly Pick<WasmFunction, 'parameters'>[],
  functions: readonly WasmFunction[],
  table: readonly number[],
): WebAssembly.Module {
  const text = (name: string): Uint8Array => new TextEncoder().encode(name);
  const module = new Bytes().raw([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  const section = <T>(id: number, items: readonly T[], write: (bytes: Bytes, item: T) => void): void => {
    const content = new Bytes().unsigned(items.length);
    for (const item of items) write(content, item);
    module.byte(id).sized(content.view());
  };
  const integers = (count: number): number[] => times(count, () => TYPES.i32);
  const tables = table.length > 0 ? [table] : [];

  section(Section.type, times(MOST_PARAMETERS + 1, Number), (bytes, count) =>
    bytes.byte(0x60).sized(integers(count)).sized(integers(1)),
  );
  const imports = [
    { name: 'memory', kind: [2, 0, 0] },
    ...imported.map(({ parameters }, i) => ({ name: String(i), kind: [0, parameters] })),
  ];
  section(Section.import, imports, (bytes, { name, kind }) =>
    bytes.sized(text('env')).sized(text(name)).raw(kind),
  );
  section(Section.function, functions, (bytes, { parameters }) => bytes.byte(parameters));
  section(Section.table, tables, (bytes, { length }) =>
    bytes.raw([0x70, 1]).unsigned(length).unsigned(length),
  );
  section(Section.export, ['run'], (bytes, name) =>
    bytes.sized(text(name)).byte(0).unsigned(imported.length),
  );
  section(Section.element, tables, (bytes, indices) => {
    bytes.raw([0, I32.constant, 0, Opcode.end]).unsigned(indices.length);
    for (const index of indices) bytes.unsigned(index);
  });
  section(Section.code, functions, (bytes, { body }) => bytes.sized(body.view()));
  return new WebAssembly.Module(module.view());
}
