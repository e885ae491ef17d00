import { times } from '../../support/lists.ts';
import { assemble, I32, I64, instantiate, V128, WORD_BYTES } from './wasm.ts';
import {
  addToCount,
  type Code,
  doWhile,
  i32,
  i64,
  increase,
  type Local,
  plus,
  routine,
  v128,
  when,
} from './wasm-code.ts';

/** Stimulus is made and outputs are counted a block of vectors at a time. A row holds one bit of each. */
export const BLOCK_LANES = 1024;
export const BLOCK_BYTES: number = BLOCK_LANES / 8;

export const GENERATOR_BYTES: number = 4 * WORD_BYTES;

/** Work on rows that is too slow in JavaScript. Every place is an address in bytes. */
export interface Routines {
  /** Starts the random stream of a block, whose number comes in two halves. */
  seed(generator: number, seed: number, low: number, high: number): void;
  fill(generator: number, start: number, end: number): void;
  /** Fills rows with numbers that are uniform in 0..most. `most` holds 0 or -1 for each bit, from the top. */
  draw(generator: number, start: number, end: number, most: number): void;
  /** The same, faster, for numbers below 2^n-1 on n rows, and below 2^n+1 on n+1 rows. */
  drawMinusOne(generator: number, start: number, end: number): void;
  drawPlusOne(generator: number, start: number, end: number): void;
  /** Adds the ones of each row to a float. */
  count(start: number, end: number, totals: number): void;
  /** For rows of one word: gives each lane but the first the source's lane before it. Tells if that changed any. */
  follow(start: number, end: number, source: number): number;
}

const SEEDING_ROUNDS = 15;

/** Four generators like that of `Random`, side by side. `next` leaves 128 random bits in `word`. */
function generatorAt(address: Local, local: (type: number) => Local) {
  const [a, b, c, counter, word] = times(5, () => local(V128));
  const state = [a, b, c, counter];
  const rotated = v128.or(v128.shiftLeft(c, i32.of(21)), v128.shiftRight(c, i32.of(11)));
  return {
    state,
    word,
    load: state.map((each, i) => each.set(v128.load(address, i * WORD_BYTES))),
    save: state.map((each, i) => v128.store(address, each, i * WORD_BYTES)),
    next: [
      word.set(v128.add(v128.add(a, counter), b)),
      counter.set(v128.add(counter, v128.of(1))),
      a.set(v128.xor(b, v128.shiftRight(b, i32.of(9)))),
      b.set(v128.add(c, v128.shiftLeft(c, i32.of(3)))),
      c.set(v128.add(rotated, word)),
    ],
  };
}

const upTo = (at: Local, end: Code, step: number, body: Code): Code =>
  doWhile([body, increase(at, step)], i32.less(at, end));

const seed = () =>
  routine({ name: 'seed', parameters: 4 }, (local, address, value, low, high) => {
    const { state, next, save } = generatorAt(address, local);
    const round = local(I32);
    const lanes = v128.of(0x9e3779b9, 0x3c6ef372, 0xdaa66d2b, 0x78dde6e4);
    const first = [v128.add(lanes, v128.spread(high)), v128.spread(value), v128.spread(low), v128.of(1)];
    return [state.map((each, i) => each.set(first[i])), upTo(round, i32.of(SEEDING_ROUNDS), 1, next), save];
  });

const fill = () =>
  routine({ name: 'fill', parameters: 3 }, (local, address, at, end) => {
    const { word, load, next, save } = generatorAt(address, local);
    return [load, upTo(at, end, WORD_BYTES, [next, v128.store(at, word)]), save];
  });

/**
 * Rejection sampling that draws few bits. A random number, read from the top, first differs from `most` at some
 * bit. If that bit of `most` is 0, the number is too large, and its lane tries again. Else the rows note the place.
 * Above it the number is `most`, and below it any bits will do.
 */
const draw = () =>
  routine({ name: 'draw', parameters: 4 }, (local, address, start, end, most) => {
    const { word, load, next, save } = generatorAt(address, local);
    const [top, at, bitAt] = times(3, () => local(I32));
    const [retry, equal, differing, free, bit] = times(5, () => local(V128));
    const downwards = (body: Code, condition: Code = i32.of(1)): Code => [
      at.set(top),
      bitAt.set(most),
      doWhile(
        [bit.set(v128.spread(i32.load(bitAt))), body, increase(at, -BLOCK_BYTES), increase(bitAt, 4)],
        i32.and(i32.isZero(i32.less(at, start)), condition),
      ),
    ];
    const compareBit = [
      next,
      differing.set(v128.and(equal, word)),
      equal.set(v128.andNot(equal, word)),
      v128.store(at, v128.or(v128.load(at), v128.and(differing, bit))),
      retry.set(v128.or(retry, v128.andNot(differing, bit))),
    ];
    const writeBit = [
      next,
      differing.set(v128.load(at)),
      v128.store(at, v128.select(word, v128.andNot(bit, differing), free)),
      free.set(v128.or(free, differing)),
    ];
    const drawWord = [
      downwards(v128.store(at, v128.of(0))),
      retry.set(v128.of(-1)),
      doWhile(
        [equal.set(retry), retry.set(v128.of(0)), downwards(compareBit, v128.any(equal))],
        v128.any(retry),
      ),
      free.set(v128.of(0)),
      downwards(writeBit),
    ];
    return [load, top.set(plus(end, -BLOCK_BYTES)), upTo(top, end, WORD_BYTES, drawWord), save];
  });

/** Lanes that come out as all ones are drawn again. */
const drawMinusOne = () =>
  routine({ name: 'drawMinusOne', parameters: 3 }, (local, address, start, end) => {
    const { word, load, next, save } = generatorAt(address, local);
    const [at, rowEnd] = times(2, () => local(I32));
    const [retry, allOnes] = times(2, () => local(V128));
    const drawBit = [
      next,
      v128.store(at, v128.select(word, v128.load(at), retry)),
      allOnes.set(v128.and(allOnes, word)),
    ];
    const drawWord = [
      allOnes.set(v128.of(-1)),
      doWhile([retry.set(allOnes), at.set(start), upTo(at, end, BLOCK_BYTES, drawBit)], v128.any(allOnes)),
    ];
    return [load, rowEnd.set(plus(start, BLOCK_BYTES)), upTo(start, rowEnd, WORD_BYTES, drawWord), save];
  });

/**
 * A lane gets 2^n if a random fraction is below 1/(2^n+1), whose digits are n zeros and n ones, for ever.
 * The first digit in which the two differ decides. Every other lane gets n random bits.
 */
const drawPlusOne = () =>
  routine({ name: 'drawPlusOne', parameters: 3 }, (local, address, start, end) => {
    const { word, load, next, save } = generatorAt(address, local);
    const [at, top] = times(2, () => local(I32));
    const [equal, digit, largest] = times(3, () => local(V128));
    const compareDigit = [
      next,
      largest.set(v128.or(largest, v128.and(v128.and(equal, word), digit))),
      equal.set(v128.andNot(equal, word)),
    ];
    const lowRows = (body: Code): Code => [at.set(start), upTo(at, top, BLOCK_BYTES, body)];
    const drawWord = [
      [equal.set(v128.of(-1)), digit.set(v128.of(0)), largest.set(v128.of(0))],
      doWhile([lowRows(compareDigit), digit.set(v128.not(digit))], v128.any(equal)),
      lowRows([next, v128.store(at, v128.andNot(word, largest))]),
      [v128.store(top, largest), increase(start, WORD_BYTES)],
    ];
    return [load, top.set(plus(end, -BLOCK_BYTES)), upTo(top, end, WORD_BYTES, drawWord), save];
  });

/** On 64 bits at a time: processors have an instruction for that, and WebAssembly's SIMD count takes seven. */
const count = () =>
  routine({ name: 'count', parameters: 3 }, (_, at, end, totals) => {
    const ones = times(BLOCK_BYTES / 8, (i) => i64.ones(i64.load(at, 8 * i))).reduce((a, b) => i64.add(a, b));
    return upTo(at, end, BLOCK_BYTES, [addToCount(totals, ones), increase(totals, 8)]);
  });

const follow = () =>
  routine({ name: 'follow', parameters: 3, returns: true }, (local, at, end, source) => {
    const [half, changes] = times(2, () => local(I64));
    const incoming = [i64.and(i64.load(at), i64.of(1)), i64.shiftRight(i64.load(source), i64.of(63))];
    const shift = incoming.map((first, i) => [
      half.set(i64.or(i64.shiftLeft(i64.load(source, 8 * i), i64.of(1)), first)),
      changes.set(i64.or(changes, i64.xor(half, i64.load(at, 8 * i)))),
      i64.store(at, half, 8 * i),
    ]);
    return [
      when(i32.less(at, end), upTo(at, end, WORD_BYTES, [shift, increase(source, WORD_BYTES)])),
      i64.differ(changes, i64.of(0)),
    ];
  });

let compiled: WebAssembly.Module | undefined;

export function routinesOn(memory: WebAssembly.Memory): Routines {
  compiled ??= assemble([seed(), fill(), draw(), drawMinusOne(), drawPlusOne(), count(), follow()]);
  return instantiate(compiled, memory);
}
