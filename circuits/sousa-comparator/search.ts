import {
  add,
  type Builder,
  type Net,
  ONE,
  param,
  pow2,
  type Spec,
  specs,
  times,
  type Values,
  type Word,
} from 'rnsgate';

// What the two motion-estimation units share: their protocol, and the control that keeps it.

export interface Size {
  readonly block: number;
  readonly width: number;
}

export const block = param.integer({
  about: 'a block has this many rows and columns',
  min: 2,
  max: 64,
  default: 16,
});

export const PROTOCOL =
  'An operation is one row of pixel pairs, so a block takes as many operations as it has rows. The result shows ' +
  'two clocks after its last row. The row that comes with reset is dropped, and the next begins a new search.';

export function refuseBlock(size: Size): string | undefined {
  const isPowerOfTwo = (size.block & (size.block - 1)) === 0;
  return isPowerOfTwo ? undefined : `block=${size.block} is no power of two. Use 2, 4, 8, 16, 32 or 64.`;
}

export const largestSum = (size: Size): bigint => BigInt(size.block ** 2) * (pow2(size.width) - 1n);

/** The least block sum since reset, or `start` before the first, and whether the last row lowered it. */
export function searchSpec(
  size: Size,
  start: bigint,
  ports: Spec['outputs'],
  encode: (least: bigint) => Values,
): Spec {
  const rowSum = (row: Values): bigint =>
    times(size.block, (i) => row[`cur${i}`] - row[`ref${i}`]).reduce((sum, d) => sum + (d < 0n ? -d : d), 0n);
  return {
    summary: 'the least sum of |cur - ref| over a block since reset; update = the last block lowered it',
    operands: ['cur', 'ref'].flatMap((name) =>
      times(size.block, (i) => specs.binary(name + i, pow2(size.width))),
    ),
    controls: [{ name: 'reset', width: 1, at: () => 0n }],
    outputs: [...ports, specs.port('update', 2n)],
    latency: 2,
    // The result depends on every row since reset. This many give each run a few blocks.
    memory: 2 * size.block,
    reference(operands, earlier, age = 0) {
      let [least, sum, isLower] = [start, 0n, false];
      for (let row = 0; row <= age; row++) {
        if (row % size.block === 0) sum = 0n;
        sum += rowSum(row === age ? operands : earlier(age - row));
        isLower = (row + 1) % size.block === 0 && sum < least;
        if (isLower) least = sum;
      }
      return { ...encode(least), update: isLower ? 1n : 0n };
    },
  };
}

export interface Control {
  /** The row now at the inputs is not the first of its block. */
  readonly continues: Net;
  /** The accumulator holds the sum of a whole block. */
  readonly complete: Net;
  /** Reset was 0 a clock ago. */
  readonly running: Net;
}

export function control(c: Builder, reset: Net, rows: number): Control {
  return c.block('control', () => {
    const row = c.wire('row', Math.log2(rows));
    const { sum, carry } = add(c, row, [], { adder: 'ripple', carryIn: ONE });
    c.drive(row, c.register(c.and(sum, c.not(reset))));
    return {
      continues: c.any(row),
      complete: c.register(c.and(carry, c.not(reset))),
      running: c.not(c.register(reset)),
    };
  });
}

/** A register that takes `next` on `update`. It reads `start` after reset and when its flip-flops are 0. */
export function keep(
  c: Builder,
  held: Word,
  next: Word,
  start: Word,
  update: Net,
  { running }: Control,
): void {
  c.drive(held, c.xor(c.register(c.and(c.xor(c.mux(update, next, held), start), running)), start));
}
