import { once, remembered, times } from '../../support/lists.ts';
import {
  addToCount,
  type Code,
  doWhile,
  i32,
  increase,
  type Local,
  type MakeLocal,
  plus,
  type Routine,
  routine,
  upTo,
  type Value,
  vector,
  when,
  whileTrue,
} from './code.ts';
import { WORD_BYTES } from './memory.ts';
import { tally } from './tally.ts';

/** Stimulus is made and outputs are counted a block of vectors at a time. A row holds one bit of each. */
export const BLOCK_LANES = 1024;
export const BLOCK_BYTES: number = BLOCK_LANES / 8;

export const GENERATOR_BYTES: number = 4 * WORD_BYTES;

const SEEDING_ROUNDS = 15;

/** Four generators like that of `Random`, side by side. `next` leaves 128 random bits in `word`. */
function generatorAt(address: Local, local: MakeLocal) {
  const [a, b, c, counter, word] = times(5, () => local('vector'));
  const state = [a, b, c, counter];
  const rotated = vector.or(vector.shiftLeft(c, 21), vector.shiftRight(c, 11));
  return {
    state,
    word,
    load: state.map((each, i) => each.set(vector.load(address, i * WORD_BYTES))),
    save: state.map((each, i) => vector.store(address, each, i * WORD_BYTES)),
    next: [
      word.set(vector.add(vector.add(a, counter), b)),
      counter.set(vector.add(counter, vector.of(1))),
      a.set(vector.xor(b, vector.shiftRight(b, 9))),
      b.set(vector.add(c, vector.shiftLeft(c, 3))),
      c.set(vector.add(rotated, word)),
    ],
  };
}

/** Starts the random stream of a block at an address, from a seed and the two halves of the block's number. */
export const seed: () => Routine = once(() =>
  routine({ parameters: 4 }, (local, address, value, low, high) => {
    const { state, next, save } = generatorAt(address, local);
    const round = local('i32');
    const lanes = vector.of(0x9e3779b9, 0x3c6ef372, 0xdaa66d2b, 0x78dde6e4);
    const first = [
      vector.add(lanes, vector.spread(high)),
      vector.spread(value),
      vector.spread(low),
      vector.of(1),
    ];
    return [state.map((each, i) => each.set(first[i])), upTo(round, i32.of(SEEDING_ROUNDS), 1, next), save];
  }),
);

/** This and the three that follow get a generator, and the addresses at which some rows start and end. */
export const fill: () => Routine = once(() =>
  routine({ parameters: 3 }, (local, address, at, end) => {
    const { word, load, next, save } = generatorAt(address, local);
    return [load, upTo(at, end, WORD_BYTES, [next, vector.store(at, word)]), save];
  }),
);

/**
 * Fills rows with numbers that are uniform in 0..most. `most` holds 0 or -1 for each bit, from the top.
 * It is rejection sampling that draws few bits. A random number, read from the top, first differs from `most` at some
 * bit. If that bit of `most` is 0, the number is too large, and its lane tries again. Else the rows note the place.
 * Above it the number is `most`, and below it any bits will do.
 */
export const draw: () => Routine = once(() =>
  routine({ parameters: 4 }, (local, address, start, end, most) => {
    const { word, load, next, save } = generatorAt(address, local);
    const [top, at, bitAt] = times(3, () => local('i32'));
    const [retry, equal, differing, free, bit] = times(5, () => local('vector'));
    const downwards = (body: Code, condition: Value = i32.of(1)): Code => [
      at.set(top),
      bitAt.set(most),
      doWhile(
        [bit.set(vector.spread(i32.load(bitAt))), body, increase(at, -BLOCK_BYTES), increase(bitAt, 4)],
        i32.and(i32.isZero(i32.less(at, start)), condition),
      ),
    ];
    const compareBit = [
      next,
      differing.set(vector.and(equal, word)),
      equal.set(vector.andNot(equal, word)),
      vector.store(at, vector.or(vector.load(at), vector.and(differing, bit))),
      retry.set(vector.or(retry, vector.andNot(differing, bit))),
    ];
    const writeBit = [
      next,
      differing.set(vector.load(at)),
      vector.store(at, vector.select(word, vector.andNot(bit, differing), free)),
      free.set(vector.or(free, differing)),
    ];
    const drawWord = [
      downwards(vector.store(at, vector.of(0))),
      retry.set(vector.of(-1)),
      doWhile(
        [equal.set(retry), retry.set(vector.of(0)), downwards(compareBit, vector.any(equal))],
        vector.any(retry),
      ),
      free.set(vector.of(0)),
      downwards(writeBit),
    ];
    return [load, top.set(plus(end, -BLOCK_BYTES)), upTo(top, end, WORD_BYTES, drawWord), save];
  }),
);

/** Numbers below 2^n-1, on n rows. Lanes that come out as all ones are drawn again. */
export const drawMinusOne: () => Routine = once(() =>
  routine({ parameters: 3 }, (local, address, start, end) => {
    const { word, load, next, save } = generatorAt(address, local);
    const [at, rowEnd] = times(2, () => local('i32'));
    const [retry, allOnes] = times(2, () => local('vector'));
    const drawBit = [
      next,
      vector.store(at, vector.select(word, vector.load(at), retry)),
      allOnes.set(vector.and(allOnes, word)),
    ];
    const drawWord = [
      allOnes.set(vector.of(-1)),
      doWhile([retry.set(allOnes), at.set(start), upTo(at, end, BLOCK_BYTES, drawBit)], vector.any(allOnes)),
    ];
    return [load, rowEnd.set(plus(start, BLOCK_BYTES)), upTo(start, rowEnd, WORD_BYTES, drawWord), save];
  }),
);

/**
 * Numbers below 2^n+1, on n+1 rows.
 * A lane gets 2^n if a random fraction is below 1/(2^n+1), whose digits are n zeros and n ones, for ever.
 * The first digit in which the two differ decides. Every other lane gets n random bits.
 */
export const drawPlusOne: () => Routine = once(() =>
  routine({ parameters: 3 }, (local, address, start, end) => {
    const { word, load, next, save } = generatorAt(address, local);
    const [at, top] = times(2, () => local('i32'));
    const [equal, digit, largest] = times(3, () => local('vector'));
    const compareDigit = [
      next,
      largest.set(vector.or(largest, vector.and(vector.and(equal, word), digit))),
      equal.set(vector.andNot(equal, word)),
    ];
    const lowRows = (body: Code): Code => [at.set(start), upTo(at, top, BLOCK_BYTES, body)];
    const drawWord = [
      [equal.set(vector.of(-1)), digit.set(vector.of(0)), largest.set(vector.of(0))],
      doWhile([lowRows(compareDigit), digit.set(vector.not(digit))], vector.any(equal)),
      lowRows([next, vector.store(at, vector.andNot(word, largest))]),
      [vector.store(top, largest), increase(start, WORD_BYTES)],
    ];
    return [load, top.set(plus(end, -BLOCK_BYTES)), upTo(top, end, WORD_BYTES, drawWord), save];
  }),
);

/** Adds the ones of each row of a block to a float, in the lanes that a last row marks. */
export const countOnes: (vectorBytes: number) => Routine = remembered((vectorBytes) =>
  routine({ parameters: 4, vectorBytes }, (local, at, end, totals, marks) => {
    const ones = tally(local, vectorBytes);
    const words = times(BLOCK_BYTES / vectorBytes, (i) =>
      vector.and(vector.load(at, i * vectorBytes), vector.load(marks, i * vectorBytes)),
    );
    const addRow = [words.map(ones.count), addToCount(totals, ones.counted), increase(totals, 8)];
    return [ones.clear, whileTrue(i32.less(at, end), [addRow, increase(at, BLOCK_BYTES)])];
  }),
);

/** Copies the bytes from one address up to another to a third. */
export const copy: () => Routine = once(() =>
  routine({ parameters: 3 }, (_, at, end, to) =>
    when(
      i32.less(at, end),
      upTo(at, end, WORD_BYTES, [vector.store(to, vector.load(at)), increase(to, WORD_BYTES)]),
    ),
  ),
);
