import { type Code, i64, longs, type MakeLocal, type Value, vector } from './code.ts';
import { LINE_BYTES, WORD_BYTES } from './memory.ts';

/** Counts ones, in the way that suits a width of vector: in groups of up to 31 vectors, and over all groups. */
export interface Tally {
  /** It must run before the others. */
  readonly clear: Code;
  /** The vector at place 0 begins a group. */
  count(word: Value, place: number): Code;
  /** The ones of the group as a 64-bit integer, and whether it has any. */
  readonly counted: Value;
  readonly any: Value;
  /** Adds the group to the total. */
  readonly add: Code;
  readonly total: Value;
}

/** The ones in each of the numbers 0..15, a byte each. */
const ONES_IN_NIBBLES = [0x02010100, 0x03020201, 0x03020201, 0x04030302];

export function tally(local: MakeLocal, vectorBytes: number): Tally {
  const isNarrow = vectorBytes === WORD_BYTES;
  const [group, total] = [local(isNarrow ? 'i64' : 'vector'), local(isNarrow ? 'i64' : 'vector')];
  const add = isNarrow ? i64.add : longs.add;
  const countBy =
    (onesOf: (word: Value) => Value): Tally['count'] =>
    (value, place) => {
      const word = local('vector');
      return [word.set(value), group.set(place === 0 ? onesOf(word) : add(group, onesOf(word)))];
    };
  if (isNarrow) {
    // Processors have an instruction for 64 bits, and WebAssembly's count of a vector takes seven.
    return {
      clear: total.set(i64.of(0)),
      count: countBy((word) => add(i64.ones(longs.half(word, 0)), i64.ones(longs.half(word, 1)))),
      counted: group,
      any: i64.differ(group, i64.of(0)),
      add: total.set(add(total, group)),
      total,
    };
  }
  // AVX2 looks each half of a byte up in a table, as in Muła, Kurz and Lemire, "Faster population counts using AVX2
  // instructions". No byte's sum can carry into the next.
  const [table, nibble] = [local('vector'), local('vector')];
  const inLowHalves = (word: Value): Value => longs.lookUp(table, vector.and(word, nibble));
  const inBytes = (word: Value): Value =>
    vector.add(inLowHalves(word), inLowHalves(vector.shiftRight(word, 4)));
  const hasCount = vectorBytes === LINE_BYTES;
  const inLongs = hasCount ? group : longs.sumBytes(group);
  return {
    clear: [
      total.set(vector.of(0)),
      hasCount ? [] : [table.set(vector.of(...ONES_IN_NIBBLES)), nibble.set(vector.of(0x0f0f0f0f))],
    ],
    count: countBy(hasCount ? longs.ones : inBytes),
    counted: longs.total(inLongs),
    any: vector.any(group),
    add: total.set(add(total, inLongs)),
    total: longs.total(total),
  };
}
