import { times } from '../../support/lists.ts';
import { I32, I64, V128, WORD_BYTES } from '../kernel/wasm.ts';
import {
  addToCount,
  type Code,
  i32,
  i64,
  type Local,
  onesIn,
  plus,
  v128,
  when,
} from '../kernel/wasm-code.ts';
import { Count } from './schedule.ts';

/**
 * A waveform has an entry for its first value, and one for each instant at which any lane changes. These are the byte
 * offsets in an entry: the time at which its value ends, and the words of that value. The first entry also has the
 * address of the last.
 */
export const Entry = { until: 0, last: 4, words: WORD_BYTES } as const;
/** When the last entry ends. */
export const NEVER: number = 2 ** 30;

/** The offset of a word in its entry, and so the size of an entry with that many words. */
export const wordAt = (word: number): number => Entry.words + word * WORD_BYTES;

/** The address of the number of lanes that do not count. They come last, and all have the same values. */
export const IDLE_LANES = 0;

/** The byte offsets in the record of a step: the addresses of its waveform and its counts, then what its kernel needs. */
export const Step = { wave: 4, counts: 8, rest: 12 } as const;

/** Code that writes the waveform of a step, and counts its transitions. A `Words` gives each word of a value. */
export interface WaveWriter {
  readonly first: Local;
  readonly last: Local;
  /** The value of the last entry. */
  readonly current: readonly Local[];
  begin(value: Words): Code;
  /** Adds an entry, unless no lane changes. */
  append(time: Code, value: Words): Code;
  end(): Code;
}

export type Words = (word: number) => Code;

export function waveWriter(step: Local, words: number, local: (type: number) => Local): WaveWriter {
  const [first, last] = times(2, () => local(I32));
  const [fresh, counted] = times(2, () => local(V128));
  const [toggles, ones] = times(2, () => local(I64));
  const current = times(words, () => local(V128));
  const size = wordAt(words);
  const addOnes = (word: number, lanes: Code): Code => [
    counted.set(lanes),
    ones.set(word > 0 ? i64.add(ones, onesIn(counted)) : onesIn(counted)),
  ];
  const countOnes = (value: Words): Code => times(words, (word) => addOnes(word, value(word)));
  const counts = i32.load(step, Step.counts);
  return {
    first,
    last,
    current,
    begin: (value) => [
      [first.set(i32.load(step, Step.wave)), last.set(first)],
      current.map((each, word) => [each.set(value(word)), v128.store(first, each, wordAt(word))]),
    ],
    // It has no branch, since none could be predicted. An entry with no change is written over by the next.
    append: (time, value) => [
      i32.store(last, time),
      current.map((each, word) => [
        [fresh.set(value(word)), v128.store(last, fresh, size + wordAt(word))],
        [addOnes(word, v128.xor(fresh, each)), each.set(fresh)],
      ]),
      toggles.set(i64.add(toggles, ones)),
      last.set(i32.select(plus(last, size), last, i64.differ(ones, i64.of(0)))),
    ],
    end: () => [
      [i32.store(last, i32.of(NEVER)), i32.store(first, last, Entry.last)],
      [addToCount(counts, toggles, 8 * Count.toggles), ones.set(toggles)],
      // It takes two changes to make a glitch.
      when(
        i32.less(plus(first, size), last),
        countOnes((word) => v128.xor(current[word], v128.load(first, wordAt(word)))),
      ),
      addToCount(counts, ones, 8 * Count.useful),
      countOnes((word) => current[word]),
      addToCount(counts, i64.subtract(ones, idleOnes(current[words - 1])), 8 * Count.high),
    ],
  };
}

function idleOnes(lastWord: Code): Code {
  const isHigh = i64.shiftRight(v128.half(lastWord, 1), i64.of(63));
  return i64.and(i64.subtract(i64.of(0), isHigh), i64.widen(i32.load(i32.of(IDLE_LANES))));
}
