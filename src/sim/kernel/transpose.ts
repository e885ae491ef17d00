import { times } from '../../support/lists.ts';

/** Where a port lies in a table of rows: bit b of vector v is bit v % 32 of `start + b * stride + v / 32`. */
export interface Rows {
  readonly memory: Int32Array;
  readonly start: number;
  readonly stride: number;
  readonly width: number;
}

export function emptyRows(width: number, lanes: number): Rows {
  const stride = Math.ceil(lanes / 32);
  return { memory: new Int32Array(stride * width), start: 0, stride, width };
}

/** Which of the first `count` lanes are among the 32 of a part of a row. */
export function lanesBelow(count: number, part: number): number {
  return count >= 32 * (part + 1) ? -1 : ~(-1 << Math.max(0, count - 32 * part));
}

export function clearRows({ memory, start, stride, width }: Rows): void {
  memory.fill(0, start, start + stride * width);
}

/** Fills rows from others that have at least as many lanes. */
export function copyRows(to: Rows, { memory, start, stride, width }: Rows): void {
  const end = start + stride * width;
  if (to.memory === memory) memory.copyWithin(to.start, start, end);
  else if (to.stride === stride) to.memory.set(memory.subarray(start, end), to.start);
  else {
    for (let row = 0; row < width; row++)
      for (let part = 0; part < to.stride; part++)
        to.memory[to.start + row * to.stride + part] = memory[start + row * stride + part];
  }
}

const tile = new Int32Array(32);
const limbs = new BigUint64Array(32);
const halves = new Int32Array(limbs.buffer);

/** Transposes the 32x32 bits of `tile` by swapping ever smaller quarters. */
function transposeTile(): void {
  for (let span = 16, mask = 0xffff; span > 0; span >>= 1, mask ^= mask << span) {
    for (let i = 0; i < 32; i = (i + span + 1) & ~span) {
      const swapped = ((tile[i] >>> span) ^ tile[i + span]) & mask;
      tile[i + span] ^= swapped;
      tile[i] ^= swapped << span;
    }
  }
}

/** Spreads one value for each vector over the rows of a port. */
export function writeValues({ memory, start, stride, width }: Rows, values: readonly bigint[]): void {
  for (let first = 0; first < values.length; first += 32) {
    const count = Math.min(32, values.length - first);
    for (let low = 0; low < width; low += 32) {
      if (low % 64 === 0) {
        const shift = BigInt(low);
        for (let i = 0; i < count; i++) limbs[i] = low === 0 ? values[first + i] : values[first + i] >> shift;
      }
      for (let i = 0; i < 32; i++) tile[i] = halves[2 * i + ((low >> 5) & 1)];
      transposeTile();
      const at = start + low * stride + (first >> 5);
      for (let bit = Math.min(32, width - low) - 1; bit >= 0; bit--) memory[at + bit * stride] = tile[bit];
    }
  }
}

/** Gathers the values of a port in the first `total` vectors. */
export function readValues({ memory, start, stride, width }: Rows, total: number): bigint[] {
  const values: bigint[] = [];
  for (let first = 0; first < total; first += 32) {
    const count = Math.min(32, total - first);
    for (let low = 0; low < width; low += 64) {
      limbs.fill(0n);
      for (let half = 0; half < 2 && low + 32 * half < width; half++) {
        const from = low + 32 * half;
        const at = start + from * stride + (first >> 5);
        for (let bit = 0; bit < 32; bit++) tile[bit] = from + bit < width ? memory[at + bit * stride] : 0;
        transposeTile();
        for (let i = 0; i < 32; i++) halves[2 * i + half] = tile[i];
      }
      const shift = BigInt(low);
      for (let i = 0; i < count; i++) {
        if (low === 0) values.push(limbs[i]);
        else values[first + i] |= limbs[i] << shift;
      }
    }
  }
  return values;
}

/** The value of a port in one vector. */
export function readValue({ memory, start, stride, width }: Rows, lane: number): bigint {
  let value = 0n;
  for (let low = 0; low < width; low += 32) {
    let limb = 0;
    for (let bit = Math.min(width, low + 32) - 1; bit >= low; bit--)
      limb = (limb << 1) | ((memory[start + bit * stride + (lane >> 5)] >>> (lane & 31)) & 1);
    value |= BigInt(limb >>> 0) << BigInt(low);
  }
  return value;
}

/** The values of some ports in one vector. */
export function readVector(ports: ReadonlyMap<string, Rows>, lane: number): Record<string, bigint> {
  return Object.fromEntries(Array.from(ports, ([name, rows]) => [name, readValue(rows, lane)]));
}

/** The values of some ports in each of the first `count` vectors. */
export function readVectors(ports: ReadonlyMap<string, Rows>, count: number): Record<string, bigint>[] {
  const columns = Array.from(ports, ([name, rows]) => [name, readValues(rows, count)] as const);
  return times(count, (lane) => Object.fromEntries(columns.map(([name, values]) => [name, values[lane]])));
}

/** Gives a port the same value in every vector. */
export function spreadValue({ memory, start, stride, width }: Rows, value: bigint): void {
  for (let bit = 0; bit < width; bit++)
    memory.fill(-Number((value >> BigInt(bit)) & 1n), start + bit * stride, start + (bit + 1) * stride);
}

/** Copies `count` lanes of a port from one table to another. The lanes that they go to must be clear. */
export function copyLanes(to: Rows, toLane: number, from: Rows, fromLane: number, count: number): void {
  if (count <= 0) return;
  const [source, target] = [from.memory, to.memory];
  const [first, last] = [toLane >> 5, (toLane + count - 1) >> 5];
  const [skipped, shift] = [(fromLane - toLane) >> 5, (fromLane - toLane) & 31];
  const [firstMask, lastMask] = [-1 << (toLane & 31), -1 >>> (31 - ((toLane + count - 1) & 31))];
  for (let bit = 0; bit < to.width; bit++) {
    const row = to.start + bit * to.stride;
    const at = from.start + bit * from.stride + skipped;
    // What is read beyond the lanes is masked.
    let low = at + first < 0 ? 0 : source[at + first];
    for (let part = first; part <= last; part++) {
      const high = at + part + 1 < source.length ? source[at + part + 1] : 0;
      const lanes = (low >>> shift) | ((high << 1) << (31 - shift));
      target[row + part] |= lanes & (part === first ? firstMask : -1) & (part === last ? lastMask : -1);
      low = high;
    }
  }
}
