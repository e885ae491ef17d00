import { times } from '../../support/lists.ts';
import {
  addToCount,
  type Code,
  i32,
  i64,
  type Local,
  type MakeLocal,
  plus,
  type Value,
  vector,
  when,
} from '../kernel/code.ts';
import { tally } from '../kernel/tally.ts';
import { Count } from './schedule.ts';

/**
 * A waveform has an entry for its first value, and one for each instant at which any lane changes. An entry is an
 * integer: the time at which its value ends. The value lies at 4 or 8 times the entry's address, so that vectors are
 * aligned, and one instruction finds either. Before the first entry stands the address of the last.
 */
export const entryBytesFor = (valueBytes: number): number => valueBytes / (valueBytes % 32 === 0 ? 8 : 4);
/** When the last entry ends. */
export const NEVER: number = 2 ** 30;

/** The address of the number of lanes that do not count. They come last, and all have the same values. */
export const IDLE_LANES = 0;

/** The byte offsets in the record of a step: the addresses of its waveform and its counts, then what its kernel needs. */
export const Step = { wave: 4, counts: 8, rest: 12 } as const;

/** The bytes of a value, and of the vectors that it is cut into. */
export interface Widths {
  readonly valueBytes: number;
  readonly vectorBytes: number;
}

/** Code that sets a variable to the vector at some offset of a value. */
export type Words = (offset: number, into: Local) => Code;

export const offsetsIn = ({ valueBytes, vectorBytes }: Widths): number[] =>
  times(valueBytes / vectorBytes, (word) => word * vectorBytes);

export const valueAt = (entry: Value, { valueBytes }: Widths): Value =>
  i32.shiftLeft(entry, i32.of(Math.log2(valueBytes / entryBytesFor(valueBytes))));

/** Code that writes the waveform of a step, and counts its transitions. */
export interface WaveWriter {
  readonly first: Local;
  readonly last: Local;
  /** The value of the last entry. */
  readonly current: readonly Local[];
  begin(value: Words): Code;
  /** Adds an entry, unless no lane changes. */
  append(time: Value, value: Words): Code;
  end(): Code;
}

export function waveWriter(step: Local, widths: Widths, local: MakeLocal): WaveWriter {
  const { valueBytes, vectorBytes } = widths;
  const [first, last] = times(2, () => local('i32'));
  const offsets = offsetsIn(widths);
  const current = offsets.map(() => local('vector'));
  const ones = tally(local, vectorBytes);
  const counts = i32.load(step, Step.counts);
  const size = entryBytesFor(valueBytes);
  const [firstValue, lastValue] = [valueAt(first, widths), valueAt(last, widths)];
  return {
    first,
    last,
    current,
    begin: (value) => [
      [first.set(plus(i32.load(step, Step.wave), size)), last.set(first)],
      offsets.map((offset, i) => [value(offset, current[i]), vector.store(lastValue, current[i], offset)]),
      ones.clear,
    ],
    // It has no branch, since none could be predicted. An entry with no change is written over by the next.
    append(time, value) {
      const fresh = local('vector');
      return [
        i32.store(last, time),
        offsets.map((offset, i) => [
          [value(offset, fresh), vector.store(lastValue, fresh, valueBytes + offset)],
          [ones.count(vector.xor(fresh, current[i]), i), current[i].set(fresh)],
        ]),
        ones.add,
        last.set(i32.select(plus(last, size), last, ones.any)),
      ];
    },
    end() {
      const total = local('i64');
      const totalOf = (words: readonly Value[]): Code => [words.map(ones.count), total.set(ones.counted)];
      const changed = offsets.map((offset, i) => vector.xor(current[i], vector.load(firstValue, offset)));
      const isHigh = i64.shiftRight(i64.load(lastValue, valueBytes - 8), i64.of(63));
      const idle = i64.and(i64.subtract(i64.of(0), isHigh), i64.widen(i32.load(i32.of(IDLE_LANES))));
      return [
        [i32.store(last, i32.of(NEVER)), i32.store(i32.load(step, Step.wave), last)],
        [total.set(ones.total), addToCount(counts, total, 8 * Count.toggles)],
        // It takes two changes to make a glitch.
        when(i32.less(plus(first, size), last), totalOf(changed)),
        addToCount(counts, total, 8 * Count.useful),
        [totalOf(current), addToCount(counts, i64.subtract(total, idle), 8 * Count.high)],
      ];
    },
  };
}
