// Just enough of the WebAssembly binary format for SIMD code over one memory.

import { times } from '../../support/lists.ts';

export const I32 = 0x7f;
export const I64 = 0x7e;
export const V128 = 0x7b;

export const Opcode = {
  loop: 0x03,
  end: 0x0b,
  branchIf: 0x0d,
  call: 0x10,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  i32Const: 0x41,
  i32LessThan: 0x49,
  i32Add: 0x6a,
} as const;

/** These follow the prefix 0xfd. */
export const Simd = {
  load: 0x00,
  store: 0x0b,
  not: 0x4d,
  and: 0x4e,
  andNot: 0x4f,
  or: 0x50,
  xor: 0x51,
  select: 0x52,
} as const;

export const NO_RESULT = 0x40;
export const WORD_BYTES = 16;
export const WORD_LANES: number = 8 * WORD_BYTES;
const PAGE_BYTES = 65_536;

/** A growing byte string. */
export class Bytes {
  private buffer = new Uint8Array(1024);
  length = 0;

  byte(value: number): this {
    this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  raw(bytes: ArrayLike<number>): this {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** LEB128. */
  unsigned(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest);
  }

  /** A byte string after its length. */
  sized(bytes: ArrayLike<number>): this {
    return this.unsigned(bytes.length).raw(bytes);
  }

  simd(opcode: number): this {
    return this.byte(0xfd).unsigned(opcode);
  }

  view(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const grown = new Uint8Array(2 * (this.length + count));
    grown.set(this.buffer);
    this.buffer = grown;
  }
}

/** A function whose parameters, and whose result if it has one, are 32-bit integers. */
export interface WasmFunction {
  /** The name to export it by. */
  readonly name?: string;
  readonly parameters: number;
  readonly returns?: boolean;
  readonly body: Bytes;
}

const MOST_PARAMETERS = 4;
const Section = { type: 1, import: 2, function: 3, table: 4, export: 7, element: 9, code: 10 } as const;

/** The index of a function's type in every module. */
export const signature = (parameters: number, returns = false): number => 2 * parameters + Number(returns);

/** A module over the imported `env.memory`. Its table holds the first `indirect` functions. */
export function assemble(functions: readonly WasmFunction[], indirect = 0): WebAssembly.Module {
  const text = (name = ''): Uint8Array => new TextEncoder().encode(name);
  const module = new Bytes().raw([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  const section = <T>(id: number, items: readonly T[], write: (bytes: Bytes, item: T) => void): void => {
    const content = new Bytes().unsigned(items.length);
    for (const item of items) write(content, item);
    module.byte(id).sized(content.view());
  };
  const integers = (count: number): number[] => times(count, () => I32);
  const tables = indirect > 0 ? [indirect] : [];
  const exported = [...functions.entries()].filter(([, { name }]) => name);

  section(Section.type, times(signature(MOST_PARAMETERS + 1), Number), (bytes, type) =>
    bytes
      .byte(0x60)
      .sized(integers(type >> 1))
      .sized(integers(type & 1)),
  );
  section(Section.import, ['memory'], (bytes, name) =>
    bytes.sized(text('env')).sized(text(name)).raw([2, 0, 0]),
  );
  section(Section.function, functions, (bytes, each) => bytes.byte(signature(each.parameters, each.returns)));
  section(Section.table, tables, (bytes, size) => bytes.raw([0x70, 1]).unsigned(size).unsigned(size));
  section(Section.export, exported, (bytes, [index, { name }]) =>
    bytes.sized(text(name)).byte(0).unsigned(index),
  );
  section(Section.element, tables, (bytes, size) => {
    bytes.raw([0, Opcode.i32Const, 0, Opcode.end]).unsigned(size);
    for (let index = 0; index < size; index++) bytes.unsigned(index);
  });
  section(Section.code, functions, (bytes, { body }) => bytes.sized(body.view()));
  return new WebAssembly.Module(module.view());
}

export function memoryOf(bytes: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
}

export function instantiate<Exports>(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}
