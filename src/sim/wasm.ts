// Just enough of the WebAssembly binary format for straight-line SIMD code.

export const I32 = 0x7f;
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
export const PAGE_BYTES = 65_536;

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

/** A module of functions (i32) -> () over the imported `env.memory`. It exports the last one as `run`. */
export function assemble(bodies: readonly Bytes[]): WebAssembly.Module {
  const text = (name: string): Uint8Array => new TextEncoder().encode(name);
  const module = new Bytes().raw([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  const section = (id: number, content: Bytes): Bytes => module.byte(id).sized(content.view());
  section(1, new Bytes().raw([1, 0x60, 1, I32, 0]));
  section(2, new Bytes().byte(1).sized(text('env')).sized(text('memory')).raw([2, 0, 0]));
  section(3, new Bytes().sized(new Uint8Array(bodies.length)));
  section(
    7,
    new Bytes()
      .byte(1)
      .sized(text('run'))
      .byte(0)
      .unsigned(bodies.length - 1),
  );
  section(
    10,
    bodies.reduce((code, body) => code.sized(body.view()), new Bytes().unsigned(bodies.length)),
  );
  return new WebAssembly.Module(module.view());
}
