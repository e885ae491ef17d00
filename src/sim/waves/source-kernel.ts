import { times } from '../../support/lists.ts';
import { I32, I64, V128, type WasmFunction, WORD_BYTES } from '../wasm.ts';
import { addToCount, type Code, i32, i64, onesIn, plus, routine, v128 } from '../wasm-code.ts';
import { Count } from './schedule.ts';
import { COUNTED, GROUP, NEVER, PADDING, Wave } from './word-kernel.ts';

/** The address of the lane of the earlier word that came last. */
export const LAST_LANE: number = COUNTED + WORD_BYTES;

/** The byte offsets in the record of a source: addresses, but for the time of its changes. */
const Step = { wave: 4, counts: 8, values: 12, earlier: 16, time: 20, size: 24 } as const;

/** Writes the waveform of a source. One that changes at tick t has its old value at instant t, and then its new one. */
export function sourceKernel(): WasmFunction {
  return routine({ parameters: 1, returns: true }, (local, step) => {
    const [wave, lane, time, counts, changes] = times(5, () => local(I32));
    const [after, before, changed] = times(3, () => local(V128));
    const low = local(I64);
    const lastLimb = i32.load(
      i32.add(i32.load(step, Step.earlier), i32.shiftLeft(i32.shiftRight(lane, i32.of(5)), i32.of(2))),
    );
    const shiftedIn = (half: Code, bit: Code): Code => i64.or(i64.shiftLeft(half, i64.of(1)), bit);
    const note = (field: keyof typeof Wave, content: Code): Code => i32.store(wave, content, Wave[field]);
    const counted = v128.load(i32.of(COUNTED));
    return [
      [
        wave.set(i32.load(step, Step.wave)),
        counts.set(i32.load(step, Step.counts)),
        time.set(i32.load(step, Step.time)),
      ],
      [
        lane.set(i32.load(i32.of(LAST_LANE))),
        after.set(v128.load(i32.load(step, Step.values))),
        low.set(v128.half(after, 0)),
      ],
      before.set(
        v128.fromHalves(
          shiftedIn(low, i64.widen(i32.and(i32.shiftRight(lastLimb, lane), i32.of(1)))),
          shiftedIn(v128.half(after, 1), i64.shiftRight(low, i64.of(63))),
        ),
      ),
      [changed.set(v128.and(v128.xor(before, after), counted)), changes.set(v128.any(changed))],
      times(GROUP, (i) => [
        v128.store(wave, before, Wave.words - i * WORD_BYTES),
        v128.store(wave, v128.xor(before, changed), Wave.words + (i + 1) * WORD_BYTES),
      ]),
      note('from', i32.select(time, i32.of(NEVER), changes)),
      note('to', i32.select(plus(time, WORD_BYTES), i32.of(-NEVER), changes)),
      note('origin', i32.subtract(plus(wave, Wave.words), time)),
      [note('low', plus(wave, Wave.words - PADDING)), note('high', plus(wave, Wave.words + WORD_BYTES))],
      [Count.toggles, Count.useful].map((count) => addToCount(counts, onesIn(changed), 8 * count)),
      [after.set(v128.and(after, counted)), addToCount(counts, onesIn(after), 8 * Count.high)],
      plus(step, Step.size),
    ];
  });
}
