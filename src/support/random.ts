/** Seeded random numbers (Doty-Humphrey's sfc32). Streams of one seed are independent. */
export class Random {
  private a = 0x9e3779b9 | 0;
  private b: number;
  private c: number;
  private counter = 1;

  constructor(seed: number, stream = 0) {
    this.b = seed | 0;
    this.c = stream | 0;
    for (let round = 0; round < 15; round++) this.word();
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const result = (this.a + this.b + this.counter++) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0;
    return result;
  }

  /** An index into a list of `length` items. */
  index(length: number): number {
    return Math.floor(((this.word() >>> 0) / 2 ** 32) * length);
  }

  bits(count: number): bigint {
    const top = ((count - 1) % 32) + 1;
    let value = BigInt(count === 0 ? 0 : this.word() >>> (32 - top));
    for (let left = count - top; left > 0; left -= 32) value = (value << 32n) | BigInt(this.word() >>> 0);
    return value;
  }

  /** A source of integers that are uniform in 0..range-1. */
  below(range: bigint): () => bigint {
    const width = (range - 1n).toString(2).length;
    return () => {
      for (;;) {
        const value = this.bits(width);
        if (value < range) return value;
      }
    };
  }
}
